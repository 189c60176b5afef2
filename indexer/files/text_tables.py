"""Rows of CSV, TSV and plain lines: find the separator and the header, then stream the rest."""

from __future__ import annotations

import itertools
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...analyzers.errors import InputError
from .delimited import CellSplitter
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
from .lines import MAX_LINE_CHARS, Line

SEPARATORS = "\t,;|"


class TableLeniency(NamedTuple):
    """What a caller allows beyond a header with full rows under it."""

    headerless: bool = False
    ragged: bool = False
    comments: bool = False


def plain_rows(lines: Iterator[Line], columns: Columns) -> Iterator[Row]:
    column = (columns.names or ["name"])[0]
    if len({*columns.required}) > 1:
        raise InputError(f"plain lines have one column, not {len(columns.required)}; give CSV, TSV or JSON")
    return (Row(number, {column: text.strip()}) for number, text in lines if text.strip())


def delimited_rows(
    name: str,
    lines: Iterator[Line],
    columns: Columns,
    separators: str,
    layout: TableLeniency,
    *,
    or_plain: bool,
) -> Iterator[Row | InputError]:
    """`separators` are the candidates, likeliest first. With `or_plain`, it may be no table at all."""
    head = _head(lines)
    if head and (declared := re.fullmatch('"?sep=(.)"?[,;\t]*', head[0].text)):  # Excel's hint
        separators, head = declared[1], head[1:]
    trials = {separator: _records(name, head, separator, layout) for separator in separators}
    headers = {
        s: records[n] for s, records in trials.items() if (n := find_header(records, columns)) is not None
    }
    everything = itertools.chain(head, lines)
    if not any(trials.values()) and not any('"' in line.text for line in head):
        if layout.headerless or not columns.required:
            return
        raise missing_column(name, [], columns)
    if headers:
        # The widest wins. Of equals, take one that leaves the rows whole: "Smith, John" under "name".
        separator = max(headers, key=lambda s: (len(headers[s][1]), _fits(trials[s], headers[s])))
        yield from _under_header(name, everything, headers[separator], separator, columns, layout)
        return
    separator = max(trials, key=lambda s: _regularity(trials[s]))
    records = trials[separator]
    width = _usual_width(records)
    if layout.headerless and width >= len(columns.required) and not _names_a_column(records, columns):
        width = max(len(cells) for _, cells in records) if layout.ragged else width
        names = [*columns.names, *(f"column {n + 1}" for n in range(len(columns.names), width))]
        splitter = CellSplitter(name, everything, separator, comments=layout.comments)
        splitter.width = width
        splitter.quotes_all = all(_is_quoted(line) for line in head if line.text.strip())
        yield from _named(name, splitter, names if layout.ragged else names[:width], [], layout)
    elif or_plain and len({*columns.required}) == 1 and _regularity(records) < 0.6:
        yield from plain_rows(everything, columns)
    else:
        raise missing_column(name, records, columns)


def _head(lines: Iterator[Line]) -> list[Line]:
    head: list[Line] = []
    size = 0
    for line in lines:
        if head or line.text.strip():
            head.append(line)
        size += len(line.text)
        if len(head) >= 2 * HEAD_ROWS or size > MAX_LINE_CHARS // 10:
            break
    return head


def _records(name: str, head: Sequence[Line], separator: str, layout: TableLeniency) -> list[NumberedCells]:
    splitter = CellSplitter(name, head, separator)
    records = [record for record in splitter if not isinstance(record, InputError)][:HEAD_ROWS]
    return [r for r in records if not r[1][0].lstrip().startswith("#")] if layout.comments else records


def _usual_width(records: Sequence[NumberedCells]) -> int:
    widths = Counter(len(cells) for _, cells in records)
    return max(widths, key=lambda width: (widths[width], width), default=0)


def _regularity(records: Sequence[NumberedCells]) -> float:
    """The share of records that have the usual width; if that is one cell, next to nothing."""
    width = _usual_width(records)
    wanted = sum(len(cells) == width if width > 1 else 0.01 * (len(cells) > 1) for _, cells in records)
    return wanted / len(records) if records else 0.0


def _fits(records: Sequence[NumberedCells], header: NumberedCells) -> bool:
    return all(len(cells) == len(header[1]) for line, cells in records if line > header[0])


def _names_a_column(records: Sequence[NumberedCells], columns: Columns) -> bool:
    """Whether the first row is a header with a column missing, and so must not be taken for data."""
    return bool(records and columns.places(records[0][1]))


def _is_quoted(line: Line) -> bool:
    return line.text.startswith('"') and line.text.rstrip().endswith('"')


def _under_header(
    name: str,
    lines: Iterator[Line],
    header: NumberedCells,
    separator: str,
    columns: Columns,
    layout: TableLeniency,
) -> Iterator[Row | InputError]:
    lines = itertools.dropwhile(lambda line: line.number < header[0], lines)
    first = next(lines)
    splitter = CellSplitter(name, itertools.chain([first], lines), separator, comments=layout.comments)
    next(iter(splitter))
    splitter.width = len(header[1])
    splitter.quotes_all = _is_quoted(first)
    names = name_columns(name, header, columns)
    padded = any(cell != cell.strip() for cell in header[1])  # "id, name", or columns lined up
    for row in _named(name, splitter, names, header[1], layout):
        if padded and isinstance(row, Row):
            row = Row(row.line, {column: value.strip() for column, value in row.values.items()})
        yield row


def _named(
    name: str, splitter: CellSplitter, names: Sequence[str], header: Sequence[str], layout: TableLeniency
) -> Iterator[Row | InputError]:
    for sound, records in itertools.groupby(splitter, lambda record: isinstance(record, tuple)):
        if sound:
            cells = (record for record in records if isinstance(record, tuple))
            yield from named_rows(name, cells, names, header, ragged=layout.ragged)
        else:
            yield from (error for error in records if isinstance(error, InputError))
