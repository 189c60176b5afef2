"""Write a job's rows as a workbook, CSV or TSV."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from typing import IO, Any, NamedTuple

from ..indexer.files import format_row
from .spool import Spool

_NEGATIVE = re.compile(r"-[0-9][0-9,.]*")  # a withdrawal is no formula, and must stay fit to add up
_LOST_BY_EXCEL = re.compile(r"0[0-9]+|[0-9]{16,}")  # it drops leading zeros, and keeps 15 digits

Cells = Sequence[Any]


class Line(NamedTuple):
    """One row of output. Its cells come in groups, such as the user's columns and the partner's."""

    groups: Sequence[Mapping[Any, Any]]
    marked: bool = False  # for review


class Table(NamedTuple):
    header: list[str]
    rows: Iterator[tuple[Cells, bool]]


def write_table(
    file: IO[bytes], format: str, least: Line, lines: Iterable[Line], on_note: Callable[[str], object]
) -> None:
    """The table has the columns of `least`, even with no line.

    Rows of JSON may differ in their columns, so the header is known only after the last.
    """
    with closing(Spool[Line]()) as spool:
        columns = [dict.fromkeys(group) for group in least.groups]
        for line in lines:
            spool.append(line)
            for known, group in zip(columns, line.groups, strict=True):
                if not group.keys() <= known.keys():
                    known.update(dict.fromkeys(group))
        keys = [(place, key) for place, known in enumerate(columns) for key in known]
        rows = (([_cell(groups[place].get(key)) for place, key in keys], marked) for groups, marked in spool)
        table = Table(_distinct([str(key) for _, key in keys]), rows)
        if format == "xlsx":
            from .workbook import write_workbook

            write_workbook(file, table, on_note)
        else:
            _write_text(file, table, "," if format == "csv" else "\t", on_note)


def _distinct(names: list[str]) -> list[str]:
    """The user's own headings come first, and stay as they are."""
    taken: dict[str, None] = {}
    for name in names:
        heading, number = name, 1
        while heading in taken:
            number += 1
            heading = f"{name} ({number})"
        taken[heading] = None
    return list(taken)


def _cell(value: Any) -> Any:
    """A list of names is written so that `--split` reads it again."""
    if isinstance(value, list) and all(isinstance(item, str) and ";" not in item for item in value):
        return "; ".join(value)
    return json.dumps(value, ensure_ascii=False) if isinstance(value, list | dict) else value


def _write_text(file: IO[bytes], table: Table, separator: str, on_note: Callable[[str], object]) -> None:
    def write(cells: Cells) -> None:
        line = separator.join([_quoted(cell, separator) for cell in cells])
        file.write(f"{line}\r\n".encode(errors="backslashreplace"))

    file.write("\ufeff".encode())  # without it, Japanese Excel reads the file as Shift_JIS
    write(table.header)
    fragile = None
    for cells, _ in table.rows:
        write(cells)
        fragile = fragile or next((c for c in cells if type(c) is str and _LOST_BY_EXCEL.fullmatch(c)), None)
    if fragile:
        on_note(f"Excel would show {fragile} as a number and lose digits; to open it there, write .xlsx")


def _quoted(cell: Any, separator: str) -> str:
    if isinstance(cell, str) and _NEGATIVE.fullmatch(cell):
        return f'"{cell}"' if separator in cell else cell
    return format_row([cell]).removesuffix("\n")
