"""Find the ids that come more than once in a load, in memory that does not grow with the file."""

from __future__ import annotations

import pickle
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack

import numpy as np
from numpy.typing import NDArray

from ..engine.reports import Repeat

_IDS_IN_MEMORY = 1 << 20
_SHOWN = 5


class RepeatFinder(ExitStack):
    """It keeps the ids in temporary files, until its `with` block ends."""

    def __init__(self) -> None:
        super().__init__()
        self._hashes = self.enter_context(tempfile.SpooledTemporaryFile(8 * _IDS_IN_MEMORY))  # noqa: SIM115
        self._labels = self.enter_context(tempfile.SpooledTemporaryFile(8 * _IDS_IN_MEMORY))  # noqa: SIM115
        self._count = 0

    def add(self, ids: list[str], numbers: list[int]) -> None:
        """The next ids, and the numbers of their rows."""
        self._hashes.write(np.fromiter(map(hash, ids), np.int64, len(ids)).tobytes())
        pickle.dump((ids, numbers), self._labels)
        self._count += len(ids)

    def repeats(self) -> tuple[int, tuple[Repeat, ...]]:
        """How many rows had the id of an earlier one, and the first few of them."""
        count, pairs = 0, list[tuple[int, int]]()
        for hashes, places in self._shares():
            order = np.argsort(hashes, kind="stable")
            hashes, places = hashes[order], places[order]
            same = np.flatnonzero(hashes[1:] == hashes[:-1])
            count += len(same)
            same = same[np.argsort(places[same + 1])[:_SHOWN]]
            pairs += zip(places[same + 1].tolist(), places[same].tolist(), strict=True)
        pairs = sorted(pairs)[:_SHOWN]
        labels = self._labels_at({place for pair in pairs for place in pair})
        return count, tuple(Repeat(*labels[earlier], labels[later][1]) for later, earlier in pairs)

    def _shares(self) -> Iterator[tuple[NDArray[np.int64], NDArray[np.int64]]]:
        """Hashes with their places, a share at a time. Equal ones fall into the same share."""
        passes = self._count // (2 * _IDS_IN_MEMORY) + 1
        for share in range(passes if self._count else 0):
            self._hashes.seek(0)
            parts = []
            for start in range(0, self._count, _IDS_IN_MEMORY):
                hashes = np.frombuffer(self._hashes.read(8 * _IDS_IN_MEMORY), np.int64)
                chosen = np.flatnonzero(hashes % passes == share)
                parts.append((hashes[chosen], chosen + start))
            yield np.concatenate([part[0] for part in parts]), np.concatenate([part[1] for part in parts])

    def _labels_at(self, places: set[int]) -> dict[int, tuple[str, int]]:
        found: dict[int, tuple[str, int]] = {}
        start = self._labels.seek(0)
        while len(found) < len(places):
            ids, numbers = pickle.load(self._labels)
            found |= {p: (ids[p - start], numbers[p - start]) for p in places if 0 <= p - start < len(ids)}
            start += len(ids)
        return found
