"""The compiled kernels, against plain Python that reads the same arrays."""

import math
from functools import cache
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from kanaseek.analyzers.storage.model import shipped_model
from kanaseek.analyzers.storage.vocabulary import Vocabulary
from kanaseek.analyzers.text.alphabets import KANA_ALPHABET, LATIN_ALPHABET
from kanaseek.analyzers.transliteration._decoder import EVIDENCE
from kanaseek.analyzers.transliteration.decoder import NARROW, load_decoder
from tests.plain_transliteration import automaton_cost, network_cost, network_steps

SYLLABLES = [
    ("ka", "カ"),
    ("ri", "リ"),
    ("to", "ト"),
    ("sha", "シャ"),
    ("ber", "ベル"),
    ("mann", "マン"),
    ("", "ー"),
]
PAIRS = st.lists(st.sampled_from(SYLLABLES), max_size=4).map(
    lambda parts: ("mi" + "".join(part[0] for part in parts), "ミ" + "".join(part[1] for part in parts))
)
KANA = st.text(KANA_ALPHABET.letters, min_size=1, max_size=6)
LATIN = st.text(LATIN_ALPHABET.letters, min_size=1, max_size=8)


@pytest.fixture(scope="module")
def decoder():
    return shipped_model().part(load_decoder, "default")


@pytest.fixture(scope="module")
def gains(decoder):
    return {
        decoder.kernel.sides(n): gain for n, gain in enumerate(decoder.kernel.arrays["gains"].tolist()) if n
    }


@given(st.tuples(LATIN, KANA) | PAIRS)
def test_alignment_is_the_best_of_all(decoder, gains, pair):
    latin, kana = pair
    units = []
    for code, character in zip(KANA_ALPHABET.encode(kana), kana, strict=True):
        if (
            units
            and len(units[-1]) == 1
            and decoder.kernel.arrays["unit_of"][KANA_ALPHABET.encode(units[-1])[0], code]
        ):
            units[-1] += character
        else:
            units.append(character)

    @cache
    def best(i, j):
        steps = [
            (n, m) for n in (0, 1) for m in range(5) if i + n <= len(units) and j + m <= len(latin) and n + m
        ]
        sides = {(n, m): ("".join(units[i : i + n]), latin[j : j + m]) for n, m in steps}
        return max((gains.get(sides[n, m], -1e9) + best(i + n, j + m) for n, m in steps), default=0.0)

    gain, path = decoder.kernel.align(kana, latin)
    assert gain == pytest.approx(best(0, 0), abs=1e-3)
    assert ["".join(side) for side in zip(*map(decoder.kernel.sides, path), strict=True)] == [kana, latin]


@given(st.tuples(LATIN, KANA) | PAIRS)
def test_evidence_and_odds(decoder, pair):
    latin, kana = pair
    arrays, path = decoder.kernel.arrays, decoder.kernel.align(kana, latin)[1]
    evidence = dict(zip(EVIDENCE, decoder.kernel.evidence(kana, latin), strict=True))
    expected = {
        "joint cost": automaton_cost(arrays, "joint", "by_kana", path),
        "latin cost": automaton_cost(arrays, "latin", "arcs", LATIN_ALPHABET.encode(latin)),
        "kana cost": automaton_cost(arrays, "kana", "arcs", KANA_ALPHABET.encode(kana)),
    }
    for name in ("from_latin", "from_kana"):
        steps = network_steps(arrays, path, name == "from_latin", arrays[f"{name}_group_starts"])
        expected[f"cost {name.replace('_', ' ')}"] = network_cost(arrays, name, steps)
    assert {name: evidence[name] for name in expected} == pytest.approx(expected, abs=0.1)

    total = sum(decoder.table.meta["weights"][name] * value for name, value in evidence.items())
    eased = total if total < 5 else 8.5 - 12.25 / (total - 1.5)
    assert decoder.kernel.odds(kana, latin) <= max(eased, -16) + 0.01
    if min(arrays["gains"][path]) > 0 and total < 19:
        assert decoder.kernel.odds(kana, latin) == pytest.approx(max(eased, -16), abs=0.01)


@given(st.lists(PAIRS, min_size=1, max_size=30), st.booleans())
def test_the_beam_finds_what_scoring_every_word_finds(decoder, pairs, to_kana):
    source, words = pairs[0][not to_kana], sorted({pair[to_kana] for pair in pairs})
    odds = {word: decoder.kernel.odds(*((word, source) if to_kana else (source, word))) for word in words}
    found = {
        word: score
        for _, _, word, score, _ in decoder.in_vocabulary(source, to_kana, Vocabulary.of(words), 30)
    }
    assert found.items() <= odds.items()
    assert {word for word in words if odds[word] > 3} <= found.keys()


@pytest.fixture(scope="module")
def crowd():
    """Thousands of words that differ by a syllable, so that a beam is always full."""
    syllables = [*SYLLABLES[:-1], ("na", "ナ"), ("do", "ド"), ("ki", "キ"), ("ste", "ステ"), ("lu", "ル")]
    return [tuple(map("".join, zip(*parts, strict=True))) for parts in product(syllables, repeat=4)]


@pytest.mark.parametrize("to_kana", [False, True])
def test_a_narrow_beam_keeps_the_word_that_scoring_every_word_puts_first(decoder, crowd, to_kana):
    words = [pair[to_kana] for pair in crowd]
    vocabulary = Vocabulary.of(words)
    for pair in crowd[::1201]:
        source = pair[not to_kana]
        odds = {word: decoder.kernel.odds(*((word, source) if to_kana else (source, word))) for word in words}
        found = decoder.in_vocabulary(source, to_kana, vocabulary, 8, NARROW)
        assert max(odds, key=odds.get) in [word for _, _, word, _, _ in found]


def test_unseparated_kana_is_split_into_the_words_of_the_vocabulary(decoder):
    vocabulary = Vocabulary.of(["clara", "schumann", "claire", "man", "shoe", "robert"])
    parts = {
        word: (start, end)
        for start, end, word, _, _ in decoder.parts("クララシューマン", False, vocabulary, 9, 0)
    }
    assert (parts["clara"], parts["schumann"]) == ((0, 3), (3, 8))
    assert "robert" not in parts


@given(st.text(KANA_ALPHABET.letters, min_size=1, max_size=63), st.text("aeikrst", min_size=1, max_size=63))
def test_long_and_odd_words_stay_in_bounds(decoder, kana, latin):
    for a, b, c, d, odds in decoder.kernel.links([(kana, 0, 0)], [(latin, 0, 0)], True):
        assert 0 <= a < b <= len(kana) and (c, d) == (0, len(latin)) and math.isfinite(odds)
    chances = [chance for _, chance in decoder.in_the_open(kana, False, 3)]
    assert np.sum(chances) <= 1 + 1e-9 and chances == sorted(chances, reverse=True)


@pytest.mark.parametrize("pair", [("カ" * 64, "ka"), ("ka", "ka"), ("カ", "K"), ("カ", "k a")])
def test_unfolded_input_is_refused(decoder, pair):
    with pytest.raises(ValueError, match="word"):
        decoder.kernel.odds(*pair)
