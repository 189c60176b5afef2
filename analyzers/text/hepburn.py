"""The romanization over which the rewriting models work: Hepburn, with long vowels doubled.

スパゲッティー is `supagettii`, as in Hagiwara and Sekine. Trained tables depend on it, so it is fixed.
"""

import re
from functools import cache

_ROWS = {
    **{"": "アイウエオ", "k": "カキクケコ", "s": "サ-スセソ", "t": "タ--テト", "n": "ナニヌネノ"},
    **{"h": "ハヒ-ヘホ", "m": "マミムメモ", "y": "ヤ-ユ-ヨ", "r": "ラリルレロ", "w": "ワ----"},
    **{"g": "ガギグゲゴ", "z": "ザ-ズゼゾ", "d": "ダ--デド", "b": "バビブベボ", "p": "パピプペポ"},
}
_IRREGULAR = {"シ": "shi", "チ": "chi", "ツ": "tsu", "フ": "fu", "ジ": "ji", "ヴ": "vu", "ン": "n"}
# These sound like another kana, so they are read but never written.
_RARE = {"ヂ": "ji", "ヅ": "zu", "ヰ": "i", "ヱ": "e", "ヲ": "o", "ヮ": "wa", "ヵ": "ka", "ヶ": "ke"}
_SMALL = {"ァ": "a", "ィ": "i", "ゥ": "u", "ェ": "e", "ォ": "o", "ャ": "ya", "ュ": "yu", "ョ": "yo"}
# A kana, the consonant left of it before a small kana, and those small kana: フ + ァ = fa.
_DIGRAPHS = (
    *((kana, stem, "ャュョェ") for kana, stem in zip("キギニヒビピミリ", "kgnhbpmr", strict=True)),
    *((kana, stem, "ャュョェ") for kana, stem in (("シ", "sh"), ("チ", "ch"), ("ジ", "j"))),
    *(("フ", "f", "ァィェォャュョ"), ("ヴ", "v", "ァィェォャュョ"), ("ツ", "ts", "ァィェォ")),
    *(("テ", "t", "ィュ"), ("デ", "d", "ィュ"), ("ト", "t", "ゥ"), ("ド", "d", "ゥ"), ("イ", "y", "ェ")),
    *(("ウ", "w", "ィェォ"), ("ク", "kw", "ァィェォ"), ("グ", "gw", "ァィェォ")),
    *(("ス", "s", "ィ"), ("ズ", "z", "ィ")),
)


@cache
def _syllables() -> dict[str, str]:
    syllables = dict(_IRREGULAR)
    for stem, row in _ROWS.items():
        syllables |= {kana: stem + vowel for kana, vowel in zip(row, "aiueo", strict=True) if kana != "-"}
    for kana, stem, smalls in _DIGRAPHS:
        for small in smalls:
            glide = "" if stem in ("sh", "ch", "j") else "y" * (small in "ャュョ" or smalls == "ャュョェ")
            syllables[kana + small] = stem + glide + _SMALL[small][-1]
    return syllables


@cache
def _single_kana() -> dict[int, str]:
    return {ord(kana): sound for kana, sound in (_syllables() | _RARE | _SMALL).items() if len(kana) == 1}


@cache
def _kana_of_sound() -> dict[str, str]:
    return {sound: kana for kana, sound in _syllables().items()}


def romanize(kana: str) -> str:
    """Katakana as a to z. Other characters stay, so many words can be joined and done at once."""
    syllables = _syllables()
    text = re.sub("[^ァィゥェォャュョ][ァィゥェォャュョ]", lambda two: syllables.get(two[0], two[0]), kana)
    text = text.translate(_single_kana())
    if "ー" in text:
        text = re.sub("([aiueo]?)ー+", lambda long: long[1] * 2, text)
    if "ッ" in text:  # マッチ is matchi
        text = re.sub("ッ+(?=([^\\Waiueo])?)", lambda stop: (stop[1] or "").replace("c", "t"), text)
    return text


def from_romaji(romaji: str) -> str | None:
    """The usual katakana that `romanize` turns into `romaji`, or None if there is none."""
    sounds = _kana_of_sound()
    kana, at = "", 0
    while at < len(romaji):
        letter = romaji[at]
        sound = next((romaji[at:end] for end in (at + 3, at + 2, at + 1) if romaji[at:end] in sounds), None)
        if at and letter in "aiueo" and romaji[at - 1] == letter and kana[-1] != "ー":
            kana += "ー"
        elif sound:
            kana += sounds[sound]
        elif at and romaji[at : at + 2] in (letter * 2, "tc"):
            kana += "ッ"
        else:
            return None
        at += len(sound or letter)
    return kana if romanize(kana) == romaji else None
