"""Decide from a row's candidates whether it is a sure match, one to review, or has no partner."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, Literal, NamedTuple

from ..analyzers.errors import InputError

Status = Literal["match", "review", "none"]

# Chosen on dev rows: `python -m benchmarks.linking --split dev --sweep` tries other values of SURE.
SURE = 0.85  # the least score of a sure match
REVIEW = 0.5  # and of a candidate that is worth a person's look
MARGIN = 0.1  # by which the best candidate must lead the next


class Candidate(NamedTuple):
    id: str
    score: float
    source: Any  # its row
    name: str  # the one of its names that matched
    how: str  # "by reading"
    exact: bool = False  # the two are written alike, width, case and spaces aside
    doubt: str = ""  # why it cannot be sure, whatever its score: "born is blank"


class Found(NamedTuple):
    """What a search gave for one row."""

    candidates: list[Candidate]
    why_none: str = "no similar name"
    differs: str = ""  # the column that a candidate was dropped for


class Thresholds(NamedTuple):
    sure: float
    review: float

    def is_sure(self, candidate: Candidate) -> bool:
        """A common name scores less than a rare one, but the very same name is a match all the same."""
        return not candidate.doubt and (candidate.score >= self.sure or candidate.exact)

    def ranked(self, candidates: Iterable[Candidate]) -> list[Candidate]:
        """Best first. Rows that share an id are one candidate, as a list with a row for each alias has it."""
        best: dict[str, Candidate] = {}
        for candidate in sorted(candidates, key=self.rank, reverse=True):
            best.setdefault(candidate.id, candidate)
        return list(best.values())

    def rank(self, candidate: Candidate) -> tuple[bool, bool, float]:
        return self.is_sure(candidate), candidate.exact, candidate.score

    def decide(self, found: Found) -> tuple[Status, str]:
        """The status and its reason. The candidates are ranked."""
        if not found.candidates:
            return "none", found.why_none
        best = found.candidates[0]
        if best.doubt:
            return "review", f"{best.how}, but {best.doubt}"
        if rival := rival_of(found.candidates):
            alike = (
                f"another row is also {rival.name}" if rival.name == best.name else f"{rival.name} is close"
            )
            return "review", f"{best.how}, but {alike}"
        return ("match", best.how) if self.is_sure(best) else ("review", f"middling score, {best.how}")


def thresholds(sure: float | None, review: float | None) -> Thresholds:
    """One that is left out gives way to the other."""
    for what, value in (("sure", sure), ("review", review)):
        if value is not None and not (isinstance(value, int | float) and 0 <= value <= 1):
            raise InputError(f"{what} must be a number from 0 to 1, not {value!r}")
    if sure is None:
        sure = max(SURE, review or 0)
    if review is None:
        review = min(REVIEW, sure)
    if review > sure:
        raise InputError(f"review is {review:g} and sure is {sure:g}; review must be the lower")
    return Thresholds(sure, review)


def beats(a: Candidate, b: Candidate) -> bool:
    """Whether `a` is so much better that `b` need not be looked at."""
    if bool(a.doubt) != bool(b.doubt):
        return not a.doubt
    return a.score - b.score >= MARGIN or (a.exact and not b.exact)


def rival_of(ranked: Sequence[Candidate]) -> Candidate | None:
    """The first candidate that the best does not beat."""
    return next((other for other in ranked[1:] if not beats(ranked[0], other)), None)
