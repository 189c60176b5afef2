"""Train the spellings table.

The odds are fitted with rewrites that have not seen the held-out pairs, against the wrong words that
decoding really finds. The rewrites that ship are then learned from everything.
"""

from __future__ import annotations

import math
import random
import zlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import marisa_trie
import numpy as np

from ...analyzers.spellings._rewrites import Rewrites
from ...analyzers.spellings.romanization import CYRILLIC, HANGUL, LATIN_WORDS
from ...analyzers.spellings.table import (
    COUNT_STEPS,
    KIND,
    REWRITE_ARRAYS,
    VERSION,
    Evidence,
    Spellings,
    attested_key,
)
from ...analyzers.storage.tables import Table, pack_table
from ...analyzers.storage.word_trie import build_word_trie
from ...analyzers.text.alphabets import LATIN_ALPHABET
from ..transliteration.logistic import fit_weights
from .nicknames import nickname_odds
from .rewrites import Pairs, learn_rewrites, next_keys
from .word_pairs import Pair, better_than_chance, english_pairs, latin_words, paired_words, shared_letters

# The costs of a stray letter and of a swap. Between alphabets they only keep a rare rewrite possible.
_TYPOS = {LATIN_WORDS: (8.0, 5.0), CYRILLIC: (10.0, 8.0), HANGUL: (10.0, 8.0)}
_FROM_KATAKANA = 0.4  # what a pair that shares katakana counts for, beside one from a list
_BORROWED = 0.1  # and a pair of the alphabet before: Hangul has few, and learns silent letters from Cyrillic
_HELD_OUT = 4  # one pair in this many
_RARE_RIVALS = 16_000  # and words seen once, since most words of a real list are
# What a wrong word counts for. The nearest words of a large vocabulary are harder rivals than those of
# one name, and many are spellings too, which the data happens not to show: Jon, for Джон.
_RIVAL_WEIGHT = {LATIN_WORDS: 0.1, CYRILLIC: 0.15, HANGUL: 0.15}
# Fixed. Decoding finds few rivals for a long word, so a free fit lets long words differ in any way.
_CHANGE_WEIGHT = {LATIN_WORDS: -0.5, CYRILLIC: -0.35, HANGUL: -0.35}
_SLIGHT_CHANGE = 3.5  # nats: about a doubled letter
_TYPO_SHARE = 0.5  # made-up typos for each held-out pair
_RIVALS = (
    4_000  # the commonest words of names, and as many English ones: held-out words are sought among them
)


class Corpus(NamedTuple):
    names: Mapping[str, list[Pair]]  # by alphabet: a name in it, and the same name in a to z
    homophones: set[Pair]  # words that share a katakana form
    counts: Counter[str]  # of the words of names
    ordinary: Counter[str]  # of English words
    japanese: Counter[str]  # of the words of Japanese names, in romaji
    nicknames: list[Pair]  # a name and a short form


def train(corpus: Corpus) -> bytes:
    pairs = {alphabet: _word_pairs(alphabet, corpus.names[alphabet]) for alphabet in _TYPOS}
    seen = {
        alphabet: Counter({p: n for p, n in pairs[alphabet].items() if not _is_held_out(p)})
        for alphabet in pairs
    }
    homophones = {pair for pair in corpus.homophones if not _is_held_out(pair)}
    blank = {alphabet: [0.0] * len(Evidence._fields) for alphabet in pairs}
    first = Spellings(Table(_compile(corpus._replace(homophones=homophones), seen, blank), KIND, VERSION))
    weights = {alphabet: _fit(first, alphabet, pairs[alphabet], corpus) for alphabet in pairs}
    return _compile(corpus, pairs, weights)


def _is_held_out(pair: Pair) -> bool:
    return zlib.crc32(" ".join(sorted(pair)).encode()) % _HELD_OUT == 0


def _word_pairs(alphabet: str, names: list[Pair]) -> Counter[Pair]:
    """Pair words by their letters, and again by the rewrites learned from that."""
    words = [(latin_words(one), latin_words(other)) for one, other in names]
    if alphabet == LATIN_WORDS:
        words = [([x for x in a if x not in b], [x for x in b if x not in a]) for a, b in words]
    # An alias is often another name altogether, so its words must be more alike.
    least, margin = (0.65, 5.0) if alphabet == LATIN_WORDS else (0.45, 0.0)
    arrays = learn_rewrites(dict.fromkeys(sorted(paired_words(words, shared_letters(least))), 1.0), 1.0)
    contexts, firsts, options, trigrams = (arrays[name] for name in REWRITE_ARRAYS)
    rewrites = Rewrites(contexts, firsts, options, trigrams, *_TYPOS[alphabet])
    pairs = paired_words(words, better_than_chance(rewrites, margin))
    return Counter({pair: n for pair, n in pairs.items() if pair[0] != pair[1] or alphabet != LATIN_WORDS})


def _compile(corpus: Corpus, pairs: Mapping[str, Counter[Pair]], weights: Mapping[str, list[float]]) -> bytes:
    latin = dict.fromkeys(sorted(corpus.homophones), _FROM_KATAKANA) | dict.fromkeys(
        sorted(pairs[LATIN_WORDS]), 1.0
    )
    directions: dict[tuple[str, str], Pairs] = {(LATIN_WORDS, LATIN_WORDS): _turned(latin) | latin}
    borrowed = directions[LATIN_WORDS, LATIN_WORDS]
    for alphabet in (CYRILLIC, HANGUL):
        own = dict.fromkeys(sorted(pairs[alphabet]), 1.0)
        both = {pair: _BORROWED * weight for pair, weight in borrowed.items()} | own
        directions[alphabet, LATIN_WORDS], directions[LATIN_WORDS, alphabet], borrowed = (
            both,
            _turned(both),
            own,
        )
    sections: dict[str, Any] = {
        f"{source} to {target}: {name}": array
        for (source, target), examples in directions.items()
        for name, array in learn_rewrites(examples, 1.0 if source == target else 0.2).items()
    }
    counts = corpus.counts + corpus.ordinary + corpus.japanese
    words = marisa_trie.Trie(sorted(word for word, count in counts.items() if count > 1))
    steps = [round(math.log(counts[words.restore_key(index)]) * COUNT_STEPS) for index in range(len(words))]
    # Only common words: the rewrites do well enough on rare ones, and the table holds no list's names.
    attested = {
        attested_key(LATIN_WORDS, *pair)
        for pair in (*latin, *english_pairs(corpus.ordinary))
        if all(word in words for word in pair)
    }
    attested |= {
        attested_key(own, *pair) for own in (CYRILLIC, HANGUL) for pair, n in pairs[own].items() if n > 1
    }
    japanese = [
        word for word, count in corpus.japanese.items() if count > 1 and count >= corpus.counts[word] / 2
    ]
    nicknames = nickname_odds(corpus.nicknames, corpus.counts)
    sections |= {
        "words": words,
        "counts": np.array(steps, np.uint8),
        "attested": marisa_trie.Trie(sorted(attested)),
        "nicknames": marisa_trie.Trie(sorted(f"{a} {b} {odds:.1f}" for (a, b), odds in nicknames.items())),
        "japanese": marisa_trie.Trie(sorted(japanese)),
    }
    return pack_table(KIND, VERSION, sections, {"weights": weights, "typos": _TYPOS})


def _turned(pairs: Pairs) -> dict[Pair, float]:
    return {(other, one): weight for (one, other), weight in pairs.items()}


def _fit(spellings: Spellings, alphabet: str, pairs: Counter[Pair], corpus: Corpus) -> list[float]:
    held = sorted(filter(_is_held_out, pairs))
    rivals = _commonest(corpus.counts) + (_commonest(corpus.ordinary) if alphabet == LATIN_WORDS else [])
    same = defaultdict(set)
    for one, other in (
        *pairs,
        *(corpus.homophones | english_pairs(corpus.ordinary) if alphabet == LATIN_WORDS else ()),
    ):
        same[one].add(other)
        if alphabet == LATIN_WORDS:
            same[other].add(one)
    strangers: list[str] = []
    if alphabet == LATIN_WORDS:
        chance = random.Random(0)
        typed = [word for word in rivals if len(word) > 3]
        held += [(mistype(word, chance), word) for word in _draw(typed, int(_TYPO_SHARE * len(held)), chance)]
        held += _draw(sorted(filter(_is_held_out, corpus.homophones)), len(held) // 3, chance)
        rivals += _draw(
            sorted(word for word, count in corpus.counts.items() if count == 1), _RARE_RIVALS, chance
        )
        strangers = _draw(rivals, len(held), chance)  # most words are spelled as they were meant
    trie = build_word_trie(sorted({*rivals, *(latin for _, latin in pairs)}), LATIN_ALPHABET)
    search = spellings.transducers[alphabet].to_latin.search
    right = [(word, latin) for word, latin in held if word != latin or alphabet != LATIN_WORDS]
    for word, latin in right:
        same[word].add(latin)
    wrong = [
        (word, rival)
        for word in (*(word for word, _ in right), *strangers)
        for rival, _ in search(word, trie, 24.0, 64, 12)
        # A spelling of a spelling is no stranger: Mohamad, Mohammad, Muhammad.
        if rival != word and rival not in same[word] and same[word].isdisjoint(same[rival])
    ]
    wrong = [
        pair
        for pair in wrong
        if alphabet != LATIN_WORDS or _is_surely_wrong(spellings.evidence(alphabet, *pair))
    ]
    features = np.array([spellings.evidence(alphabet, *pair) for pair in (*right, *wrong)])
    labels = np.repeat([1.0, 0.0], [len(right), len(wrong)])
    is_fixed = np.array(Evidence._fields) == "change"
    prior, pull = (is_fixed * _CHANGE_WEIGHT[alphabet]).tolist(), np.where(is_fixed, 1e6, 0.3)
    return fit_weights(features, labels, np.where(labels, 1, _RIVAL_WEIGHT[alphabet]), prior, pull)


def _is_surely_wrong(evidence: Evidence) -> bool:
    """A rare word so near to another is more often a spelling of it that the data happens not to show."""
    return evidence.common > 0 or evidence.change > _SLIGHT_CHANGE


def _commonest(counts: Counter[str]) -> list[str]:
    return sorted(counts, key=lambda word: (-counts[word], word))[:_RIVALS]


def _draw(items: Iterable[Any], count: int, chance: random.Random) -> list[Any]:
    """Only `random()` is promised to give the same numbers in every Python."""
    return sorted(items, key=lambda _: chance.random())[:count]


def mistype(word: str, chance: random.Random) -> str:
    """`word` with a letter dropped, doubled, swapped, mistyped or added."""
    at = int(chance.random() * (len(word) - 1)) + 1
    head, letter, tail = word[:at], word[at], word[at + 1 :]
    near, stray = (_draw(letters, 1, chance)[0] for letters in (next_keys(letter), LATIN_ALPHABET.letters))
    changes = ("", letter * 2, near, stray, stray + letter)
    typos = [head[:-1] + letter + head[-1] + tail, *(head + change + tail for change in changes)]
    typo: str = _draw(typos, 1, chance)[0]
    return typo
