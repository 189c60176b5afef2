"""A trie of words as one array, for kernels to walk node by node.

Nodes are numbered level by level, so the children of a node are adjacent and in letter order.
Each row has four 32-bit columns:

    0  the first child
    1  which letters have a child: bit `code % 32`, exact for Latin and a filter for kana
    2  which lengths the words below have left: bit `n` for n more letters; bit 0 ends a word here
    3  this node's letter | number of children << 8 | 1024 * log(words below) << 16
"""

import numpy as np

from ..text.alphabets import Alphabet
from .tables import Array


def build_word_trie(words: list[str], alphabet: Alphabet) -> Array:
    """`words` are sorted, distinct and not empty."""
    codes = np.frombuffer(alphabet.encode("\0".join(words) + "\0"), np.uint8)
    lengths = np.fromiter(map(len, words), np.int64, len(words))
    cursors = np.cumsum(lengths + 1) - lengths - 1
    parents = np.zeros(len(words), np.int64)  # of each word that is still going, within its level
    levels = [np.zeros((1, 4), np.uint32)]
    if words:
        _describe(levels[0], np.zeros(1, np.int64), lengths)
    total = 1
    while (going := lengths > 0).any():
        cursors, parents, lengths = cursors[going], parents[going], lengths[going] - 1
        letters = codes[cursors].astype(np.uint32)
        is_new = np.diff(parents * 256 + letters, prepend=-1) != 0
        firsts = np.flatnonzero(is_new)
        level = np.zeros((len(firsts), 4), np.uint32)
        level[:, 3] = letters[firsts]
        _describe(level, firsts, lengths)

        eldest = np.flatnonzero(np.diff(parents[firsts], prepend=-1))
        above, rows = levels[-1], parents[firsts][eldest]
        above[rows, 0] = total + eldest
        above[rows, 1] = np.bitwise_or.reduceat(np.uint32(1) << (letters[firsts] % 32), eldest)
        above[rows, 3] |= np.diff(eldest, append=len(firsts)).astype(np.uint32) << 8

        levels.append(level)
        total += len(level)
        parents, cursors = np.cumsum(is_new) - 1, cursors + 1
    return np.concatenate(levels)


def _describe(level: Array, firsts: Array, lengths: Array) -> None:
    """Record the lengths left and the number of words, for nodes whose words start at `firsts`."""
    level[:, 2] = np.bitwise_or.reduceat(np.uint32(1) << np.minimum(lengths, 31).astype(np.uint32), firsts)
    level[:, 3] |= np.rint(np.log(np.diff(firsts, append=len(lengths))) * 1024).astype(np.uint32) << 16
