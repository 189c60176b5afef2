"""Rows of CSV, TSV and plain lines: find the separator and the header, then stream the rest."""

from __future__ import annotations

import itertools
import re
from collections import Counter
from collections.abc import Iterator, Sequence

from ...analyzers.errors import InputError
from .body import Layout, layout_under, layout_without_header, named_rows
from .columns import Columns, NumberedCells, Reading, Row
from .delimited import CellSplitter
from .header import HEAD_ROWS, Header, find_header, missing_column
from .lines import MAX_LINE_CHARS, Line

SEPARATORS = "\t,;|"


def plain_rows(name: str, lines: Iterator[Line], reading: Reading) -> Iterator[Row | InputError]:
    columns = reading.columns
    if len({*columns.required}) > 1:
        raise InputError(f"plain lines have one column, not {len(columns.required)}; give CSV, TSV or JSON")
    records = ((number, [text.strip()]) for number, text in lines if text.strip())
    return named_rows(name, records, Layout((columns.names or ["name"])[:1], {}), reading)


def delimited_rows(
    name: str, lines: Iterator[Line], reading: Reading, separators: str, *, or_plain: bool
) -> Iterator[Row | InputError]:
    """`separators` are the candidates, likeliest first. With `or_plain`, it may be no table at all."""
    columns, head = reading.columns, _head(lines)
    if head and (declared := re.fullmatch('"?sep=(.)"?[,;\t]*', head[0].text)):  # Excel's hint
        separators, head = declared[1], head[1:]
    trials = {separator: _records(name, head, separator, reading.comments) for separator in separators}
    headers = {
        s: found for s in trials if reading.header is None and (found := find_header(trials[s], columns))
    }
    everything = itertools.chain(head, lines)
    if not any(trials.values()) and not any('"' in line.text for line in head):
        if reading.headerless or not columns.required:
            return
        raise missing_column(name, [], columns)
    if headers:
        # The widest wins. Of equals, take one that leaves the rows whole: "Smith, John" under "name".
        separator = max(headers, key=lambda s: (len(headers[s].headings), _fits(trials[s], headers[s])))
        yield from _under_header(name, everything, headers[separator], separator, reading)
        return
    separator = max(trials, key=lambda s: _regularity(trials[s]))
    records = trials[separator]
    width = max((len(cells) for _, cells in records), default=0) if reading.ragged else _usual_width(records)
    is_plain = or_plain and len({*columns.required}) == 1 and _regularity(records) < 0.6
    if reading.header is not None:
        layout = layout_without_header(name, reading.header, columns, width)
        is_plain = is_plain and len(layout.names) == 1
    elif reading.headerless and _is_all_data(records, columns):
        given = columns.names if reading.ragged else columns.names[:width]
        layout, is_plain = layout_without_header(name, given, columns, width), False
    elif not is_plain:
        raise missing_column(name, records, columns)
    if is_plain:
        yield from plain_rows(name, everything, reading)
        return
    splitter = CellSplitter(name, everything, separator, comments=reading.comments)
    splitter.width = width
    splitter.quotes_all = all(_is_quoted(line) for line in head if line.text.strip())
    yield from named_rows(name, splitter, layout, reading)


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


def _records(name: str, head: Sequence[Line], separator: str, comments: bool) -> list[NumberedCells]:
    splitter = CellSplitter(name, head, separator)
    records = [record for record in splitter if not isinstance(record, InputError)][:HEAD_ROWS]
    return [r for r in records if not r[1][0].lstrip().startswith("#")] if comments else records


def _usual_width(records: Sequence[NumberedCells]) -> int:
    widths = Counter(len(cells) for _, cells in records)
    return max(widths, key=lambda width: (widths[width], width), default=0)


def _regularity(records: Sequence[NumberedCells]) -> float:
    """The share of records that have the usual width; if that is one cell, next to nothing."""
    width = _usual_width(records)
    wanted = sum(len(cells) == width if width > 1 else 0.01 * (len(cells) > 1) for _, cells in records)
    return wanted / len(records) if records else 0.0


def _fits(records: Sequence[NumberedCells], header: Header) -> bool:
    return all(len(cells) == len(header.headings) for line, cells in records if line > header.rows[-1][0])


def _is_all_data(records: Sequence[NumberedCells], columns: Columns) -> bool:
    """Whether the rows are wide enough, and the first is no header that only lacks a column."""
    return _usual_width(records) >= len(columns.required) and not (records and columns.places(records[0][1]))


def _is_quoted(line: Line) -> bool:
    return line.text.startswith('"') and line.text.rstrip().endswith('"')


def _under_header(
    name: str, lines: Iterator[Line], header: Header, separator: str, reading: Reading
) -> Iterator[Row | InputError]:
    last, cells = header.rows[-1]
    lines = itertools.dropwhile(lambda line: line.number < last, lines)
    first = next(lines)
    splitter = CellSplitter(name, itertools.chain([first], lines), separator, comments=reading.comments)
    next(iter(splitter))
    layout = layout_under(name, header, reading)
    splitter.width = max(len(cells), len(layout.names))
    splitter.quotes_all = _is_quoted(first)
    layout.names.extend([""] * (splitter.width - len(layout.names)))
    padded = any(cell != cell.strip() for cell in cells)  # "id, name", or columns lined up
    for row in named_rows(name, splitter, layout, reading):
        if padded and isinstance(row, Row):
            row = Row(row.line, {column: value.strip() for column, value in row.values.items()})
        yield row
