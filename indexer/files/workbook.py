"""Rows of an xlsx workbook, with each cell as the spreadsheet shows it."""

from __future__ import annotations

import datetime
import itertools
import re
import tempfile
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import IO, Any

from ...analyzers.errors import InputError, LimitError
from .header import (
    HEAD_ROWS,
    Columns,
    NumberedCells,
    Row,
    find_header,
    missing_column,
    name_columns,
    named_rows,
)

MAX_STRINGS_BYTES = 1 << 29  # a workbook's strings are held in memory, unlike its rows


def workbook_rows(
    name: str, chunks: Iterator[bytes], columns: Columns, sheet: str, *, headerless: bool
) -> Iterator[Row | InputError]:
    with tempfile.SpooledTemporaryFile(1 << 24) as file:  # a zip archive is read from its end
        for chunk in chunks:
            file.write(chunk)
        with closing(_open(name, file)) as book:
            visible = [found.title for found in book.worksheets if found.sheet_state == "visible"]
            if sheet and sheet not in book.sheetnames:
                raise InputError(f"{name} has no sheet {sheet!r}; it has {', '.join(book.sheetnames)}")
            heads = {
                title: list(itertools.islice(_records(name, file, book[title], check=False), HEAD_ROWS))
                for title in ([sheet] if sheet else visible)
            }
            title = _choose_sheet(name, heads, columns, headerless)
            if title is None:
                return
            records = _records(name, file, book[title], check=True)
            header: NumberedCells = (0, [])
            names = columns.names
            if (place := find_header(heads[title], columns)) is not None:
                header = next(itertools.islice(records, place, None))
                names = name_columns(name, header, columns)
            names += [""] * (max(len(cells) for _, cells in heads[title]) - len(names))
            yield from named_rows(name, records, names, header[1], ragged=True)


def _choose_sheet(
    name: str, heads: dict[str, list[NumberedCells]], columns: Columns, headerless: bool
) -> str | None:
    choices = [title for title, head in heads.items() if find_header(head, columns) is not None]
    choices = choices or [title for title, head in heads.items() if head and headerless]
    if len(choices) > 1:
        raise InputError(
            f"{name} has rows on the sheets {', '.join(map(repr, choices))}; "
            f"choose one, as in --format 'xlsx:{choices[0]}'"
        )
    if not choices and columns.required and not headerless:
        raise missing_column(name, [row for head in heads.values() for row in head], columns)
    return choices[0] if choices else None


@contextmanager
def _reading(name: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever zipfile and the XML parser raise
        raise InputError(
            f"{name} is not a readable xlsx workbook ({type(error).__name__}); "
            "save it again as xlsx or CSV, or unpack it if it is an archive"
        ) from None


def _open(name: str, file: IO[bytes], *, formulas: bool = False) -> Any:
    import openpyxl

    with _reading(name), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which are not read
        held = (part for part in zipfile.ZipFile(file).infolist() if "worksheets/" not in part.filename)
        if sum(part.file_size for part in held if part.filename.endswith(".xml")) > MAX_STRINGS_BYTES:
            raise LimitError(f"{name} has more than {MAX_STRINGS_BYTES >> 20} MB of text; save it as CSV")
        return openpyxl.load_workbook(file, read_only=True, data_only=not formulas, keep_links=False)


def _records(name: str, file: IO[bytes], sheet: Any, *, check: bool) -> Iterator[NumberedCells]:
    """With `check`, refuse a formula with no saved result, which would pass for an empty cell."""
    formulas = None
    with _reading(name):
        for number, row in _numbered(sheet):
            if check and (blank := [n for n, cell in enumerate(row) if _is_written_blank(cell)]):
                formulas = formulas or _numbered(_open(name, file, formulas=True)[sheet.title])
                written = next(cells for found, cells in formulas if found == number)
                if any(written[place].data_type == "f" for place in blank):
                    raise InputError(
                        f"{name}, line {number} has a formula that was never calculated; "
                        "open the file in a spreadsheet and save it"
                    )
            cells = [_shown(cell) for cell in row]
            while cells and not cells[-1].strip():
                cells.pop()
            if cells:
                yield number, cells


def _numbered(sheet: Any) -> Iterator[tuple[int, Any]]:
    sheet.reset_dimensions()  # some writers declare one cell, whatever the sheet holds
    return enumerate(sheet.iter_rows(), 1)


def _is_written_blank(cell: Any) -> bool:
    return cell.value is None and cell.data_type == "n" and hasattr(cell, "row")


def _shown(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, str):
        return value.replace("_x000D_", "").replace("\r\n", "\n")
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if not isinstance(value, int | float):
        return str(value)
    if isinstance(value, float) and not value.is_integer():
        return f"{value:.15g}"
    # The number 7 in the format 000 is the id 007, and 600001 in 000-0000 is 060-0001.
    mask = re.sub(r'[\\"]|_.', "", cell.number_format or "")
    if value < 0 or not re.fullmatch("0[0-]*", mask):
        return str(int(value))
    digits = list(str(int(value)).zfill(mask.count("0")))
    shown = [digits.pop() if mark == "0" else mark for mark in reversed(mask)]
    return "".join([*digits, *reversed(shown)])
