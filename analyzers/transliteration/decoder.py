"""The transliteration table, and spellings of one word from it."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import NamedTuple

from ..storage.model import Model
from ..storage.tables import Table
from ..storage.vocabulary import Vocabulary
from ._decoder import EVIDENCE, Transliterator

KIND, VERSION = "transliteration", 1

# The joint model alone: how much likelier the words are together than apart, scaled to be odds.
JOINT_WEIGHTS = {"bias": -3.0, "joint cost": -0.5, "latin cost": 0.5, "kana cost": 0.5}


class Decoded(NamedTuple):
    """A spelling of `source[start:end]` in the other script."""

    start: int
    end: int
    word: str
    odds: float
    score: float  # the beam's own


# Hypotheses kept at each position, and how many nats they may fall behind; to Latin, then to kana.
# A position is a kana one way and a letter the other, so the second has more and easier steps.
Beam = tuple[tuple[int, float], tuple[int, float]]
WIDE: Beam = ((96, 13.0), (44, 11.0))  # a query's only word; 160 and 14 add 0.002 to MRR on dev
MEDIUM: Beam = ((40, 10.5), (22, 9.5))  # one word of several, which the others help to find
NARROW: Beam = ((20, 9.0), (16, 8.0))  # a part of a word
SLIGHT: Beam = ((8, 7.0), (20, 8.5))  # words run together, which Latin seldom does and kana often
_JOINT, _FROM_LATIN, _FROM_KANA = map(EVIDENCE.index, ("joint cost", "cost from latin", "cost from kana"))


class Decoder:
    def __init__(self, table: Table, weights: Mapping[str, float] | None = None) -> None:
        self.table = table
        self.kernel = Transliterator(table.arrays(), weights or table.meta["weights"])

    def in_vocabulary(
        self, word: str, to_kana: bool, vocabulary: Vocabulary, limit: int, beams: Beam = WIDE
    ) -> list[Decoded]:
        """The vocabulary's spellings of all of `word`, which may be Latin words with spaces between."""
        beam, width = beams[to_kana]
        return [
            Decoded._make(spelling)
            for trie in vocabulary.tries(to_kana)
            for spelling in self.kernel.search(word, to_kana, trie, beam, width, limit)
        ]

    def parts(
        self, word: str, to_kana: bool, vocabulary: Vocabulary, limit: int, whole: float, beams: Beam = NARROW
    ) -> list[Decoded]:
        """Words of the vocabulary that `word` may be cut into: ニューヨーク gives new (0, 3) and york (3, 6).

        `whole` is the best `Decoded.score` of the uncut word. A cut that falls far below it is dropped.
        """
        beam, width = beams[to_kana]
        return [
            Decoded._make(spelling)
            for trie in vocabulary.tries(to_kana)
            for spelling in self.kernel.search(word, to_kana, trie, beam, width, limit, True, whole)
        ]

    def in_the_open(self, word: str, to_kana: bool, limit: int) -> list[tuple[str, float]]:
        """The likeliest spellings of all, each with its probability among those that were tried."""
        tried = min(2 * limit + 12, 400)
        costs = {}
        for _, _, spelling, _, _ in self.kernel.search(word, to_kana, None, min(2 * tried, 120), 14.0, tried):
            evidence = self.kernel.evidence(*((spelling, word) if to_kana else (word, spelling)))
            costs[spelling] = (evidence[_JOINT] + evidence[_FROM_LATIN if to_kana else _FROM_KANA]) / 2
        least = min(costs.values(), default=0.0)
        chances = {spelling: math.exp(least - cost) for spelling, cost in costs.items()}
        total = sum(chances.values())
        return [(text, chances[text] / total) for text in sorted(costs, key=costs.__getitem__)[:limit]]

    def pieces(self, kana: str, latin: str) -> list[tuple[str, str]]:
        """The aligned pieces, with silent letters and unwritten kana joined to a neighbour."""
        pieces: list[tuple[str, str]] = []
        for graphone in self.kernel.align(kana, latin)[1]:
            sound, letters = self.kernel.sides(graphone)
            if pieces and not (
                sound and letters and sound != "ー" and all(pieces[-1]) and pieces[-1][0] != "ッ"
            ):
                pieces[-1] = pieces[-1][0] + sound, pieces[-1][1] + letters
            else:
                pieces.append((sound, letters))
        return pieces


def load_decoder(model: Model, method: str = "default") -> Decoder:
    return Decoder(model.table(KIND, VERSION), JOINT_WEIGHTS if method == "joint" else None)
