"""Fit the weights of the evidence to labelled pairs, by logistic regression.

Weights are first fitted on all pairs. Each context then moves from those as far as its own pairs pull it.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...analyzers.matching.contexts import WORD
from ...analyzers.matching.evidence import DROPPED
from ...analyzers.matching.matcher import Matcher
from ...analyzers.matching.weights import KIND, SHARED, VERSION, Priors, Weights
from ...analyzers.storage.tables import Array, pack_table
from ...analyzers.text.names import Name

Fitted = dict[str, dict[str, float]]  # by context, then by feature

_PULL = 1.0  # towards the weights that a fit starts from, as strong as about four doubtful pairs
_WORD_PULL, _WORD_ROUNDS = 1.5, 8
_STEPS, _NEAR = 100, 1e-3


class Feature(NamedTuple):
    """A line of `features.tsv`."""

    pattern: str
    prior: float
    least: float
    most: float
    of_word: float


class Example(NamedTuple):
    context: str
    values: dict[str, float]  # by feature
    is_right: bool
    importance: float


@cache
def features() -> list[Feature]:
    lines = Path(__file__).with_name("features.tsv").read_text("utf-8").splitlines()
    _, *rows = (line.split("\t") for line in lines if not line.startswith("#"))
    return [Feature(pattern, *map(float, numbers)) for pattern, *numbers, _ in rows]


@cache
def feature_of(name: str) -> Feature:
    return next(feature for feature in features() if fnmatchcase(name, feature.pattern))


def example_of(
    matcher: Matcher, query: Name, row: Name, is_right: bool, importance: float = 1.0
) -> Example | None:
    """None if the weights have no say: nothing links the names, or the query is one word."""
    evidence = matcher.compare(query, row).evidence
    if evidence is None or evidence.context == WORD:
        return None
    values: dict[str, float] = defaultdict(float)
    for feature, value, _ in evidence.facts:
        values[feature] += value
    return Example(evidence.context, dict(values), is_right, importance)


def fit_score(examples: Sequence[Example]) -> Fitted:
    """The many weights of single words are fitted between two fits of the others."""
    shared = _fit(examples, {})
    first = Weights(refit_score(examples, {SHARED: shared}), _priors())
    return refit_score(examples, {SHARED: shared | _fit_words(examples, first)})


def _fit_words(examples: Sequence[Example], weights: Weights) -> dict[str, float]:
    """By coordinate descent, since each example shows few of them."""
    odds = np.array([_odds(example, weights) for example in examples])
    labels, importance = np.array([(example.is_right, example.importance) for example in examples], float).T
    rows = defaultdict(list)
    for row, example in enumerate(examples):
        for name in example.values:
            if name.startswith(DROPPED):
                rows[name].append(row)
    fitted = dict.fromkeys(sorted(rows), 0.0)
    for _ in range(_WORD_ROUNDS):
        for name, weight in fitted.items():
            own = np.array(rows[name])
            chance = np.exp(-np.logaddexp(0, -odds[own]))
            slope = importance[own] @ (chance - labels[own]) + _WORD_PULL * weight
            step = np.clip(slope / (importance[own] @ (chance * (1 - chance)) + _WORD_PULL), -0.5, 0.5)
            fitted[name], odds[own] = weight - step, odds[own] - step
    return {name: round(float(weight), 1) for name, weight in fitted.items() if abs(weight) >= 0.15}


def refit_score(examples: Iterable[Example], fitted: Mapping[str, Mapping[str, float]]) -> Fitted:
    """Move the weights of each context that the examples show. The others stay as they are."""
    by_context = defaultdict(list)
    for example in examples:
        by_context[example.context].append(example)
    result = {context: dict(weights) for context, weights in fitted.items()}
    for context, own in sorted(by_context.items()):
        before = result.get(context, {})
        result[context] = before | _fit(own, {**fitted.get(SHARED, {}), **before})
    return result


def _fit(examples: Sequence[Example], start: Mapping[str, float]) -> dict[str, float]:
    names = sorted({name for example in examples for name in example.values if not name.startswith(DROPPED)})
    columns, values = {name: at for at, name in enumerate(names)}, np.zeros((len(examples), len(names) + 1))
    for row, example in zip(values, examples, strict=True):
        for name, value in example.values.items():
            if name in columns:
                row[columns[name]] = value
            else:  # the last column holds what single words add, and its weight stays 1
                row[-1] += value * start.get(name, 0.0)
    labels, importance = np.array([(example.is_right, example.importance) for example in examples], float).T
    least, most = np.array([(feature_of(name).least, feature_of(name).most) for name in names] + [(1, 1)]).T
    prior = np.array([start.get(name, feature_of(name).prior) for name in names] + [1])
    weights = _newton(values, labels, importance, prior, least, most)
    return dict(zip(names, weights[:-1].round(2).tolist(), strict=True))


def _newton(
    values: Array, labels: Array, importance: Array, prior: Array, least: Array, most: Array
) -> Array:
    """The projected Newton method: a weight rests at a bound for as long as its slope pushes it outwards."""

    def loss_of(weights: Array) -> float:
        odds = values @ weights
        return float(
            importance @ (np.logaddexp(0, odds) - labels * odds) + _PULL * np.sum((weights - prior) ** 2) / 2
        )

    weights = np.clip(prior, least, most)
    loss = loss_of(weights)
    for _ in range(_STEPS):
        chance = np.exp(-np.logaddexp(0, -(values @ weights)))
        slope = values.T @ (importance * (chance - labels)) + _PULL * (weights - prior)
        free = ~(
            (weights <= least + _NEAR) & (slope > 0)
            | (weights >= most - _NEAR) & (slope < 0)
            | (least == most)
        )
        scaled = values[:, free] * np.sqrt(importance * chance * (1 - chance))[:, None]
        step = np.zeros_like(weights)
        step[free] = np.linalg.solve(scaled.T @ scaled + _PULL * np.eye(free.sum()), slope[free])
        while (after := loss_of(moved := np.clip(weights - step, least, most))) > loss and np.abs(
            step
        ).max() > 1e-9:
            step /= 2
        weights, loss, gain = moved, after, loss - after
        if gain < 1e-6:
            break
    return weights


def log_loss(examples: Sequence[Example], fitted: Mapping[str, Mapping[str, float]]) -> float:
    """The mean of -ln of the chance that the weights give to each example's label."""
    weights = Weights(fitted, _priors())
    odds = [_odds(example, weights) * (1 if example.is_right else -1) for example in examples]
    return float(np.logaddexp(0, -np.array(odds)).mean())


def _odds(example: Example, weights: Weights) -> float:
    own = weights[example.context]
    return sum(own[name] * value for name, value in example.values.items())


def _priors() -> Priors:
    return [(feature.pattern, feature.prior, feature.of_word) for feature in features()]


def compile_score(fitted: Mapping[str, Mapping[str, float]]) -> bytes:
    return pack_table(KIND, VERSION, {}, {"weights": fitted, "priors": _priors()})
