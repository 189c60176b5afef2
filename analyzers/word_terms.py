"""The terms of many names and rows. Latin names are put together from their words, each analyzed once."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from .chain import Analyzer
from .matching.cores import core_of
from .matching.routes import ACRONYM_MARK, SOUND_MARK
from .matching.whole_names import as_written_term, word_count_term, word_set_term
from .spellings.acronym_route import initials_terms
from .text.limits import MAX_NAME_CHARS
from .text.names import DIGITS, LATIN, Name
from .text.roles import role_starts

_MOST_WORDS = 1 << 18  # about 60 MB
_MOST_NAMES = 1 << 16  # about 40 MB. Lists repeat names: a payer each month, a column of family names.
_MOST_CHARS = 40  # of a word or a name that is kept
_ROMAN_NUMERAL = re.compile("[ivx]+")
_MOST_COLUMNS = 6  # that may be parts of one name
_MOST_PART_WORDS = 3  # in such a column: María del Carmen
_JAPANESE = "\u3000"  # its characters start here

# What stands between two spaces: its terms, its words, and its bonds to its neighbours.
# A name with two bonds has terms that no word has alone, as Taro Yamada has the sound of both.
AnalyzedWord = tuple[tuple[str, ...], tuple[str, ...], int]
_BONDED: AnalyzedWord = ((), (), 2)

Value = tuple[str, str | None]  # a name and its reading


class ColumnTerms(NamedTuple):
    terms: list[str]
    wholes: list[str]  # see whole_names.py


class _Part(NamedTuple):
    """A column's first name, which may be part of a name that several columns hold."""

    column: ColumnTerms
    text: str
    reading: str | None
    words: list[str]


class WordTerms:
    """Gives the terms that `Analyzer.terms` gives, in another order and with repeats. One for each load."""

    def __init__(self, analyzer: Analyzer) -> None:
        self._analyze = analyzer.terms
        self._word = lru_cache(_MOST_WORDS)(self._analyze_word)
        self._name = lru_cache(_MOST_NAMES)(self._analyze_name)

    def of(self, text: str, reading: str | None = None) -> tuple[list[str], list[str]]:
        """The terms of a name, and the words of its core."""
        if not reading and (text.isascii() or max(text) < _JAPANESE):
            terms: list[str] = []
            words: list[str] = []
            bonds = 0
            for word in text.split():
                own, folded, bonded = self._word(word) if len(word) <= _MOST_CHARS else _BONDED
                terms += own
                words += folded
                bonds += bonded
                if bonds > 1:
                    break
            else:
                if len(words) != 1 or text.istitle():  # one word in capitals may be an acronym
                    terms += [*initials_terms(words), word_count_term(len(words))] if words else ()
                    return terms, words
        analyze = self._name if len(text) + len(reading or "") <= _MOST_CHARS else self._analyze_name
        all_terms, all_words = analyze(text, reading)
        return all_terms.split(), all_words.split()

    def of_row(self, columns: Sequence[Sequence[Value]]) -> tuple[list[ColumnTerms], int]:
        """The terms of each column, and the row's length: that of each column's shortest name, added up.

        A name that is split over columns has its terms in the first of them.
        """
        found, parts, length = [], [], 0
        for values in columns:
            found.append(column := ColumnTerms([], []))
            lengths = []
            for place, (text, reading) in enumerate(values):
                terms, words = self.of(text, reading)
                if words:
                    column.terms.extend(terms)
                    column.wholes.extend(whole_terms(text, words))
                    lengths.append(length_of(words))
                    if not place and len(words) <= _MOST_PART_WORDS and len(text) <= MAX_NAME_CHARS:
                        parts.append(_Part(column, text, reading, words))
            length += min(lengths, default=0)
        for joined in _joinings(parts[:_MOST_COLUMNS]):
            self._join(joined)
        return found, length

    def _join(self, parts: Sequence[_Part]) -> None:
        column, texts = parts[0].column, [part.text for part in parts]
        words = [word for part in parts for word in part.words]
        column.wholes.extend([*whole_terms(" ".join(texts), words), as_written_term(" ".join(texts[::-1]))])
        if len(words) == 2:  # 佐藤 and 太郎 sound as さとうたろう
            readings = [part.reading for part in parts if part.reading]
            terms = self.of(" ".join(texts), " ".join(readings) if len(readings) == 2 else None)[0]
            column.terms.extend(sorted(set(terms).difference(*(part.column.terms for part in parts))))
        else:
            column.terms.append(word_count_term(len(words)))

    def _analyze_name(self, text: str, reading: str | None) -> tuple[str, str]:
        """Its terms and its words, each joined by spaces, which takes a fifth of the memory of lists."""
        name = Name(text, reading)
        return " ".join(self._analyze(name)), " ".join([token.text for token in core_of(name).tokens])

    def _analyze_word(self, word: str) -> AnalyzedWord:
        name = Name(word)
        words = tuple([token.text for token in name.tokens])
        # "&" is a word only after another, XIV is 14 only after another, and so is Ltd a legal form.
        if (
            name.scripts & ~(LATIN | DIGITS)
            or "&" in name.folded
            or any(map(_ROMAN_NUMERAL.fullmatch, words))
            or not role_starts().isdisjoint(words)
            or core_of(Name(f"name {word}")).chars != f"name{name.chars}"
        ):
            return _BONDED
        terms = tuple([term for term in self._analyze(name)[:-1] if term[0] != ACRONYM_MARK])
        return terms, words, sum([term[0] == SOUND_MARK for term in terms])


def whole_terms(text: str, words: Sequence[str]) -> list[str]:
    """One word is its own term, and so needs none for its set of words."""
    if len(words) > 1 and len(text) <= MAX_NAME_CHARS:
        return [as_written_term(text), word_set_term(words)]
    return [as_written_term(text)]


def length_of(words: Sequence[str]) -> int:
    """In bytes of UTF-8, where a kana or a kanji counts for three letters, about as it does in sound."""
    return len("".join(words).encode())


def _joinings(parts: Sequence[_Part]) -> Iterator[Sequence[_Part]]:
    """The columns that may be one name: any two of the same script or side by side, and a run of three."""
    for place, part in enumerate(parts):
        for other in parts[place + 1 :]:
            if other is parts[place + 1] or _script(other) == _script(part):
                yield part, other
        if len(run := parts[place : place + 3]) == 3:
            yield run


def _script(part: _Part) -> int:
    """Letters, kana or kanji."""
    return sum(part.words[0][0] >= first for first in (_JAPANESE, "\u3400"))
