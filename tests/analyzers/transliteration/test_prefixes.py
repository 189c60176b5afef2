"""The kernel for unfinished words, against plain Python."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kanaseek.analyzers.storage.model import shipped_model
from kanaseek.analyzers.storage.vocabulary import Vocabulary
from kanaseek.analyzers.text.alphabets import KANA_ALPHABET, LATIN_ALPHABET
from kanaseek.analyzers.transliteration.decoder import load_decoder
from tests.analyzers.transliteration.test_kernels import PAIRS
from tests.plain_transliteration import network_cost, network_steps

LEAST_GAIN, MARGIN = -5, 4


@pytest.fixture(scope="module")
def kernel():
    return shipped_model().part(load_decoder, "default").kernel


@pytest.fixture(scope="module")
def graphones(kernel):
    """The number, the gain, and the kana and letters of each."""
    return [(n, gain, kernel.sides(n)) for n, gain in enumerate(kernel.arrays["gains"].tolist()) if n]


def plain_cost(kernel, graphones, typed, word, to_kana):
    """The cheapest of the best alignments that end where typing did: after a graphone, or inside one."""

    def align(ours, theirs):
        if not (ours and theirs):
            return (-math.inf if ours or theirs else 0.0), []
        return kernel.align(*((theirs, ours) if to_kana else (ours, theirs)))

    is_edge = [end == len(word) or word[end] not in "ャュョ" for end in range(len(word) + 1)]
    closed = [align(typed, word[:end]) for end in range(1, len(word) + 1) if is_edge[end]]
    opened = []
    for number, gain, sides in graphones:
        ours, theirs = sides[to_kana], sides[not to_kana]
        for size in (size for size in range(1, len(ours)) if theirs and typed.endswith(ours[:size])):
            for at in (at for at in range(len(word)) if word.startswith(theirs, at)):
                if is_edge[at] and is_edge[at + len(theirs)]:
                    before, path = align(typed[:-size], word[:at])
                    opened.append((before + gain, [*path, number]))
    stops = sorted(closed)[-2:] + sorted(opened)[-2:]
    least = max(LEAST_GAIN, max(stops)[0] - MARGIN)
    name = "from_kana" if to_kana else "from_latin"
    whole = units_of(kernel, word) if to_kana else LATIN_ALPHABET.encode(word)
    starts = kernel.arrays[f"{name}_group_starts"]
    return min(
        network_cost(
            kernel.arrays, name, [*network_steps(kernel.arrays, path, not to_kana, starts, whole)][:-1]
        )
        for gain, path in stops
        if gain > least
    )


def units_of(kernel, kana):
    """シャ is one unit."""
    units = []
    for code in KANA_ALPHABET.encode(kana):
        joined = (
            units and units[-1] <= len(KANA_ALPHABET.letters) and kernel.arrays["unit_of"][units[-1], code]
        )
        units = [*units[:-1], joined] if joined else [*units, code]
    return bytes(units)


@given(PAIRS, st.booleans(), st.integers(2, 12))
def test_a_prefix_costs_what_its_best_alignments_do(kernel, graphones, pair, to_kana, length):
    typed, word = pair[not to_kana][:length], pair[to_kana]
    [(start, end, cost)] = kernel.prefix_links(typed, to_kana, [(word, 7, 0)])
    assert 7 == start < end <= 7 + len(word)
    assert cost == pytest.approx(plain_cost(kernel, graphones, typed, word, to_kana), abs=0.1)


@given(st.lists(PAIRS, min_size=1, max_size=30), st.booleans(), st.integers(1, 12))
def test_the_beam_finds_a_prefix_of_each_word_that_pricing_all_finds_cheap(kernel, pairs, to_kana, length):
    typed, words = pairs[0][not to_kana][:length], sorted({pair[to_kana] for pair in pairs})
    found = kernel.search_prefixes(typed, to_kana, Vocabulary.of(words).tries(to_kana)[0], 40, 10.0)
    for prefix, _, log_count in found:
        assert math.exp(log_count) == pytest.approx(sum(word.startswith(prefix) for word in words), rel=0.01)
    for word in words:
        if any(cost < 2 for _, _, cost in kernel.prefix_links(typed, to_kana, [(word, 0, 0)])):
            assert word.startswith(tuple(prefix for prefix, _, _ in found))


@given(st.text(KANA_ALPHABET.letters, min_size=1, max_size=63), st.text("aeikrst", min_size=1, max_size=63))
def test_long_and_odd_words_stay_in_bounds(kernel, kana, latin):
    for typed, to_kana, word in ((kana, False, latin), (latin, True, kana)):
        for start, end, cost in kernel.prefix_links(typed, to_kana, [(word, 0, 0)]):
            assert 0 == start < end <= len(word) and math.isfinite(cost)
        trie = Vocabulary.of([word]).tries(to_kana)[0]
        assert all(
            word.startswith(found[0]) for found in kernel.search_prefixes(typed, to_kana, trie, 40, 10.0)
        )
