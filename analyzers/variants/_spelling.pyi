from ..storage.tables import Array

class Rewriter:
    def __init__(self, rules: dict[str, str]) -> None:
        """Each rule turns one or two kana into as many or fewer. A rule for two comes first."""
    def apply(self, word: str) -> str:
        """Rewrite from the left until no rule applies. No rule drops the first letter."""

class EditPenalties:
    def __init__(self, penalties: Array) -> None:
        """`penalties[x, y]` is the cost of writing letter y for x, by their codes; 0 is no letter."""
    def penalty(self, a: str, b: str, budget: int = 9999) -> int:
        """The cost of the cheapest edits from `a` to `b`, or `budget + 1` if it is more than `budget`."""
    def edits(self, a: str, b: str) -> list[tuple[int, str, int, str]]:
        """The cheapest edits, each as (place in `a`, letter or "", place in `b`, letter or "")."""
    def neighbours(self, trie: Array, word: str, budget: int) -> list[tuple[int, str]]:
        """The 256 cheapest (penalty, word) of a word trie within `budget`, in order."""
