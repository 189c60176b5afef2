"""What the published methods share: shortlist words, score them, and turn the scores into odds."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from ..text.alphabets import is_kana_word, is_latin_word

if TYPE_CHECKING:
    from ..storage.vocabulary import Vocabulary

_KNEE, _HEADROOM = 6.0, 2.0  # odds bend towards 8, to stay below those of an exact match


class OddsMap(NamedTuple):
    """From log P(kana | latin) to log odds. A longer word is less likely to be met by chance."""

    per_score: float
    per_letter: float
    bias: float

    def odds(self, score: float, letters: int) -> float:
        odds = self.per_score * score + self.per_letter * letters + self.bias
        return odds if odds <= _KNEE else _KNEE + _HEADROOM * math.tanh((odds - _KNEE) / (4 * _HEADROOM))


class ScoredMethod(ABC):
    """Implements `registry.Method` over a score, an alignment and two shortlists."""

    def __init__(self, odds_map: OddsMap) -> None:
        self.odds_map = odds_map

    @abstractmethod
    def scores(self, kanas: Sequence[str], latins: Sequence[str]) -> list[float]:
        """The method's own log P(kana | latin), for each pair of words."""

    @abstractmethod
    def latin_shortlist(self, kana: str, vocabulary: Vocabulary | None, limit: int) -> list[str]:
        """Words among which the best `limit` are likely to be."""

    @abstractmethod
    def kana_shortlist(self, latin: str, vocabulary: Vocabulary | None, limit: int) -> list[str]:
        """The same in the other direction."""

    @abstractmethod
    def cuts(self, kana: str, latin: str) -> list[tuple[int, int]]:
        """Where the best alignment cuts both words, in order, as a position in each. The ends are no cuts."""

    def letters(self, kana: str) -> int:
        """The length of a word in the units that the method scores."""
        return len(kana)

    def odds(self, kana: str, latin: str) -> float:
        if not (is_kana_word(kana) and is_latin_word(latin)):
            return -math.inf
        return self.odds_map.odds(self.scores([kana], [latin])[0], self.letters(kana))

    def pieces(self, kana: str, latin: str) -> list[tuple[str, str]]:
        cuts = self.cuts(kana, latin) if is_kana_word(kana) and is_latin_word(latin) else []
        edges = [(0, 0), *cuts, (len(kana), len(latin))]
        return [(kana[i:next_i], latin[j:next_j]) for (i, j), (next_i, next_j) in pairwise(edges)]

    def to_latin(self, kana: str, vocabulary: Vocabulary | None, limit: int) -> list[tuple[str, float]]:
        if limit < 1 or not is_kana_word(kana):
            return []
        words = self.latin_shortlist(kana, vocabulary, limit)
        letters = self.letters(kana)
        odds = [self.odds_map.odds(score, letters) for score in self.scores([kana] * len(words), words)]
        return _best(words, odds, limit)

    def to_kana(self, latin: str, vocabulary: Vocabulary | None, limit: int) -> list[tuple[str, float]]:
        if limit < 1 or not is_latin_word(latin):
            return []
        words = self.kana_shortlist(latin, vocabulary, limit)
        scores = self.scores(words, [latin] * len(words))
        return _best(words, list(map(self.odds_map.odds, scores, map(self.letters, words))), limit)


def _best(words: list[str], odds: list[float], limit: int) -> list[tuple[str, float]]:
    possible = [found for found in zip(words, odds, strict=True) if found[1] > -math.inf]
    return sorted(possible, key=lambda found: (-found[1], found[0]))[:limit]
