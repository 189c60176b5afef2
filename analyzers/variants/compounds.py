"""Split a katakana compound into its words: データベースサーバー is データ, ベース and サーバー."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable

from .known_words import COST_SCALE, KnownWords

Span = tuple[int, int]

MIN_COMPOUND_CHARS = 4
NO_START = frozenset("ァィゥェォャュョヮッーン")  # no word begins with these
# Costs are in nats. An unknown span pays to exist and then by the letter, so that it gives way
# to known words only where they explain it better than chance.
_UNKNOWN_WORD, _UNKNOWN_LETTER = 3.0, 2.8
_CUT = 1.5
_MIN_UNKNOWN_CHARS = 3


def cheapest_cuts(word: str, known: Callable[[str], Iterable[tuple[int, float]]]) -> list[int]:
    """Where the likeliest parts end. `known(text)` gives (length, cost) of each word that starts `text`."""
    size = len(word)
    best: list[tuple[float, int]] = [(0.0, 0)] + [(math.inf, 0)] * size  # cost, start of the last part
    opening, opened = math.inf, 0  # the best start for an unknown span, less its letters so far
    for start in range(size + 1):
        if (earlier := start - _MIN_UNKNOWN_CHARS) >= 0 and word[earlier] not in NO_START:
            cost = best[earlier][0] - _UNKNOWN_LETTER * earlier
            if cost < opening:
                opening, opened = cost, earlier
        if start < size and word[start] in NO_START:
            continue
        cost = opening + _UNKNOWN_LETTER * start + _UNKNOWN_WORD + _CUT
        if cost < best[start][0]:
            best[start] = cost, opened
        if start < size and (so_far := best[start][0] + _CUT) < math.inf:
            for length, cost in known(word[start:]):
                if so_far + cost < best[start + length][0]:
                    best[start + length] = so_far + cost, start
    ends = [size]
    while start := best[ends[-1]][1]:
        ends.append(start)
    return ends[::-1]


class CompoundSplitter:
    def __init__(self, lexicon: KnownWords) -> None:
        self._lexicon = lexicon

    def split(self, word: str) -> tuple[Span, ...]:
        """Where the smallest parts start and end; nothing if `word` is not a compound."""
        ends = self._ends(word)
        return tuple(zip([0, *ends], ends, strict=False)) if len(ends) > 1 else ()

    def _ends(self, word: str) -> list[int]:
        """A known word divides where the dictionary does, so サーバント (servant) stays whole."""
        size = len(word)
        if size < MIN_COMPOUND_CHARS:
            return [size]
        if (number := self._lexicon.words.get(word)) is None:
            ends = cheapest_cuts(word, self._known)
        else:
            ends = [cut, size] if 0 < (cut := self._lexicon.cuts[number]) < size else [size]
        if len(ends) == 1:
            return ends
        spans = zip([0, *ends], ends, strict=False)
        return [start + inner for start, end in spans for inner in self._ends(word[start:end])]

    def _known(self, text: str) -> list[tuple[int, float]]:
        costs = self._lexicon.costs
        words = self._lexicon.words.iter_prefixes_with_ids(text)
        return [(len(word), costs[number] / COST_SCALE) for word, number in words if costs[number]]
