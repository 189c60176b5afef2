"""LATENT: rewrites for each of K classes that EM finds with no labels (Hagiwara and Sekine, section 4)."""

from collections.abc import Sequence

import numpy as np

from ..storage.model import Model
from ..storage.tables import Array, Table
from ..text.alphabets import is_kana_word, is_latin_word
from ..text.hepburn import romanize
from .alpha_beta import AlphaBeta

KIND, VERSION = "latent", 1


class Latent(AlphaBeta):
    name = "latent"

    def __init__(self, table: Table) -> None:
        super().__init__(table)
        self._log_priors = np.log(table.meta["priors"])

    def mix(self, by_class: Array, latins: Sequence[str]) -> Array:
        """Equation 8, where P(t | s, z) also stands in for P(s | z). The root keeps the scale of AB."""
        mixed: Array = np.logaddexp.reduce(self._log_priors + 2 * by_class, axis=1) / 2
        return mixed

    def best_class(self, by_class: Array, latin: str) -> int:
        return int((self._log_priors + 2 * by_class).argmax())

    def classes(self, kana: str, latin: str) -> list[float]:
        """The probability of each class for a pair: equation 5. The priors, if either is not a word."""
        joint = self._log_priors
        if is_kana_word(kana) and is_latin_word(latin):
            joint = joint + self.by_class([romanize(kana)], [latin])[0]
        posterior: list[float] = np.exp(joint - np.logaddexp.reduce(joint)).tolist()
        return posterior


def load_latent(model: Model) -> Latent:
    return Latent(model.table(KIND, VERSION))
