"""Mine pairs of katakana variants from running text, after Masuyama and Nakagawa.

1. Words one edit apart are candidates, and the cosine of their contexts confirms them.
2. The confirmed pairs teach a spelling penalty for each edit.
3. Words a small penalty apart are variants if their contexts are alike.
"""

from __future__ import annotations

import tempfile
from collections import Counter, defaultdict
from collections.abc import Container, Iterable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...analyzers.storage.tables import Array
from ...analyzers.storage.vocabulary import Segment
from ...analyzers.variants._spelling import EditPenalties
from ...analyzers.variants.keys import JOINING_ODDS, Variants
from ...analyzers.variants.known_words import WORD
from .corpus import Corpus, Segmenter
from .penalties import learn_penalties
from .table import Pair, flat_penalties

MAX_ACCEPTED_PENALTY, MIN_COSINE = 3, 0.05  # the paper's
_MIN_MINED_CHARS = 3
_MIN_TEACHING_CHARS = 4  # shorter words are one edit from many others by chance


class Candidate(NamedTuple):
    a: str  # the more frequent spelling
    b: str
    same: bool
    reason: (
        str  # "key", "mined" or "review" if same; "dictionary", "penalty", "context", "spelling" or "review"
    )
    penalty: int
    cosine: float


class Mined(NamedTuple):
    counts: Counter[str]
    candidates: list[Candidate]
    penalties: Array  # the base table's, lowered where the corpus shows an edit to be common


def mine(
    documents: Iterable[Iterable[str]],
    base: Variants,
    segment: Segmenter,
    *,
    max_penalty: int = MAX_ACCEPTED_PENALTY,
    min_cosine: float = MIN_COSINE,
) -> Mined:
    """`documents` is read once; each is its lines. `base` is what is known already."""
    with tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace", newline="\n") as spool:
        corpus = Corpus(documents, spool, segment)
        trie = Segment.build(corpus.counts).kana
        cosines: dict[Pair, float] = {}

        def measure(pairs: set[Pair]) -> None:
            corpus.gather({word for pair in pairs for word in pair})
            for a, b in pairs - cosines.keys():
                cosines[a, b] = corpus.contexts[a].cosine(corpus.contexts[b])

        def within(speller: EditPenalties, penalty: int, shortest: int = 0) -> set[Pair]:
            words = (word for word in corpus.counts if len(word) >= shortest)
            return {
                (min(a, b), max(a, b))
                for a in words
                for _, b in speller.neighbours(trie, a, penalty)
                if a != b
            }

        close = within(EditPenalties(flat_penalties(1)), 1, _MIN_TEACHING_CHARS)
        measure(close | within(base.speller, max_penalty) | _same_key(corpus.counts, base))
        alike = (pair for pair in sorted(close) if cosines[pair] >= min_cosine and _may_teach(pair, base))
        confirmed = [pair for pair in alike if not _holds_shorter_pair(pair, corpus.counts)]
        penalties = np.minimum(learn_penalties(confirmed, base.speller), base.table.array("penalties"))
        speller = EditPenalties(penalties)
        measure(within(speller, max_penalty))

    candidates = []
    for pair, cosine in cosines.items():
        a, b = sorted(pair, key=lambda word: (-corpus.counts[word], word))
        penalty = speller.penalty(a, b)
        if base.key(a) == base.key(b):
            reason = "key"
        elif _are_two_words(pair, base):
            reason = "dictionary"
        elif penalty > max_penalty:
            reason = "penalty"
        elif cosine < min_cosine:
            reason = "context"
        else:
            # The base table cannot judge an edit that it has not seen, and the corpus has.
            is_new = base.speller.penalty(a, b) > max_penalty and _may_teach(pair, base)
            reason = "mined" if is_new or _is_likely(pair, base) else "spelling"
        candidates.append(Candidate(a, b, reason in ("key", "mined"), reason, penalty, cosine))
    return Mined(corpus.counts, sorted(candidates), penalties)


def _same_key(words: Iterable[str], base: Variants) -> set[Pair]:
    groups = defaultdict(list)
    for word in sorted(words):
        groups[base.key(word)].append(word)
    return {pair for group in groups.values() for pair in pairwise(group)}


def _are_two_words(pair: Pair, base: Variants) -> bool:
    """Whether the dictionary gives each its own meaning, as for ビル and ビール in a text on bars."""
    if base.odds(*pair) > 0:
        return False
    # Compounds are judged by the parts that differ: バイナリモード is not バイナリコード.
    left, right = ({word[start:end] for start, end in base.split(word)} or {word} for word in pair)
    differing = [(a, b) for a in left - right for b in right - left]
    return any(
        base.lexicon.kind(a) & base.lexicon.kind(b) & WORD and base.odds(a, b) < 0
        for a, b in ([pair, *differing] if len(differing) == 1 else [pair])
    )


def _is_likely(pair: Pair, base: Variants) -> bool:
    """Whether the letters agree with the context, which alone would join ソース (source) and ベース (base).

    The odds doubt a final ー on a short word, for the sake of バッタ (locust) and バッター (batter). But
    such words do not share their contexts, as サーバ and サーバー (server) do.
    """
    a, b = (base.light.apply(word).removesuffix("ー") for word in pair)
    return min(map(len, pair)) >= _MIN_MINED_CHARS and (a == b or base.odds(*pair) > JOINING_ODDS)


def _holds_shorter_pair(pair: Pair, words: Container[str]) -> bool:
    """Whether it only repeats two words in a compound: a dozen with モード and コード teach no モ for コ."""
    a, b = pair
    head = max(size for size in range(len(a) + 1) if b.startswith(a[:size]))
    tail = max(size for size in range(len(a) + 1) if b.endswith(a[len(a) - size :]))
    inner = (
        (a[i : len(a) - j], b[i : len(b) - j]) for i in range(head + 1) for j in range(tail + 1) if i or j
    )
    return any(x in words and y in words and min(len(x), len(y)) >= _MIN_MINED_CHARS for x, y in inner)


def _may_teach(pair: Pair, base: Variants) -> bool:
    return min(map(len, pair)) >= _MIN_TEACHING_CHARS and not _are_two_words(pair, base)
