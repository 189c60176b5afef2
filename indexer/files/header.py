"""Find the header among a table's first rows. It may take several, with wide headings over narrow ones."""

from __future__ import annotations

import itertools
import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ...analyzers.errors import InputError
from .columns import Columns, NumberedCells, filled, no_such_column
from .table_words import squeezed, table_words

HEAD_ROWS = 100  # the header stands among this many rows that are not empty
_TITLE_ROWS = 5
_MAX_HEADER_ROWS = 5


class Merge(NamedTuple):
    """Merged cells of a workbook: lines from 1, and places from 0."""

    lines: range
    places: range


class Header:
    """The headings of one row or of several.

        顧客番号 | 氏名     | 自宅 | 会社
                 | 姓 | 名  | 電話 | 電話

    has the columns 顧客番号, 姓, 名, `自宅 電話` and `会社 電話`. Asked for, 氏名 is 姓 and 名 joined.
    """

    def __init__(self, rows: Sequence[NumberedCells], merges: Sequence[Merge] = ()) -> None:
        self.rows = rows
        self.headings = [cell.strip() for cell in rows[0][1]]  # one a column, or none
        self.others: list[tuple[str, range]] = []  # further names, each for one column or for several
        self.wide: dict[int, range] = {}  # columns that have only one heading between them, by the first
        if rows[1:] or merges:
            self._stack(merges)

    @property
    def width(self) -> int:
        return filled(self.headings)

    @property
    def reach(self) -> int:
        """How many columns stand under a heading. One wide cell alone is a title, and counts as one."""
        return self.width + sum(len(span) - 1 for span in self.wide.values() if self.width > 1)

    def places(self, columns: Columns) -> dict[str, list[range]]:
        """For each column that is there, the runs of cells that could be it."""
        found = {
            name: list(dict.fromkeys(self.others[place][1] for place in places))
            for name, places in columns.places([heading for heading, _ in self.others]).items()
        }
        for name, places in columns.places(self.headings).items():
            found[name] = [self.wide.get(place, range(place, place + 1)) for place in places]
        return found

    def _stack(self, merges: Sequence[Merge]) -> None:
        # Each column's headings from the top, with their spans.
        above: dict[int, list[tuple[str, range]]] = {}
        for row, lower in itertools.zip_longest(self.rows, self.rows[1:]):
            spans = {span.start: span for span in _spans(row, lower, merges)}
            for first, cell in enumerate(row[1]):
                heading = (cell.strip(), spans.get(first, range(first, first + 1)))
                for place in heading[1] if heading[0] else ():
                    if heading not in above.setdefault(place, []):
                        above[place].append(heading)
        self.headings = [""] * (max(above, default=-1) + 1)
        paths = {place: [text for text, _ in path] for place, path in above.items()}
        for place, path in above.items():
            span = path[-1][1]
            if place == span.start:
                self.headings[place] = " ".join(text for text, over in path if over == span)
                self.wide |= {place: span} if len(span) > 1 else {}
                self.others += [*path, *((mark.join(paths[place]), span) for mark in " /.")]
        counts = Counter(self.headings)
        for place, text in enumerate(self.headings):
            if text and counts[text] > 1:
                self.headings[place] = " ".join(paths[place][-2:])


def find_header(
    head: Sequence[NumberedCells], columns: Columns, merges: Sequence[Merge] = ()
) -> Header | None:
    """What stands above it is a title."""
    headers = (_header_at(head[start:], merges) for start in range(len(head)))
    if not columns.required:
        usual = Counter(filled(cells) for _, cells in reversed(head)).most_common(1)
        return next((header for header in headers if header.reach >= usual[0][0]), None)

    def fits(header: Header) -> bool:
        return {*columns.required} <= {*header.places(columns)}

    # A title such as "Name,Staff list" may have the column too, but the header below it is wider.
    # A wider row far below is data that happens to hold the word.
    first = next(filter(fits, headers), None)
    near = filter(fits, itertools.islice(headers, _TITLE_ROWS))
    return first and max([first, *near], key=lambda header: header.width)


def missing_column(
    name: str, head: Sequence[NumberedCells], columns: Columns, merges: Sequence[Merge] = ()
) -> InputError:
    if not head:
        return InputError(f"{name} is empty; give a file with a header and rows")
    headers = (_header_at(head[start:], merges) for start in range(len(head)))
    likeliest = max(headers, key=lambda header: (len(header.places(columns)), header.width))
    missing = [column for column in columns.required if column not in likeliest.places(columns)]
    return no_such_column(
        name, missing, likeliest.headings, "give --no-header if it has none, or give --format"
    )


def _header_at(rows: Sequence[NumberedCells], merges: Sequence[Merge]) -> Header:
    """The header that the first row would start."""
    height = 1
    while height < min(len(rows), _MAX_HEADER_ROWS) and _goes_on(rows[height - 1 : height + 2], merges):
        height += 1
    return Header(rows[:height], merges)


def _goes_on(rows: Sequence[NumberedCells], merges: Sequence[Merge]) -> bool:
    """Whether the second row holds headings under those of the first, and not data."""
    upper, lower, *below = rows
    if any(upper[0] in merge.lines and lower[0] in merge.lines for merge in merges):
        return True
    tops, bottoms = _texts(upper), _texts(lower)
    spans = [span for span in _spans(upper, lower, merges) if len(bottoms.keys() & span) > 1]
    under = {place for span in spans for place in span}
    if any(all(_is_name_part(bottoms.get(place, "")) for place in span[:2]) for span in spans):
        return True
    if not spans or any(tops[p] != bottoms[p] for p in (tops.keys() & bottoms.keys()) - under):
        return False
    # A narrow heading takes one of the two rows and leaves a gap in the other, where data has none.
    merged = any(upper[0] in merge.lines for merge in merges)
    narrow = (tops.keys() ^ bottoms.keys() if merged else tops.keys() - bottoms.keys()) - under
    words = (text for place, text in bottoms.items() if not merged or place not in under)
    return bool(below and narrow & _texts(below[0]).keys()) and not re.search(
        r"\d\d|^\d+$", "\n".join(words), re.M
    )


def _spans(row: NumberedCells, lower: NumberedCells | None, merges: Sequence[Merge]) -> list[range]:
    """The runs of columns that the wide cells of a row stand over.

    CSV keeps no merges. There a cell is as wide as the gap after it, as far as the row below is filled.
    """
    merged = [merge.places for merge in merges if row[0] in merge.lines]
    if merged or not lower:
        return merged
    tops, bottoms, spans = _texts(row), _texts(lower), []
    for first in sorted(tops.keys() & bottoms.keys()):
        end = first + 1
        while end in bottoms and end not in tops:
            if end > first + 1 and _is_name_part(bottoms[end - 1]) and not _is_name_part(bottoms[end]):
                break
            end += 1
        spans.append(range(first, end))
    return spans


def _texts(row: NumberedCells) -> dict[int, str]:
    return {place: text for place, cell in enumerate(row[1]) if (text := cell.strip())}


def _is_name_part(heading: str) -> bool:
    return squeezed(heading).strip("()") in table_words("name_part")
