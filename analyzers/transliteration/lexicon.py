"""The route of pairs that sound does not explain: ドイツ is Germany, and ニーチェ is Nietzsche."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property

from ..matching.routes import Alternative, Link
from ..storage.model import Model
from ..storage.tables import Table
from ..storage.vocabulary import Vocabulary
from ..text.names import HAN, KANA, LATIN, Name

KIND, VERSION = "lexicon", 1
SOURCE = "lexicon"

# A key is a name with its words joined, a tab, a digit for the odds, and the other name's words.
_MOST_WORDS = 5
_SHORTEST_PART, _LONGEST_PART = 3, 9  # kana, at either end of a name with no separators

FoundPair = tuple[int, int, list[str], str, float]  # a span; the other name, in words and joined; odds


class IrregularPairs:
    def __init__(self, table: Table) -> None:
        self._table = table
        self._trie = table.trie("pairs")

    def entries(self, name: Name) -> list[FoundPair]:
        found = []
        for start, end in _spans(name):
            for key in self._trie.keys(name.chars[start:end] + "\t"):
                odds, words = float(key[end - start + 1]), key[end - start + 2 :].split()
                found.append((start, end, words, "".join(words), odds))
        return found


def _spans(name: Name) -> Iterator[tuple[int, int]]:
    for index, first in enumerate(name.tokens):
        for last in name.tokens[index : index + _MOST_WORDS]:
            yield first.start, last.end
    if name.scripts == KANA and len(name.tokens) == 1:  # セントルイス is St. Louis
        length = len(name.chars)
        for size in range(_SHORTEST_PART, min(length - 1, _LONGEST_PART)):
            yield from ((0, size), (length - size, length))


def load_irregular_pairs(model: Model) -> IrregularPairs:
    return IrregularPairs(model.table(KIND, VERSION))


class LexiconRoute:
    def __init__(self, model: Model) -> None:
        self._model = model

    @cached_property
    def _lexicon(self) -> IrregularPairs:
        return self._model.part(load_irregular_pairs)

    def terms(self, name: Name) -> Iterable[str]:
        return ()

    def alternatives(self, query: Name, vocabulary: Vocabulary | None) -> Iterator[Alternative]:
        for start, end, words, _, odds in query.derived(self._lexicon.entries):
            if vocabulary is None or all(word in vocabulary for word in words):
                for slot, word in enumerate(words):
                    yield Alternative(start, end, word, odds, SOURCE, slot, 1 / len(words))

    def links(self, a: Name, b: Name) -> Iterable[Link]:
        scripts = a.scripts | b.scripts
        if not (scripts & LATIN and scripts & (KANA | HAN)):
            return ()
        return [
            Link(start, end, at, at + len(joined), odds, SOURCE)
            for start, end, _, joined, odds in a.derived(self._lexicon.entries)
            if joined in b.chars
            for at in _places(joined, b)
        ]


def _places(text: str, name: Name) -> set[int]:
    """Where `text` is whole words of the name, or one end of a kana word."""
    starts, ends = {t.start for t in name.tokens}, {t.end - len(text) for t in name.tokens}
    may_cut = len(text) >= _SHORTEST_PART and "ァ" <= text[0] <= "ー"
    return {
        at
        for at in (starts | ends if may_cut else starts & ends)
        if at >= 0 and name.chars.startswith(text, at)
    }
