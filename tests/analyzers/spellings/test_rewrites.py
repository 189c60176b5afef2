"""The rewrites kernel against a plain reference, on rewrites learned from a few pairs."""

from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kanaseek.analyzers.spellings._rewrites import (
    CONTEXT,
    COST_STEPS,
    LETTER_REFUND,
    LONGEST_WORD,
    Rewrites,
    one_typo_away,
)
from kanaseek.analyzers.storage.word_trie import build_word_trie
from kanaseek.analyzers.text.alphabets import LATIN_ALPHABET
from kanaseek.analyzers.text.names import Name
from kanaseek.trainers.spellings.rewrites import learn_rewrites

STRAY, SWAP, CEILING = 8, 5, 32
PAIRS = [("kaka", "caca"), ("kak", "kack"), ("aks", "ax"), ("xa", "ksa"), ("kas", "kas"), ("saka", "saka")]
ARRAYS = learn_rewrites(dict.fromkeys(PAIRS, 10.0), 1.0)
KERNEL = Rewrites(*ARRAYS.values(), STRAY, SWAP)
words = st.text("acksx", min_size=1, max_size=6)


def options(word, at):
    codes, node = LATIN_ALPHABET.encode(f"\0\0{word}\0\0"), 0
    for offset in CONTEXT:
        if not (child := int(ARRAYS["contexts"][node, codes[at + 2 + offset]])):
            break
        node = child
    for packed in ARRAYS["options"][ARRAYS["firsts"][node] : ARRAYS["firsts"][node + 1]].tolist():
        letters = bytes(packed >> 5 * place & 31 for place in range(packed >> 20 & 7))
        yield LATIN_ALPHABET.decode(letters), (packed >> 23) / COST_STEPS


def plain_cost(source, target, refund=0):
    @cache
    def rest(i, j):
        if i == len(source):
            return 0 if j == len(target) else CEILING
        letter, left = source[i], target[j:]
        ways = [*options(source, i), (left[:1], STRAY)] if left else [*options(source, i)]
        if len(left) > 1 and (left[1] == letter or (left[0] == letter and i == len(source) - 1)):
            ways.append((left[:2], STRAY))
        costs = [
            max(cost + refund * (1 - len(chunk)), 0) + rest(i + 1, j + len(chunk))
            for chunk, cost in ways
            if left.startswith(chunk)
        ]
        if len(left) > 1 and left[1] + left[0] == source[i : i + 2]:
            costs.append(SWAP + rest(i + 2, j + 2))
        return min([*costs, CEILING])

    return rest(0, 0)


def test_a_learned_rewrite_is_cheaper_than_a_stray_letter():
    assert KERNEL.cost("kaka", "caca") < 3 < STRAY <= KERNEL.cost("kaka", "kaxa")


@given(words, words)
def test_the_cost_is_the_cheapest_way(source, target):
    assert KERNEL.cost(source, target) == plain_cost(source, target)


@given(
    st.text("acksx", min_size=3, max_size=4), st.sets(st.text("acksx", min_size=3, max_size=4), max_size=12)
)
def test_a_wide_search_finds_what_a_scan_does(source, vocabulary):
    trie = build_word_trie(sorted(vocabulary), LATIN_ALPHABET)
    found = KERNEL.search(source, trie, 12, 128, 20)
    costs = {word: plain_cost(source, word, LETTER_REFUND) for word in vocabulary}
    assert dict(found) == {word: cost for word, cost in costs.items() if cost <= 12}
    assert [cost for _, cost in found] == sorted(cost for _, cost in found)


@given(st.text("ack", min_size=1, max_size=4), st.sets(st.text("ack", min_size=1, max_size=5), max_size=40))
def test_every_word_one_typo_away_is_found(source, vocabulary):
    cuts = [(source[:at], source[at:]) for at in range(len(source) + 1)]
    typos = {head + new + tail[gone:] for head, tail in cuts for new in ("", *"ack") for gone in (0, 1)}
    typos |= {head + tail[1::-1] + tail[2:] for head, tail in cuts}
    found = one_typo_away(source, build_word_trie(sorted(vocabulary), LATIN_ALPHABET))
    assert set(found) == typos & vocabulary - {source}


def test_near_joins_words_on_one_side_only():
    assert KERNEL.near(Name("ka ka").tokens, Name("xxx caca").tokens, 1, 4) == [
        (0, 4, 3, 7, KERNEL.cost("kaka", "caca"))
    ]
    assert (0, 4, 0, 4) not in [
        near[:4] for near in KERNEL.near(Name("ka ka").tokens, Name("ka ka").tokens, 1, 4)
    ]


@pytest.mark.parametrize("word", ["", "カカ", "k1", "k" * (LONGEST_WORD + 1)])
def test_what_is_no_word_has_no_spellings(word):
    assert KERNEL.cost(word, "kaka") == KERNEL.cost("kaka", word) == CEILING
    assert KERNEL.search(word, build_word_trie(["kaka"], LATIN_ALPHABET), 30, 8, 8) == []
