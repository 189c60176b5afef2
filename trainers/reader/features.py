"""What the reader's costs are made of: each candidate's features, as weight numbers and values."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from ...analyzers.reader import table as rt
from ...analyzers.storage.tables import Array
from .layout import FeatureLayout
from .sources import COMMON, ENAMDICT, IPADIC, JUMAN

_GAPS = (0, 1500, 3500)  # in UniDic's units, of which 700 are a nat


def _log(counts: Array) -> Array:
    """ln(1 + count), rounded so that no library's last digit matters."""
    logs: Array = np.round(np.log1p(counts), 2)
    return logs


class Features:
    """Arguments have an item for each word of the layout; `unidic` is NaN for a word that it lacks."""

    def __init__(
        self,
        layout: FeatureLayout,
        found_in: Array,
        ipadic: Array,
        unidic: Array,
        spelled: Array,
        is_name: Array,
    ) -> None:
        def padded(values: object) -> Array:
            return np.concatenate(
                [np.asarray(values), np.zeros(len(layout.classes) - layout.first_unit, int)]
            )

        entries, units = layout.entries, slice(layout.first_unit, layout.first_run)
        self._group = layout.groups[layout.classes].astype(np.int64)
        self._found_in, self._ipadic, self._is_name = padded(found_in), padded(ipadic) / 3000, padded(is_name)
        self._length = padded([min(len(spelling), 5) for spelling, _, _ in entries])
        self._length[layout.first_run :] = np.tile(np.arange(rt.RUN_LENGTHS), rt.KINDS)
        # 0 not a word, 1 hiragana or symbols, 2 katakana, 3 with kanji
        self._script = padded([3 if reading else 1 + (text >= "ァ") for text, reading, _ in entries])
        self._spelled = padded(spelled).astype(float)  # -1 for a reading that its kanji do not give
        self._spelled[units] = [cost for unit in layout.units for cost in (unit.first, unit.later)]
        spellings = np.cumsum([0] + [a[0] != b[0] for a, b in pairwise(entries)])
        self._rivals = padded(_log(np.bincount(spellings)[spellings] - 1))
        # UniDic's cost, and how far it is behind the likeliest reading: 0 if it has none, 1 if it leads.
        self._unidic = padded(np.where(np.isnan(unidic), 0, unidic / 3000 - 2))
        least = np.fmin.reduceat(unidic, np.flatnonzero(np.diff(spellings, prepend=-1)))[spellings]
        self._behind = padded(np.where(np.isnan(unidic), 0, 1 + np.searchsorted(_GAPS, unidic - least)))
        self._own = np.arange(len(layout.classes))  # one weight for a word, whatever its class
        is_same = [False] + [a[:2] == b[:2] for a, b in pairwise(entries)]
        self._own[: len(entries)] = np.maximum.accumulate(np.where(is_same, 0, self._own[: len(entries)]))
        self._groups = int(layout.groups.max()) + 1
        self.first = len(layout.groups) ** 2  # the weights before it belong to the connections
        self.size = 0  # of all the weights; `describe` sets it

    def describe(self, candidates: Array, counts: Array) -> tuple[Array, Array]:
        """`counts` has four rows: uses and occurrences of the spelling in text, and the same in names."""
        group, length, script = self._group[candidates], self._length[candidates], self._script[candidates]
        found_in, spelled, is_name = (
            self._found_in[candidates],
            self._spelled[candidates],
            self._is_name[candidates],
        )
        uses, misses = _log(counts[0]), _log(np.maximum(counts[1] - counts[0], 0))
        name_uses, name_misses = _log(counts[2]), _log(np.maximum(counts[3] - counts[2], 0))
        is_word = script > 0
        shape = (script * 2 + is_name) * 3 + np.clip(length - 1, 0, 2)

        def steps(logs: Array) -> Array:
            return np.minimum(np.ceil(logs * 1.4), 7).astype(int)

        columns: list[tuple[Array, int, Array | float]] = [
            (group * rt.RUN_LENGTHS + length, self._groups * rt.RUN_LENGTHS, 1),
            (shape * 32 + found_in, 24 * 32, is_word),
            (shape * 5 + self._behind[candidates], 24 * 5, is_word),
            (shape, 24, self._unidic[candidates]),
            (group * 4 + (found_in & JUMAN > 0) * 2 + (found_in & COMMON > 0), self._groups * 4, is_word),
            (group * 4 + (found_in & IPADIC) * 2 + (found_in & ENAMDICT > 0), self._groups * 4, is_word),
            (shape, 24, (self._ipadic[candidates] - 2) * (found_in & IPADIC)),
            (np.where(is_word, shape, 24 + group), 24 + self._groups, np.maximum(spelled, 0) / 3),
            (shape, 24, spelled < 0),
            (shape, 24, self._rivals[candidates] / 2),
            ((script * 8 + steps(uses)) * 8 + steps(misses), 256, is_word),
            (shape, 24, uses / 2),
            (shape, 24, misses / 2),
            (shape, 24, name_uses / 2),
            (shape, 24, name_misses / 2),
            (self._own[candidates], len(self._own), 1),
        ]
        features = np.empty((len(candidates), len(columns)), np.intc)
        values = np.empty(features.shape, np.float32)
        self.size = self.first
        for column, (numbers, size, value) in enumerate(columns):
            features[:, column], values[:, column] = self.size + numbers, value
            self.size += size
        return features, values
