"""Name the cells under a header."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ...analyzers.errors import InputError
from .columns import Columns, NumberedCells, Reading, Row, filled, listed, no_such_column, place_of, unnamed
from .footers import without_footers, without_units
from .header import Header


class Layout(NamedTuple):
    """Which cell of a row is which column."""

    names: list[str]  # one for each cell, all distinct; an empty one where the header has none
    joined: dict[str, range]  # columns that are several cells with a space between: 氏名 over 姓 and 名
    header: Sequence[list[str]] = ()  # its rows, if the table has one


def layout_under(name: str, header: Header, reading: Reading) -> Layout:
    (first, top), last = header.rows[0], header.rows[-1][0]
    names = list(header.headings)
    asked = {}
    for column, spans in header.places(reading.columns).items():
        if len(spans) > 1:
            others = "" if first == last else f", or name one of {listed(header.headings)}"
            raise InputError(
                f"{name}, line {first}: {len(spans)} columns are called {column!r}; rename one{others}"
            )
        span = spans[0]
        is_one_column = span == header.wide.get(span.start, range(span.start, span.start + 1))
        if is_one_column and names[span.start] not in asked:
            names[span.start] = column
        asked[column] = span
    _make_distinct(names)
    joined = {names[place]: span for place, span in header.wide.items()}
    joined |= {column: span for column, span in asked.items() if column not in names}
    if first != last and filled(top) > 1:
        reading.on_note(f"{name}: lines {int(first)} to {int(last)} are one header, of {listed(names)}")
    return Layout(names, joined, [cells for _, cells in header.rows])


def layout_without_header(name: str, given: Sequence[str], columns: Columns, width: int) -> Layout:
    """The first columns have the `given` names. Any may be asked for by its place: 2, B or `column 2`."""
    names = [*given, *map(unnamed, range(len(given), width))]
    places = {column: found[0] for column, found in columns.places(names).items()}
    for column in columns.names:
        place = places.get(column, place_of(column))
        if place is not None and place < len(names):
            places[column] = place
    if missing := [column for column in columns.required if column not in places]:
        raise no_such_column(name, missing, names, "as in 2 or B, or name them all, as in --header id,name")
    for column, place in places.items():
        names[place] = column
    _make_distinct(names)
    return Layout(names, {column: range(p, p + 1) for column, p in places.items() if column not in names})


def _make_distinct(names: list[str]) -> None:
    taken: set[str] = set()
    for place, heading in enumerate(names):
        while heading and names[place] in taken:
            names[place] += f" ({place + 1})"
        taken.add(names[place])


def named_rows(
    name: str, records: Iterable[NumberedCells | InputError], layout: Layout, reading: Reading
) -> Iterator[Row | InputError]:
    names, joined, header = layout
    width = len(names)
    least = max((place + 1 for place, heading in enumerate(names) if heading), default=0)
    nameless = [p for p in range(width) if not names[p] and not any(p in span for span in joined.values())]
    if header and filled(names) > 1:
        records = without_units(name, records, reading.on_note)
    if not reading.comments:  # a word list has no totals, and 合計 may be one of its words
        records = without_footers(name, records, filled(names), reading.on_note)
    for record in records:
        if isinstance(record, InputError):
            yield record
            continue
        line, cells = record
        if cells in header and width > 1:  # files joined by `cat`, and pages of a printed list
            continue
        if len(cells) != width:
            if filled(cells[width:]) or (len(cells) < least and not reading.ragged):
                yield InputError(
                    f"{name}, line {int(line)} has {len(cells)} cell{'s' * (len(cells) != 1)} where "
                    f"{'the header has' if header else 'the other rows have'} {least}; "
                    "give each row one cell a column, and quote a cell that holds the separator"
                )
                continue
            cells = cells[:width] + [""] * (width - len(cells))
        values = dict(zip(names, cells, strict=True))
        if "" in values:  # as over the row numbers that pandas writes
            del values[""]
            values |= {unnamed(place): cells[place] for place in nameless if cells[place]}
        for column, span in joined.items():
            values[column] = " ".join(filter(None, (cell.strip() for cell in cells[span.start : span.stop])))
        yield Row(line, values)
