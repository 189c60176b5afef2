"""A table as an xlsx workbook: a frozen header, a filter, and the rows to review in yellow."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from itertools import chain, islice
from typing import IO, TYPE_CHECKING, Any

import openpyxl

from ..analyzers.errors import LimitError

if TYPE_CHECKING:
    from .output import Cells, Table

# Excel's own limits.
MAX_SHEET_ROWS = 1_048_576
MAX_COLUMNS = 16_384
MAX_CELL_CHARS = 32_767
_MAX_EXACT_NUMBER = 10**15

_HEADER_FILL, _REVIEW_FILL = "DDE5F0", "FFF2B3"
_MEASURED_ROWS = 200  # the columns are as wide as these need
_NARROWEST, _WIDEST = 8, 48
# XML cannot hold these, so a workbook spells them _x000B_; and so it escapes a text that looks like that.
_ESCAPED = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
# Excel would run the first kind, or take the second for a number, as soon as the cell is edited.
_MISTAKABLE = re.compile(r"\s*[-=+@#－＝＋＠]|0[0-9]")


def write_workbook(file: IO[bytes], table: Table, on_note: Callable[[str], object]) -> None:
    """Rows that a sheet has no room for go on to the next."""
    if len(table.header) > MAX_COLUMNS:
        raise LimitError(f"the rows have over {MAX_COLUMNS:,} columns, too many for a workbook; write .jsonl")
    book = openpyxl.Workbook(write_only=True)
    first = list(islice(table.rows, _MEASURED_ROWS))
    widths = _widths(table.header, [cells for cells, _ in first])
    sheets = [_Sheet(book, table.header, widths)]
    for cells, marked in chain(first, table.rows):
        if sheets[-1].rows == MAX_SHEET_ROWS:
            sheets.append(_Sheet(book, table.header, widths))
        sheets[-1].append(cells, marked)
    for sheet in sheets:
        sheet.add_filter()
    book.save(file)
    if len(sheets) > 1:
        on_note(f"a sheet holds {MAX_SHEET_ROWS:,} rows, so the workbook has {len(sheets)} sheets")
    if cut := sum(sheet.cut for sheet in sheets):
        on_note(
            f"{cut:,} cells were cut at Excel's limit of {MAX_CELL_CHARS:,} characters; .jsonl keeps them"
        )


class _Sheet:
    def __init__(self, book: Any, header: list[str], widths: list[int]) -> None:
        self._sheet = book.create_sheet(f"Sheet{len(book.worksheets) + 1}")
        self._letters = [openpyxl.utils.get_column_letter(place + 1) for place in range(len(header))]
        self._review = openpyxl.styles.PatternFill("solid", fgColor=_REVIEW_FILL)
        self.rows, self.cut = 1, 0
        for letter, width in zip(self._letters, widths, strict=True):
            self._sheet.column_dimensions[letter].width = width
        self._sheet.freeze_panes = "A2"
        cells = [self._styled(self._value(heading)) for heading in header]
        for cell in cells:
            cell.font = openpyxl.styles.Font(name="Calibri", size=11, bold=True)
            cell.fill = openpyxl.styles.PatternFill("solid", fgColor=_HEADER_FILL)
        self._sheet.append(cells)

    def append(self, cells: Cells, marked: bool) -> None:
        row = [self._value(cell) for cell in cells]
        for place, value in enumerate(row):
            if marked:
                row[place] = self._styled(value)
                row[place].fill = self._review
            elif isinstance(value, str) and _MISTAKABLE.match(value):  # a styled cell is slower to write
                row[place] = self._styled(value)
        self._sheet.append(row)
        self.rows += 1

    def add_filter(self) -> None:
        if self._letters:
            self._sheet.auto_filter.ref = f"A1:{self._letters[-1]}{self.rows}"

    def _value(self, cell: Any) -> Any:
        if cell is None or cell == "":
            return None
        if isinstance(cell, int | float) and abs(cell) < _MAX_EXACT_NUMBER and math.isfinite(cell):
            return cell
        text = _ESCAPED.sub(lambda found: f"_x{ord(found[0]):04X}_", str(cell))
        self.cut += len(text) > MAX_CELL_CHARS
        return text[:MAX_CELL_CHARS]

    def _styled(self, value: Any) -> Any:
        cell = openpyxl.cell.WriteOnlyCell(self._sheet, value)
        if isinstance(value, str):
            cell.data_type, cell.number_format = "s", "@"  # openpyxl takes "=1+1" for a formula
        return cell


def _widths(header: list[str], rows: list[Cells]) -> list[int]:
    """A kana or a kanji is two columns wide. A heading also needs room for the filter's button."""
    texts = (["" if cell is None else str(cell)[:_WIDEST] for cell in row] for row in rows)
    return [
        min(max(_NARROWEST, *(len(text) + sum(c > "\u2e7f" for c in text) + 2 for text in column)), _WIDEST)
        for column in zip([f"{heading}  " for heading in header], *texts, strict=True)
    ]
