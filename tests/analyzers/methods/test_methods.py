"""The published methods as shipped, and their kernels beside plain twins."""

import math
from functools import cache
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import kanaseek
from kanaseek.analyzers.errors import InputError
from kanaseek.analyzers.matching.routes import EXACT_ODDS, FLOOR_ODDS
from kanaseek.analyzers.methods.origins import load_origins
from kanaseek.analyzers.methods.registry import METHODS, load_method
from kanaseek.analyzers.methods.replacements import cheapest_words, pack_options
from kanaseek.analyzers.methods.rewrites import PIECES, Rewrites, piece_number
from kanaseek.analyzers.methods.scored import OddsMap
from kanaseek.analyzers.storage.model import shipped_model
from kanaseek.analyzers.storage.vocabulary import Segment, Vocabulary
from kanaseek.analyzers.text.alphabets import KANA_ALPHABET, LATIN_ALPHABET
from kanaseek.analyzers.text.hepburn import from_romaji, romanize

NAMES = {"martin": "マーティン", "schneider": "シュナイダー", "rossini": "ロッシーニ", "ivanov": "イワノフ"}
VOCABULARY = Vocabulary.of([*NAMES, *NAMES.values(), "marvin", "rossi", "ロッシ", "a" * 63, "ア" * 63])
pieces = st.text("ab", max_size=2)


@pytest.mark.parametrize(
    ("kana", "romaji"),
    [("スパゲッティー", "supagettii"), ("ウィーン", "wiin"), ("マッチョ", "matcho"), ("ジェニャ", "jenya")],
)
def test_hepburn_goes_both_ways(kana, romaji):
    assert romanize(kana) == romaji
    assert from_romaji(romaji) == kana


@given(st.lists(st.text(KANA_ALPHABET.letters) | st.text("ッーャアンチ"), min_size=1))
def test_any_katakana_becomes_letters_whatever_stands_beside_it(words):
    assert romanize(" ".join(words)).split(" ") == [romanize(word) for word in words]
    assert set(romanize("".join(words))) <= set(LATIN_ALPHABET.letters)


@given(
    st.dictionaries(
        st.tuples(st.integers(0, 2), pieces, pieces).filter(lambda rewrite: any(rewrite[1:])),
        st.tuples(st.integers(0, 99), st.integers(0, 99)),
    ),
    st.text("ab", min_size=1, max_size=6),
    st.text("ab", max_size=6),
)
def test_rewriting_takes_the_cheapest_partition(table, source, target):
    @cache
    def plain(i, j, column):
        costs = [0] if (i, j) == (len(source), len(target)) else []
        for a in range(min(2, len(source) - i) + 1):
            for b in range(a == 0, min(2, len(target) - j) + 1):
                rewrite = (
                    0 if i == 0 else 2 if i + a == len(source) else 1,
                    source[i : i + a],
                    target[j : j + b],
                )
                if rewrite in table or max(a, b) == 1:
                    costs.append(table.get(rewrite, (100, 100))[column] + plain(i + a, j + b, column))
        return min(costs)

    keys = np.array(
        [(p * PIECES + piece_number(a)) * PIECES + piece_number(b) for p, a, b in table], np.uint32
    )
    costs = np.array([(100, 100), *table.values()], np.uint8)
    assert Rewrites(keys, costs).steps([source], [target]).tolist() == [[plain(0, 0, 0), plain(0, 0, 1)]]
    assert Rewrites(keys, costs[:, :1].copy()).steps([source], [target]).tolist() == [[plain(0, 0, 0)]]
    cost, ends = Rewrites(keys, costs).partition(source, target, 1)
    used = [
        (0 if i == 0 else 2 if next_i == len(source) else 1, source[i:next_i], target[j:next_j])
        for (i, j), (next_i, next_j) in pairwise([(0, 0), *ends])
    ]
    assert cost == plain(0, 0, 1) == sum(table.get(rewrite, (100, 100))[1] for rewrite in used)
    assert ends[-1] == (len(source), len(target))


@given(
    st.dictionaries(
        st.sampled_from([(0, 0), (0, 1), (0, 2), (1, 1), (1, 2), (2, 2)]),
        st.dictionaries(pieces, st.integers(0, 9), max_size=3),
    ),
    st.none() | st.lists(st.text("ab", min_size=1, max_size=4)),
)
def test_the_beam_finds_every_word_of_a_small_lattice_in_order(options, words):
    reached = [{"": 0}, {}, {}]
    for (start, end), replacements in sorted(options.items()):
        for text, cost in list(reached[start].items()):
            for more, extra in replacements.items():
                reached[end][text + more] = min(reached[end].get(text + more, 99), cost + extra)
    expected = {text: cost for text, cost in reached[2].items() if text and (words is None or text in words)}
    spans = [(*span, pack_options(found.items(), LATIN_ALPHABET)) for span, found in options.items()]
    tries = None if words is None else [Segment.build(words).latin]
    found = cheapest_words(spans, [range(64)] * 3, tries, LATIN_ALPHABET, 1_000)
    assert sorted(found) == sorted(expected)
    assert [expected[word] for word in found] == sorted(expected.values())


def test_a_full_beam_keeps_the_cheapest():
    options = pack_options(
        [(letter, n / 4) for n, letter in enumerate(LATIN_ALPHABET.letters)], LATIN_ALPHABET
    )
    found = cheapest_words([(n, n + 1, options) for n in range(4)], [range(64)] * 5, None, LATIN_ALPHABET, 5)
    assert (found[0], sorted(found[1:])) == ("aaaa", ["aaab", "aaba", "abaa", "baaa"])


def test_odds_rise_with_the_score_and_stay_below_an_exact_match():
    odds = [OddsMap(1, 1, 0).odds(score, 30) for score in range(-60, 1)]
    assert odds == sorted(set(odds))
    assert odds[-1] < EXACT_ODDS


@pytest.mark.parametrize("name", METHODS)
def test_shipped_methods_find_names_both_ways(name):
    method = load_method(shipped_model(), name)
    for latin, kana in NAMES.items():
        assert method.to_latin(kana, VOCABULARY, 2)[0][0] == latin
        assert method.to_kana(latin, VOCABULARY, 2)[0][0] == kana
    assert method.odds("ロッシーニ", "rossini") > 0 > FLOOR_ODDS > method.odds("ロッシーニ", "schneider")


@pytest.mark.parametrize("name", METHODS)
@given(
    kana=st.text(KANA_ALPHABET.letters, max_size=8)
    | st.sampled_from(["ー", "ッ", "チャ" * 31, "ア" * 64, "a\0"]),
    latin=st.text("aeiknrstxz", max_size=8) | st.sampled_from(["x" * 63, "a" * 64, "é", "a b", "a\n"]),
    vocabulary=st.sampled_from([None, VOCABULARY, Vocabulary.of([]), Vocabulary([])]),
)
def test_any_word_gets_ordered_answers_that_agree_with_odds(name, kana, latin, vocabulary):
    method = load_method(shipped_model(), name)
    spellings, readings = method.to_latin(kana, vocabulary, 3), method.to_kana(latin, vocabulary, 3)
    assert [odds for _, odds in spellings] == pytest.approx(
        [method.odds(kana, word) for word, _ in spellings]
    )
    assert [odds for _, odds in readings] == pytest.approx([method.odds(word, latin) for word, _ in readings])
    for pair in [(kana, latin), *((kana, word) for word, _ in spellings)]:
        pieces = method.pieces(*pair)
        assert tuple(map("".join, zip(*pieces, strict=True))) == pair
        assert len(pieces) == 1 or all(map(all, pieces))
    for found in (spellings, readings):
        assert found == sorted(found, key=lambda item: -item[1])[:3]
        assert all(math.isfinite(odds) and (vocabulary is None or word in vocabulary) for word, odds in found)


@pytest.mark.parametrize(
    ("name", "origin"),
    [
        ("zhang xiaoming", "Chinese"),
        ("ivan petrovsky", "Slavic"),
        ("giovanni rossetti", "Italian"),
        ("jean piaget", "French"),
        ("piaget", "French"),
        ("seo ji hoon", "Korean"),
    ],
)
def test_the_shipped_classifier_guesses_an_origin(name, origin):
    assert next(iter(shipped_model().part(load_origins).probabilities(*name.split()))) == origin


@pytest.mark.parametrize("name", METHODS)
def test_an_explanation_has_the_pieces_of_its_method(name):
    def shown(a, b, method):
        return [
            tuple(piece)
            for piece in kanaseek.match(a, b, method=method, explain=True).explanation["links"][0]["pieces"]
        ]

    own = load_method(shipped_model(), name).pieces("シュナイダー", "schneider")
    assert shown("シュナイダー", "schneider", name) == own != shown("シュナイダー", "schneider", "default")
    assert shown("schneider", "シュナイダー", name) == [piece[::-1] for piece in own]


def test_an_unknown_method_is_refused():
    with pytest.raises(InputError, match="choose one of rules, ab, hard, soft, latent"):
        load_method(shipped_model(), "best")
