"""Excel 97-2003 workbooks. xlrd gives their number formats and merged cells, as well as the values."""

from __future__ import annotations

import io
from collections.abc import Iterator
from typing import Any

import xlrd
from xlrd.compdoc import CompDoc

from ..columns import NumberedCells
from ..header import Merge
from .number_formats import BUILT_IN, formatter


class Xls:
    def __init__(self, data: bytes) -> None:
        _refuse_loops(data)
        self._book = xlrd.open_workbook(
            file_contents=data,
            formatting_info=True,
            ragged_rows=True,
            ignore_workbook_corruption=True,  # some exporters overlap their streams, and Excel opens those
            logfile=io.StringIO(),  # xlrd would print its remarks among a command's output
        )
        self.sheets: dict[str, bool] = {sheet.name: not sheet.visibility for sheet in self._book.sheets()}

    def rows(self, title: str) -> Iterator[NumberedCells]:
        for line, cells in enumerate(self._book.sheet_by_name(title).get_rows(), 1):
            yield line, [self._shown(cell) for cell in cells]

    def merges(self, title: str) -> list[Merge]:
        ranges = self._book.sheet_by_name(title).merged_cells
        return [Merge(range(top + 1, bottom + 1), range(left, right)) for top, bottom, left, right in ranges]

    def _shown(self, cell: Any) -> str:
        if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            key = self._book.xf_list[cell.xf_index].format_key
            code = self._book.format_map[key].format_str if key in self._book.format_map else None
            return formatter(code or BUILT_IN.get(key, ""), bool(self._book.datemode))(cell.value)
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return "TRUE" if cell.value else "FALSE"
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(cell.value, "#N/A"))
        return str(cell.value).replace("\0", "").replace("\r\n", "\n")


def _refuse_loops(data: bytes) -> None:
    """A stream is a chain of sectors. In a damaged short stream, xlrd would follow a loop for ever."""
    file = CompDoc(data, logfile=io.StringIO(), ignore_workbook_corruption=True)
    steps = len(file.SSAT)  # no sector is in two chains
    for stream in file.dirlist:
        if stream.name.lower() in ("workbook", "book") and stream.tot_size < file.min_size_std_stream:
            sector = stream.first_SID
            while sector >= 0:
                if (steps := steps - 1) < 0:
                    raise ValueError("a chain of sectors has no end")
                sector = file.SSAT[sector]
