"""The table of the alpha-beta family: what it costs to rewrite α as β, by position and class.

α is up to two letters of the Latin word, and β up to two of the romanized katakana. A piece is a
number in base 27, and a rewrite's key is `(position * PIECES + α) * PIECES + β`, where the position
of α is 0 at the start of the word, 2 at its end and 1 between.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

import numpy as np

from ..storage.tables import Array
from ..text.alphabets import LATIN_ALPHABET
from ._rewrite import rewrite_costs
from .replacements import cheapest_words, pack_options

WIDTH = 2  # the paper's W; the kernels are written for it
PIECES = LATIN_ALPHABET.size**WIDTH
KEYS = 3 * PIECES * PIECES
STEPS_PER_NAT = 12  # a cost is one byte of these steps


def piece_text(piece: int) -> str:
    return LATIN_ALPHABET.decode(bytes(divmod(piece, LATIN_ALPHABET.size)).lstrip(b"\0"))


def piece_number(text: str) -> int:
    first, second = LATIN_ALPHABET.encode(text).rjust(WIDTH, b"\0")
    return first * LATIN_ALPHABET.size + second


def encode_words(words: Sequence[str]) -> bytes:
    """Words of a to z as the kernel reads them, each followed by a zero."""
    codes = LATIN_ALPHABET.encode("\0".join([*words, ""]))
    if codes.count(0) != len(words) or codes.translate(None, bytes(range(LATIN_ALPHABET.size))):
        raise ValueError("a word holds a character other than a to z")
    return codes


class Rewrites:
    """`costs` has a column for each class, and a row for each of `keys` after one for unseen edits."""

    def __init__(self, keys: Array, costs: Array) -> None:
        self.keys, self.costs = keys, costs
        self._rows = np.zeros(KEYS, np.uint32)
        self._rows[keys] = np.arange(1, len(costs))

    def steps(self, sources: Sequence[str], targets: Sequence[str]) -> Array:
        """-log P(target | source, class) in steps, a row for each pair: the paper's equation 1."""
        if len(sources) != len(targets):
            raise ValueError("each source needs one target")
        out = np.empty((len(sources), self.costs.shape[1]), np.int32)
        longest = max(map(len, targets), default=0)
        rewrite_costs(self._rows, self.costs, encode_words(sources), encode_words(targets), longest, out)
        return out

    def partition(self, source: str, target: str, column: int) -> tuple[int, list[tuple[int, int]]]:
        """The cost of one pair in one class, and where each of its rewrites ends in the two words."""
        best: dict[tuple[int, int], tuple[int, list[tuple[int, int]]]] = {(0, 0): (0, [])}
        for i, j in product(range(len(source) + 1), range(len(target) + 1)):
            so_far, ends = best[i, j]
            for a, b in product(
                range(min(WIDTH, len(source) - i) + 1), range(min(WIDTH, len(target) - j) + 1)
            ):
                position = 0 if i == 0 else 2 if i + a == len(source) else 1
                alpha, beta = piece_number(source[i : i + a]), piece_number(target[j : j + b])
                row = self._rows[(position * PIECES + alpha) * PIECES + beta]
                if row or max(a, b) == 1:  # row 0 prices an unseen edit of one letter
                    cost, end = so_far + int(self.costs[row, column]), (i + a, j + b)
                    if end not in best or cost < best[end][0]:
                        best[end] = cost, [*ends, end]
        return best[len(source), len(target)]


class RoughCosts:
    """Rough costs, blind to position and class, with which to shortlist words in one direction.

    `entries` are sorted, and each is `(piece * PIECES + replacement) << 8 | cost`.
    """

    def __init__(self, entries: Array) -> None:
        self._entries = entries
        self._options: dict[str, bytes] = {}  # at most one for each piece

    def shortlist(self, word: str, tries: Sequence[Array] | None, count: int) -> list[str]:
        size = len(word)
        spans = [
            (start, end, self._options_of(word[start:end]))
            for start in range(size + 1)
            for end in range(start, min(start + WIDTH, size) + 1)
        ]
        lengths_left = [range(left // 2 - 1, 2 * left + WIDTH + 1) for left in range(size, -1, -1)]
        return cheapest_words(spans, lengths_left, tries, LATIN_ALPHABET, count)

    def _options_of(self, text: str) -> bytes:
        if text not in self._options:
            piece = piece_number(text)
            first, last = np.searchsorted(self._entries, [piece * PIECES << 8, (piece + 1) * PIECES << 8])
            entries = [divmod(entry, 256) for entry in self._entries[first:last].tolist()]
            options = [(piece_text(key % PIECES), cost / STEPS_PER_NAT) for key, cost in entries]
            self._options[text] = pack_options(options, LATIN_ALPHABET)
        return self._options[text]
