"""What a load reports. These types are public."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from ...analyzers.errors import InputError

_KEPT = 1_000


class Repeat(NamedTuple):
    """An id that came again, with the numbers of the two rows."""

    id: str
    earlier: int
    later: int


@dataclass(frozen=True)
class AddReport:
    """What became of the rows. `rows` is `indexed + duplicates + rejected`."""

    rows: int
    indexed: int
    empty: int  # stored, but with no name to find them by
    duplicates: int  # replaced by a later row with the same id
    rejected: int
    repeats: tuple[Repeat, ...] = field(default=(), compare=False, repr=False)  # the first few duplicates


@dataclass(frozen=True)
class SyncReport:
    """What a sync found."""

    documents: int
    empty: int  # of those read: the ones with no name in their fields, or not enriched
    terms: int
    read: int = 0  # of an existing index: all of its documents, or those written since the last sync


@dataclass(frozen=True)
class Rejection:
    """A row that was not stored."""

    row: int  # counted from 1
    id: str | None
    reason: str


class RejectedRowsError(InputError):
    """Some rows could not be stored. `rejections` lists the first thousand."""

    report: AddReport
    rejections: list[Rejection]


class Rejections:
    """Hands rejections to the caller's function. With none, or if `strict`, they end in an error."""

    def __init__(self, on_reject: Callable[[Rejection], object] | None, *, strict: bool = False) -> None:
        self._on_reject = on_reject
        self._strict = strict or on_reject is None
        self._kept: list[Rejection] = []

    def note(self, rejection: Rejection) -> None:
        if self._on_reject:
            self._on_reject(rejection)
        if self._strict and len(self._kept) < _KEPT:
            self._kept.append(rejection)

    def check(self, report: AddReport, outcome: str) -> None:
        if self._kept:
            kept = sorted(self._kept, key=lambda rejection: rejection.row)
            error = RejectedRowsError(
                f"{report.rejected:,} of {report.rows:,} rows could not be stored and {outcome}; "
                f"row {kept[0].row}: {kept[0].reason}"
            )
            error.report, error.rejections = report, kept
            raise error
