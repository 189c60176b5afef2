"""Measure on the user's own labelled queries, and find the threshold for a wanted precision."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import closing
from dataclasses import asdict, dataclass
from typing import Any, Literal, NamedTuple

import numpy as np

from .._index import Index
from .._opening import Folder
from ..analyzers.errors import InputError
from ..analyzers.matching.matcher import DEFAULT_THRESHOLD
from ..indexer.engine.schema import Row
from .finder import Finder, Search, Target, check_jobs, find_each
from .partners import Kept, Partners, Rows, described, open_partners
from .records import Agree, Fields, Layout, Record, agreeing_columns, cells_at, find_layout
from .verdicts import SURE, Found, Thresholds, rival_of

Job = Literal["search", "link"]

DEPTH = 10  # of MRR@10
PRECISION = 0.99
_STEPS = 1_000  # thresholds are thousandths, so that the one reported can be typed
_SHOWN_STEPS = (10, 30, 50, 70, 80, 90, 95, 99)  # of the curve's hundred


@dataclass(frozen=True, slots=True)
class ThresholdPoint:
    """What one threshold gives. A query's answer is its first hit, if that reaches the threshold."""

    threshold: float
    precision: float | None  # the share of the answers that are right; None if there is none
    recall: float | None  # the share of the queries with an expected id that get it; None if there is none
    right: int
    wrong: int


@dataclass(frozen=True, slots=True)
class Miss:
    """A query that went wrong."""

    row: int  # from 1
    query: str
    expected: list[str]
    kind: str  # "false alarm", "outranked", "low score", "to review", "not retrieved" or "no such id"
    reason: str


@dataclass(frozen=True, slots=True)
class Evaluation:
    job: Job
    queries: int
    absent: int  # those with no expected id
    mrr: float | None  # MRR@10 of the others, with no threshold
    current: ThresholdPoint  # at the threshold that the misses are listed for
    wanted_precision: float
    recommended: ThresholdPoint | None  # finds the most at that precision; None if no threshold reaches it
    curve: list[ThresholdPoint]  # at 0, 0.01, ... 1
    misses: list[Miss]

    def to_dict(self) -> dict[str, Any]:
        """The evaluation as `kanaseek evaluate --json` prints it."""
        return asdict(self)

    def to_html(self) -> str:
        """A report with the curves and the misses, in one page that loads nothing else."""
        from .report import report_html

        return report_html(self)


def evaluate(
    rows: Iterable[Row],
    to: Iterable[Row] | Index,
    *,
    fields: Fields = "query",
    expected: str = "expected",
    readings: Mapping[str, str] | None = None,
    to_fields: Fields | None = None,
    to_readings: Mapping[str, str] | None = None,
    to_id: str | None = None,
    agree: Agree = None,
    job: Job = "search",
    threshold: float | None = None,
    precision: float = PRECISION,
    jobs: int = 1,
    model: Folder = None,
) -> Evaluation:
    """Look each of `rows` up in `to`, and compare the first hit with the id in its column `expected`.

    That cell may list several right ids, and is empty for a name that should be absent. With `job="link"`,
    names are scored as `link` scores them, and a row that it would leave to review has no answer. Misses
    are listed at `threshold`, by default the job's own. The other arguments are those of `link`.
    """
    check_jobs(jobs, to)
    ours, theirs = agreeing_columns(agree)
    layout, rows = find_layout(rows, fields, readings, ours, [expected])
    partners = described(to, fields, to_fields, to_readings, to_id, theirs, model)
    return measure(rows, layout, expected, partners, job, threshold, precision, jobs)


class _Outcome(NamedTuple):
    record: Record
    expected: list[str]
    found: Found
    level: float  # the highest threshold at which the first candidate is the answer; -1 if at none

    @property
    def rank(self) -> int | None:
        ids = [candidate.id for candidate in self.found.candidates[:DEPTH]]
        return next((rank for rank, id in enumerate(ids, 1) if id in self.right_ids), None)

    @property
    def right_ids(self) -> list[str]:
        """Pandas writes 7 as 7.0 in a column that has empty cells."""
        return [*self.expected, *(id[:-2] for id in self.expected if id.endswith(".0"))]


def measure(
    rows: Iterable[Row],
    layout: Layout,
    expected: str,
    to: Rows | Target,
    job: Job,
    threshold: float | None,
    precision: float,
    jobs: int,
    on_query: Callable[[], object] | None = None,
) -> Evaluation:
    if job not in ("search", "link"):
        raise InputError(f"job must be 'search' or 'link', not {job!r}")
    if threshold is None:
        threshold = SURE if job == "link" else DEFAULT_THRESHOLD
    for what, value in (("threshold", threshold), ("precision", precision)):
        if not (isinstance(value, int | float) and 0 <= value <= 1):
            raise InputError(f"{what} must be a number from 0 to 1, not {value!r}")
    search = Search(DEPTH, 0, layout.agree, same=job == "link")
    labelled = ((layout.record(row), cells_at(row, expected)) for row in rows)
    outcomes = []
    with open_partners(to) as partners:
        found = find_each(((pair, pair[0]) for pair in labelled), partners.target, search, jobs)
        with closing(found):
            for (record, ids), answer in found:
                known = [
                    partners.with_row(candidate)._replace(source=None) for candidate in answer.candidates
                ]
                outcomes.append(_outcome(record, ids, answer._replace(candidates=known), job, threshold))
                if on_query:
                    on_query()
        if not outcomes:
            raise InputError("there is no query to evaluate; give rows with a query and its expected id")
        misses = _misses(outcomes, threshold, partners, search)
    ranks = [outcome.rank for outcome in outcomes if outcome.expected]
    mrr = sum(1 / rank for rank in ranks if rank) / len(ranks) if ranks else None
    point = _points(outcomes)
    points = [point(step / _STEPS) for step in range(_STEPS + 1)]
    curve, absent = points[:: _STEPS // 100], len(outcomes) - len(ranks)
    best = _recommended(points, precision)
    return Evaluation(job, len(outcomes), absent, mrr, point(threshold), precision, best, curve, misses)


def advice(result: Evaluation) -> str:
    """Which threshold to use, in a sentence or two."""
    best, wanted = result.recommended, f"a precision of {result.wanted_precision:g}"
    if best is None:
        return f"No threshold gives {wanted} on these rows."
    option = "--sure" if result.job == "link" else "--min-score"
    text = (
        f"For {wanted}, use {option} {best.threshold:g}: precision {best.precision:.3f}, "
        f"recall {best.recall:.3f}."
    )
    if (least := _least_precision(best)) < result.wanted_precision:
        text += f" On so few rows, the true precision may be as low as {least:.3f}."
    if not result.absent:
        text += " No query should find nothing, so false alarms were not measured."
    return text


def shown_points(result: Evaluation) -> list[ThresholdPoint]:
    """Few enough for a table."""
    points = [result.curve[step] for step in _SHOWN_STEPS] + [result.current]
    points += [result.recommended] if result.recommended else []
    return sorted(set(points), key=lambda point: point.threshold)


def _least_precision(point: ThresholdPoint) -> float:
    """What the precision on other such rows exceeds, with 95% confidence: Wilson's one-sided bound."""
    count, z = point.right + point.wrong, 1.645
    spread = z * math.sqrt(point.right * point.wrong / count + z * z / 4)
    return max((point.right + z * z / 2 - spread) / (count + z * z), 0.0)


def _outcome(record: Record, ids: list[str], found: Found, job: Job, threshold: float) -> _Outcome:
    if job == "search":
        ranked = sorted(found.candidates, key=lambda candidate: -candidate.score)
        level = ranked[0].score if ranked else -1.0
    else:
        ranked, level = Thresholds(threshold, 0).ranked(found.candidates), -1.0
        if ranked and not ranked[0].doubt and not rival_of(ranked):
            level = 1.0 if ranked[0].exact else ranked[0].score
    return _Outcome(record, ids, found._replace(candidates=ranked), level)


def _points(outcomes: Sequence[_Outcome]) -> Callable[[float], ThresholdPoint]:
    levels = np.array([outcome.level for outcome in outcomes])
    is_right = np.array([outcome.rank == 1 for outcome in outcomes])
    present = sum(bool(outcome.expected) for outcome in outcomes)

    def point(threshold: float) -> ThresholdPoint:
        answered = levels >= threshold
        count, right = int(answered.sum()), int((answered & is_right).sum())
        precision, recall = right / count if count else None, right / present if present else None
        return ThresholdPoint(threshold, precision, recall, right, count - right)

    return point


def _recommended(points: Sequence[ThresholdPoint], precision: float) -> ThresholdPoint | None:
    """Where a range of thresholds does equally well, its middle is the safest on other rows."""
    enough = [point for point in points if point.right and (point.precision or 0) >= precision]
    if not enough:
        return None
    best = max((point.right, -point.wrong) for point in enough)
    equal = [point for point in enough if (point.right, -point.wrong) == best]
    return equal[len(equal) // 2]


def _misses(outcomes: Sequence[_Outcome], threshold: float, partners: Partners, search: Search) -> list[Miss]:
    def is_missed(outcome: _Outcome) -> bool:
        answered = outcome.level >= threshold
        return not (answered and outcome.rank == 1) if outcome.expected else answered

    missed = [(number, outcome) for number, outcome in enumerate(outcomes, 1) if is_missed(outcome)]
    rows = partners.indexed({id for _, outcome in missed for id in outcome.right_ids})
    finder = Finder(partners.target, search)
    misses = []
    for number, outcome in missed:
        query = " / ".join(text for text, _ in outcome.record.names)
        wanted = [row for id in outcome.right_ids for row in rows.get(id, ())]
        misses.append(Miss(number, query, outcome.expected, *_why(outcome, wanted, finder, threshold)))
    return misses


def _why(outcome: _Outcome, wanted: Sequence[Kept], finder: Finder, threshold: float) -> tuple[str, str]:
    candidates = outcome.found.candidates
    first = (
        f"{candidates[0].name} (id {candidates[0].id}) scores {candidates[0].score:.3f}" if candidates else ""
    )
    if not outcome.expected:
        return "false alarm", first
    if not wanted:
        return "no such id", "no row with a name has that id"
    scored = [candidate for id, row in wanted for candidate in finder.score(outcome.record, id, row)]
    right = max(scored, key=lambda candidate: candidate.score, default=None)
    if right:
        own = f"{right.name} scores {right.score:.3f}, {right.how}"
    else:
        names = " / ".join(text for text, _ in finder.names_of(wanted[0][1]))
        own = f"nothing in the query corresponds to {names}"
    if outcome.rank != 1 and outcome.level >= threshold:
        return "outranked", f"{first}; {own}"
    if right is None or (right.score < threshold and not right.exact):
        return "low score", own
    if outcome.rank is None:
        cause = outcome.found.why_none if outcome.found.differs else "the search ended before it"
        return "not retrieved", f"{own}, but {cause}"
    rival = rival_of(candidates) or candidates[0]
    return "to review", f"{own}, but {candidates[0].doubt or f'{rival.name} (id {rival.id}) is close'}"
