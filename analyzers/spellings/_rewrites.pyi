from ..storage.tables import Array
from ..text.names import Token

LONGEST_WORD: int
COST_STEPS: int
LETTER_REFUND: int
CONTEXT: tuple[int, ...]

def one_typo_away(source: str, word_trie: Array) -> list[str]: ...

class Rewrites:
    def __init__(
        self, contexts: Array, firsts: Array, options: Array, trigrams: Array, stray: float, swap: float
    ) -> None: ...
    def cost(self, source: str, target: str) -> float: ...
    def chance(self, spelling: str) -> float: ...
    def near(
        self, sources: list[Token], targets: list[Token], per_letter: float, most: float
    ) -> list[tuple[int, int, int, int, float]]: ...
    def search(
        self, source: str, word_trie: Array, most: float, beam: int, count: int
    ) -> list[tuple[str, float]]: ...
