"""Kana and every usual style of romaji, spelled in one alphabet so that they can be compared.

*Letters* are Kunrei romaji with every long vowel written out, `q` for っ and `N` for ん: しっぽ,
shippo and sippo are all `siqpo`. A *key* also drops what styles disagree on: the length of a vowel,
and a doubled n. So おおの, Ohno, Oono and Ōno share the key `ono`, and so does おの.
"""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

_VOWELS = "aiueo"
_ROWS = {
    "": "アイウエオ", "k": "カキクケコ", "s": "サシスセソ", "t": "タチツテト", "n": "ナニヌネノ",
    "h": "ハヒフヘホ", "m": "マミムメモ", "r": "ラリルレロ", "g": "ガギグゲゴ", "z": "ザジズゼゾ",
    "d": "ダヂヅデド", "b": "バビブベボ", "p": "パピプペポ",
}  # fmt: skip
KUNREI = {kana: head + vowel for head, row in _ROWS.items() for kana, vowel in zip(row, _VOWELS, strict=True)}
KUNREI |= {
    "ヤ": "ya",
    "ユ": "yu",
    "ヨ": "yo",
    "ワ": "wa",
    "ヰ": "i",
    "ヱ": "e",
    "ヲ": "o",
    "ヂ": "zi",
    "ヅ": "zu",
}
KUNREI |= {
    kana + small: KUNREI[kana][0] + glide
    for kana in "キシチニヒミリギジヂビピ"
    for small, glide in (("ャ", "ya"), ("ュ", "yu"), ("ョ", "yo"))
}
KUNREI |= {"ン": "N", "ッ": "q"}
LOANS = {"ヴ": "vu", "ャ": "ya", "ュ": "yu", "ョ": "yo", "ヮ": "wa", "ヵ": "ka", "ヶ": "ke"}
LOANS |= dict(zip("ァィゥェォ", _VOWELS, strict=True))
_LETTERS = {ord(kana): letters for kana, letters in KUNREI.items() if len(kana) == 1}
_LETTERS |= {ord(kana): "?" + letters for kana, letters in LOANS.items()}
_LETTERS |= {code - 0x60: letters for code, letters in _LETTERS.items()}  # hiragana

HEPBURN = {"si": "shi", "ti": "chi", "tu": "tsu", "hu": "fu", "zi": "ji"}
HEPBURN |= {a + v: b + v for a, b in (("sy", "sh"), ("ty", "ch"), ("zy", "j")) for v in "auo"}
_SYLLABLES = {letters: letters for letters in KUNREI.values() if letters[-1] in _VOWELS}
_SYLLABLES |= {typed: letters for letters, typed in HEPBURN.items()}
# Keyboard spellings, and old ones that live on in names: Inouye, Kadzuo, Kwansei.
_SYLLABLES |= {"di": "zi", "du": "zu", "dzu": "zu", "wo": "o", "ye": "e", "kwa": "ka"}
_SYLLABLES |= {a + v: b + v for a, b in (("jy", "zy"), ("dy", "zy"), ("cy", "ty")) for v in "auo"}

_ALONE = r"n(?![aiueoy])|m(?=[bpm])|(?<=[ou])h(?![aiueo]|y[auo])|t(?=ch)|([kstpgdbzcfhj])(?=\2)"
_SYLLABLE = re.compile(f"({_ALONE})|([^aiueo]{{0,2}}[aiueo])")
_MORA = re.compile(".[ャュョゃゅょ]?")
WEAK_PAIRS = ("aa", "ii", "ei", "uu", "ou", "ee", "oo", "nn")  # a key drops the second letter
_WEAK = re.compile("|".join(f"(?<={pair[0]}){pair[1]}" for pair in WEAK_PAIRS))
# No romaji has these, which spares most foreign words the parsing.
_FOREIGN = re.compile(r"[lqvx]|c[^chy]|[rw][^aiueoy]|([^aiueonmh])(?!\1)[^aiueoyhszwc]")
_PASSPORT_H = re.compile("(?<=o)h(?=[aiueoy])")

_GLIDE = re.compile("(?<=[kstnhmrgzbp])y")

OMITTED_LENGTH, WRONG_LENGTH = 0.4, 3.0


class Spelled(NamedTuple):
    letters: str
    key: str
    cuts: tuple[tuple[int, int], ...]  # after each mora: its offset in the letters and in the word


def key_of(letters: str) -> str:
    return _WEAK.sub("", letters.lower())


def weak_letters(letters: str) -> set[int]:
    """The offsets of the lower-case letters that a key drops."""
    return {found.start() for found in _WEAK.finditer(letters)}


@lru_cache(maxsize=1 << 15)
def kana_sound(kana: str) -> tuple[str, str]:
    """The letters and the key of kana. A sound that only loanwords have, such as ファ, holds a `?`."""
    letters = kana.translate(_LETTERS).replace("i?y", "y")
    if "ー" in letters:
        letters = re.sub("(.?)(ー+)", lambda found: (found[1] or "?") * len(found[0]), letters)
    return letters, _WEAK.sub("", letters.lower())


@lru_cache(maxsize=1 << 12)
def spell_kana(kana: str) -> Spelled:
    letters, key = kana_sound(kana)
    point, cuts = 0, []
    for mora in _MORA.finditer(kana):
        point += len(kana_sound(mora[0])[0])
        cuts.append((point, mora.end()))
    return Spelled(letters, key, tuple(cuts))


@lru_cache(maxsize=1 << 15)
def spell_romaji(word: str, macrons: tuple[int, ...] = ()) -> tuple[Spelled, ...]:
    """The ways to read a folded word as romaji: none for Smith, and two for Ohyama.

    `macrons` are the offsets of the vowels that were marked long.
    """
    if word[-1] not in "aiueonh" or _FOREIGN.search(word):
        return ()
    ways = [word]
    if "oh" in word and (long := _PASSPORT_H.sub("o", word)) != word:
        ways.append(long)
    return tuple(spelled for way in ways if (spelled := _parse(way, macrons)))


def _parse(word: str, macrons: tuple[int, ...]) -> Spelled | None:
    letters, position, cuts = "", 0, []
    while position < len(word):
        found = _SYLLABLE.match(word, position)
        if not found:
            return None
        typed = found[0]
        if not found[1]:
            sound = _SYLLABLES.get(typed)
            if sound is None:
                return None
            if typed[0] == "n" and position:  # Kenichi may be ken-ichi
                cuts.append((len(letters) + 1, position + 1))
        elif typed == "h" and letters.endswith(("o", "u")):
            sound = letters[-1]
        elif typed in "nm" or position:
            sound = "n" if typed in "nm" else "q"
        else:
            return None
        position = found.end()
        letters += sound + sound[-1] * (position - 1 in macrons)
        cuts.append((len(letters), position))
    return Spelled(letters, key_of(letters), tuple(cuts))


def enlarged(letters: str) -> str:
    """The letters as they would be if every kana were large: kyou gives kiyou."""
    return _GLIDE.sub("iy", letters).replace("q", "tu")


def mismatch(reading: str, typed: str, is_romaji: bool) -> float:
    """The odds lost when `typed` shares only its key with `reading`. Both are letters."""
    if reading != typed:  # a small kana is as good as the large one that a bank writes for it
        reading, typed = enlarged(reading), enlarged(typed)
    if reading == typed:
        return 0.0
    reading, typed = (text.replace("ou", "oo").replace("ei", "ee") for text in (reading, typed))
    if not is_romaji:
        return OMITTED_LENGTH if reading == typed else WRONG_LENGTH  # さとー is さとう; おの is not おおの
    reading, typed = (text.lower().replace("nn", "n") for text in (reading, typed))
    return 0.0 if reading == typed else OMITTED_LENGTH if len(typed) < len(reading) else WRONG_LENGTH
