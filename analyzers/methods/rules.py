"""Masuda and Umemura's correspondence rules: pieces of spelling with the katakana that they can be.

The paper only asks which words the rules can spell. To rank those words, a rule is weighed by how
many training pairs gave it, and a pair of words scores as its likeliest chain of rules.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from ..storage.model import Model
from ..storage.tables import Table
from ..storage.vocabulary import Vocabulary
from ..text.alphabets import KANA_ALPHABET, LATIN_ALPHABET
from ..text.limits import MAX_WORD_CHARS
from .replacements import cheapest_words, pack_options
from .scored import OddsMap, ScoredMethod

KIND, VERSION = "rules", 1
SEPARATOR = "~"  # neither a letter nor the code of a kana
_CACHED_PIECES = 20_000
_SHORTLIST = 10  # words beyond those asked for, since the odds also weigh length
_UNSEEN = 1.0  # the weight of readings that a piece was never seen with


class Rule(NamedTuple):
    latin: str
    kana: str
    as_prefix: int  # how many times training cut it from the start of a pair
    as_suffix: int


class _Chain(NamedTuple):
    score: float
    ends: tuple[tuple[int, int], ...]  # of each rule, in the kana and in the spelling


_NO_CHAIN = _Chain(-math.inf, ())


def compact(kana: str) -> str:
    """Kana as the trie holds them: in one byte each, where UTF-8 takes three."""
    return KANA_ALPHABET.encode(kana).decode()


def _kana(codes: str) -> str:
    return KANA_ALPHABET.decode(codes.encode())


class Rules(ScoredMethod):
    """The trie holds `latin~kana`, whose id leads by `rows` to `counts`."""

    def __init__(self, table: Table) -> None:
        super().__init__(OddsMap(*table.meta["odds"]["rules"]))
        self._table = table
        self._trie = table.trie("rules")
        self._rows, self._counts = table.array("rows"), table.array("counts")
        self.readings = lru_cache(_CACHED_PIECES)(self._readings)
        self._options = lru_cache(_CACHED_PIECES)(self._pack)

    def __len__(self) -> int:
        return len(self._trie)

    def __iter__(self) -> Iterator[Rule]:
        counts = self._counts[self._rows].tolist()
        for key, number in sorted(self._trie.items(), key=lambda item: item[0].split(SEPARATOR)):
            latin, kana = key.split(SEPARATOR)
            yield Rule(latin, _kana(kana), *counts[number])

    def scores(self, kanas: Sequence[str], latins: Sequence[str]) -> list[float]:
        return [self._best_chain(kana, latin).score for kana, latin in zip(kanas, latins, strict=True)]

    def latin_shortlist(self, kana: str, vocabulary: Vocabulary | None, limit: int) -> list[str]:
        if vocabulary is None:  # P(kana | latin) alone cannot tell a likely spelling from an odd one
            return cheapest_words(*self._lattice(kana, "open"), None, LATIN_ALPHABET, limit)
        tries = [segment.latin for segment in vocabulary.segments]
        return cheapest_words(*self._lattice(kana, "latin"), tries, LATIN_ALPHABET, limit)

    def kana_shortlist(self, latin: str, vocabulary: Vocabulary | None, limit: int) -> list[str]:
        tries = None if vocabulary is None else [segment.kana for segment in vocabulary.segments]
        return cheapest_words(*self._lattice(latin, "kana"), tries, KANA_ALPHABET, limit + _SHORTLIST)

    def cuts(self, kana: str, latin: str) -> list[tuple[int, int]]:
        return list(self._best_chain(kana, latin).ends[:-1])

    def _readings(self, latin: str) -> dict[str, float]:
        """log P(kana | latin) for each rule of this piece."""
        rules = self._trie.items(latin + SEPARATOR)
        return _log_shares({_kana(key[len(latin) + 1 :]): self._count(number) for key, number in rules})

    @cached_property
    def _spellings(self) -> dict[str, list[str]]:
        """The rules by their kana. A second trie would nearly double the table."""
        spellings: dict[str, list[str]] = {}
        for key in self._trie:
            latin, _, codes = key.partition(SEPARATOR)
            spellings.setdefault(codes, []).append(latin)
        return spellings

    def _count(self, number: int) -> int:
        return sum(self._counts[self._rows[number]].tolist())

    def _best_chain(self, kana: str, latin: str) -> _Chain:
        # best[i][j] is the likeliest chain that reads latin[:i] as kana[:j].
        best: list[dict[int, _Chain]] = [{0: _Chain(0.0, ())}, *({} for _ in latin)]
        for start, reached in enumerate(best):
            for end in range(start + 1, len(best)) if reached else ():
                readings, onward = self.readings(latin[start:end]), best[end]
                for done, (score, ends) in reached.items() if readings else ():
                    for stop in range(done + 1, len(kana) + 1):
                        step = readings.get(kana[done:stop])
                        if step is not None and score + step > onward.get(stop, _NO_CHAIN).score:
                            onward[stop] = _Chain(score + step, (*ends, (stop, end)))
        return best[-1].get(len(kana), _NO_CHAIN)

    def _lattice(self, word: str, into: str) -> tuple[list[tuple[int, int, bytes]], list[range]]:
        size = len(word)
        ends = [(start, end) for start in range(size) for end in range(start + 1, size + 1)]
        spans = [(start, end, self._options(word[start:end], into)) for start, end in ends]
        return spans, [range(1, MAX_WORD_CHARS + 1)] * size + [range(1)]

    def _pack(self, piece: str, into: str) -> bytes:
        if into == "kana":
            return pack_options(((kana, -step) for kana, step in self.readings(piece).items()), KANA_ALPHABET)
        codes = compact(piece)
        latins = self._spellings.get(codes, ())
        if into == "open":
            steps = _log_shares(
                {latin: self._count(self._trie[latin + SEPARATOR + codes]) for latin in latins}
            )
        else:
            steps = {latin: self.readings(latin)[piece] for latin in latins}
        return pack_options(((latin, -step) for latin, step in steps.items()), LATIN_ALPHABET)


def _log_shares(counts: dict[str, int]) -> dict[str, float]:
    total = sum(counts.values()) + _UNSEEN
    return {text: math.log(count / total) for text, count in counts.items()}


def load_rules(model: Model) -> Rules:
    return Rules(model.table(KIND, VERSION))
