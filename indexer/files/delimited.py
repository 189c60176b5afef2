"""Cut lines into cells. The `csv` module cannot tell a stray quote in a TSV from a quoted cell."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Iterable, Iterator

from ...analyzers.errors import InputError
from .columns import NumberedCells
from .lines import MAX_LINE_CHARS, Line
from .writer import unguard

_QUOTED = re.compile(r'(?:[^"]++|"")*+')
_MAX_TSV_CELL_LINES = 200  # a stray quote in a TSV must not cost a scan of the whole file


class CellSplitter:
    """Yields the records that are not empty, and an error in place of one that cannot be read."""

    def __init__(self, name: str, lines: Iterable[Line], separator: str, *, comments: bool = False) -> None:
        self._name, self._separator, self._comments = name, separator, comments
        self._lines = iter(lines)
        self._ahead: deque[Line] = deque()
        self.width: int | None = None  # of the header, once it is known
        self.quotes_all = False  # the header is quoted, so quotes are never part of a cell

    def __iter__(self) -> Iterator[NumberedCells | InputError]:
        while line := self._next():
            number, text = line
            if self._comments and text.lstrip().startswith("#"):
                continue
            cells = text.split(self._separator) if '"' not in text else self._with_quotes(line)
            if cells is None:
                yield InputError(
                    f"{self._name}, line {number}: a quoted cell is not closed, or text follows its closing "
                    'quote; put the whole cell in quotes and write a quote inside it as ""'
                )
            elif any(map(str.strip, cells)):
                yield number, [unguard(cell) for cell in cells] if "'" in text or '"' in text else cells

    def _next(self) -> Line | None:
        return self._ahead.popleft() if self._ahead else next(self._lines, None)

    def _with_quotes(self, line: Line) -> list[str] | None:
        taken: list[Line] = []
        cells = self._parse(line.text, taken)
        if self._separator == "\t" and not self.quotes_all:
            # Most TSV is not quoted at all. Trust the tabs wherever they alone give whole rows.
            plain = line.text.split("\t")
            whole = all(text.count("\t") + 1 == self.width for _, text in (line, *taken) if text)
            if cells is None or (whole and (len(cells) != self.width or (taken and len(plain) > 1))):
                self._ahead.extendleft(reversed(taken))
                return plain
        if cells is None:
            self._ahead.extendleft(reversed(taken))
        return cells

    def _parse(self, text: str, taken: list[Line]) -> list[str] | None:
        """Read one record, adding to `taken` the further lines that its cells run over."""
        separator, cells, place, size = self._separator, [], 0, len(text)
        tabs = separator == "\t" and not self.quotes_all
        while True:
            end = text.find(separator, place)
            cell = text[place:] if end < 0 else text[place:end]
            if (cell if tabs else cell.lstrip(" ")).startswith('"'):
                place, pieces = text.index('"', place) + 1, []
                while (inside := _QUOTED.match(text, place)) and inside.end() == len(text):
                    pieces.append(inside[0])
                    too_far = size > MAX_LINE_CHARS or (tabs and len(taken) >= _MAX_TSV_CELL_LINES)
                    if too_far or not (line := self._next()):
                        return None
                    taken.append(line)
                    text, place, size = line.text, 0, size + len(line.text) + 1
                assert inside
                end = text.find(separator, inside.end() + 1)
                if text[inside.end() + 1 : len(text) if end < 0 else end].strip(" "):
                    return None
                cell = "\n".join([*pieces, inside[0]]).replace('""', '"')
                if tabs and self.width and cell and not re.search('["\t\n,;]|^#', cell):
                    cell = f'"{cell}"'  # "Heroes": no writer had a reason to add these quotes
            cells.append(cell)
            if end < 0:
                return cells
            place = end + 1
