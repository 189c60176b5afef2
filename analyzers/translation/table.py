"""The table of translations: Japanese words with their English, and the way back.

Each is a key of one trie, in which a tab parts a word from its odds, a digit, and its other side:

    化学\\t7chem        a word in kanji, or in large kana, and the stems of its English
    chem\\t7化学        the first of those stems, and a word that it may stand for
    chem\\t0chemical    a stem, and a form of it that names use
"""

from __future__ import annotations

from functools import lru_cache

from ..storage.model import Model
from ..storage.tables import Table

KIND, VERSION = "translation", 1
LEAST_ODDS = -2  # what the digit 0 stands for


class Translations:
    def __init__(self, table: Table) -> None:
        self._table = table
        self._trie = table.trie("entries")
        self.of = lru_cache(1 << 15)(self._of)

    def _of(self, word: str) -> tuple[tuple[str, float], ...]:
        """All that is listed under a word or a stem, with its odds."""
        at = len(word) + 1
        return tuple([(key[at + 1 :], float(key[at]) + LEAST_ODDS) for key in self._trie.keys(word + "\t")])


def load_translations(model: Model) -> Translations:
    return Translations(model.table(KIND, VERSION))
