"""Fit the logistic model of analyzers/variant_odds.py to variants and to look-alikes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import numpy as np

from ...analyzers.variants._spelling import EditPenalties, Rewriter
from ...analyzers.variants.odds import WEIGHT_SCALE, features
from .table import Draft, Pair

_MIN_EXAMPLES = 3
_ROUNDS, _STEP, _SHRINK = 120, 0.5, 2.0
_LEAST_STORED = 2  # in stored units; smaller weights are noise that would only fill the table


def fit_weights(same: Sequence[Pair], different: Sequence[Pair], draft: Draft) -> dict[str, int]:
    """Full-batch AdaGrad with an L2 penalty. Sums run in a fixed order, so the result repeats."""
    speller, deep = EditPenalties(draft.penalties), Rewriter(draft.deep)
    numbers: dict[str, int] = {}
    rows = [
        [numbers.setdefault(feature, len(numbers)) for feature in features(a, b, speller, deep)]
        for a, b in (*same, *different)
    ]
    counts = Counter(number for row in rows for number in row)
    rows = [[number for number in row if counts[number] >= _MIN_EXAMPLES] for row in rows]
    columns = np.array([number for row in rows for number in row], np.int64)
    examples = np.repeat(np.arange(len(rows)), [len(row) for row in rows])
    labels = np.arange(len(rows)) < len(same)

    weights, squares = np.zeros(len(numbers)), np.ones(len(numbers))
    for _ in range(_ROUNDS):
        odds = np.bincount(examples, weights[columns], len(rows)).clip(-30, 30)
        errors = np.round(1 / (1 + np.exp(-odds)), 5) - labels  # exp's last bit differs by processor
        slopes = np.bincount(columns, errors[examples], len(numbers)) + _SHRINK * weights
        squares += slopes * slopes
        weights -= _STEP * slopes / np.sqrt(squares)
    stored = np.rint(weights * WEIGHT_SCALE).astype(int).tolist()
    return {feature: stored[n] for feature, n in numbers.items() if abs(stored[n]) >= _LEAST_STORED}
