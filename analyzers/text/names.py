"""Split a text into folded words by script. Index time and query time share this code."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from ._names import split_plain
from .folding import GAP, HIRAGANA, KANJI, KATAKANA, fold, origins, to_katakana

# Scripts are bits, so that `name.scripts & KANA` asks whether a name has any kana.
LATIN, KANA, HAN, DIGITS, OTHER = 1, 2, 4, 8, 16

Fact = TypeVar("Fact")

_HAN_OR_OTHER = r"[^\W_a-z0-9ぁ-ヿ]"
_WORD = re.compile(
    rf"([a-z][a-z{GAP}]*(?:'[a-z][a-z{GAP}]*)*)"
    rf"|((?![ーヶ])[{KATAKANA}][{KATAKANA}{GAP}]*|[{HIRAGANA}][{HIRAGANA}ー{GAP}]*)"
    r"|([0-9]+)"
    r"|(&)"
    rf"|((?:{_HAN_OR_OTHER}|ヶ)(?:{_HAN_OR_OTHER}|[{GAP}ヶ\u0900-\u0963\u0e31-\u0e4e])*)"
)
_SCRIPT_OF_GROUP = (0, LATIN, KANA, DIGITS, LATIN, OTHER)
_AMPERSAND, _REST = 4, 5
_HAN_SPLIT = f"([{KANJI}ヶ][{KANJI}ヶ{GAP}]*)|[^{KANJI}ヶ]+"


class Token(NamedTuple):
    """One word. Latin is a to z only; kana is katakana, however it was typed."""

    text: str
    script: int
    start: int  # in `Name.chars`
    end: int
    place: int  # where it starts in `Name.folded`
    glued: bool  # no separator stands between it and the word before


class Name:
    """An analyzed text: a name, a title or a sentence.

    `chars` is its words joined with no separators. Routes and the aligner count positions in
    `chars`, so a match may be part of a word or cross words; `span` leads back to the original.
    """

    __slots__ = ("_derived", "chars", "folded", "reading", "scripts", "text", "tokens")

    def __init__(self, text: str, reading: str | None = None) -> None:
        self.text = text
        self.reading = reading  # furigana given by the user, which overrides any guess
        self.folded = fold(text)
        self.tokens: list[Token]
        self.tokens, self.chars, self.scripts = split_plain(self.folded, Token) or _split(self.folded)
        self._derived: dict[object, Any] = {}

    def __repr__(self) -> str:
        return f"Name({self.text!r})"

    def derived(self, work: Callable[[Name], Fact]) -> Fact:
        """`work(self)`, worked out once: a cached property that another module defines."""
        if work not in self._derived:
            self._derived[work] = work(self)
        fact: Fact = self._derived[work]
        return fact

    def span(self, start: int, end: int) -> tuple[int, int]:
        """The offsets in `text` of `chars[start:end]`, with its accents and marks."""
        folded = self.folded
        is_plain = GAP not in folded and "'" not in folded and "&" not in folded
        if is_plain and len(folded) == len(self.text) and start < end:
            for token in self.tokens:
                if token.start <= start < token.end:
                    first = token.place + start - token.start
                if end <= token.end:
                    return first, token.place + end - token.start
        places, origin = self.derived(_places), self.derived(_origins)
        last = places[end - 1]
        while folded[last + 1 : last + 2] == GAP:
            last += 1
        return origin[places[start]], origin[last] + 1

    def surface(self, start: int, end: int) -> str:
        """`chars[start:end]` as it was typed."""
        first, last = self.span(start, end)
        return self.text[first:last]


def _places(name: Name) -> list[int]:
    """For each character of `chars`, its index in `folded`."""
    places: list[int] = []
    for token in name.tokens:
        place = token.place
        if name.folded[place] == "&":
            places += [place] * len(token.text)
            continue
        while len(places) < token.end:
            if name.folded[place] not in (GAP, "'"):
                places.append(place)
            place += 1
    return places


def _origins(name: Name) -> list[int]:
    return origins(name.text)


def _split(folded: str) -> tuple[list[Token], str, int]:
    """The words, all their characters, and their scripts."""
    tokens: list[Token] = []
    position, previous_end, scripts = 0, -1, 0
    for found in _WORD.finditer(folded):
        group, word, place = found.lastindex or 0, found[0], found.start()
        if group == _REST:
            pieces = [
                (piece[0], HAN if piece[1] else OTHER, place + piece.start())
                for piece in re.finditer(_HAN_SPLIT, word)
            ]
        elif group != _AMPERSAND:
            pieces = [(word, _SCRIPT_OF_GROUP[group], place)]
        elif tokens:
            pieces = [("and", LATIN, place)]
        else:
            continue
        for piece, script, place in pieces:
            text = piece.replace(GAP, "").replace("'", "")
            if script == KANA and text[0] < "ァ":
                text = to_katakana(text)
            tokens.append(Token(text, script, position, position + len(text), place, place == previous_end))
            position += len(text)
            scripts |= script
            previous_end = -1 if group == _AMPERSAND else place + len(piece)
    return tokens, "".join([token.text for token in tokens]), scripts
