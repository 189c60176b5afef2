"""Find out how a text field's analyzer treats Latin words, with searches: `_analyze` needs more than `read`.

If the document "Antonin Dvorak" is found by "Antonin", but not by "Anto" or "tonin", the analyzer keeps
words whole. Then a word is enough to find such a name, and the name itself need not be kept.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from .fields import Target

_TRIALS = 3  # all must agree, since one document may have changed since it was read
_LEAST_LETTERS = 7  # longer than stop words, and long enough to have fragments

Finds = Callable[[Sequence[dict[str, Any]]], list[bool]]  # whether each query has any hit


class Prober:
    """For one field of one concrete index. It says no until it is sure, which is always safe."""

    def __init__(self, target: Target, finds: Finds) -> None:
        self._target, self._finds = target, finds
        self._trials: list[tuple[bool, bool]] = []
        self.is_done = self.by_word = self.folds_case = False

    def probe(self, hit: Any, values: Sequence[str]) -> None:
        """`values` are all that the hit has in the field."""
        words = values[0].split()
        word = next((w for w in words if len(w) >= _LEAST_LETTERS and w.isascii() and w.isalpha()), "")
        texts = [word, word.swapcase(), word[:4], word[2:]]
        whole = " ".join(values).casefold()
        if len(words) < 2 or not word or any(whole.count(text.casefold()) > 1 for text in texts):
            return
        target, itself = self._target, [{"term": {key: hit[key]}} for key in ("_index", "_id")]
        matches = [target.within({"match": {target.name: {"query": t, "operator": "and"}}}) for t in texts]
        found, folded, *fragments = self._finds([{"bool": {"filter": [*itself, m]}} for m in matches])
        self._trials.append((found and not any(fragments), folded))
        if len(self._trials) == _TRIALS:
            self.by_word, self.folds_case = map(all, zip(*self._trials, strict=True))
            self.is_done = True
