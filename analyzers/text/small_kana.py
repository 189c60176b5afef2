"""Small kana, which banks, old systems and some brands write large: キヤノン, ジヨン."""

import re

ENLARGED = str.maketrans("ァィゥェォャュョッ", "アイウエオヤユヨツ")

_SURELY_SMALL = "(?<=[フヴ])[アイエオ]|(?<=[テデ])イ"
_LIKELY_SMALL = "(?<=[キシチニヒミリギジビピ])[ヤユヨ]|(?<=[シジチ])エ|(?<=[^ーン])ツ(?=[キクケコトドプグチ])"
_ONCE_SMALL = re.compile(f"{_SURELY_SMALL}|{_LIKELY_SMALL}"), re.compile(_SURELY_SMALL)

has_small_kana = re.compile("[ァィゥェォャュョッ]").search


def with_small_kana(word: str, *, sure: bool = False) -> str:
    """フアイル is ファイル and, unless only `sure` changes are wanted, ジヨン is ジョン."""
    return _ONCE_SMALL[sure].sub(lambda large: chr(ord(large[0]) - 1), word)
