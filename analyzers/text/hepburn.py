"""Kana in Hepburn romaji, with long vowels doubled, and back.

スパゲッティー is `supagettii`, as in Hagiwara and Sekine. Trained tables depend on it, so it is fixed.
"""

import re
from functools import cache

from .folding import to_katakana
from .romaji import HEPBURN, KUNREI, LOANS

_SOUNDS = {
    kana: HEPBURN.get(sound, sound) for kana, sound in KUNREI.items() if len(kana) == 1 and kana != "ッ"
}
_SOUNDS |= {**LOANS, "ン": "n"}
_BY_CODE = str.maketrans(_SOUNDS)
_NEVER_WRITTEN = "ヂヅヰヱヲヮヵヶァィゥェォャュョ"  # each sounds like another kana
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
    syllables = {kana: sound for kana, sound in _SOUNDS.items() if kana not in _NEVER_WRITTEN}
    for kana, stem, smalls in _DIGRAPHS:
        for small in smalls:
            glide = "" if stem in ("sh", "ch", "j") else "y" * (small in "ャュョ" or smalls == "ャュョェ")
            syllables[kana + small] = stem + glide + LOANS[small][-1]
    return syllables


@cache
def _kana_of_sound() -> dict[str, str]:
    return {sound: kana for kana, sound in _syllables().items()}


def romanize(kana: str) -> str:
    """Katakana as a to z. Other characters stay, so many words can be joined and done at once."""
    syllables = _syllables()
    text = re.sub("[^ァィゥェォャュョ][ァィゥェォャュョ]", lambda two: syllables.get(two[0], two[0]), kana)
    text = text.translate(_BY_CODE)
    if "ー" in text:
        text = re.sub("([aiueo]?)ー+", lambda long: long[1] * 2, text)
    if "ッ" in text:  # マッチ is matchi
        text = re.sub("ッ+(?=([^\\Waiueo])?)", lambda stop: (stop[1] or "").replace("c", "t"), text)
    return text


def hepburn(reading: str) -> str:
    """Romanize the kana in a text as on a keyboard: とうきょう is toukyou, and けんいち is ken'ichi."""

    def typed(found: re.Match[str]) -> str:
        kana = to_katakana(found[0]).replace("ヂ", "ジ")
        return romanize(re.sub("ン(?=[アイウエオヤユヨヰヱヲ])(?!ウ[ィェォ])", "n'", kana))

    return re.sub("[ぁ-ゖァ-ヶ][ぁ-ゖァ-ヶー]*", typed, reading)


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
