"""Train AB, and count the rewrites from which the origin-aware models are estimated too."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from ...analyzers.methods.alpha_beta import KIND, VERSION, AlphaBeta
from ...analyzers.methods.rewrites import KEYS, PIECES, STEPS_PER_NAT, encode_words
from ...analyzers.methods.scored import OddsMap
from ...analyzers.storage.tables import Array, Table, pack_table
from ...analyzers.text.alphabets import LATIN_ALPHABET
from ...analyzers.text.hepburn import romanize
from ._edits import count_rewrites
from .odds import Row, distinct_words, fit_odds, hold_out

Contents = tuple[dict[str, Array], dict[str, Any]]  # the sections and the header of a table

USUAL_ODDS = OddsMap(1.3, 1.5, -1.8)  # about what large sets give; it stands for sets too small to fit
_UNSEEN_EDIT = 1e-5
_RAREST = 0.1  # a rewrite on a small share of one pair's edit sequences is an accident of alignment
_PSEUDO_COUNT = 2.0  # a piece seen once is not certain to be rewritten in the same way again
_ROUGH_FLOOR = 2e-4


def to_steps(probabilities: Array) -> Array:
    steps: Array = np.rint(-np.log(np.clip(probabilities, 1e-30, 1)) * STEPS_PER_NAT)
    return np.minimum(steps, 255).astype(np.uint8)


class RewriteCounts:
    """f(α → β) for each pair, and the places in each Latin word where an α could be rewritten."""

    def __init__(self, pairs: Sequence[tuple[str, ...]]) -> None:
        self.sources = [pair[0] for pair in pairs]
        self.targets = [romanize(pair[1]) for pair in pairs]
        keys, counts, owners = _count_all(self.sources, self.targets)
        kept = np.bincount(keys, counts, KEYS) >= _RAREST
        self.keys = np.flatnonzero(kept).astype(np.uint32)
        used = kept[keys]
        self._rows, self._counts, self._owners = (np.cumsum(kept) - 1)[keys[used]], counts[used], owners[used]
        self._places, self._place_owners = _places(self.sources)
        self._totals, places = self._weighted(np.ones(len(pairs)))
        self.pooled: Array = self._totals / (places + _PSEUDO_COUNT)

    def probabilities(self, weights: Array, smoothing: float) -> Array:
        """P(α → β) over the pairs as weighted, with `smoothing` more places that follow the pooled model."""
        counts, places = self._weighted(weights)
        estimate: Array = (counts + smoothing * self.pooled) / (places + smoothing)
        return estimate

    def joint_probabilities(self, weights: Array) -> Array:
        """The mean share of α → β among all the rewrites of a pair: the paper's equation 6."""
        rewrites = np.bincount(self._owners, self._counts, len(weights))
        shares = self._counts * weights[self._owners] / rewrites[self._owners]
        estimate: Array = np.bincount(self._rows, shares, len(self.keys)) / weights.sum()
        return estimate

    def sections(self, classes: Sequence[Array]) -> dict[str, Array]:
        """The arrays of a table, given P(α → β) for each class."""
        alphas, betas = self.keys // PIECES % PIECES, self.keys % PIECES
        return {
            "keys": self.keys,
            "costs": class_costs(classes),
            "to_romaji": self._rough_costs(alphas, betas, self.sources),
            "to_latin": self._rough_costs(betas, alphas, self.targets),
        }

    def _weighted(self, weights: Array) -> tuple[Array, Array]:
        counts = np.bincount(self._rows, self._counts * weights[self._owners], len(self.keys))
        places = np.bincount(self._places, weights[self._place_owners], 3 * PIECES)
        return counts, places[self.keys // PIECES]

    def _rough_costs(self, pieces: Array, replacements: Array, words: Sequence[str]) -> Array:
        places = np.bincount(_places(words)[0] % PIECES, minlength=PIECES)
        counts = np.bincount(pieces * PIECES + replacements, self._totals, PIECES * PIECES)
        shares = counts / (np.repeat(places, PIECES) + _PSEUDO_COUNT)
        keys = np.flatnonzero(shares >= _ROUGH_FLOOR)
        entries: Array = keys << 8 | to_steps(shares[keys])
        return entries.astype(np.uint32)


def class_costs(classes: Sequence[Array]) -> Array:
    """Nothing that training saw costs more than what it never saw."""
    rows = np.vstack([np.zeros(len(classes)), np.column_stack(classes)])
    return to_steps(np.maximum(rows, _UNSEEN_EDIT))


def _count_all(sources: Sequence[str], targets: Sequence[str]) -> tuple[Array, Array, Array]:
    """The key, the count and the number of the pair, for each rewrite of each pair."""
    room = 8 * (max(map(len, sources)) + 1) * (max(map(len, targets)) + 1)
    key_buffer, count_buffer = np.empty(room, np.uint32), np.empty(room, np.float32)
    keys, counts, sizes = bytearray(), bytearray(), []
    encode = LATIN_ALPHABET.encode
    for source, target in zip(sources, targets, strict=True):
        size = count_rewrites(encode(source), encode(target), key_buffer, count_buffer)
        keys += key_buffer[:size].data
        counts += count_buffer[:size].data
        sizes.append(size)
    return (
        np.frombuffer(keys, np.uint32),
        np.frombuffer(counts, np.float32),
        np.repeat(range(len(sizes)), sizes),
    )


def _places(words: Sequence[str]) -> tuple[Array, Array]:
    """`position * PIECES + piece`, and the number of the word, for each piece of up to two letters."""
    codes = np.frombuffer(b"\0" + encode_words(words) + b"\0\0", np.uint8).astype(np.int64)
    before, first, second, third = codes[:-3], codes[1:-2], codes[2:-1], codes[3:]
    owners = np.cumsum(before == 0) - 1
    places, of_word = [], []
    for exists, piece, following in (
        (first >= 0, 0, first),
        (first > 0, first, second),
        (first * second > 0, first * LATIN_ALPHABET.size + second, third),
    ):
        position = np.where(before == 0, 0, np.where(following == 0, 2, 1))
        places.append((position * PIECES + piece)[exists])
        of_word.append(owners[exists])
    return np.concatenate(places), np.concatenate(of_word)


def pack_with_odds(
    kind: str,
    version: int,
    methods: Sequence[type[AlphaBeta]],
    rows: Sequence[Row],
    estimate: Callable[[Sequence[Row]], Contents],
    calibrate: bool,
) -> bytes:
    """Estimate a model on most rows to fit its odds on the rest, and then again on them all."""

    def pack(part: Sequence[Row], odds: Mapping[str, OddsMap]) -> bytes:
        sections, meta = estimate(part)
        return pack_table(kind, version, sections, meta | {"odds": odds, "pairs": len(part)})

    rows = distinct_words(rows)
    odds = {method.name: USUAL_ODDS for method in methods}
    most, held_out = hold_out(rows)
    if calibrate and held_out:
        draft = Table(pack(most, odds), kind, version)
        odds = {method.name: fit_odds(method(draft), held_out) for method in methods}
    return pack(rows, odds)


def train_ab(pairs: Sequence[tuple[str, str]], *, calibrate: bool = True) -> bytes:
    """The table of AB, from (latin, kana) word pairs."""

    def estimate(part: Sequence[tuple[str, str]]) -> Contents:
        counts = RewriteCounts(part)
        return counts.sections([counts.pooled]), {}

    return pack_with_odds(KIND, VERSION, [AlphaBeta], pairs, estimate, calibrate)
