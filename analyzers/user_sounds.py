"""One key for a reading in kana and in any usual romaji: しょうじ, Shoji and Syouzi are `syozi`."""

import re

from .hepburn import romanize

_STYLES = (("tch", "tty"), ("sh", "sy"), ("ch", "ty"), ("tsu", "tu"), ("fu", "hu"), ("j", "zy"), ("yi", "i"))


def romaji_sound(word: str) -> str:
    for hepburn, kunrei in _STYLES:
        word = word.replace(hepburn, kunrei)
    return re.sub("(?<=o)(?:[ou]|h(?![aiueoy]))|(?<=u)u", "", re.sub("m(?=[bpm])", "n", word))


def kana_sound(kana: str) -> str:
    return romaji_sound(romanize(kana))
