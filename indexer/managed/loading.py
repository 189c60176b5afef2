"""Stream rows into batches of documents, and keep count of what became of them."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import count, islice, repeat

from ...analyzers.errors import InputError
from ..engine.interface import Document
from ..engine.reports import AddReport, Rejection, Repeat
from ..engine.schema import Row
from .documents import DocumentMaker
from .repeats import RepeatFinder

# A row, the number to report it by, and the id that it had before, if it is being copied.
Item = tuple[Row, int, str | None]

_BATCH_ROWS = 4_000
_BATCH_CHARS = 1_500_000
_BATCH_SECONDS = 2.0  # rows from a slow source do not wait for a full batch
# The first trial opens the tables and fills the caches, and the second is timed. Sending a row to a worker
# pays only if it takes longer than this, as Japanese names do and Latin ones do not.
_TRIAL_ROWS, _SLOW_ROW_SECONDS = 1_000, 60e-6


def numbered(rows: Iterable[Row]) -> Iterator[Item]:
    if isinstance(rows, Mapping | str | bytes) or not isinstance(rows, Iterable):
        raise InputError(f"rows must be a list or other iterable of dicts, not a {type(rows).__name__}")
    return zip(rows, count(1), repeat(None))


@dataclass
class Load:
    """One pass over some rows."""

    maker: DocumentMaker
    on_reject: Callable[[Rejection], None]
    jobs: int = 1  # the most worker processes to use
    rows: int = 0
    empty: int = 0
    rejected: int = 0
    duplicates: int = 0
    repeats: tuple[Repeat, ...] = ()

    def __post_init__(self) -> None:
        if type(self.jobs) is not int or self.jobs < 1:
            raise InputError(f"jobs must be a whole number of 1 or more, not {self.jobs!r}")

    def batches(self, items: Iterable[Item]) -> Iterator[list[Document]]:
        """No batch has an id twice, so the last row with an id wins even if some are sent again."""
        batch: dict[str, Document] = {}
        with RepeatFinder() as finder:
            ids, numbers, chars, due = list[str](), list[int](), 0, time.monotonic() + _BATCH_SECONDS
            for document in self._documents(iter(items)):
                batch[document.id] = document
                ids.append(document.id)
                numbers.append(document.number)
                chars += len(document.row)
                self.empty += not any(document.terms)
                if len(ids) >= _BATCH_ROWS or chars >= _BATCH_CHARS or time.monotonic() > due:
                    finder.add(ids, numbers)
                    yield list(batch.values())
                    batch, ids, numbers, chars, due = {}, [], [], 0, time.monotonic() + _BATCH_SECONDS
            finder.add(ids, numbers)
            if batch:
                yield list(batch.values())
            self.duplicates, self.repeats = finder.repeats()

    def refused(self, document: Document, reason: str) -> None:
        self.rejected += 1
        self.on_reject(Rejection(document.number, document.id, reason))

    def report(self) -> AddReport:
        indexed = max(self.rows - self.rejected - self.duplicates, 0)
        return AddReport(self.rows, indexed, self.empty, self.duplicates, self.rejected, self.repeats)

    def _documents(self, items: Iterator[Item]) -> Iterator[Document]:
        if self.jobs > 1:
            yield from self._made(islice(items, _TRIAL_ROWS))
            started = time.thread_time()
            yield from self._made(islice(items, _TRIAL_ROWS))
            if time.thread_time() - started > _TRIAL_ROWS * _SLOW_ROW_SECONDS:
                from .analysis_jobs import with_terms

                yield from with_terms(self._made(items, analyze=False), self.maker, self.jobs, self.refused)
        yield from self._made(items)

    def _made(self, items: Iterable[Item], *, analyze: bool = True) -> Iterator[Document]:
        make = self.maker.make
        for row, number, id in items:
            self.rows += 1
            try:
                yield make(row, number, id, analyze=analyze)
            except InputError as error:
                self.rejected += 1
                self.on_reject(Rejection(number, id, str(error)))
