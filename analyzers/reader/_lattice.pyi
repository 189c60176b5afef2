from typing import TypeVar

from ..storage.tables import Table

_Word = TypeVar("_Word")

class Lattice:
    """`text` is folded and has no gaps; `written` is as long, and gives the surfaces.

    A node that costs over `beam` more than the best one with the same end is dropped.
    """

    def __init__(self, table: Table) -> None: ...
    def best(
        self, text: str, written: str, beam: int, word_type: type[_Word]
    ) -> tuple[list[_Word], list[int], bool]:
        """The best path as (surface, reading, start, end), its classes, and whether it has a numeral."""

    def graph(
        self, text: str, written: str, beam: int, floor: float
    ) -> list[tuple[int, int, int, int, str, float, list[tuple[int, float]]]]:
        """The nodes of probability `floor` or more, in order; the last is the end of the text.

        Each is (number, start, end, class, reading, probability, sources), and each source is
        (number, P(source | node)). Node 0 is the start of the text.
        """

    def edges(self, text: str) -> bytearray:
        """The whole lattice, as C ints: start, end and candidate of each node."""

    def spellings(self, text: str, start: int) -> list[tuple[int, int]]:
        """The (end, trie node) of each lexicon spelling at `start`."""

    def words(self, node: int) -> list[tuple[str, int, int]]:
        """The (reading, class, cost) of each word with that spelling."""

    def kanji(self, character: str) -> list[tuple[str, float]]:
        """Each reading of a kanji with -ln of its probability, likeliest first."""
