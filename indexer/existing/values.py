"""Choose the whole values that a plan fits best, by scoring them here as an engine would.

The server cannot do it: its analyzer may cut a name otherwise than we do, or not at all.
"""

from __future__ import annotations

from collections.abc import Iterator
from heapq import nsmallest
from typing import NamedTuple

import numpy as np

from ...analyzers.matching.routes import LENGTH_MARK
from ...analyzers.storage.tables import Array
from ...analyzers.text.limits import MAX_TERM_CHARS
from ..engine.plan import Plan
from .postings import Values, Words
from .word_list import WordList

# Which ends of the query a value has. A start in one field and an end in another make a split name.
START, END = 1, 2
WHOLE = START | END
_PER_CHARACTER = 0.002  # the share of its weight that a value loses, so that 林愛 leads 小林愛子


class Value(NamedTuple):
    text: str
    weight: float
    ends: int


class _Stretch(NamedTuple):
    """The words that compete for a stretch of the query, lightest first."""

    words: Array
    weights: Array
    ends: Array


def likeliest_values(known: WordList, plan: Plan, field: int, limit: int) -> list[Value]:
    """Heaviest first."""
    found: list[tuple[float, int, int, int]] = []
    blocks: list[Values] = []
    for part in known.parts:
        stretches = list(_stretches(part.words, plan, field)) if part.values else []
        for block in part.values if stretches else ():
            weights, ends = _weigh(block, stretches, plan)
            held = np.flatnonzero(weights)
            held = held[np.argsort(-weights[held], kind="stable")[:limit]]
            places = [len(blocks)] * len(held)
            found += zip((-weights[held]).tolist(), places, held.tolist(), ends[held].tolist(), strict=True)
            blocks.append(block)
    return [Value(blocks[at].text(number), -less, ends) for less, at, number, ends in nsmallest(limit, found)]


def _stretches(words: Words, plan: Plan, field: int) -> Iterator[_Stretch]:
    first, last = min(group.start for group in plan.groups), max(group.end for group in plan.groups)
    rivals: dict[int, list[tuple[float, int, Array]]] = {}
    for group, stretch in zip(plan.groups, plan.stretches(), strict=True):
        ends = START * (group.start == first) | END * (group.end == last)
        for term, weight, _ in group.terms:
            if len(numbers := words.numbers(field, term[:MAX_TERM_CHARS])):
                rivals.setdefault(stretch, []).append((weight, ends, numbers))
    for terms in rivals.values():
        weights, all_ends, holders = zip(*sorted(terms, key=lambda term: term[0]), strict=True)
        counts = list(map(len, holders))
        yield _Stretch(np.concatenate(holders), np.repeat(weights, counts), np.repeat(all_ends, counts))


def _weigh(block: Values, stretches: list[_Stretch], plan: Plan) -> tuple[Array, Array]:
    """What each value earns, and which ends of the query it has."""
    weights, best = np.zeros((2, len(block)), np.float32)
    ends = np.zeros(len(block), np.int64)
    for stretch in stretches:
        held, by = block.holding(stretch.words)
        # Where an index repeats, numpy keeps the last assignment and adds only once.
        best[held] = stretch.weights[by]
        weights[held] += best[held]
        ends[held] |= stretch.ends[by]
    if plan.tiebreak:
        term, bonus = plan.tiebreak
        weights[(weights > 0) & (block.counts == int(term.removeprefix(LENGTH_MARK)))] += bonus
    return weights / (1 + _PER_CHARACTER * block.lengths.astype(np.float32)), ends
