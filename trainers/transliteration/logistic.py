"""Fit weights by Newton's method, to judge single examples and to rank within lists."""

from collections.abc import Sequence

import numpy as np

from ...analyzers.storage.tables import Array

_STEPS = 25


def fit_weights(
    features: Array,
    labels: Array,
    importance: Array,
    prior: Sequence[float],
    pull: Array | float,
    lists: Array | None = None,
    list_importance: Array | None = None,
) -> list[float]:
    """Minimize the weighted log loss, plus `pull` times half the squared distance from `prior`.

    `lists` numbers the list of each row, in order. Each list has one right row, and adds the loss
    of picking it from among the others. The loss is convex, so rounded weights are the same anywhere.
    """
    start = np.array(prior, np.float64)
    firsts = None if lists is None else np.flatnonzero(np.diff(lists, prepend=-1))

    def measure(weights: Array) -> tuple[float, Array, Array]:
        odds = features @ weights
        chance = np.exp(-np.logaddexp(0, -odds))
        loss = (
            importance @ (np.logaddexp(0, odds) - labels * odds) + np.sum(pull * (weights - start) ** 2) / 2
        )
        slope, bend = importance * (chance - labels), importance * chance * (1 - chance)
        curvature = np.eye(len(start)) * pull
        if firsts is not None and list_importance is not None:
            totals = np.logaddexp.reduceat(odds, firsts)
            share = np.exp(odds - totals[lists])
            loss += list_importance @ (totals - odds[labels > 0])
            slope, bend = (
                slope + list_importance[lists] * (share - labels),
                bend + list_importance[lists] * share,
            )
            means = np.add.reduceat(features * share[:, None], firsts)
            curvature -= (means * list_importance[:, None]).T @ means
        return (
            loss,
            features.T @ slope + pull * (weights - start),
            curvature + (features * bend[:, None]).T @ features,
        )

    weights = start
    loss, gradient, curvature = measure(weights)
    for _ in range(_STEPS):
        step = np.linalg.solve(curvature, gradient)
        while (after := measure(weights - step))[0] > loss and np.abs(step).max() > 1e-8:
            step /= 2
        weights, (loss, gradient, curvature) = weights - step, after
        if np.abs(step).max() < 1e-7:
            break
    return [round(float(weight), 3) for weight in weights]
