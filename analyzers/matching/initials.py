"""Initials and abbreviations, which confirm a match but never make one: J. for ジョン, and Intl."""

import re
from collections.abc import Iterator

from ..text.limits import MAX_NAME_CHARS
from ..text.names import KANA, LATIN, Name
from ..text.numbers import ROMAN
from ..text.roles import LEGAL_FORM, role_words
from .routes import INITIAL, Link

ABBREVIATION = "abbreviation"

_ODDS, _ABBREVIATION_ODDS = 2.0, 3.0
_SHORTEST, _LONGEST_SHORT, _LEAST_SAVED = 3, 6, 5  # letters of an abbreviation, and that it saves
_HAS_VOWEL = re.compile(".+[aeiou]").match  # after its first letter
_FIRST_KANA = {
    **{
        "a": "アエオ",
        "b": "バビブベボ",
        "c": "カキクケコサシスセソチツ",
        "d": "ダジズデド",
        "e": "アイエウユオ",
    },
    **{
        "f": "フ",
        "g": "ガギグゲゴジヘイ",
        "h": "ハヒフヘホアイウエオユ",
        "i": "アイヨ",
        "j": "ジヤイユヨハヒフヘホゼ",
    },
    **{
        "k": "カキクケコハヒフヘホ",
        "l": "ラリルレロ",
        "m": "マミムメモ",
        "n": "ナニヌネノン",
        "o": "アウエオ",
    },
    **{"p": "パピプペポフ", "q": "カキクケコチ", "r": "ラリルレロ", "s": "サシスセソザジズゼゾ"},
    **{"t": "タチツテトサシスセソ", "u": "アウユ", "v": "ヴバビブベボフウワ", "w": "ワウヴベホラリレ"},
    **{"x": "クサシザジゼハヒ", "y": "ヤイユヨ", "z": "ザジズゼゾツチサ"},
}


def initial_links(a: Name, b: Name) -> list[Link]:
    if len(a.tokens) < 2 or len(b.tokens) < 2:
        return []
    found = []
    if any(len(token.text) == 1 for token in a.tokens + b.tokens):
        found += [*_links(a, b), *map(Link.flipped, _links(b, a))]
    if a.scripts & b.scripts & LATIN and len(b.chars) <= MAX_NAME_CHARS:
        found += [*_abbreviations(a, b), *map(Link.flipped, _abbreviations(b, a))]
    return [
        link for link in found if not (_in_legal_form(a, link.a_start) or _in_legal_form(b, link.b_start))
    ]


def _in_legal_form(name: Name, at: int) -> bool:
    """Those are compared by their lemmas: Inc. is no doubtful abbreviation of Incorporated."""
    return any(start <= at < end and role == LEGAL_FORM for start, end, role, _ in name.derived(role_words))


def _abbreviations(short: Name, full: Name) -> Iterator[Link]:
    """The start of a word (Tech, Alex), or some of its consonants (Intl, Mgmt)."""
    for text, script, start, end, _, _ in short.tokens:
        for word in full.tokens if script == LATIN and _SHORTEST <= len(text) <= _LONGEST_SHORT else ():
            if word.text[0] == text[0] and len(word.text) >= len(text) + _LEAST_SAVED:
                letters = iter(word.text)
                if word.text.startswith(text) or (not _HAS_VOWEL(text) and all(c in letters for c in text)):
                    yield Link(start, end, word.start, word.end, _ABBREVIATION_ODDS, ABBREVIATION)


def _links(short: Name, full: Name) -> Iterator[Link]:
    for letter, script, start, end, _, _ in short.tokens:
        if end - start == 1 and script == LATIN:
            firsts = letter + _FIRST_KANA[letter]
            for word in full.tokens:
                if (
                    word.script & (LATIN | KANA)
                    and len(word.text) > 1
                    and word.text[0] in firsts
                    and word.text not in ROMAN
                ):
                    yield Link(start, end, word.start, word.end, _ODDS, INITIAL)
