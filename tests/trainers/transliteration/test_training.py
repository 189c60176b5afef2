import math
from collections import defaultdict
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from kanaseek.analyzers.transliteration._decoder import Graphones
from kanaseek.analyzers.transliteration.decoder import JOINT_WEIGHTS
from kanaseek.trainers.transliteration._alignment import expect
from kanaseek.trainers.transliteration._context import SHAPE, descend
from kanaseek.trainers.transliteration.context import _assign_rows
from kanaseek.trainers.transliteration.logistic import fit_weights
from kanaseek.trainers.transliteration.ngrams import estimate
from kanaseek.trainers.transliteration.romanizations import made_pairs
from kanaseek.trainers.transliteration.table import (
    decoder_of,
    train_arrays,
    train_joint,
    train_transliteration,
)
from kanaseek.trainers.transliteration.word_pairs import cut
from tests.plain_transliteration import network_steps

SYLLABLES = {"ka": "カ", "mi": "ミ", "to": "ト", "sha": "シャ", "ru": "ル"}
PAIRS = [
    ("".join(parts), "".join(SYLLABLES[part] for part in parts))
    for count in (1, 2, 3)
    for parts in product(SYLLABLES, repeat=count)
]


@pytest.fixture(scope="module")
def decoder():
    return decoder_of(train_arrays(PAIRS, []), JOINT_WEIGHTS)


def test_five_rules_are_learned_and_spell_a_longer_word(decoder):
    assert decoder.pieces("シャミルカ", "shamiruka") == [
        ("シャ", "sha"),
        ("ミ", "mi"),
        ("ル", "ru"),
        ("カ", "ka"),
    ]
    assert decoder.in_the_open("シャミルカ", False, 1)[0][0] == "shamiruka"
    assert decoder.in_the_open("shamiruka", True, 1)[0][0] == "シャミルカ"


def test_training_repeats_byte_for_byte():
    assert train_transliteration(PAIRS[:40]) == train_transliteration(PAIRS[:40])


def test_names_are_cut_into_words_and_translations_dropped(decoder):
    graphones = Graphones(decoder.kernel.arrays)
    assert cut(("kami", "toru"), ("カミトル",), graphones) == [("kami", "カミ"), ("toru", "トル")]
    assert cut(("toru", "kamisha"), ("カミシャ",), graphones) == [("kamisha", "カミシャ")]
    assert cut(("paper",), ("カミ",), graphones) == []


@given(st.lists(st.integers(1, 2), min_size=1, max_size=3), st.integers(1, 5), st.integers(0, 99))
def test_expected_counts_equal_a_sum_over_all_alignments(units, letters, seed):
    random = np.random.RandomState(seed)
    chunks, chance = random.randint(1, 6, (letters, 5)).astype(np.int32), random.rand(6, 3).astype(np.float32)

    def paths(i, j):
        if (i, j) == (len(units), letters):
            yield []
        if j < letters:
            yield from ([(chunks[j, 1], 0), *rest] for rest in paths(i, j + 1))
        for n in range(min(4, letters - j) + 1) if i < len(units) else ():
            yield from ([(chunks[j, n] if n else 0, units[i]), *rest] for rest in paths(i + 1, j + n))

    expected, total = np.zeros((6, 3)), 0.25
    for path in paths(0, 0):
        total += (weight := math.prod(float(chance[step]) for step in path))
        for step in path:
            expected[step] += weight
    counts = np.zeros((6, 3))
    starts = np.array([0, len(units)]), np.array([0, letters])
    expect(np.array(units, np.uint8), starts[0], chunks, starts[1], chance, np.array([0.25]), counts)
    assert counts == pytest.approx(expected / total)


@given(st.lists(st.lists(st.integers(1, 4), min_size=1, max_size=5), min_size=1, max_size=12))
def test_every_state_of_a_pruned_ngram_sums_to_one(words):
    model = estimate(np.array([0, *(symbol for word in words for symbol in [*word, 0])]), 6, (1, 1, 2, 2))
    costs = defaultdict(dict)
    for state, symbol, cost in zip(model.sources, model.symbols, model.costs, strict=True):
        costs[state][symbol] = cost

    def cost(state, symbol):
        if symbol in costs[state]:
            return costs[state][symbol]
        return model.backoff_costs[state] + cost(model.backoffs[state], symbol)

    for state in range(len(model.backoffs)):
        assert sum(math.exp(-cost(state, symbol)) for symbol in range(6)) == pytest.approx(1)


@pytest.mark.parametrize("from_latin", [True, False])
def test_a_step_of_descent_follows_the_plain_gradient(from_latin):
    arrays, _ = train_joint(PAIRS)
    path = Graphones(arrays).align("カシャミ", "kashami")[1]
    starts, row_of = _assign_rows(arrays["graphone_of"], np.full(len(arrays["units"]), 9.0), from_latin)
    random = np.random.RandomState(0)
    embeddings, weights = (
        random.normal(0, 0.1, s).astype(np.float32) for s in (SHAPE, (starts[-1], SHAPE[1]))
    )
    loss, slope, input_slope = 0.0, np.zeros(weights.shape), np.zeros(SHAPE)
    for graphone, bag, inputs, rows in network_steps(arrays, path, from_latin, starts):
        hidden = np.maximum(embeddings[bag].sum(0) / 2 + embeddings[inputs].sum(0), 0)
        chances = np.exp(weights[rows] @ hidden - np.logaddexp.reduce(weights[rows] @ hidden))
        miss = (np.array(rows) == row_of[graphone]) - chances
        loss -= math.log(chances[rows.index(row_of[graphone])])
        slope[rows] += np.outer(miss, hidden)
        np.add.at(input_slope, inputs, miss @ weights[rows] * (hidden > 0))
        np.add.at(input_slope, bag, miss @ weights[rows] * (hidden > 0) / 4)

    new_embeddings, new_weights, rate = embeddings.copy(), weights.copy(), 1e-4
    text, spans = np.array([*path, 0], np.uint16), np.array([[0, len(path) + 1, 0]])
    learned = new_embeddings, new_weights, np.zeros(len(weights), np.float32)
    found = descend(arrays, from_latin, starts, row_of, text, np.zeros(8, np.uint8), spans, *learned, rate, 0)
    assert found == pytest.approx(loss, rel=0.01)
    assert np.abs((new_weights - weights) / rate - slope).max() < 0.02
    assert np.abs((new_embeddings - embeddings) / rate - input_slope).max() < 0.02


def test_fitted_odds_are_the_observed_odds():
    features, labels = np.array([[1, 0], [1, 0], [1, 1], [1, 1.0]]), np.array([1, 0, 1, 0.0])
    weights = fit_weights(features, labels, np.array([1, 3, 4, 1.0]), [0, 0], 1e-6)
    assert weights == pytest.approx([math.log(1 / 3), math.log(12)], abs=1e-3)


def test_chinese_and_korean_syllables():
    assert {("zhang", "ジャン"), ("xiao", "シャオ"), ("hyun", "ヒョン")} <= set(made_pairs())
