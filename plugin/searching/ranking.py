"""Rescore the engine's candidates in its order, and tell when no unseen one could still enter the page.

Which candidates are scored does not depend on the page's offset. So all pages are slices of one sorted
list: they fall in score, and never repeat or skip a row.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import takewhile
from typing import Any, NamedTuple

from ..analyzers.errors import InputError, LimitError
from ..analyzers.matching.matcher import DEFAULT_THRESHOLD
from ..analyzers.matching.words import TELLING, Wording
from ..analyzers.text.names import Name
from ..indexer.engine.plan import Plan
from .patience import WEAK, Patience
from .rescoring import Scored

MAX_DEPTH = 5_000  # offset + size
MAX_CANDIDATES = 10_000  # as many as Elasticsearch gives
# A crowd is scored as far as this many pages, of at least ten rows. Rows that only share one word are
# equally good answers, and a common surname must not take a second.
_CAP_PAGES, _ONE_WORD_CAP_PAGES = 100, 20
_GROWTH = 8  # of a request over the one before
_NEAR_MISSES, _NEAR = 3, 0.005  # how many are kept, and the least score of one

# An id, its row, and the engine's score. That is over 1 if the row has something for every word of the query.
Candidate = tuple[str, dict[str, Any], float]


@dataclass(slots=True)
class Page:
    """Which hits are wanted, and with what."""

    size: int = 10
    offset: int = 0
    min_score: float | None = None
    highlight: bool = False
    explain: bool = False
    same: bool = False  # ask "is this the same name?", and not "could this be what was meant?"
    explainer: Callable[[Name, Scored], dict[str, Any]] | None = None  # stands in for the full explanation

    def __post_init__(self) -> None:
        for name, value in (("size", self.size), ("offset", self.offset)):
            if not isinstance(value, int) or value < 0:
                raise InputError(f"{name} must be a whole number of 0 or more, not {value!r}")
        if self.offset + self.size > MAX_DEPTH:
            raise LimitError(f"offset + size is over the limit of {MAX_DEPTH:,}; narrow the search instead")
        score = self.min_score
        if score is not None and not (isinstance(score, int | float) and 0 <= score <= 1):
            raise InputError(f"min_score must be a number from 0 to 1, not {score!r}")

    @property
    def threshold(self) -> float:
        return DEFAULT_THRESHOLD if self.min_score is None else self.min_score


class Ranked(NamedTuple):
    """A scored row. These sort best first: by score, the name as written, and then the engine's order."""

    against: float
    is_respelled: bool
    place: int
    id: str
    row: dict[str, Any]
    scored: Scored


class Ranking:
    """One query's search. While `limit` is not 0, `take` that many of the engine's first candidates.

    While `is_narrow`, the engine may leave out those that lack a word of the query.
    """

    def __init__(
        self,
        wording: Wording,
        plan: Plan | None,
        page: Page,
        score: Callable[[dict[str, Any]], Scored | None],
        can_narrow: bool = False,
    ) -> None:
        query, words = wording.name, sum([word.role in TELLING for word in wording.words])
        self._patience = Patience(wording, plan, page.threshold)
        # The first request has room for a few hits and the misses after them, or for a page and one more.
        run = self._patience.longest_run
        self.limit = page.offset + max(page.size - 10, 0) + run + run // 5 if page.size else 0
        self.is_narrow = can_narrow and self._patience.is_pair
        self.cut_short = False
        self._offset, self._score = page.offset, score
        self._written, self._words = query.text, [token.text for token in query.tokens]
        self._threshold, self._depth = page.threshold, page.offset + page.size
        self._cap = (_CAP_PAGES if words > 1 else _ONE_WORD_CAP_PAGES) * max(page.size, 10)
        self._seen: set[str] = set()
        self._settled: list[Ranked] = []  # no later candidate comes before these
        self._open: list[Ranked] = []
        self._below: list[Ranked] = []
        self._run = 0  # candidates since the last settling

    def take(self, candidates: Iterable[Candidate]) -> None:
        """Those that an earlier call gave are passed over."""
        count = 0
        for id, row, earned in takewhile(lambda found: found[2] > 1 or not self.is_narrow, candidates):
            count += 1
            if id not in self._seen and self._add(id, row, earned):
                self.limit = 0
                return
        if count < self.limit and self.is_narrow and self._patience.is_worth_scoring(earned=1):
            self.is_narrow = False
        elif count < self.limit:
            self.limit = 0
        elif self.limit >= MAX_CANDIDATES:
            self.limit, self.cut_short = 0, True
        else:  # one more than the cap shows whether the cap was reached
            self.limit = min(_GROWTH * self.limit, count + self._cap - self._run + 1, MAX_CANDIDATES)

    def hits(self) -> list[Ranked]:
        self._settle()
        return sorted(self._settled[self._offset : self._depth])

    def near_misses(self) -> list[Ranked]:
        """The best rows under the threshold, if there is none over it."""
        return [] if self._settled or self._open else sorted(self._below)[:_NEAR_MISSES]

    def _add(self, id: str, row: dict[str, Any], earned: float) -> bool:
        """Score a candidate. Returns whether the search is over."""
        if not self._patience.is_worth_scoring(earned):
            return True
        if self._run >= self._cap:
            self.cut_short = True
            if self._stops():
                return True
        self._seen.add(id)
        self._run += 1
        scored = self._score(row)
        if scored:
            self._keep(id, row, scored)
        if self._patience.runs_out(scored.score if scored else 0.0, earned):
            return self._threshold >= WEAK or self._stops_among_weak_rows()
        return len(self._settled) >= self._depth

    def _keep(self, id: str, row: dict[str, Any], scored: Scored) -> None:
        is_respelled = scored.document.text != self._written
        ranked = Ranked(-scored.score, is_respelled, len(self._seen), id, row, scored)
        if scored.score < self._threshold:
            if scored.score >= _NEAR:
                self._below.append(ranked)
        elif not self._open and self._is_unbeatable(scored):
            self._settled.append(ranked)
            self._run = 0
        else:
            self._open.append(ranked)

    def _is_unbeatable(self, scored: Scored) -> bool:
        """The query's own words in its own order, with nothing taken off for a lower boost."""
        return scored.score == scored.match.score and [t.text for t in scored.document.tokens] == self._words

    def _stops(self) -> bool:
        """Settle for what has been seen. A crowd of hits goes on for a deeper page, so that none is lost."""
        is_crowd = 2 * len(self._open) > self._run
        self._settle()
        return len(self._settled) >= self._depth or not is_crowd

    def _stops_among_weak_rows(self) -> bool:
        """Any row may be as good as a weak one, so a page that reaches those is never sure to be whole."""
        is_over = self._stops()
        page = self._settled[: self._depth]
        self.cut_short |= len(page) < self._depth or page[-1].scored.score < WEAK
        return is_over

    def _settle(self) -> None:
        self._settled += sorted(self._open)
        self._open, self._run = [], 0
