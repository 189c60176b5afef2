"""The last sound of a given name often tells a woman from a man: Francesca and フランチェスコ."""

import re

from ..text.names import Name
from .routes import Link

_KANA_A = "アァカガサザタダナハバパマヤャラワ"
_KANA_O = "オォコゴソゾトドノホボポモヨョロ"
_MAY_END_IN_A = re.compile(r"(?:a[a-z]{0,2}|re?s?|e|oi[a-z]?)$")  # Sarah, Pierre, Bohr, François


def endings_differ(a: Name, b: Name, link: Link) -> bool:
    """Whether just one side of the link ends in an a."""
    one, other = sorted((a.chars[link.a_start : link.a_end], b.chars[link.b_start : link.b_end]))
    if not "ァ" <= other[-1] <= "ー" or len(other) < 3 or one[-1] > "ー":
        return False
    ends_in_a = other.rstrip("ー")[-1:] in _KANA_A
    if one[-1] >= "ァ":
        return (one.rstrip("ー")[-1:] in _KANA_A and other[-1] in _KANA_O) or (
            ends_in_a and one[-1] in _KANA_O
        )
    if one[-1] == "a":
        return not ends_in_a
    return (
        other[-1] in _KANA_A
        and (one.endswith(("an", "al")) or not _MAY_END_IN_A.search(one))
        and one.isascii()
    )
