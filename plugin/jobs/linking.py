"""Match each row of one list to a second list."""

from __future__ import annotations

from collections.abc import Generator, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from .._index import Index
from .._opening import Folder
from .._results import Hit
from ..analyzers.errors import InputError, LimitError
from ..indexer.engine.schema import Row
from .finder import Search, Target, check_jobs, find_each
from .one_to_one import one_to_one as assign
from .partners import Rows, described, open_partners
from .records import Agree, Fields, Layout, agreeing_columns, find_layout
from .verdicts import Found, Status, Thresholds, thresholds

SIZE = 3
MAX_SIZE = 50
_SPARE = 2  # candidates beyond those shown: some lose their place, to another row or for a column


@dataclass(frozen=True, slots=True)
class LinkedRow:
    """A row with its candidates, best first. For a `match`, the first is its partner."""

    source: Row
    status: Status
    hits: list[Hit]
    reason: str

    def to_dict(self) -> dict[str, Any]:
        """The row as `kanaseek link` writes it in JSON Lines."""
        hits = [hit.to_dict() for hit in self.hits]
        return {"source": self.source, "status": self.status, "hits": hits, "reason": self.reason}


def link(
    rows: Iterable[Row],
    to: Iterable[Row] | Index,
    *,
    fields: Fields,
    readings: Mapping[str, str] | None = None,
    to_fields: Fields | None = None,
    to_readings: Mapping[str, str] | None = None,
    to_id: str | None = None,
    agree: Agree = None,
    one_to_one: bool = False,
    sure: float | None = None,
    review: float | None = None,
    size: int = SIZE,
    jobs: int = 1,
    model: Folder = None,
) -> Generator[LinkedRow, None, None]:
    """Match each of `rows` to the rows of `to`, or to an open index. Yields them in their order.

    >>> [row.status for row in link([{"name": "ﾅﾂﾒ ｿｳｾｷ"}], [{"name": "夏目漱石"}], fields="name")]
    ['match']

    `fields` are the columns of the name, and `readings` maps them to columns of furigana. `to_fields`
    default to `fields`. Without `to_id`, a hit's id is its row's number, from 1. The columns in `agree`
    must be equal; a dict maps ours to theirs. With `one_to_one`, no partner is the match of two rows.

    A score of `sure` makes a match, if no other candidate is close; one of `review` is worth a look.
    Each row gets up to `size` hits. `jobs` is the number of processes.
    """
    limits, (ours, theirs) = thresholds(sure, review), agreeing_columns(agree)
    check_jobs(jobs, to)
    check_size(size)
    layout, rows = find_layout(rows, fields, readings, ours)
    partners = described(to, fields, to_fields, to_readings, to_id, theirs, model)
    answers = found_for(rows, layout, partners, limits, one_to_one=one_to_one, size=size, jobs=jobs)
    return (linked_row(row, found, limits, size) for row, found in answers)


def found_for(
    rows: Iterable[Row],
    layout: Layout,
    to: Rows | Target,
    limits: Thresholds,
    *,
    one_to_one: bool,
    size: int,
    jobs: int,
) -> Generator[tuple[Row, Found], None, None]:
    """Each row with its ranked candidates."""
    search = Search(max(size, SIZE) + _SPARE, limits.review, layout.agree)
    with open_partners(to) as partners:
        found = find_each(((row, layout.record(row)) for row in rows), partners.target, search, jobs)
        answers = (
            (row, answer._replace(candidates=limits.ranked(map(partners.with_row, answer.candidates))))
            for row, answer in found
        )
        try:
            yield from assign(answers, limits) if one_to_one else answers
        finally:
            found.close()  # the workers end before their index goes


def linked_row(row: Row, found: Found, limits: Thresholds, size: int) -> LinkedRow:
    status, reason = limits.decide(found)
    return LinkedRow(row, status, [Hit(c.id, c.score, c.source) for c in found.candidates[:size]], reason)


def check_size(size: int) -> None:
    if type(size) is not int or size < 1:
        raise InputError(f"size must be a whole number of 1 or more, not {size!r}")
    if size > MAX_SIZE:
        raise LimitError(f"size is over the limit of {MAX_SIZE} hits a row; ask for fewer")
