"""Leave out what a person would not count as a row: units, totals, 以上, and the remarks under a table."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import islice

from ...analyzers.errors import InputError
from .columns import NumberedCells, OnNote, filled
from .table_words import squeezed, table_words

UNCALCULATED = "\0"  # in place of a workbook's formula that has no saved result, as a total often has
_MAX_HELD = 100
_SHOWN_LINES = 3
_MAX_TOTAL_CHARS = 60
_FIGURE = r"[-+△▲¥\\$€£]*\d[\d,.]*[%千万億]*"
_COUNT = r"(?:件|名様?|人|社|行|円|rows?|records?|items?|entries)"
_MARKS = r"[-=*#:.,、。/()<>\[\]【】〈〉《》ー―─]*"
_UNIT_OR_RULE = re.compile(r"[-=:+|ー―─]*|[(\[]\D{1,12}[)\]]")


def without_units(
    name: str, records: Iterable[NumberedCells | InputError], on_note: OnNote
) -> Iterator[NumberedCells | InputError]:
    """The records under a header, without a first one that has only units, as (千円), or dashes."""
    records = iter(records)
    for first in islice(records, 1):
        if isinstance(first, InputError) or not all(_UNIT_OR_RULE.fullmatch(squeezed(c)) for c in first[1]):
            yield first
        else:
            on_note(f"{name}: skipped line {int(first[0])}, as a row of units or dashes under the header")
    yield from records


def without_footers(
    name: str, records: Iterable[NumberedCells | InputError], width: int, on_note: OnNote
) -> Iterator[NumberedCells | InputError]:
    """The records that are rows, in a table with `width` headings.

    What may be a footer is held back until the table ends or goes on. If it goes on, only subtotals
    are left out: rows that say 小計 and have a gap where a row has a cell.
    """
    held: list[NumberedCells] = []
    skipped = _Skipped()
    above: list[str] = []
    for record in records:
        if isinstance(record, InputError):
            yield record
            continue
        cells = record[1]
        if len(held) < _MAX_HELD and (_is_total(cells, above, width) or _is_remark(cells, width, bool(held))):
            held.append(record)
            continue
        for earlier in held:
            if filled(earlier[1]) < width and _has_total(earlier[1], "total"):
                skipped.add(earlier)
            else:
                yield earlier
        held.clear()
        above = cells
        yield record
    for record in held:
        skipped.add(record)
    if skipped.count:
        on_note(f"{name}: skipped {skipped}")


class _Skipped:
    def __init__(self) -> None:
        self.count = 0
        self._shown: list[str] = []

    def add(self, record: NumberedCells) -> None:
        self.count += 1
        if self.count <= _SHOWN_LINES:
            self._shown.append(f"line {int(record[0])} ({_first(record[1])[:30]!r})")

    def __str__(self) -> str:
        more = f" and {self.count - _SHOWN_LINES:,} more" if self.count > _SHOWN_LINES else ""
        kind = "totals or footers" if self.count > 1 else "a total or footer"
        return f"{', '.join(self._shown)}{more}, as {kind}"


def _first(cells: list[str]) -> str:
    return cells[0].strip() or next(filter(None, map(str.strip, cells)), "")


def _is_total(cells: list[str], above: list[str], width: int) -> bool:
    if not _total_pattern().match(squeezed(_first(cells)[:_MAX_TOTAL_CHARS])):  # nearly every row ends here
        return False
    if _has_total(cells, "total"):
        return True
    if not _has_total(cells, "total", "total_or_name"):
        return False
    # Total is an oil company, unless its row has gaps, it stands among ids, or a count comes with it.
    among_ids = bool(above) and re.search(r"\d", above[0]) is not None
    return filled(cells) < width or (among_ids and width > 1) or re.search(r"\d", cells[0]) is not None


def _has_total(cells: list[str], *roles: str) -> bool:
    """Whether a row is a word of these roles, and then only figures and such words."""
    texts = [squeezed(cell) for cell in cells if cell.strip() and cell != UNCALCULATED]
    if not texts or any(len(text) > _MAX_TOTAL_CHARS for text in texts):
        return False
    rest = _total_pattern(("total", "total_or_name"), or_figures=True)
    return bool(_total_pattern(roles).fullmatch(texts[0])) and all(map(rest.fullmatch, texts[1:]))


@cache
def _total_pattern(
    roles: tuple[str, ...] = ("total", "total_or_name"), *, or_figures: bool = False
) -> re.Pattern[str]:
    """合計, 【合計】, 合計:10件, 以上10名 and (10 rows)."""
    words = "|".join(re.escape(word) for role in roles for word in sorted(table_words(role), key=len)[::-1])
    start = f"(?:{words}|{_FIGURE}{_COUNT})" + "?" * or_figures
    return re.compile(f"{_MARKS}+{start}(?:{_MARKS}+(?:{words}|計|全|(?>{_FIGURE}){_COUNT}?))*+{_MARKS}+")


def _is_remark(cells: list[str], width: int, in_footer: bool) -> bool:
    """Whether it is a line of prose across the table: ※ or 出典: starts it, or a footer stands above it."""
    if width < 2 or (cells[0] and cells[-1] and len(cells) >= width):
        return False
    lone = filled(cells) == 1
    if in_footer and (lone or len(cells) < width):
        return True
    return (lone or len(cells) < width) and _remark_pattern().match(squeezed(_first(cells))) is not None


@cache
def _remark_pattern() -> re.Pattern[str]:
    words = "|".join(
        re.escape(word) + r"(?:on|at|by)?(?![^\W\d])" * word.isalpha() for word in table_words("note")
    )
    return re.compile(f"[(\\[【]?(?:{words})")
