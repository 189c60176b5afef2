"""How likely two katakana spellings are one word, judged by their letters alone.

The spelling penalty of Masuyama and Nakagawa gives each edit one cost, which is enough to find
candidates. This logistic model then weighs each edit in the five contexts where it stands: a final
ー is nearly free, while the ー of ビール is not.
"""

from __future__ import annotations

from functools import lru_cache

from ..storage.tables import Table
from ._spelling import EditPenalties, Rewriter

WEIGHT_SCALE = 32  # stored weights are in 32nds of a nat
MAX_PENALTY = 9  # of an edit that was never seen between variants
_CACHED = 1 << 14


def budget(word: str) -> int:
    """The highest penalty at which a variant of `word` is looked for."""
    return min(3 * len(word) - 2, MAX_PENALTY + 2)  # from four letters on, any one edit


def contexts(word: str, place: int, letter: str) -> tuple[str, str, str, str, str]:
    """The two letters before an edit, the one before, the one after, the two after, and one each side."""
    padded = f"^^{word}$$"
    before, after = padded[place : place + 2], padded[place + 2 + len(letter) : place + 4 + len(letter)]
    return f"{before}_", f"{before[1]}_", f"_{after[0]}", f"_{after}", f"{before[1]}_{after[0]}"


def features(a: str, b: str, speller: EditPenalties, deep: Rewriter) -> list[str]:
    """What the model weighs. The order of the two words does not matter."""
    if a > b:
        a, b = b, a
    form_a, form_b = deep.apply(a), deep.apply(b)
    length = min(len(form_a), len(form_b), 9)
    edits = speller.edits(a, b)
    apart = min(len(speller.edits(form_a, form_b)), 3)
    found = [
        f"length {length}",
        f"apart {apart}",
        f"apart {apart} of {length}",
        f"edits {min(len(edits), 5)}",
    ]
    for i, x, j, y in edits:
        word, place, letter, other = (a, i, x, y) if x > y else (b, j, y, x)
        edit = f"{letter}/{other}"
        found += ["edit", edit, f"{edit} of {min(length, 5)}"]
        found += [f"{edit} {context}" for context in contexts(word, place, letter)]
        if place == len(word) - 1:
            found.append(f"{edit} ends {min(len(word), 6)}")
        if not place:
            found.append("first letter")
    return found


class SpellingOdds:
    def __init__(self, table: Table, speller: EditPenalties, deep: Rewriter) -> None:
        self._table = table  # the trie borrows its memory
        self._features = table.trie("features")
        self._weights = table.array("weights").data
        self._speller, self._deep = speller, deep
        self._weight = lru_cache(_CACHED)(self._stored_weight)

    def __call__(self, a: str, b: str) -> float:
        """Natural log odds."""
        return sum(map(self._weight, features(a, b, self._speller, self._deep))) / WEIGHT_SCALE

    def _stored_weight(self, feature: str) -> int:
        number = self._features.get(feature)
        return 0 if number is None else self._weights[number]
