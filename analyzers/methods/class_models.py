"""HARD and SOFT: rewrites for each origin, chosen by a classifier (Hagiwara and Sekine, section 3)."""

from collections.abc import Sequence

import numpy as np

from ..storage.model import Model
from ..storage.tables import Array, Table
from .alpha_beta import AlphaBeta
from .origins import Origins

KIND, VERSION = "classes", 1  # the two methods read the same table


class ClassModel(AlphaBeta):
    def __init__(self, table: Table) -> None:
        super().__init__(table)
        self.origins = Origins(table)


class Hard(ClassModel):
    """P(t | s, c*) for the likeliest origin c* of the Latin word: equation 3."""

    name = "hard"

    def mix(self, by_class: Array, latins: Sequence[str]) -> Array:
        chosen: Array = by_class[np.arange(len(latins)), self.origins.log_posteriors(latins).argmax(axis=1)]
        return chosen

    def best_class(self, by_class: Array, latin: str) -> int:
        return int(self.origins.log_posteriors([latin]).argmax())


class Soft(ClassModel):
    """The sum over origins of P(t | s, c) P(c | s): equation 2."""

    name = "soft"

    def mix(self, by_class: Array, latins: Sequence[str]) -> Array:
        mixed: Array = np.logaddexp.reduce(by_class + self.origins.log_posteriors(latins), axis=1)
        return mixed

    def best_class(self, by_class: Array, latin: str) -> int:
        return int((by_class + self.origins.log_posteriors([latin])).argmax())


def load_hard(model: Model) -> Hard:
    return Hard(model.table(KIND, VERSION))


def load_soft(model: Model) -> Soft:
    return Soft(model.table(KIND, VERSION))
