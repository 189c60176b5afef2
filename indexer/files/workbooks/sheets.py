"""Choose the sheets of a workbook, and stream their rows."""

from __future__ import annotations

import itertools
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import IO, Self

from ....analyzers.errors import InputError, LimitError
from ..body import Layout, layout_under, layout_without_header, named_rows
from ..columns import ALL_SHEETS, NumberedCells, Reading, Row, listed, loosen
from ..footers import UNCALCULATED
from ..header import HEAD_ROWS, Header, find_header, missing_column
from ..source import MAX_HELD_BYTES, OLE_MAGIC
from .book import Book
from .merges import TwoLineRows, filled_down

SHEET_COLUMN = "sheet"


class SheetLine(int):
    """A line number that names its sheet in messages: `line 3 of sheet '東京'`."""

    title: str

    @classmethod
    def of(cls, line: int, title: str) -> Self:
        number = cls(line)
        number.title = title
        return number

    def __str__(self) -> str:
        return f"{int(self)} of sheet {self.title!r}"


def workbook_rows(
    name: str, chunks: Iterator[bytes], reading: Reading, titles: Sequence[str]
) -> Iterator[Row | InputError]:
    """With no `titles`, the one visible sheet that has the columns is read."""
    with tempfile.SpooledTemporaryFile(1 << 24) as file:  # a zip archive is read from its end
        for chunk in chunks:
            file.write(chunk)
        book = _open(name, file)
        several = ALL_SHEETS in titles or len(titles) > 1
        sheets = [_Sheet(name, book, title, reading, several) for title in _titles(name, book, titles)]
        for sheet in _chosen(name, sheets, titles, reading):
            yield from sheet.rows()


class _Sheet:
    def __init__(self, file: str, book: Book, title: str, reading: Reading, several: bool) -> None:
        self.title = title
        self.name = f"{file}, sheet {title!r}" if several else file
        self._file, self._book, self._reading, self._several = (
            file,
            book,
            reading._replace(ragged=True),
            several,
        )
        with _readable(file):
            self._merges = book.merges(title)
        self.head = list(itertools.islice(self._records(), HEAD_ROWS))
        self.head_merges = [m for m in self._merges if self.head and m.lines.start <= self.head[-1][0]]
        has_header = reading.header is None
        self.header = find_header(self.head, reading.columns, self.head_merges) if has_header else None

    def rows(self) -> Iterator[Row | InputError]:
        layout, records = self._layout()
        for row in named_rows(self.name, records, layout, self._reading):
            if isinstance(row, InputError):
                yield row
            elif UNCALCULATED in "".join([*layout.names, *row.values.values()]):
                raise InputError(
                    f"{self.name}, line {row.line} has a formula that was never calculated; "
                    "open the file in a spreadsheet and save it"
                )
            elif self._several:
                row.values.setdefault(SHEET_COLUMN, self.title)
                yield Row(SheetLine.of(row.line, self.title), row.values)
            else:
                yield row

    def _layout(self) -> tuple[Layout, Iterator[NumberedCells]]:
        header, reading, records = self.header, self._reading, self._records()
        width = max(len(cells) for _, cells in self.head)
        if header:
            last = header.rows[-1][0]
            records = itertools.dropwhile(lambda record: record[0] <= last, records)
            if (pairs := TwoLineRows(header, self.head, self._merges)).found:
                header, records = Header(list(pairs.joined(header.rows))), pairs.joined(records)
            layout = layout_under(self.name, header, reading)
        else:
            given = reading.columns.names if reading.header is None else reading.header
            layout = layout_without_header(self.name, given, reading.columns, width)
        return layout._replace(names=layout.names + [""] * (width - len(layout.names))), records

    def _records(self) -> Iterator[NumberedCells]:
        with _readable(self._file):
            yield from filled_down(self._book.rows(self.title), self._merges)


def _titles(name: str, book: Book, given: Sequence[str]) -> list[str]:
    if not given or ALL_SHEETS in given:
        return [title for title, visible in book.sheets.items() if visible]
    known = {loosen(title): title for title in book.sheets}
    for title in given:
        if title not in book.sheets and loosen(title) not in known:
            raise InputError(f"{name} has no sheet {title!r}; it has {listed(list(book.sheets))}")
    return list(dict.fromkeys(title if title in book.sheets else known[loosen(title)] for title in given))


def _chosen(name: str, sheets: list[_Sheet], titles: Sequence[str], reading: Reading) -> list[_Sheet]:
    in_order = reading.header is not None or reading.headerless
    chosen = [sheet for sheet in sheets if sheet.header] or [s for s in sheets if s.head and in_order]
    others = [sheet for sheet in sheets if sheet.head and sheet not in chosen]
    if len(chosen) > 1 and not titles:
        raise InputError(
            f"{name} has rows on the sheets {listed([sheet.title for sheet in chosen])}; choose one, as in "
            f"--sheet '{chosen[0].title}', or give --all-sheets"
        )
    if others and (not chosen or (titles and ALL_SHEETS not in titles)):
        nearest = max(
            others, key=lambda sheet: max(len(reading.columns.places(cells)) for _, cells in sheet.head)
        )
        raise missing_column(nearest.name, nearest.head, reading.columns, nearest.head_merges)
    if not chosen and reading.columns.required and not reading.headerless:
        raise missing_column(name, [], reading.columns)
    if others and titles:
        reading.on_note(
            f"{name}: skipped the sheets without the columns: {listed([s.title for s in others])}"
        )
    return chosen


def _open(name: str, file: IO[bytes]) -> Book:
    size = file.tell()
    file.seek(0)
    with _readable(name):
        if file.read(len(OLE_MAGIC)) != OLE_MAGIC:
            from .xlsx import Xlsx

            return Xlsx(name, file)
        from .xls import Xls

        if size > MAX_HELD_BYTES:
            raise LimitError(f"{name} is over the limit of {MAX_HELD_BYTES >> 20} MB; save it as xlsx or CSV")
        file.seek(0)
        return Xls(file.read())


@contextmanager
def _readable(name: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # zipfile, zlib, expat and xlrd each have their own ways to fail
        raise InputError(
            f"{name} is not a readable xlsx workbook or xls file ({type(error).__name__}); "
            "save it again as xlsx or CSV with no password, or unpack it if it is an archive"
        ) from None
