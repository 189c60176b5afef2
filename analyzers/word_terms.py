"""The terms of many names. Latin names are put together from their words, each analyzed once."""

from __future__ import annotations

import re
from functools import lru_cache

from .chain import Analyzer
from .matching.routes import LENGTH_MARK, SOUND_MARK
from .text.names import DIGITS, LATIN, Name

_MOST_WORDS = 1 << 18  # about 60 MB
_MOST_CHARS = 40  # of a word that is kept
_ROMAN_NUMERAL = re.compile("[ivx]+")

# What stands between two spaces: its terms, its number of words, and its bonds to its neighbours.
# A name with two bonds has terms that no word has alone, as Taro Yamada has the sound of both.
AnalyzedWord = tuple[tuple[str, ...], int, int]
_BONDED: AnalyzedWord = ((), 0, 2)


class WordTerms:
    """Gives the terms that `Analyzer.terms` gives, in another order and with repeats. One for each load."""

    def __init__(self, analyzer: Analyzer) -> None:
        self._analyze = analyzer.terms
        self._word = lru_cache(_MOST_WORDS)(self._analyze_word)

    def of(self, text: str, reading: str | None = None) -> tuple[list[str], int]:
        """The terms of a name, and its number of words."""
        if not reading and (text.isascii() or max(text) < "\u3000"):  # Japanese starts there
            terms: list[str] = []
            words = bonds = 0
            for word in text.split():
                own, count, bonded = self._word(word) if len(word) <= _MOST_CHARS else _BONDED
                terms += own
                words += count
                bonds += bonded
                if bonds > 1:
                    break
            else:
                if words:
                    terms.append(f"{LENGTH_MARK}{words}")
                return terms, words
        name = Name(text, reading)
        return self._analyze(name), len(name.tokens)

    def _analyze_word(self, word: str) -> AnalyzedWord:
        name, part = Name(word), _BONDED
        # "&" is a word only after another, and XIV is 14 only after another.
        if not (
            name.scripts & ~(LATIN | DIGITS)
            or "&" in name.folded
            or any(_ROMAN_NUMERAL.fullmatch(token.text) for token in name.tokens)
        ):
            terms = tuple(self._analyze(name)[:-1])
            part = terms, len(name.tokens), sum([term[0] == SOUND_MARK for term in terms])
        return part
