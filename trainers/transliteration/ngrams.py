"""Interpolated Kneser-Ney n-grams, compiled to an automaton whose next states are resolved ahead."""

from typing import NamedTuple

import numpy as np

from ...analyzers.storage.tables import Array

COST_STEPS = 40  # per nat, in an arc's ten bits
DENSE_STEPS = 12  # per nat, in a byte
_MOST_STATES = 1 << 22


class Ngrams(NamedTuple):
    """State 0 is the empty context, with an arc for every symbol. Symbol 0 is the edge of a word."""

    start: int
    backoffs: Array  # by state: the shorter context, and the cost of going there
    backoff_costs: Array
    sources: Array  # by arc
    symbols: Array
    costs: Array
    targets: Array


class _Level(NamedTuple):
    """The n-grams of one length. Contexts and suffixes are n-grams of the level below."""

    contexts: Array
    symbols: Array
    suffixes: Array
    counts: Array
    opening: Array  # starts a word, so nothing can come before it


def estimate(text: Array, size: int, least: tuple[int, ...]) -> Ngrams:
    """`text` is words of symbols below `size`, with 0 around each. `least[n - 1]` prunes n-grams."""
    levels = _count(text.astype(np.int64), size, len(least))
    chances, weights, kept = [np.full(1, 1 / size)], [], []
    for n, level in enumerate(levels):
        counts = level.counts.astype(np.float64)
        if n + 1 < len(levels):  # lower orders count the different symbols that came before
            followed = np.bincount(levels[n + 1].suffixes, minlength=len(counts))
            counts = np.where(level.opening, counts, followed)
        kept.append(level.counts >= (least[n] if n else 0))
        own = (counts - _discounts(counts)) * kept[n]
        totals = np.maximum(np.bincount(level.contexts, counts, len(chances[n])), 1e-9)
        weights.append(1 - np.bincount(level.contexts, own, len(totals)) / totals)
        lower = weights[n][level.contexts] * chances[n][level.suffixes]
        chances.append(own / totals[level.contexts] + lower)

    # An n-gram is a state if it is the context of a kept arc; otherwise its suffix stands in for it.
    state_of, total = [np.zeros(1, np.int64)], 1
    backoffs, backoff_costs, arcs = [np.zeros(1, np.int64)], [np.zeros(1)], []
    for n, level in enumerate(levels):
        states = state_of[n][level.suffixes]
        if n + 1 < len(levels):
            real = np.unique(levels[n + 1].contexts[kept[n + 1]])
            backoffs.append(states[real])
            backoff_costs.append(-np.log(weights[n + 1][real]))
            states[real] = total + np.arange(len(real))
            total += len(real)
        state_of.append(states)
        columns = state_of[n][level.contexts], level.symbols, -np.log(chances[n + 1]), states
        arcs.append([column[kept[n]] for column in columns])
    if total >= _MOST_STATES:
        return estimate(text, size, (*least[:2], *(count + 1 for count in least[2:])))
    return Ngrams(
        int(state_of[1][0]),
        np.concatenate(backoffs),
        np.concatenate(backoff_costs),
        *(np.concatenate(column) for column in zip(*arcs, strict=True)),
    )


def _count(text: Array, size: int, order: int) -> list[_Level]:
    nothing = np.zeros(size, np.int64)
    levels = [_Level(nothing, np.arange(size), nothing, np.bincount(text[1:], minlength=size), nothing > 0)]
    places = np.arange(len(text))
    depth = np.append(0, places[1:] - np.maximum.accumulate(np.where(text == 0, places, 0))[:-1])
    ending_here = text
    for n in range(1, order):
        at = np.flatnonzero(depth >= n)
        keys, first, which, counts = np.unique(
            ending_here[at - 1] * size + text[at], return_index=True, return_inverse=True, return_counts=True
        )
        levels.append(
            _Level(keys // size, keys % size, ending_here[at[first]], counts, depth[at[first]] == n)
        )
        ending_here = np.zeros_like(text)
        ending_here[at] = which
    return levels


def _discounts(counts: Array) -> Array:
    """Chen and Goodman's three discounts, held in range for small samples."""
    seen = [max(int(np.count_nonzero(counts == times)), 1) for times in range(5)]
    ratio = seen[1] / (seen[1] + 2 * seen[2])
    steps = [np.clip(k - (k + 1) * ratio * seen[k + 1] / seen[k], 0.3, k - 0.05) for k in (1, 2, 3)]
    discounts: Array = np.array([0, *steps])[np.minimum(counts, 3).astype(np.int64)]
    return discounts


def compile_states(ngrams: Ngrams) -> Array:
    """A row for each state, and one to end on: its first arc, then its back-off packed like an arc."""
    firsts = np.cumsum(np.append(0, np.bincount(ngrams.sources, minlength=len(ngrams.backoffs))))
    return np.stack([firsts, np.append(_pack(ngrams.backoffs, ngrams.backoff_costs), 0)], 1).astype(np.uint32)


def compile_arcs(ngrams: Ngrams, keys: Array) -> Array:
    """Rows of (key << 16 | symbol, next state << 10 | cost), each state's by key, then cheapest first."""
    steps = _pack(ngrams.targets, ngrams.costs)
    labels = keys[ngrams.symbols].astype(np.int64) << 16 | ngrams.symbols
    order = np.lexsort((ngrams.symbols, steps & 1023, labels >> 16, ngrams.sources))
    return np.stack([labels[order], steps[order]], 1).astype(np.uint32)


def _pack(states: Array, costs: Array) -> Array:
    packed: Array = states << 10 | np.clip(np.rint(costs * COST_STEPS), 0, 1023).astype(np.int64)
    return packed


def dense_trigrams(text: Array, size: int) -> Array:
    """The cost of each symbol after each two, by Witten-Bell smoothing, for the beam to look up."""
    last = text[:-1].astype(np.int64)
    before = np.where(last == 0, 0, np.roll(last, 1))
    counts = np.bincount((before * size + last) * size + text[1:], minlength=size**3).reshape(
        size, size, size
    )
    chances: Array = np.full(size, 1 / size)
    for seen in (counts.sum((0, 1)), counts.sum(0), counts):
        kinds = np.count_nonzero(seen, axis=-1, keepdims=True) * 2 + 1
        chances = (seen + kinds * chances) / (seen.sum(-1, keepdims=True) + kinds)
    costs: Array = np.minimum(np.rint(-np.log(chances) * DENSE_STEPS), 255).astype(np.uint8)
    return costs
