"""What merged cells say about the rows that they run through."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Sequence

from ..columns import NumberedCells
from ..header import Header, Merge


def filled_down(rows: Iterable[NumberedCells], merges: Sequence[Merge]) -> Iterator[NumberedCells]:
    """The rows that show something of their own, with a tall cell's value in each that it stands beside.

    A wide cell's value stays in its first column. What a merge hides is dropped.
    """
    waiting = sorted(merges, key=lambda merge: merge.lines.start, reverse=True)
    current: dict[int, tuple[Merge, str]] = {}  # by their first place, with their values
    for line, cells in rows:
        if current:
            current = {place: found for place, found in current.items() if line in found[0].lines}
        while waiting and waiting[-1].lines.start <= line:
            merge = waiting.pop()
            if line in merge.lines and merge.places:
                first = merge.places.start
                current[first] = (
                    merge,
                    "".join(cells[first : first + 1]) if line == merge.lines.start else "",
                )
        for first, (merge, _) in current.items():
            for place in range(first + (line == merge.lines.start), min(merge.places.stop, len(cells))):
                cells[place] = ""
        while cells and not cells[-1].strip():
            cells.pop()
        if cells:
            for first, (_, value) in current.items():
                if value:
                    cells += [""] * (first + 1 - len(cells))
                    cells[first] = value
            yield line, cells


class TwoLineRows:
    """A form whose header and rows take two lines each: フリガナ over 氏名, beside one tall number."""

    def __init__(self, header: Header, head: Sequence[NumberedCells], merges: Sequence[Merge]) -> None:
        (top, upper), (bottom, lower) = header.rows[0], header.rows[-1]
        beside = [m.places for m in merges if m.lines == range(top, bottom + 1) and bottom == top + 1]
        self._tops = {m.lines.start for m in merges if m.places in beside[:1] and len(m.lines) == 2}
        self._width = max(len(cells) for _, cells in head)
        self._stacked = [
            place for place, (a, b) in enumerate(zip(upper, lower, strict=False)) if a and b and a != b
        ]
        lines = [line for line, _ in head if line > bottom]
        paired = sum(line in self._tops or line - 1 in self._tops for line in lines)
        self.found = bool(self._stacked) and paired > 0.8 * len(lines)  # the rest may be a footer

    def joined(self, records: Iterable[NumberedCells]) -> Iterator[NumberedCells]:
        """Each pair of lines as one, with the lower cells that have headings of their own at its end."""
        for top, pair in itertools.groupby(records, lambda record: record[0] - (record[0] - 1 in self._tops)):
            lines = {line - top: cells + [""] * (self._width - len(cells)) for line, cells in pair}
            upper, lower = (lines.get(offset, [""] * self._width) for offset in (0, 1))
            for place, cell in enumerate(lower[: self._width]):
                if place not in self._stacked and cell != upper[place]:
                    upper[place] = f"{upper[place]} {cell}".strip()
            yield (
                top,
                [*upper[: self._width], *(lower[place] for place in self._stacked), *upper[self._width :]],
            )
