"""Cyrillic, Greek and Hangul words in a to z. anyascii spells the letters; a few digraphs come first."""

from __future__ import annotations

import re
from functools import lru_cache

from ..text.names import OTHER, Name
from .views import Rewritten, View, view_of

LATIN_WORDS, CYRILLIC, GREEK, HANGUL = "latin", "cyrillic", "greek", "hangul"
ALPHABETS = CYRILLIC, GREEK, HANGUL

_RANGES = ((CYRILLIC, "\u0400", "\u052f"), (GREEK, "\u0370", "\u03ff"), (HANGUL, "\uac00", "\ud7a3"))
# Where a letter by itself misleads. Χ is spelled as Cyrillic х is, since the two share their rewrites.
_GREEK_DIGRAPHS = (
    ("ου", "ou"), ("(?<=[αε])υ(?=[θκξπστφχψ])", "f"), ("(?<=[αε])υ", "v"), ("^μπ", "b"), ("μπ", "mb"),
    ("^ντ", "d"), ("ντ(?!ζ)", "nd"), ("^γκ", "g"), ("γ[γκ]", "ng"), ("τζ", "dzh"), ("χ", "kh"),
)  # fmt: skip
_FILLER = re.compile("(?<=[A-Za-z])eu(?![a-z])")  # Hangul needs a vowel where Smith has none: 스미스


def alphabet_of(word: str) -> str | None:
    return next((alphabet for alphabet, first, last in _RANGES if first <= word[0] <= last), None)


@lru_cache(maxsize=1 << 14)
def romanize(word: str) -> str:
    """A folded word in a to z: чехов is chekhov, and 스미스 is smis. Empty in any other alphabet."""
    from anyascii import anyascii

    if not (alphabet := alphabet_of(word)):
        return ""
    for digraph, letters in _GREEK_DIGRAPHS if alphabet == GREEK else ():
        word = re.sub(digraph, letters, word)
    spelled = _FILLER.sub("", anyascii(word)) if alphabet == HANGUL else anyascii(word)
    return re.sub("[^a-z]", "", spelled.lower())


def romanized(name: Name) -> tuple[View, str] | None:
    """The name in a to z, and the alphabet of its first word that needed it. None if no word did."""
    words = {
        index: Rewritten(spelled)
        for index, token in enumerate(name.tokens)
        if token.script == OTHER and (spelled := romanize(token.text))
    }
    if not (words and (view := view_of(name, words))):
        return None
    return view, alphabet_of(name.tokens[min(words)].text) or LATIN_WORDS
