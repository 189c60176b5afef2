"""The list that rows are looked up in: an index, or rows that are indexed for the length of the job."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from typing import NamedTuple

from .._index import Index
from .._opening import Folder
from ..analyzers.errors import InputError
from ..indexer.engine.schema import Row
from .finder import Target, temporary_index
from .records import Fields, Layout, Record, cells_at, find_layout
from .spool import Spool
from .verdicts import Candidate

Kept = tuple[str, Row]  # the id that the user knows a row by, and the row


class Rows(NamedTuple):
    """Rows that have no index yet."""

    rows: Iterator[Row]
    layout: Layout
    id_field: str | None
    model: Folder = None
    method: str = "default"
    columns: Sequence[str] = ()  # of the first row


class Partners:
    """A temporary index holds only the names. Its ids are the places of the whole rows in a spool."""

    def __init__(self, target: Target, spool: Spool[Kept] | None = None) -> None:
        self.target, self._spool = target, spool

    def with_row(self, candidate: Candidate) -> Candidate:
        """The candidate with the user's own id and row."""
        if self._spool is None:
            return candidate
        id, row = self._spool[int(candidate.id)]
        return candidate._replace(id=id, source=row)

    def indexed(self, ids: Collection[str]) -> dict[str, list[Kept]]:
        """For each of the user's ids that is there, its rows as the index has them."""
        places = {id: [id] for id in ids} if self._spool is None else {}
        for place, (id, _) in self._spool.items() if self._spool else ():
            if id in ids:
                places.setdefault(id, []).append(str(place))
        get = self.target.index.get
        rows: dict[str, list[Kept]] = {
            id: [(key, row) for key in keys if (row := get(key))] for id, keys in places.items()
        }
        return {id: found for id, found in rows.items() if found}


def described(
    to: Iterable[Row] | Index,
    fields: Fields,
    to_fields: Fields | None,
    to_readings: Mapping[str, str] | None,
    to_id: str | None,
    agree: Sequence[str],
    model: Folder,
) -> Rows | Target:
    """Check the arguments that say what to look in."""
    if isinstance(to, Index):
        if (to_fields, to_readings, to_id, model) != (None, None, None, None):
            raise InputError("an index has its own fields, readings, ids and model; leave them out")
        return Target(to, None, agree)
    if to_fields is None:
        to_fields = fields
    layout, rows = find_layout(to, to_fields, to_readings, agree, [to_id] if to_id else [])
    return Rows(rows, layout, to_id, model)


@contextmanager
def open_partners(to: Rows | Target) -> Iterator[Partners]:
    if isinstance(to, Target):
        yield Partners(to)
        return
    with closing(Spool[Kept]()) as spool:
        records = _kept(to, spool.append)
        with temporary_index(records, len(to.layout.agree), to.model, to.method) as target:
            yield Partners(target, spool)


def _kept(to: Rows, keep: Callable[[Kept], int]) -> Iterator[tuple[int, Record]]:
    for number, row in enumerate(to.rows, 1):
        if not (record := to.layout.record(row)).names:
            continue
        ids = cells_at(row, to.id_field) if to.id_field else [str(number)]
        if len(ids) != 1:
            problem = "several values" if ids else "no value"
            raise InputError(
                f"row {number:,} of the second list has {problem} in the id column {to.id_field!r}; "
                "give it one, or name no id column"
            )
        yield keep((ids[0], row)), record
