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

from ...analyzers.matching.matcher import Matcher
from ...analyzers.matching.weights import KIND, SHARED, VERSION, WORD, Priors, Weights
from ...analyzers.storage.tables import pack_table
from ...analyzers.text.names import Name
from ..transliteration.logistic import fit_weights

Fitted = dict[str, dict[str, float]]  # by context, then by feature

_PULL = 1.0  # towards the weights that a fit starts from, as strong as about four doubtful pairs
_HELD = 1e7  # the pull on a weight that has reached a bound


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
    shared = _fit(examples, {})
    return refit_score(examples, {SHARED: shared})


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
    names = sorted({name for example in examples for name in example.values})
    columns, values = {name: at for at, name in enumerate(names)}, np.zeros((len(examples), len(names)))
    for row, example in zip(values, examples, strict=True):
        row[[columns[name] for name in example.values]] = list(example.values.values())
    labels, importance = np.array([(example.is_right, example.importance) for example in examples], float).T
    least, most = np.array([(feature_of(name).least, feature_of(name).most) for name in names]).T
    prior = np.array([start.get(name, feature_of(name).prior) for name in names])
    pull = np.where(least == most, _HELD, _PULL)
    while True:  # hold each weight that leaves its bounds at the bound, and fit the others again
        weights = np.array(fit_weights(values, labels, importance, prior.tolist(), pull))
        bounded = np.clip(weights, least, most)
        outside = (np.abs(bounded - weights) > 0.005) & (pull < _HELD)
        if not outside.any():
            return dict(zip(names, bounded.round(2).tolist(), strict=True))
        prior, pull = np.where(outside, bounded, prior), np.where(outside, _HELD, pull)


def log_loss(examples: Sequence[Example], fitted: Mapping[str, Mapping[str, float]]) -> float:
    """The mean of -ln of the chance that the weights give to each example's label."""
    weights = Weights(fitted, _priors())
    odds = [
        (1 if is_right else -1) * sum(weights[context][name] * value for name, value in values.items())
        for context, values, is_right, _ in examples
    ]
    return float(np.logaddexp(0, -np.array(odds)).mean())


def _priors() -> Priors:
    return [(feature.pattern, feature.prior, feature.of_word) for feature in features()]


def compile_score(fitted: Mapping[str, Mapping[str, float]]) -> bytes:
    return pack_table(KIND, VERSION, {}, {"weights": fitted, "priors": _priors()})
