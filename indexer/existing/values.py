"""Choose the whole values that a plan fits best, by scoring them here.

The server cannot do it: its analyzer may cut a name otherwise than we do, or not at all. And it would add
up cuts of the query that overlap, such as sato and to. Here each character of the query counts once.
"""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...analyzers.kanji.sounds import FROM_KANJI
from ...analyzers.matching.routes import PREFIX_MARK
from ...analyzers.storage.tables import Array
from ...analyzers.text.limits import MAX_TERM_CHARS
from ..engine.plan import Plan
from .postings import USUAL, Values, Words
from .word_list import WordList

# Which ends of the query a value has. A start in one field and an end in another make a split name.
START, END = 1, 2
WHOLE = START | END
# What a value loses if the query accounts for none of it. So 佐藤正 leads 矢島亮, whose 亮 alone can be read
# as either Sato or Tadashi. It stands in for the terms that a managed index has for whole names.
_UNMATCHED_LOSS = 0.3
_UNUSUAL_SHARE = 0.95  # dozens of kanji can be read Takashi. Those that usually are go first.
_BITS_SET = np.array([number.bit_count() for number in range(256)], np.uint8)


class Value(NamedTuple):
    text: str
    weight: float
    ends: int


class _Wanted(NamedTuple):
    """Each word that has a term of the plan, with that term's weight and group. The lightest come first."""

    words: Array
    weights: Array
    groups: Array


def likeliest_values(known: WordList, plan: Plan, field: int, limit: int) -> list[Value]:
    """Heaviest first."""
    found: list[tuple[float, int, int, int]] = []
    blocks: list[Values] = []
    for part in known.parts:
        if part.values and (wanted := _wanted(part.words, plan, field)):
            for block in part.values:
                heaviest = _heaviest(block, wanted, plan, limit)
                found += [(-weight, len(blocks), number, ends) for weight, number, ends in heaviest]
                blocks.append(block)
    chosen: dict[str, Value] = {}  # a value may be in several blocks
    for less, at, number, ends in sorted(found):
        if len(chosen) < limit and (text := blocks[at].text(number)) not in chosen:
            chosen[text] = Value(text, -less, ends)
    return list(chosen.values())


def _wanted(words: Words, plan: Plan, field: int) -> _Wanted | None:
    terms = [
        (weight * share, place, numbers)
        for place, group in enumerate(plan.groups)
        for asked, weight, _ in group.terms
        for term, share in _with_usual_readings(asked)
        if len(numbers := words.numbers(field, term[:MAX_TERM_CHARS]))
    ]
    if not terms:
        return None
    weights, groups, holders = zip(*sorted(terms, key=lambda term: term[0]), strict=True)
    counts = list(map(len, holders))
    return _Wanted(np.concatenate(holders), np.repeat(weights, counts), np.repeat(groups, counts))


def _with_usual_readings(term: str) -> list[tuple[str, float]]:
    is_sound = term.startswith(FROM_KANJI) and not term.endswith(PREFIX_MARK)
    return [(term + USUAL, 1.0), (term, _UNUSUAL_SHARE)] if is_sound else [(term, 1.0)]


def _heaviest(block: Values, wanted: _Wanted, plan: Plan, limit: int) -> list[tuple[float, int, int]]:
    """The weight, number and ends of each."""
    held, by, masks = block.holding(wanted.words)
    is_held = np.zeros(len(block), bool)
    is_held[held] = True
    values, places = np.flatnonzero(is_held), (np.cumsum(is_held) - 1)[held]
    earned = np.zeros((len(plan.groups), len(values)), np.float32)
    earned[wanted.groups[by], places] = wanted.weights[by]  # where a place repeats, numpy keeps the last
    weights, ends = _along_the_query(earned, plan)

    matched = np.zeros(len(values), np.uint64)
    np.bitwise_or.at(matched, places, masks)
    shares = _BITS_SET[matched.view(np.uint8)].reshape(-1, 8).sum(axis=1) / block.lengths[values]
    weights = weights * (1 - _UNMATCHED_LOSS * (1 - shares))
    best = np.argsort(-weights, kind="stable")[:limit]
    return list(zip(weights[best].tolist(), values[best].tolist(), ends[best].tolist(), strict=True))


def _along_the_query(earned: Array, plan: Plan) -> tuple[Array, Array]:
    """From what each group gives each value: its weight, and which ends of the query it has."""
    rates: dict[tuple[int, int], Array] = {}  # for each character. Groups of one span add up.
    for (_, start, end, *_), row in zip(plan.groups, earned, strict=True):
        if row.any():
            rates[start, end] = rates.get((start, end), 0) + row / (end - start)
    weights, ends = np.zeros(earned.shape[1], np.float32), np.zeros(earned.shape[1], np.int64)
    edges = sorted({edge for group in plan.groups for edge in (group.start, group.end)})
    for first, last in pairwise(edges):
        if over := [rate for (start, end), rate in rates.items() if start <= first and last <= end]:
            rate = np.maximum.reduce(over)
            weights += rate * (last - first)
            ends |= (rate > 0) * (START * (first == edges[0]) | END * (last == edges[-1]))
    return weights, ends
