"""Numbers and dates as people and spreadsheets write them, turned into one plain form each."""

from __future__ import annotations

import re
import unicodedata
from datetime import datetime
from decimal import Decimal

_MAX_CHARS = 48  # no date is longer, and prose is not worth a look
_HAS_FIGURE = re.compile(r"[\d年]")
_MINUS = "-−‐‑–△▲"  # accounts write △ for minus
_NUMBER = re.compile(
    rf"""(?P<sign>[{_MINUS}+])? \s* (?:[¥$€£\\] \s* (?P<late_sign>-)?)?  # a backslash is CP932's yen sign
    (?P<amount> (?:[\d,.]+ (?:[千百]?[兆億万]|千))* [\d,.]* )
    \s* (?P<unit> % | 円[-也]? | [件名人歳才個社年] )?""",
    re.VERBOSE,
)
_FIGURE = re.compile(r"([1-9]\d{0,2}(,\d{3})+|\d+)(\.\d+)?")
_POWERS = {"百": 2, "千": 3, "万": 4, "億": 8, "兆": 12}

_ERAS = {"明治M": 1868, "大正T": 1912, "昭和S": 1926, "平成H": 1989, "令和R": 2019}  # and their first years
_FIRST_YEARS = {name: year for era, year in _ERAS.items() for name in (era[:2], era[0], era[2])}
_MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
_YEAR = rf"(?:西暦)?(?:(?P<era>{'|'.join(_FIRST_YEARS)})\.?\s*(?P<reign>\d\d?)|(?P<year>[12]\d{{3}}))"
_MONTH_NAME = rf"(?P<month>{'|'.join(_MONTHS)})[A-Z]{{0,6}}\.?"
_TIME = (
    r"(?:\s*\([月火水木金土日](?:曜日?)?\))?"
    r"(?:[\sT,]*(?P<half>午[前後])?\s*(?<!\d)(?P<hour>\d\d?)[:時](?:(?P<minute>\d\d?)[:分]?(?:(?P<second>\d\d?)秒?)?)?"
    r"\s*(?P<late_half>[AP]M)?)?"
)
# Only orders that leave no doubt: 1/2/1980 is January in Boston and February in London.
_DATES = [
    re.compile(day + _TIME)
    for day in (
        _YEAR + r"\s*(?P<mark>[-/.])\s*(?P<month>\d\d?)\s*(?P=mark)\s*(?P<day>\d\d?)",
        _YEAR + r"\s*年\s*(?P<month>\d\d?)\s*月\s*(?P<day>\d\d?)\s*日(?:生まれ|生)?",
        r"(?P<day>\d\d?)[-\s]" + _MONTH_NAME + r"[-\s,]+(?P<year>[12]\d{3})",
        _MONTH_NAME + r"\s(?P<day>\d\d?),?\s(?P<year>[12]\d{3})",
    )
]
_MONTH_OF_YEAR = re.compile(_YEAR + r"\s*(?:年|[-/])\s*(?P<month>\d\d?)\s*月?")
_ERA_YEAR = re.compile(_YEAR + r"\s*年度?")
_KANJI_DIGITS = str.maketrans("〇一二三四五六七八九", "0123456789")
_KANJI_TENS = re.compile(r"(\d?)十(\d?)")


def comparable(text: str) -> str:
    """The plain form of a number or a date. Any other text comes back as it is.

    >>> [comparable(text) for text in ("6,000", "△1.2万円", "1980/1/2", "令和元年5月1日 9:30", "007")]
    ['6000', '-12000', '1980-01-02', '2019-05-01 09:30:00', '007']
    """
    if len(text) > _MAX_CHARS or not _HAS_FIGURE.search(text):
        return text
    narrow = unicodedata.normalize("NFKC", text).strip().upper()
    if narrow.startswith("〒"):  # a postal code, which is the same without its mark
        return comparable(narrow[1:].lstrip())
    return _number(narrow) or _date(narrow) or text


def _number(text: str) -> str | None:
    found = _NUMBER.fullmatch(text)
    if not found or not (amount := found["amount"]):
        return None
    sign = "-" if found["late_sign"] or (found["sign"] or "+") in _MINUS else ""
    if found["unit"] != "%" and _FIGURE.fullmatch(amount):
        return sign + amount.replace(",", "")  # leading zeros stay: 007 is an id, and not the id 7
    total = Decimal()
    for figure, units in re.findall(r"([\d,.]+)([^\d,.]*)", amount):  # 3億5,000万
        if not _FIGURE.fullmatch(figure):
            return None
        total += Decimal(figure.replace(",", "")).scaleb(sum(_POWERS[unit] for unit in units))
    return f"{sign}{total.scaleb(-2 if found['unit'] == '%' else 0).normalize():f}"


def _date(text: str) -> str | None:
    if "年" in text:  # 令和元年, 平成三十一年, 二〇一九年
        text = text.replace("元年", "1年").translate(_KANJI_DIGITS)
        text = _KANJI_TENS.sub(lambda tens: f"{tens[1] or 1}{tens[2] or 0}", text)
        if found := _ERA_YEAR.fullmatch(text):
            return str(_year(found))
    if found := _MONTH_OF_YEAR.fullmatch(text):
        return f"{_year(found)}-{int(found['month']):02}" if 1 <= int(found["month"]) <= 12 else None
    found = next(filter(None, (form.fullmatch(text) for form in _DATES)), None)
    if not found:
        return None
    month = int(found["month"]) if found["month"].isdecimal() else _MONTHS.index(found["month"]) + 1
    hour, minute, second = (int(found[part] or 0) for part in ("hour", "minute", "second"))
    if half := found["half"] or found["late_half"]:
        hour = hour % 12 + (12 if half in ("午後", "PM") else 0)
    try:
        moment = datetime(_year(found), month, int(found["day"]), hour, minute, second)
    except ValueError:
        return None
    return moment.isoformat(" ").removesuffix(" 00:00:00")


def _year(found: re.Match[str]) -> int:
    return int(found["year"]) if found["year"] else _FIRST_YEARS[found["era"]] + int(found["reign"]) - 1
