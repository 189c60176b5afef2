"""Check given sounds against a written name: which stretches of the one can be read as the other."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from .kanji_words import Ways
from .romaji import mismatch
from .sounds import Sounds

_MAX_CHARS = 24  # of one stretch
_MAX_STEPS = 200_000  # two long texts share very many short sounds


class Chain(NamedTuple):
    start: int  # in the written name
    end: int
    first: int  # points of the sounds
    last: int
    cost: float  # of its readings
    lost: float  # the odds lost to vowels of another length


def chains(parts: Iterable[tuple[int, list[tuple[int, Ways]]]], sounds: Sounds) -> list[Chain]:
    """The cheapest way to read each stretch. `parts` come by position; one end is at a word's edge."""
    stretches, letters, edges = sounds.stretches, sounds.letters, sounds.edges
    keys = stretches.keys()
    reached: dict[tuple[int, int], dict[tuple[int, int], tuple[float, float]]] = defaultdict(dict)
    steps = 0
    for start, found in parts:
        for length, ways in found:
            for key in keys & ways.keys():
                for first, last in stretches[key]:
                    typed, spellings = letters[first:last], ways[key]
                    cost, lost = spellings.get(typed), 0.0
                    if cost is None:
                        is_romaji = first in sounds.romaji
                        lost, cost = min((mismatch(text, typed, is_romaji), c) for text, c in spellings.items())
                    origins = reached[start + length, last]
                    before = reached.get((start, first), {})
                    steps += 1 + len(before)
                    for origin, (so_far, lost_so_far) in (((start, first), (0.0, 0.0)), *before.items()):
                        total = (so_far + cost, lost_so_far + lost)
                        old = origins.get(origin)
                        if (old is None or sum(total) < sum(old)) and start - origin[0] < _MAX_CHARS:
                            origins[origin] = total
        if steps > _MAX_STEPS:
            break
    return [
        Chain(start, end, first, last, *total)
        for (end, last), origins in reached.items()
        for (start, first), total in origins.items()
        if first in edges or last in edges or end - start > 1
    ]
