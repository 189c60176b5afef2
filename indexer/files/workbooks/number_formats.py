"""A workbook keeps dates, postal codes and ids as plain numbers. Only their formats say what they are."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import lru_cache, partial

# Files name these formats by number only (ECMA-376, 18.8.30). 27 to 36 and 50 to 58 are those of
# East Asian editions, such as 令和5年3月15日. All that matters of each is its kind.
BUILT_IN = {
    **dict.fromkeys([*range(14, 23), *range(27, 37), 45, 47, *range(50, 59)], "y-m-d h:m"),
    46: "[h]:mm:ss",
}
_PIECE = re.compile(r'"[^"]*"?|\[[^\]]*\]?|[\\!_*].|General|G/標準|[Ee][-+]|.', re.DOTALL | re.IGNORECASE)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)(-?\d+\.?\d*)\]")
_OPERATORS = {
    "<=": operator.le,
    ">=": operator.ge,
    "<>": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
    "=": operator.eq,
}
_DIGITS = ("0", "#", "?")
_LAST_DAY = 2_957_003  # the last day of the year 9999, counted from 1904
_MAX_CODE_CHARS = 255  # Excel's limit

Show = Callable[[float], str]


@lru_cache(1024)
def formatter(code: str, from_1904: bool = False) -> Show:
    """How to write a number in this format: a date in ISO 8601, a code as it is shown, and an amount plain.

    >>> formatter("ggge年m月d日")(45000), formatter('"〒"000-0000')(600001), formatter("#,##0")(6000)
    ('2023-03-15', '〒060-0001', '6000')
    """
    sections: list[list[str]] = [[]]
    for piece in _PIECE.findall(code[:_MAX_CODE_CHARS]):
        if piece == ";":
            sections.append([])
        else:
            sections[-1].append(piece)
    if any(re.fullmatch(r"\[(h+|m+|s+)\]", piece, re.IGNORECASE) for piece in sections[0]):
        return _duration
    if any(len(piece) == 1 and piece in "ymdhsgeYMDHSG" for piece in sections[0]):
        return partial(_moment, from_1904=from_1904)
    masks = [(_condition(pieces), _mask(pieces)) for pieces in sections]
    return partial(_masked, masks=masks) if any(mask for _, mask in masks) else plain


def plain(number: float) -> str:
    return str(int(number)) if number == int(number) else f"{number:.15g}"


def _duration(days: float) -> str:
    if abs(days) >= _LAST_DAY:
        return plain(days)
    minutes, seconds = divmod(round(abs(days) * 86_400), 60)
    return f"{'-' * (days < 0)}{minutes // 60}:{minutes % 60:02}:{seconds:02}"


def _moment(days: float, from_1904: bool) -> str:
    if not 0 <= days < _LAST_DAY:  # such as 19800102, typed into a date's cell
        return plain(days)
    # Excel counts a 29 February 1900 that never was.
    start = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 31 if days < 60 else 30)
    moment = start + timedelta(seconds=round(days * 86_400))
    return moment.time().isoformat() if days < 1 else moment.isoformat(" ").removesuffix(" 00:00:00")


def _condition(pieces: list[str]) -> Callable[[float], bool]:
    """Which numbers a section is for. The postal format is `[<=999]000;[<=9999]000-00;000-0000`."""
    found = next(filter(None, map(_CONDITION.fullmatch, pieces)), None)
    return lambda number: not found or _OPERATORS[found[1]](number, float(found[2]))


def _mask(pieces: list[str]) -> list[str]:
    """The digits' places and the texts of a format for codes, such as `"No."0000`. None for an amount."""
    if any(piece.upper() in (".", ",", "%", "/", "@", "E+", "E-", "GENERAL", "G/標準") for piece in pieces):
        return []
    # A text keeps a mark in front, so that a quoted 0 is not taken for a digit's place.
    mask = [p if p in _DIGITS else "'" + _literal(p) for p in pieces if p[0] not in "[_*"]
    shape = "".join(piece if piece in _DIGITS else "9" if piece[1:].isdigit() else "-" for piece in mask)
    return mask if re.search("0.*0|9.*[0#?]|[0#?]-+[0#?]", shape) else []


def _literal(piece: str) -> str:
    return piece.strip('"') if piece[0] == '"' else piece[-1]


def _masked(number: float, masks: list[tuple[Callable[[float], bool], list[str]]]) -> str:
    mask = next((mask for applies, mask in masks if applies(number)), [])
    if not mask or number < 0 or number != int(number):
        return plain(number)
    digits, places = str(int(number)), sum(piece in _DIGITS for piece in mask)
    shown = []
    for piece in reversed(mask):
        if piece in _DIGITS:
            places -= 1
            taken = digits[-1:] if places else digits  # the first place takes all that is left
            digits = digits.removesuffix(taken)
            shown.append(taken or ("0" if piece == "0" else ""))
        else:
            shown.append(piece[1:])
    return "".join(reversed(shown)).strip()
