"""How a class of words is spelled: letter n-grams, smoothed by Witten and Bell's method."""

from collections.abc import Sequence

import numpy as np

from ...analyzers.methods.origins import trigrams
from ...analyzers.storage.tables import Array
from ...analyzers.text.alphabets import LATIN_ALPHABET


class LetterCounts:
    def __init__(self, words: Sequence[str]) -> None:
        self._trigrams, starts = trigrams(words)
        self._owners = np.repeat(np.arange(len(words)), np.diff(starts, append=len(self._trigrams)))

    def witten_bell(self, weights: Array | None = None, order: int = 3) -> Array:
        """P(letter | the two before) for every trigram, interpolated down to the uniform distribution.

        `weights` say how much each word counts. With `order` 2, only one letter before matters.
        """
        size = LATIN_ALPHABET.size
        counts = np.bincount(self._trigrams, None if weights is None else weights[self._owners], size**3)
        cube = counts.reshape(size, size, size)
        estimate: Array = np.full(size, 1 / size)
        for seen in (cube.sum(axis=(0, 1)), cube.sum(axis=0), cube)[:order]:
            kinds = np.maximum(np.minimum(seen, 1).sum(axis=-1, keepdims=True), 1)
            estimate = (seen + kinds * estimate) / (seen.sum(axis=-1, keepdims=True) + kinds)
        return np.broadcast_to(estimate, cube.shape).ravel()
