"""Numbers that are not written in digits: Roman numerals, and kanji."""

import re
from collections.abc import Iterator

ROMAN = {
    tens + units: str(10 * ten + unit)
    for ten, tens in enumerate(("", "x", "xx", "xxx"))
    for unit, units in enumerate(("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"))
    if ten or unit
}

_DIGITS = str.maketrans("〇一二三四五六七八九", "0123456789")
_UNITS = {"十": 10, "百": 100, "千": 1000}
_NUMERALS = re.compile("[〇一二三四五六七八九十百千]+")
# 三 is a number in 三丁目 and 第三, but not in 三郎 or 三菱.
_COUNTERS = ("丁目", "番", "号", "世", "条", "期", "回", "年", "巻", "章", "部", "課", "区", "代目", "丸")


def kanji_numbers(text: str) -> Iterator[tuple[int, int, str]]:
    """The start, end and digits of each: 二十四の瞳 gives (0, 3, "24")."""
    for found in _NUMERALS.finditer(text):
        start, end = found.span()
        is_counted = text.startswith(_COUNTERS, end) or text[start - 1 : start] == "第"
        if (is_counted or end - start > 1) and end - start <= 8:
            yield start, end, str(_value(found[0]))


def _value(numerals: str) -> int:
    total, digits = 0, ""
    for character in numerals.translate(_DIGITS):
        if character in _UNITS:
            total, digits = total + int(digits or 1) * _UNITS[character], ""
        else:
            digits += character
    return total + int(digits or 0)
