"""The spelling penalty of each edit, learned from pairs of variants (Masuyama and Nakagawa, 2.4).

    P(edit | context) = (pairs with the edit in that context + 1) / (pairs with that context + 2)
    penalty(edit)     = floor(1 / P), in the best of the edit's contexts

A context is a letter with the two before it, the one before, the one after, the two after, or one on
each side.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from ...analyzers.storage.tables import Array
from ...analyzers.text.alphabets import KANA_ALPHABET
from ...analyzers.variants._spelling import EditPenalties
from ...analyzers.variants.odds import contexts
from .table import Pair, flat_penalties

# The paper adds 2 to every context, so an edit seen once in a rare context has P = 2/3 and the lowest
# penalty there is: on edict, dropping ス or ト came out as cheap as dropping ー. More pairs give more
# such accidents, so this term grows with their number.
PAPER_SMOOTHING = 2
_LEAST_SMOOTHING, _PAIRS_PER_UNIT = 20, 300


def learn_penalties(pairs: Sequence[Pair], speller: EditPenalties, smoothing: int | None = None) -> Array:
    """A matrix for `EditPenalties`. `speller` aligns each pair."""
    smoothing = smoothing or max(len(pairs) // _PAIRS_PER_UNIT, _LEAST_SMOOTHING)
    seen: Counter[tuple[str, str]] = Counter()
    edited: Counter[tuple[str, str, str]] = Counter()
    for a, b in pairs:
        seen.update(
            {(x, context) for word in (a, b) for i, x in enumerate(word) for context in contexts(word, i, x)}
        )
        edited.update(
            {
                (letter, context, other)
                for i, x, j, y in speller.edits(a, b)
                for word, place, letter, other in ((a, i, x, y), (b, j, y, x))
                if letter
                for context in contexts(word, place, letter)
            }
        )
    penalties = flat_penalties()
    for (letter, context, other), count in edited.items():
        x, y = KANA_ALPHABET.encode(letter + (other or "\0"))
        penalty = (seen[letter, context] + smoothing) // (count + 1)
        penalties[x, y] = penalties[y, x] = min(max(penalty, 1), int(penalties[x, y]))
    return penalties
