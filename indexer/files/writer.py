"""Write CSV and TSV whose cells a spreadsheet shows as text, and never runs."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from ...analyzers.errors import InputError
from ...analyzers.storage.files import write_whole
from .source import FilePath

# Japanese Excel also runs the full-width signs. Apostrophes count, so that guarding can be undone.
_FORMULA = re.compile(r"'*(?:[\t\r\n]|\s*[-=+@－＝＋＠])")
_EXCEL_TEXT = re.compile(r'="([0-9]+)"')  # how exporters keep leading zeros from Excel


def guard(cell: str) -> str:
    return f"'{cell}" if _FORMULA.match(cell) else cell


def unguard(cell: str) -> str:
    if cell.startswith("'") and _FORMULA.match(cell):
        return cell[1:]
    return found[1] if cell.startswith("=") and (found := _EXCEL_TEXT.fullmatch(cell)) else cell


def format_row(cells: Iterable[object], separator: str = "\t", *, quote_all: bool = False) -> str:
    """One row with its line end. Numbers are written as they are, so -1.5 stays a number."""
    texts = []
    for cell in cells:
        text = "" if cell is None else str(cell) if isinstance(cell, int | float) else guard(str(cell))
        # Any usual separator is quoted: a spreadsheet that splits on `;` must not find a formula after one.
        # So is what could be taken for a comment.
        if quote_all or re.search('["\t\r\n,;]|^#', text):
            text = '"' + text.replace('"', '""') + '"'
        texts.append(text)
    return separator.join(texts) + "\n"


def write_rows(
    path: FilePath, header: Sequence[str], rows: Iterable[Iterable[object]], *, format: str | None = None
) -> None:
    """Write a table as UTF-8: CSV if `format` or the file's name says so, or else TSV."""
    name = os.fspath(path).lower().removesuffix(".gz")
    if format not in (None, "csv", "tsv") or (not format and name.endswith((".xlsx", ".json", ".jsonl"))):
        raise InputError(f"cannot write {format or os.fspath(path)}; choose csv or tsv")
    separator = "," if format == "csv" or (not format and name.endswith(".csv")) else "\t"
    # Without a byte-order mark, Excel opens a CSV file in the local code page.
    mark = "\ufeff" if separator == "," and path != "-" else ""
    lines = [format_row(row, separator) for row in rows]
    # Quotes in TSV are in doubt where a cell holds a line end. A quoted header settles that.
    quoted = separator == "\t" and any(line.count("\n") > 1 or "\r" in line for line in lines)
    write_text(path, [mark, format_row(header, separator, quote_all=quoted), *lines])


def write_text(path: FilePath, pieces: Iterable[str]) -> None:
    """Write UTF-8 to standard output for `-`, or replace a file in one step. A `.gz` is gzipped."""
    if path == "-":
        sys.stdout.writelines(pieces)
        return
    target, data = Path(path), "".join(pieces).encode()
    if target.suffix == ".gz":
        import gzip

        data = gzip.compress(data, mtime=0)
    try:
        if target.exists() and not target.is_file():  # a pipe or a device is written to, not replaced
            target.write_bytes(data)
        else:
            write_whole(target.resolve(), data)
    except OSError as error:
        raise InputError(f"cannot write {target}: {error.strerror}; choose another place") from None
