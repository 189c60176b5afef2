"""Tell when the engine's candidates have stopped being worth scoring.

A search ends at a run of misses. A row that has every word of the query never counts as one. The numbers
were chosen on the lists' dev rows, as the least that lose almost nothing beside a scan.
"""

from __future__ import annotations

from ..analyzers.kanji.sounds import FROM_KANJI
from ..analyzers.matching.matcher import DEFAULT_THRESHOLD
from ..analyzers.matching.words import PLAIN, Wording
from ..analyzers.text.names import HAN
from ..indexer.engine.plan import Plan

WEAK = 0.2  # a lower score is a miss, and the engine's order says little about such scores
_USUAL_RUN, _WEAK_RUN, _PAIR_RUN = 20, 40, 10
# After ジョン・スミス has found John Smith, the engine goes on with other Johns, and a short run is enough.
_SURE, _SURE_RUN = 0.8, 4
# So is one miss, once the engine's score has fallen to this share of what it gave a row that is all but
# certain. More than `_MOST_EARNED` is a bonus, which says nothing about the rows that follow.
_CERTAIN, _FALLEN, _MOST_EARNED = 0.9, 0.7, 1.4
_FADED, _FADED_RUN = 0.5, 8  # likewise, of what it gave the first candidate


class Patience:
    """For one search. `earned` is the engine's score, over 1 if the row has every word of the query."""

    def __init__(self, wording: Wording, plan: Plan | None, threshold: float) -> None:
        self._has_short_cuts = threshold >= DEFAULT_THRESHOLD
        self.is_pair = self._has_short_cuts and plan is not None and _is_plain_pair(wording, plan)
        self.longest_run = _PAIR_RUN if self.is_pair else _WEAK_RUN if threshold < WEAK else _USUAL_RUN
        self._best = self._best_earned = self._first_earned = 0.0
        self._misses = 0

    def is_worth_scoring(self, earned: float) -> bool:
        """Beside John Smith, a row with only one of the two words is no hit."""
        return not (self.is_pair and self._best >= _CERTAIN and earned <= 1 < self._best_earned)

    def runs_out(self, score: float, earned: float) -> bool:
        """Count a scored candidate. Returns whether it ends a run of misses; the count then starts again."""
        earned = min(earned, _MOST_EARNED)
        self._first_earned = self._first_earned or earned
        if score > self._best:
            self._best, self._best_earned = score, earned
        self._misses = self._misses + 1 if score < WEAK and earned <= 1 else 0
        if is_over := self._misses >= self._run_at(earned):
            self._misses = 0
        return is_over

    def _run_at(self, earned: float) -> int:
        if not self._has_short_cuts:
            return self.longest_run
        if self._best >= _CERTAIN and earned < _FALLEN * self._best_earned:
            return 1
        if self._best >= _SURE:
            return _SURE_RUN
        return _FADED_RUN if earned < _FADED * self._first_earned else self.longest_run


def _is_plain_pair(wording: Wording, plan: Plan) -> bool:
    """Two words that the engine can see. A row of kanji may have a word by a reading that is not indexed."""
    query = wording.name
    return (
        len(query.tokens) == 2
        and wording.roles == {PLAIN}
        and not query.scripts & HAN
        and not any(term.startswith(FROM_KANJI) for group in plan.groups for term, _, _ in group.terms)
    )
