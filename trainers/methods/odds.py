"""Fit the map from a method's own score to log odds, on pairs that its training did not see."""

import math
import random
from collections.abc import Sequence
from typing import TypeVar

import numpy as np

from ...analyzers.errors import InputError
from ...analyzers.methods.scored import OddsMap, ScoredMethod
from ...analyzers.storage.vocabulary import Vocabulary
from ...analyzers.text.alphabets import is_kana_word, is_latin_word

Row = TypeVar("Row", bound=tuple[str, ...])  # starts with a Latin word and its katakana

_MOST_HELD_OUT, _FEWEST_HELD_OUT = 1_500, 50
_RIVALS = 3
_WRONG_SHARE = 0.08  # name lists hold wrong pairs, such as a given name beside a surname


def distinct_words(rows: Sequence[Row]) -> list[Row]:
    """The rows whose words the methods can take, once each and in an order of their own."""
    usable = sorted({row for row in rows if is_latin_word(row[0]) and is_kana_word(row[1])})
    if not usable:
        raise InputError("there is no pair of an alphabet word and a katakana word to train on; add some")
    return usable


def hold_out(rows: Sequence[Row]) -> tuple[list[Row], list[Row]]:
    """Rows to train on and rows to fit the odds on. The second list is empty if there are too few."""
    shuffled = random.Random(0).sample(rows, len(rows))
    size = min(len(rows) // 10, _MOST_HELD_OUT)
    size *= size >= _FEWEST_HELD_OUT
    return sorted(shuffled[size:]), sorted(shuffled[:size])


def fit_odds(method: ScoredMethod, held_out: Sequence[tuple[str, ...]]) -> OddsMap:
    """Tell each pair from its closest rivals among the others, by logistic regression.

    The method's present map is the prior, so a few pairs move it only a little.
    """
    pairs = {(row[0], row[1]) for row in held_out}
    vocabulary = Vocabulary.of(latin for latin, _ in pairs)
    right, wrong = [], []
    for latin, kana in sorted(pairs):
        rivals = [word for word, _ in method.to_latin(kana, vocabulary, _RIVALS) if (word, kana) not in pairs]
        own, *others = method.scores([kana] * (1 + len(rivals)), [latin, *rivals])
        letters = method.letters(kana)
        if own > -math.inf and letters:
            right.append((own, letters, 1.0))
        wrong += [(score, letters, 1.0) for score in others]
    right.sort(key=lambda example: example[0] / example[1])
    del right[: int(len(right) * _WRONG_SHARE)]
    if not right or not wrong:
        return method.odds_map
    labels = np.array([1.0] * len(right) + [0.0] * len(wrong))
    features, prior = np.array(right + wrong), np.array(method.odds_map)
    weights = np.zeros(3)
    for _ in range(25):  # Newton's method
        chances = 0.5 + 0.5 * np.tanh((features * weights).sum(axis=1) / 2)
        slope = (features.T * (chances - labels)).sum(axis=1) + weights - prior
        curve = np.einsum("ni,nj,n->ij", features, features, chances * (1 - chances)) + np.eye(3)
        weights -= np.linalg.solve(curve, slope)
    return (
        OddsMap(*(round(weight, 2) for weight in weights.tolist())) if weights[0] > 0.01 else method.odds_map
    )
