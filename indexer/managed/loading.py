"""Stream rows into batches of documents, and keep count of what became of them."""

from __future__ import annotations

import tempfile
import time
from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import count, repeat

import numpy as np

from ...analyzers.errors import InputError
from ..engine.interface import Document
from ..engine.reports import AddReport, Rejection
from ..engine.schema import Row
from .documents import DocumentMaker

# A row, the number to report it by, and the id that it had before, if it is being copied.
Item = tuple[Row, int, str | None]

_BATCH_ROWS = 4_000
_BATCH_CHARS = 1_500_000
_BATCH_SECONDS = 2.0  # rows from a slow source do not wait for a full batch
_IDS_IN_MEMORY = 1 << 20


def numbered(rows: Iterable[Row]) -> Iterator[Item]:
    if isinstance(rows, Mapping | str | bytes) or not isinstance(rows, Iterable):
        raise InputError(f"rows must be a list or other iterable of dicts, not a {type(rows).__name__}")
    return zip(rows, count(1), repeat(None))


@dataclass
class Load:
    """One pass over some rows."""

    maker: DocumentMaker
    on_reject: Callable[[Rejection], None]
    rows: int = 0
    empty: int = 0
    rejected: int = 0
    duplicates: int = 0

    def batches(self, items: Iterable[Item]) -> Iterator[list[Document]]:
        """No batch has an id twice, so the last row with an id wins even if some are sent again."""
        make = self.maker.make
        batch: dict[str, Document] = {}
        with tempfile.SpooledTemporaryFile(8 * _IDS_IN_MEMORY) as spool:
            hashes, chars, due = array("q"), 0, time.monotonic() + _BATCH_SECONDS
            for row, number, id in items:
                self.rows += 1
                try:
                    document = make(row, number, id)
                except InputError as error:
                    self.rejected += 1
                    self.on_reject(Rejection(number, id, str(error)))
                    continue
                batch[document.id] = document
                hashes.append(hash(document.id))
                chars += len(document.row)
                self.empty += not any(document.terms)
                if len(hashes) >= _BATCH_ROWS or chars >= _BATCH_CHARS or time.monotonic() > due:
                    spool.write(hashes)
                    yield list(batch.values())
                    batch, hashes, chars, due = {}, array("q"), 0, time.monotonic() + _BATCH_SECONDS
            spool.write(hashes)
            if batch:
                yield list(batch.values())
            self.duplicates = _count_repeats(spool)

    def refused(self, document: Document, reason: str) -> None:
        self.rejected += 1
        self.on_reject(Rejection(document.number, document.id, reason))

    def report(self) -> AddReport:
        indexed = max(self.rows - self.rejected - self.duplicates, 0)
        return AddReport(self.rows, indexed, self.empty, self.duplicates, self.rejected)


def _count_repeats(spool: tempfile.SpooledTemporaryFile[bytes]) -> int:
    """Count equal hashes a share at a time, so that memory does not grow with the file."""
    passes = spool.tell() // (8 * 4 * _IDS_IN_MEMORY) + 1
    repeats = 0
    for share in range(passes):
        spool.seek(0)
        parts = [np.empty(0, np.int64)]
        while data := spool.read(8 * _IDS_IN_MEMORY):
            hashes = np.frombuffer(data, np.int64)
            parts.append(hashes[hashes % passes == share])
        hashes = np.concatenate(parts)
        hashes.sort()
        repeats += int(np.count_nonzero(hashes[1:] == hashes[:-1]))
    return repeats
