"""The contents of a variants table in a form that can be edited, and the way to and from its bytes."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

import marisa_trie
import numpy as np

from ...analyzers.storage.tables import Array, Table, pack_table
from ...analyzers.text.alphabets import KANA_ALPHABET
from ...analyzers.variants._spelling import Rewriter
from ...analyzers.variants.keys import KIND, VERSION, Variants
from ...analyzers.variants.known_words import (
    HEAD_MARK,
    NAME,
    RELATED,
    RELATED_MARK,
    SPELLING_MARK,
    VARIANT,
    WORD,
    form_hash,
)
from ...analyzers.variants.odds import MAX_PENALTY
from .rules import Rules

Pair = tuple[str, str]


def flat_penalties(penalty: int = MAX_PENALTY) -> Array:
    return np.full((KANA_ALPHABET.size, KANA_ALPHABET.size), penalty, np.uint8)


@dataclass
class Draft:
    light: Rules
    deep: Rules
    loose: Rules
    kinds: dict[str, int] = field(default_factory=dict)  # every known word: WORD, NAME or both
    heads: dict[str, str] = field(default_factory=dict)  # of the words whose key is another spelling
    related: set[Pair] = field(default_factory=set)
    costs: dict[str, int] = field(default_factory=dict)
    cuts: dict[str, int] = field(default_factory=dict)
    penalties: Array = field(default_factory=flat_penalties)
    weights: dict[str, int] = field(default_factory=dict)

    @classmethod
    def of(cls, variants: Variants) -> Draft:
        """Everything that a compiled table holds."""
        lexicon, table = variants.lexicon, variants.table
        light, deep, loose = map(variants.rules, ("light", "deep", "loose"))
        draft = cls(light, deep, loose, penalties=table.array("penalties").copy())
        for word, number in lexicon.words.items():
            draft.kinds[word] = lexicon.kinds[number] & (WORD | NAME)
            draft.costs[word], draft.cuts[word] = lexicon.costs[number], lexicon.cuts[number]
            if (head := lexicon.head(word) or word) != word:
                draft.heads[word] = head
            draft.related.update((word, other) for other in lexicon.related(word))
        weights = table.array("weights")
        draft.weights = {feature: int(weights[number]) for feature, number in table.trie("features").items()}
        return draft

    def head(self, word: str) -> str:
        return self.heads.get(word, word)

    def pack(self) -> bytes:
        related = {(self.head(a), self.head(b)) for a, b in self.related if self.head(a) != self.head(b)}
        related |= {(b, a) for a, b in related}
        kinds = dict(self.kinds)
        for word in self.heads:
            kinds[word] |= VARIANT
        for word, _ in related:
            kinds[word] |= RELATED
        words, features = _trie(kinds), _trie(self.weights)
        facts = [f"{word}{HEAD_MARK}{head}" for word, head in self.heads.items()]
        facts += [f"{head}{SPELLING_MARK}{word}" for word, head in self.heads.items()]
        facts += [f"{a}{RELATED_MARK}{b}" for a, b in related]
        forms = self._forms()
        sections = {
            "light": _trie(map(">".join, self.light.items())),
            "deep": _trie(map(">".join, self.deep.items())),
            "loose": _trie(map(">".join, self.loose.items())),
            "words": words,
            "kinds": _column(words, kinds, "u1"),
            "costs": _column(words, self.costs, "u1"),
            "cuts": _column(words, self.cuts, "u1"),
            "facts": _trie(facts),
            "form_hashes": np.array([number for number, _ in forms], "<u2"),
            "form_words": np.array([words[word] for _, word in forms], "<u4"),
            "penalties": self.penalties,
            "features": features,
            "weights": _column(features, self.weights, "<i2"),
        }
        return pack_table(KIND, VERSION, sections, {})

    def compile(self) -> Variants:
        return Variants(Table(self.pack(), KIND, VERSION))

    def _forms(self) -> list[tuple[int, str]]:
        """One word for each deep form and key, under the hash of its loose form."""
        deep, loose = Rewriter(self.deep), Rewriter(self.loose)
        chosen: dict[Pair, str] = {}
        for word in sorted(self.kinds, key=lambda word: (word in self.heads, word)):
            chosen.setdefault((deep.apply(word), self.head(word)), word)
        return sorted((form_hash(loose.apply(form)), word) for (form, _), word in chosen.items())


def _trie(keys: Iterable[str]) -> marisa_trie.Trie:
    return marisa_trie.Trie(sorted(keys))


def _column(trie: marisa_trie.Trie, values: dict[str, int], dtype: str) -> Array:
    column = np.zeros(len(trie), dtype)
    for key, value in values.items():
        column[trie[key]] = value
    return column
