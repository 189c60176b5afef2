from collections.abc import Mapping

from ..storage.tables import Array
from .joined_words import JoinedWords

EVIDENCE: tuple[str, ...]

def word_hash(kana: str, latin: str) -> int: ...

class Graphones:
    arrays: Mapping[str, Array]
    def __init__(self, arrays: Mapping[str, Array]) -> None: ...
    def align(self, kana: str, latin: str) -> tuple[float, list[int]]: ...
    def sides(self, graphone: int) -> tuple[str, str]: ...

class Transliterator(Graphones):
    def __init__(self, arrays: Mapping[str, Array], weights: Mapping[str, float]) -> None: ...
    def evidence(self, kana: str, latin: str) -> list[float]: ...
    def odds(self, kana: str, latin: str) -> float: ...
    def links(
        self, kana_words: list[JoinedWords], latin_words: list[JoinedWords], kana_first: bool
    ) -> list[tuple[int, int, int, int, float]]: ...
    def search(
        self,
        word: str,
        to_kana: bool,
        trie: Array | None,
        beam: int,
        width: float,
        limit: int,
        split: bool = False,
        whole: float = 0,
    ) -> list[tuple[int, int, str, float, float]]: ...
    def search_prefixes(
        self, typed: str, to_kana: bool, trie: Array, beam: int, width: float
    ) -> list[tuple[str, float, float]]: ...
    def prefix_links(
        self, typed: str, to_kana: bool, words: list[JoinedWords]
    ) -> list[tuple[int, int, float]]: ...
