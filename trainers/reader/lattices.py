"""The lattices of the training sentences, and which of their edges agree with the annotation."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from ...analyzers.reader import table as rt
from ...analyzers.reader._lattice import Lattice
from ...analyzers.storage.tables import Array, Table
from .layout import FeatureLayout
from .sources import Sentence

ANY_READING = "?"  # the annotation gives none in kana


class Lattices:
    """Each attribute has an item for each edge, by sentence and then by end."""

    def __init__(self, layout: FeatureLayout, sentences: Sequence[Sentence]) -> None:
        lattice = Lattice(Table(layout.pack(layout.blank_scores()), rt.KIND, rt.VERSION))
        texts = ["".join(spelling for spelling, _ in sentence) for sentence in sentences]
        blocks = [np.frombuffer(lattice.edges(text), np.intc).reshape(-1, 3) for text in texts]
        edges = np.concatenate([block[np.argsort(block[:, 1], kind="stable")] for block in blocks])
        self.sentence = np.arange(len(texts), dtype=np.intc).repeat([len(block) for block in blocks])
        self.start, self.end, self.candidate = edges.T
        self._origins = np.cumsum([0, *map(len, texts)]).astype(np.intc)
        self._layout, self._sentences = layout, sentences

    def keep(self, wanted: Array) -> None:
        self.sentence, self.candidate = self.sentence[wanted], self.candidate[wanted]
        self.start, self.end = self.start[wanted], self.end[wanted]

    def right_edges(self, align: Callable[[str, str], list[str] | None]) -> Array:
        """A word is matched by the lexicon, or else kanji by kanji or as a run, or else anyhow."""
        layout, words = self._layout, [pair for sentence in self._sentences for pair in sentence]
        lengths = np.array([len(spelling) for spelling, _ in words])
        ends = np.cumsum(lengths)
        readings = np.array([layout.readings.get(reading, -1) for _, reading in words])
        is_open = np.array([reading == ANY_READING for _, reading in words])
        parts = {pair: align(*pair) or [ANY_READING] * len(pair[0]) for pair in set(words)}
        part_readings = np.array([layout.readings.get(part, -1) for pair in words for part in parts[pair]])

        start, end = self.start + self._origins[self.sentence], self.end + self._origins[self.sentence]
        word = np.arange(len(words), dtype=np.intc).repeat(lengths)[start]
        cls, reading = layout.classes[self.candidate], layout.reading_numbers[self.candidate]
        is_run, is_word = self.candidate >= layout.first_run, self.candidate < layout.first_unit
        is_later = (cls == rt.ON_LATER) | (cls == rt.KUN_LATER)
        at_start = start == (ends - lengths)[word]
        whole = at_start & (end == ends[word])

        def by_word(edges: Array) -> Array:
            return np.bincount(word[edges], minlength=len(words))

        right: Array = whole & is_word & ((reading == readings[word]) | is_open[word])
        right |= whole & is_run & (cls != rt.KANJI) & ((cls == rt.NUMBER) | (by_word(right) == 0)[word])
        unmatched = (by_word(right) == 0)[word]
        units = unmatched & ~is_word & ~is_run & (is_later != at_start)
        spelled = units & (reading == part_readings[start])
        is_spelled = (by_word(spelled) == lengths)[word]
        inside = unmatched & (end <= ends[word]) & ~(is_later & at_start)
        only_kanji = np.bincount(
            word[units][np.unique(start[units], return_index=True)[1]], minlength=len(words)
        )
        right |= np.where(is_spelled, spelled, np.where((only_kanji == lengths)[word], units, inside))
        return right

    def firsts(self) -> Array:
        return np.searchsorted(self.sentence, np.arange(len(self._sentences) + 1)).astype(np.longlong)
