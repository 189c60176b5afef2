"""Guess the language that a Latin word comes from, with a character-trigram model of each."""

from collections.abc import Sequence

import numpy as np

from ..storage.model import Model
from ..storage.tables import Array, Table
from ..text.alphabets import LATIN_ALPHABET, is_latin_word
from .rewrites import STEPS_PER_NAT, encode_words

KIND, VERSION = "origins", 1


def trigrams(words: Sequence[str]) -> tuple[Array, Array]:
    """Each letter and word end with the two letters before it, in base 27; and where each word starts."""
    size = LATIN_ALPHABET.size
    codes = np.frombuffer(b"\0\0" + encode_words(words), np.uint8).astype(np.int64)
    first, second, third = codes[:-2], codes[1:-1], codes[2:]
    return (first * (second > 0) * size + second) * size + third, np.flatnonzero(second == 0)


def spelling_steps(costs: Array, words: Sequence[str]) -> Array:
    """-log P(word | class) in steps, a row for each word. `costs` has a row for each trigram."""
    numbers, starts = trigrams(words)
    steps: Array = np.add.reduceat(costs[numbers], starts, axis=0, dtype=np.int32)
    return steps


class Origins:
    def __init__(self, table: Table) -> None:
        self.names: list[str] = table.meta["origins"]
        self._log_priors = np.log(table.meta["origin_priors"])
        self._costs = table.array("trigrams")  # a row for each trigram, a column for each origin

    def log_posteriors(self, words: Sequence[str]) -> Array:
        """log P(origin | word), with a row for each word and a column for each of `names`."""
        joint = self._log_priors + self._log_likelihoods(words)
        posteriors: Array = joint - np.logaddexp.reduce(joint, axis=1, keepdims=True)
        return posteriors

    def probabilities(self, *words: str) -> dict[str, float]:
        """The probability of each origin, likeliest first, given that all the words share it."""
        joint = self._log_priors
        if usable := list(filter(is_latin_word, words)):
            joint = joint + self._log_likelihoods(usable).sum(axis=0)
        shares = np.exp(joint - np.logaddexp.reduce(joint)).tolist()
        return dict(sorted(zip(self.names, shares, strict=True), key=lambda share: -share[1]))

    def _log_likelihoods(self, words: Sequence[str]) -> Array:
        return spelling_steps(self._costs, words) / -STEPS_PER_NAT


def load_origins(model: Model) -> Origins:
    return Origins(model.table(KIND, VERSION))
