"""Learn which of the reader's words start a phrase, with an averaged perceptron."""

from __future__ import annotations

import random
from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from ...analyzers.reader.phrases import phrase_features
from ...analyzers.reader.reader import Reader
from ...analyzers.storage.tables import Array
from .corpus import AnnotatedSentence

WEIGHTS, EPOCHS, MARGIN = 1 << 17, 5, 6


def train_phrases(reader: Reader, corpus: Sequence[AnnotatedSentence]) -> Array:
    cases: list[tuple[list[int], int]] = []
    for _, annotated in corpus:
        offsets = accumulate((len(word.surface) for word in annotated), initial=0)
        starts = {offset for offset, word in zip(offsets, annotated, strict=False) if word.starts_phrase}
        words, classes = reader.classify("".join(word.surface for word in annotated))
        features = phrase_features([word.surface for word in words], classes, reader.groups, WEIGHTS)
        cases += [
            (found, 1 if w.start in starts else -1) for w, found in zip(words[1:], features, strict=True)
        ]
    weights, lag = [0] * WEIGHTS, [0] * WEIGHTS
    shuffler, step = random.Random(0), 1
    for _ in range(EPOCHS):
        for found, sign in sorted(cases, key=lambda _: shuffler.random()):
            if sign * sum([weights[feature] for feature in found]) < MARGIN:
                for feature in found:
                    weights[feature] += sign
                    lag[feature] += sign * step
            step += 1
    averaged: Array = np.rint(8 * (np.array(weights) - np.array(lag) / step))
    return averaged.clip(-127, 127)
