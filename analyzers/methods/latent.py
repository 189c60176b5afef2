"""LATENT: rewrites for each of K classes that EM finds with no labels (Hagiwara and Sekine, section 4)."""

from collections.abc import Sequence

import numpy as np

from ..storage.model import Model
from ..storage.tables import Array, Table
from ..text.alphabets import is_kana_word, is_latin_word
from ..text.hepburn import romanize
from .alpha_beta import AlphaBeta
from .origins import spelling_steps
from .rewrites import STEPS_PER_NAT

KIND, VERSION = "latent", 2  # version 1 never has the trigrams


class Latent(AlphaBeta):
    """The sum over classes of P(z | s) P(t | s, z): equation 7.

    Each class has letter trigrams for P(s | z). A table without them is scored as in the paper, which
    lets P(t | s, z) stand in for P(s | z).
    """

    name = "latent"

    def __init__(self, table: Table) -> None:
        super().__init__(table)
        self._log_priors = np.log(table.meta["priors"])
        self._trigrams = table.array("trigrams") if "trigrams" in table else None

    def mix(self, by_class: Array, latins: Sequence[str]) -> Array:
        mixed: Array = np.logaddexp.reduce(self._terms(by_class, latins), axis=1)
        return mixed / 2 if self._trigrams is None else mixed  # the root keeps the scale of AB

    def best_class(self, by_class: Array, latin: str) -> int:
        return int(self._terms(by_class, [latin]).argmax())

    def classes(self, kana: str, latin: str) -> list[float]:
        """The probability of each class for a pair: equation 5. The priors, if either is not a word."""
        joint = self._log_priors
        if is_kana_word(kana) and is_latin_word(latin):
            joint = (self._given_spelling([latin]) + self.by_class([romanize(kana)], [latin]))[0]
        posterior: list[float] = np.exp(joint - np.logaddexp.reduce(joint)).tolist()
        return posterior

    def _terms(self, by_class: Array, latins: Sequence[str]) -> Array:
        terms: Array = self._given_spelling(latins) + (2 * by_class if self._trigrams is None else by_class)
        return terms

    def _given_spelling(self, latins: Sequence[str]) -> Array:
        """log P(z | s), or the priors where the table knows nothing of spellings."""
        joint: Array = self._log_priors
        if self._trigrams is not None:
            joint = joint - spelling_steps(self._trigrams, latins) / STEPS_PER_NAT
            joint -= np.logaddexp.reduce(joint, axis=1, keepdims=True)
        return joint


def load_latent(model: Model) -> Latent:
    return Latent(model.table(KIND, VERSION))
