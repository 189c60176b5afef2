"""The weight of each feature of the evidence, in log odds, for each context."""

from __future__ import annotations

from collections.abc import Mapping
from fnmatch import fnmatchcase

from ..storage.model import Model
from .contexts import WORD

KIND, VERSION = "score", 1
SHARED = "shared"  # the weights fitted on all contexts together

Priors = list[tuple[str, float, float]]  # a pattern of features; the weight for a name, and for one word


class ContextWeights(dict[str, float]):
    """A feature that this context never showed in training weighs as in all, or else as its prior says."""

    def __init__(self, own: Mapping[str, float], priors: list[tuple[str, float]]) -> None:
        super().__init__(own)
        self._priors = priors

    def __missing__(self, feature: str) -> float:
        # A kind of link that training never saw, such as a paper's method, weighs as a transliteration does.
        weight = self.get(f"transliteration:{feature.partition(':')[2]}")
        if weight is None:
            weight = next(prior for pattern, prior in self._priors if fnmatchcase(feature, pattern))
        self[feature] = weight
        return weight


class Weights(dict[str, ContextWeights]):
    def __init__(self, fitted: Mapping[str, Mapping[str, float]], priors: Priors) -> None:
        self.fitted, self.priors = fitted, priors

    def __missing__(self, context: str) -> ContextWeights:
        own = {} if context == WORD else {**self.fitted.get(SHARED, {}), **self.fitted.get(context, {})}
        priors = [
            (pattern, of_word if context == WORD else of_name) for pattern, of_name, of_word in self.priors
        ]
        self[context] = weights = ContextWeights(own, priors)
        return weights


def load_weights(model: Model) -> Weights:
    meta = model.table(KIND, VERSION).meta
    return Weights(meta["weights"], meta["priors"])
