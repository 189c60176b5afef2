"""The compiled Bloom filter, against a plain set."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from kanaseek.analyzers.dictionary._bloom_filter import BloomFilter, Folding, add_texts

LETTERS, WEAK = {ord("ー"): None, ord("バ"): ord("ブ"), ord("O"): ord("o")}, ("oo", "ou")
TEXT = st.text("バブーリoOuk𠮷", max_size=4)


def folded(text):
    kept = ""
    for letter in text.translate(LETTERS):
        if kept[-1:] + letter not in WEAK:
            kept += letter
    return kept


def both(texts):
    """So many bits for so few texts leave no room for chance."""
    words, folding = np.zeros(4096, dtype="<u8"), Folding(7, LETTERS, WEAK)
    add_texts(words, folding, texts)
    return BloomFilter(words, folding), set(map(folded, texts))


@given(st.lists(TEXT, max_size=8), st.lists(TEXT, min_size=1, max_size=4))
def test_words(texts, words):
    bloom_filter, plain = both(texts)
    assert (words[0] in bloom_filter) == (folded(words[0]) in plain)
    places = range(len(words))
    tried = ["".join(words[first : last + 1]) for first in places for last in places[first:]]
    tried += [words[n] + words[n - 1] for n in places[1:]] + [words[n - 2] + words[n] for n in places[2:]]
    assert bloom_filter.has_words(words, len(words)) == any(folded(text) in plain for text in tried)


@given(st.lists(TEXT, max_size=8), TEXT, TEXT, st.integers(0, 9), st.integers(1, 3))
def test_pieces(texts, head, tail, starts, shortest):
    (bloom_filter, plain), text = both(texts), head + tail
    tried = [
        text[start:end]
        for start in range(len(text))[:starts]
        for end in range(start + shortest, len(text) + 1)
        if text[start] != "k" and text[end : end + 1] != "ー"
    ]
    assert bloom_filter.has_piece(text, starts, shortest, len(text), "k", "ー") == any(
        folded(t) in plain for t in tried
    )


def test_runs_and_pieces_end_at_their_bounds():
    """Without the bounds, a long text would take time by the square of its length."""
    bloom_filter, _ = both(["リリリ"])
    assert [bloom_filter.has_words(["k", "リ", "リ", "リ"], most) for most in (2, 3)] == [False, True]
    assert [bloom_filter.has_piece("kリーリーリ", 2, 1, longest, "", "") for longest in (2, 3)] == [
        False,
        True,
    ]


def test_few_strangers_pass_a_full_bloom_filter():
    words, folding = np.zeros(5_000, dtype="<u8"), Folding(1, {})
    add_texts(words, folding, map(str, range(10_000)))
    bloom_filter = BloomFilter(words, folding)
    assert all(str(number) in bloom_filter for number in range(10_000))
    assert sum(str(number) in bloom_filter for number in range(10_000, 60_000)) < 100


def test_a_bloom_filter_with_no_bits_is_refused():
    with pytest.raises(ValueError, match="at least one"):
        BloomFilter(np.zeros(0, dtype="<u8"), Folding(1, {}))
