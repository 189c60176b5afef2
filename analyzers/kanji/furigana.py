"""Spread a reading that the user gave over the words of the name, so that each is found alone."""

from __future__ import annotations

import math
from itertools import combinations
from typing import NamedTuple

from ..text.limits import MAX_QUERY_CHARS
from ..text.names import Name
from ..text.romaji import key_of
from ..text.small_kana import small_ways
from .forced_reading import chains
from .sounds import Sounds, may_be_enlarged
from .words import NO_CUT, Pronunciations, ReadingLookup, pronunciations_of

_MAX_JOINED_WORDS = 4


class Furigana(NamedTuple):
    parts: dict[int, list[tuple[int, Pronunciations]]]  # by position, as in `KanjiRun.parts`
    cuts: dict[int, float]


def spread(name: Name, lookup: ReadingLookup | None) -> Furigana | None:
    """None if the reading is not all kana or all romaji. `lookup` is for a name with kanji."""
    reading = Name((name.reading or "")[: MAX_QUERY_CHARS + 1])
    sounds = Sounds(reading)
    points = sounds.runs[0] if sounds.runs and name.tokens and len(reading.text) <= MAX_QUERY_CHARS else []
    if not points or sounds.position[points[-1]] - sounds.position[points[0]] < len(reading.chars) / 2:
        return None
    size, last = len(name.chars), points[-1]
    anchors = {0: 0, size: last}  # position in the name -> point in the reading

    def anchor(position: int, point: int) -> None:
        if position not in anchors and all(
            (at < position) == (p < point) and p != point for at, p in anchors.items()
        ):
            anchors[position] = point

    spaced = [token.start for token in name.tokens[1:] if not token.glued]
    gaps = [point for point in points[1:-1] if point in sounds.edges]
    if len(spaced) == len(gaps):
        for position, point in zip(spaced, gaps, strict=True):
            anchor(position, point)
    if lookup:
        # 田中月, たなからいと: the readable words at either end leave the rest to what lies between.
        guessed = name.derived(lookup.cuts)
        parts = (item for start, run in name.derived(lookup.runs) for item in enumerate(run.parts, start))
        votes: dict[tuple[int, int], float] = {}
        for chain in chains(parts, sounds, guessed, inner_cost=math.inf):
            for cut, is_outer in (
                ((chain.end, chain.last), chain.start == chain.first == 0),
                ((chain.start, chain.first), (chain.end, chain.last) == (size, last)),
            ):
                if is_outer and cut[1] < last and (guessed[cut[0]] < NO_CUT or cut[1] in gaps):
                    votes[cut] = votes.get(cut, 0) + 1 / (1 + chain.cost + chain.lost) + (cut[1] in gaps)
        for position, point in sorted(votes, key=lambda cut: (-votes[cut], cut)):
            anchor(position, point)

    found: dict[int, list[tuple[int, Pronunciations]]] = {}
    cuts = {position: 0.0 if position in anchors else NO_CUT for position in range(size + 1)}
    ordered = sorted(anchors)
    for one, other in combinations(range(len(ordered)), 2):
        start, end = ordered[one], ordered[other]
        if other - one <= _MAX_JOINED_WORDS or end - start == size:
            letters = sounds.letters[anchors[start] : anchors[end]]
            ways = {key_of(letters): {letters: 0.0}}
            if reading.derived(may_be_enlarged):
                kana = reading.chars[sounds.position[anchors[start]] : sounds.position[anchors[end]]]
                ways = pronunciations_of([(way, 0.0) for way in small_ways(kana)]) | ways
            found.setdefault(start, []).append((end - start, ways))
    return Furigana(found, cuts)
