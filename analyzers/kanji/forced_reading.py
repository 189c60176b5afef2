"""Check given sounds against a written name: which spans of the one can be read as the other."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from ..text.romaji import mismatch
from .sounds import Sounds
from .words import NO_CUT, Pronunciations

_MAX_CHARS = 24  # of one span
_STEPS, _STEPS_A_POSITION = 20_000, 30  # two long texts share very many short sounds
_UNREACHED = (NO_CUT, 0.0)


class Chain(NamedTuple):
    start: int  # in the written name
    end: int
    first: int  # points of the sounds
    last: int
    cost: float  # of its readings
    lost: float  # the odds lost to vowels of another length


def chains(
    parts: Iterable[tuple[int, list[tuple[int, Pronunciations]]]],
    sounds: Sounds,
    cuts: Mapping[int, float],
    inner_cost: float = 1.5,
) -> list[Chain]:
    """The cheapest way to read each span. `parts` come by position.

    A chain starts at the edge of a spoken word. It may start inside one only at a cut of the written
    name, with a reading that costs less than `inner_cost`.
    """
    spans, letters, edges = sounds.spans, sounds.letters, sounds.edges
    keys = spans.keys()
    # By position, point and origin: the cost with the odds lost, and the odds lost.
    reached: dict[int, dict[int, dict[tuple[int, int], tuple[float, float]]]] = {}
    steps = 0
    for start, found in parts:
        here, is_cut = reached.get(start, {}), cuts[start] < NO_CUT
        for length, pronunciations in found:
            for key in keys & pronunciations.keys():
                steps += len(spans[key])
                for first, last in spans[key]:
                    before, is_edge = here.get(first), first in edges
                    if not (before or is_edge or is_cut):
                        continue
                    typed, spellings = letters[first:last], pronunciations[key]
                    cost, lost = spellings.get(typed), 0.0
                    if cost is None:
                        is_romaji = first in sounds.romaji
                        lost, cost = min(
                            [(mismatch(text, typed, is_romaji), c) for text, c in spellings.items()]
                        )
                        cost += lost
                    is_origin = is_edge or (is_cut and cost < inner_cost)
                    if not (before or is_origin):
                        continue
                    origins = reached.setdefault(start + length, {}).setdefault(last, {})
                    if is_origin and cost < origins.get((start, first), _UNREACHED)[0]:
                        origins[start, first] = cost, lost
                    for origin, (so_far, lost_so_far) in before.items() if before else ():
                        steps += 1
                        if (
                            so_far + cost < origins.get(origin, _UNREACHED)[0]
                            and start - origin[0] < _MAX_CHARS
                        ):
                            origins[origin] = so_far + cost, lost_so_far + lost
        steps -= _STEPS_A_POSITION
        if steps > _STEPS + 2 * len(letters):
            break
    return [
        Chain(start, end, first, last, cost - lost, lost)
        for end, points in reached.items()
        for last, origins in points.items()
        if last in edges or cuts[end] < NO_CUT
        for (start, first), (cost, lost) in origins.items()
    ]
