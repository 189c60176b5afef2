"""The route of pairs that sound does not explain: ドイツ is Germany, and 大学 is University."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property

from .model import Model
from .names import HAN, KANA, LATIN, Name
from .routes import Alternative, Link
from .tables import Table
from .vocabulary import Vocabulary

KIND, VERSION = "lexicon", 1
SOURCE = "lexicon"

# A key is a name with its words joined, a tab, a digit for the odds, and the other name's words.
_MOST_WORDS = 5

Entry = tuple[int, int, list[str], str, float]  # a stretch; the other name, in words and joined; odds


class Lexicon:
    def __init__(self, table: Table) -> None:
        self._table = table
        self._trie = table.trie("pairs")

    def entries(self, name: Name) -> list[Entry]:
        found: list[Entry] | None = name.memo.get(self)
        if found is None:
            found = name.memo[self] = []
            tokens, keys = name.tokens, self._trie.keys
            for index, first in enumerate(tokens):
                for last in tokens[index : index + _MOST_WORDS]:
                    text = name.chars[first.start : last.end]
                    for key in keys(text + "\t"):
                        words = key[len(text) + 2 :].split()
                        found.append(
                            (first.start, last.end, words, "".join(words), float(key[len(text) + 1]))
                        )
        return found


def load_lexicon(model: Model) -> Lexicon:
    return Lexicon(model.table(KIND, VERSION))


class LexiconRoute:
    def __init__(self, model: Model) -> None:
        self._model = model

    @cached_property
    def _lexicon(self) -> Lexicon:
        return self._model.part(load_lexicon)

    def terms(self, name: Name) -> Iterable[str]:
        return ()

    def alternatives(self, query: Name, vocabulary: Vocabulary | None) -> Iterator[Alternative]:
        for start, end, words, _, odds in self._lexicon.entries(query):
            if vocabulary is None or all(word in vocabulary for word in words):
                for slot, word in enumerate(words):
                    yield Alternative(start, end, word, odds, SOURCE, slot, 1 / len(words))

    def links(self, a: Name, b: Name) -> Iterable[Link]:
        scripts = a.scripts | b.scripts
        if not (scripts & LATIN and scripts & (KANA | HAN)):
            return ()
        return [
            Link(start, end, token.start, token.start + len(joined), odds, SOURCE)
            for start, end, _, joined, odds in self._lexicon.entries(a)
            if joined in b.chars
            for token in b.tokens
            if b.chars.startswith(joined, token.start)
            and any(other.end == token.start + len(joined) for other in b.tokens)
        ]
