"""Find the header among a table's first rows, and name the cells under it."""

from __future__ import annotations

import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from ...analyzers.errors import InputError

HEAD_ROWS = 100  # the header stands among this many rows that are not empty
_TITLE_ROWS = 5

NumberedCells = tuple[int, list[str]]  # a line number and cells


class Row(NamedTuple):
    line: int  # where the row starts, from 1
    values: dict[str, Any]  # strings, unless the file is JSON


class Columns(NamedTuple):
    """The columns that a caller asks for. Rows carry them under these names, however the file has them."""

    required: Sequence[str] = ()
    optional: Sequence[str] = ()
    aliases: Mapping[str, Sequence[str]] | None = None  # other headings for a column

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys([*self.required, *self.optional]))

    def places(self, headings: Sequence[str]) -> dict[str, list[int]]:
        """For each column that is there, the headings that could be it. An exact one wins."""
        loose = [loosen(heading) for heading in headings]
        found = {}
        for name in self.names:
            places = [place for place, heading in enumerate(headings) if heading.strip() == name]
            for spelling in (name, *(self.aliases or {}).get(name, ())):
                wanted = loosen(spelling)
                places = places or [
                    place
                    for place, heading in enumerate(loose)
                    if heading == wanted and headings[place].strip() not in self.names
                ]
            if places:
                found[name] = places
        return found


def loosen(heading: str) -> str:
    """`Full Name`, `full_name` and `ＦＵＬＬ－ＮＡＭＥ` are one heading; so is `# full name`."""
    folded = unicodedata.normalize("NFKC", heading).casefold()
    return "".join(c for c in folded if not c.isspace() and c not in "_-#\ufeff\u200b") or folded.strip()


def filled(cells: Sequence[str]) -> int:
    return sum(1 for cell in cells if cell.strip())


def find_header(head: Sequence[NumberedCells], columns: Columns) -> int | None:
    """The place in `head` of the header. What stands above it is a title."""
    if not columns.required:
        width = Counter(filled(cells) for _, cells in reversed(head)).most_common(1)
        return next((n for n, (_, cells) in enumerate(head) if filled(cells) >= width[0][0]), None)
    fitting = [n for n, (_, cells) in enumerate(head) if {*columns.required} <= {*columns.places(cells)}]
    # A title such as "Name,Staff list" may have the column too, but the header below it is wider.
    # A wider row far below is data that happens to hold the word.
    fitting = [n for n in fitting if n <= fitting[0] + _TITLE_ROWS]
    return max(fitting, key=lambda n: filled(head[n][1]), default=None)


def missing_column(name: str, head: Sequence[NumberedCells], columns: Columns) -> InputError:
    if not head:
        return InputError(f"{name} is empty; give a file with a header and rows")
    _, likeliest = max(head, key=lambda record: (len(columns.places(record[1])), filled(record[1])))
    return no_such_column(
        name, [c for c in columns.required if c not in columns.places(likeliest)], likeliest
    )


def no_such_column(name: str, missing: Sequence[str], present: Sequence[str]) -> InputError:
    shown = ", ".join(repr(heading[:40]) for heading in present[:20]) + (", ..." if present[20:] else "")
    return InputError(
        f"{name} has no column {' or '.join(map(repr, missing))}; it has {shown or 'none'}. "
        "Name one of those, add a header, or give --format"
    )


def name_columns(name: str, header: NumberedCells, columns: Columns) -> list[str]:
    """A distinct name for each cell of the header; an empty one where it has none."""
    line, cells = header
    names = [cell.strip() for cell in cells]
    for column, places in columns.places(cells).items():
        if len(places) > 1:
            raise InputError(f"{name}, line {line}: {len(places)} columns are called {column!r}; rename one")
        names[places[0]] = column
    taken: set[str] = set()
    for place, heading in enumerate(names):
        while heading and names[place] in taken:
            names[place] += f" ({place + 1})"
        taken.add(names[place])
    return names


def named_rows(
    name: str, records: Iterable[NumberedCells], names: Sequence[str], header: Sequence[str], *, ragged: bool
) -> Iterator[Row | InputError]:
    """Name the cells. With `ragged`, a row may leave out its last ones."""
    width = len(names)
    least = max((place + 1 for place, heading in enumerate(names) if heading), default=0)
    for line, cells in records:
        if cells == header and width > 1:  # files joined by `cat`
            continue
        if len(cells) != width:
            if filled(cells[width:]) or (len(cells) < least and not ragged):
                yield InputError(
                    f"{name}, line {line} has {len(cells)} cell{'s' * (len(cells) != 1)} where "
                    f"{'the header has' if header else 'the other rows have'} {least}; "
                    "give each row one cell a column, and quote a cell that holds the separator"
                )
                continue
            cells = cells[:width] + [""] * (width - len(cells))
        values = dict(zip(names, cells, strict=True))
        if "" in values:  # as over the row numbers that pandas writes
            del values[""]
            values |= {f"column {n + 1}": cell for n, cell in enumerate(cells) if cell and not names[n]}
        yield Row(line, values)
