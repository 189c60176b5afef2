"""AB, HARD, SOFT and LATENT, trained on two invented languages that read `ch` and `j` differently."""

import itertools
import math
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from kanaseek.analyzers.errors import InputError, LimitError
from kanaseek.analyzers.methods.origins import load_origins
from kanaseek.analyzers.methods.registry import load_method
from kanaseek.analyzers.methods.rewrites import PIECES, piece_text
from kanaseek.analyzers.storage.model import Model
from kanaseek.analyzers.storage.vocabulary import Vocabulary
from kanaseek.analyzers.text.alphabets import LATIN_ALPHABET
from kanaseek.trainers.methods._edits import count_rewrites
from kanaseek.trainers.methods.alpha_beta import RewriteCounts, train_ab
from kanaseek.trainers.methods.class_models import train_classes, train_origins
from kanaseek.trainers.methods.latent import train_latent
from kanaseek.trainers.methods.letters import LetterCounts
from kanaseek.trainers.sources.origins import english_loanwords, japanese_names, labelled_pairs
from kanaseek.trainers.sources.personal_names import names_by_origin

SHARED = {"ma": "マ", "ri": "リ", "to": "ト", "ne": "ネ"}
LANGUAGES = {
    "north": (SHARED | {"cha": "チャ", "jo": "ジョ", "wi": "ウィ"}, ("son", "ソン")),
    "south": (SHARED | {"cha": "シャ", "jo": "ホ", "wi": "ヴィ"}, ("ez", "エス")),
}
TRIPLES = [
    ("".join(chain) + ending[0], "".join(map(syllables.get, chain)) + ending[1], origin)
    for origin, (syllables, ending) in LANGUAGES.items()
    for chain in itertools.product(syllables, repeat=3)
]
PAIRS = [triple[:2] for triple in TRIPLES]


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    folder = tmp_path_factory.mktemp("model")
    (folder / "ab.ksk").write_bytes(train_ab(PAIRS))
    (folder / "classes.ksk").write_bytes(train_classes(TRIPLES))
    (folder / "latent.ksk").write_bytes(train_latent(PAIRS, 2))
    (folder / "origins.ksk").write_bytes(train_origins((latin, origin) for latin, _, origin in TRIPLES))
    return Model(folder)


def rewrite_of(key):
    return key // PIECES**2, piece_text(key // PIECES % PIECES), piece_text(key % PIECES)


def kernel_counts(source, target):
    keys, counts = np.empty(2_000, np.uint32), np.empty(2_000, np.float32)
    size = count_rewrites(LATIN_ALPHABET.encode(source), LATIN_ALPHABET.encode(target), keys, counts)
    found = Counter()
    for key, count in zip(keys[:size].tolist(), counts[:size].tolist(), strict=True):
        found[rewrite_of(key)] += count
    return dict(found)


def edit_sequences(source, target):
    if not source and not target:
        yield []
    for a, b in ((1, 1), (1, 0), (0, 1)):
        if a <= len(source) and b <= len(target):
            yield from ([(source[:a], target[:b]), *rest] for rest in edit_sequences(source[a:], target[b:]))


def plain_counts(source, target):
    sequences = [(sum(a != b for a, b in edits), edits) for edits in edit_sequences(source, target)]
    least = min(cost for cost, _ in sequences)
    shortest = [edits for cost, edits in sequences if cost == least]
    found = Counter()
    for edits in shortest:
        for first, last in itertools.combinations(range(len(edits) + 1), 2):
            alpha, beta = map("".join, zip(*edits[first:last], strict=True))
            start = sum(len(a) for a, _ in edits[:first])
            if max(len(alpha), len(beta)) <= 2 and (last == first + 1 or alpha != beta):
                position = 0 if start == 0 else 2 if start + len(alpha) == len(source) else 1
                found[position, alpha, beta] += 1 / len(shortest)
    return dict(found)


@given(st.text("abc", min_size=1, max_size=4), st.text("abc", max_size=5))
def test_counts_are_averaged_over_all_shortest_edit_sequences(source, target):
    assert kernel_counts(source, target) == pytest.approx(plain_counts(source, target))


def test_flex_gives_the_rewrites_of_the_papers_example():
    rewrites = {(alpha, beta) for _, alpha, beta in kernel_counts("flex", "furekkusu")}
    assert rewrites >= {("f", "f"), ("", "u"), ("l", "r"), ("f", "fu"), ("l", "ur"), ("le", "re")}


def test_a_rewrite_is_conditioned_on_its_position():
    counts = RewriteCounts([("tat", "タト")] * 98)  # tato: only the last t gains a vowel
    chances = dict(zip(map(rewrite_of, counts.keys.tolist()), counts.pooled, strict=True))
    assert chances[2, "t", "to"] == chances[0, "t", "t"] == pytest.approx(0.98)
    assert (0, "t", "to") not in chances


@pytest.mark.parametrize("name", ["ab", "hard", "soft", "latent"])
def test_each_method_finds_an_unseen_word_both_ways(model, name):
    method, kana = load_method(model, name), "マリトネソン"  # ma-ri-to-ne-son, longer than any in training
    vocabulary = Vocabulary.of([word for pair in PAIRS for word in pair] + ["maritoneson", kana])
    odds = pytest.approx(method.odds(kana, "maritoneson"))
    assert method.to_latin(kana, vocabulary, 3)[0] == ("maritoneson", odds)
    assert method.to_kana("maritoneson", vocabulary, 3)[0] == (kana, odds)
    assert "maritoneson" in dict(method.to_latin(kana, None, 5))
    assert kana in dict(method.to_kana("maritoneson", None, 5))
    assert method.odds(kana, "maritoneson") > 0 > -7 > method.odds(kana, "chajowiez")


@pytest.mark.parametrize("name", ["hard", "soft", "latent"])
def test_the_origin_decides_how_jo_is_read(model, name):
    method = load_method(model, name)
    jo, ho = method.scores(["ジョマリソン", "ホマリソン"], ["jomarison"] * 2)
    assert jo > ho + 1
    jo, ho = method.scores(["ジョマリエス", "ホマリエス"], ["jomariez"] * 2)
    assert ho > jo + 1


def test_em_tells_the_languages_apart_without_labels(model):
    method = load_method(model, "latent")
    north, south = (
        method.classes("チャジョウィソン", "chajowison"),
        method.classes("シャホヴィエス", "chajowiez"),
    )
    assert sum(north) == pytest.approx(1)
    assert np.argmax(north) != np.argmax(south)


def test_the_papers_m_step_is_the_weighted_mean_of_each_pairs_shares():
    pairs, weights = [("tat", "タト"), ("flex", "フレックス")], [0.25, 1.0]
    expected = Counter()
    for (source, target), weight in zip([("tat", "tato"), ("flex", "furekkusu")], weights, strict=True):
        found = kernel_counts(source, target)
        for rewrite, count in found.items():
            expected[rewrite] += weight * count / sum(found.values()) / sum(weights)
    counts = RewriteCounts(pairs * 50)  # enough that no rewrite is dropped as rare
    chances = counts.joint_probabilities(np.array(weights * 50))
    assert dict(zip(map(rewrite_of, counts.keys.tolist()), chances, strict=True)) == pytest.approx(expected)


def test_the_published_model_scores_by_equation_8(tmp_path):
    options = {"iterations": 2, "calibrate": False, "spellings": False}
    data = train_latent(PAIRS, 2, m_step=RewriteCounts.joint_probabilities, **options)
    assert data != train_latent(PAIRS, 2, **options)
    (tmp_path / "latent.ksk").write_bytes(data)
    method = load_method(Model(tmp_path), "latent")
    chances = np.exp(method.by_class(["marison"], ["marison"])[0])
    expected = math.log(np.dot(method.classes("", ""), chances**2)) / 2
    assert method.scores(["マリソン"], ["marison"]) == pytest.approx([expected], abs=1e-4)


def test_a_longer_list_does_not_make_its_origin_likelier(tmp_path):
    (tmp_path / "origins.ksk").write_bytes(train_origins([("ab", "long"), ("ba", "long"), ("cd", "short")]))
    assert Model(tmp_path).part(load_origins).probabilities() == pytest.approx({"long": 0.5, "short": 0.5})


def test_personal_names_are_single_words_that_keep_their_accents():
    names = names_by_origin()
    assert "müller" in names["German"] and "müller" not in names["Italian"]
    assert "smirnov" in names["Slavic"]  # listed in Cyrillic
    assert all(name.isalpha() and name.islower() for listed in names.values() for name in listed)


def test_the_words_of_a_name_add_up_to_one_origin(model):
    origins = model.part(load_origins)
    assert origins.probabilities() == pytest.approx({"north": 0.5, "south": 0.5})
    assert next(iter(origins.probabilities("toez"))) == "south"
    assert origins.probabilities("toson", "mason")["north"] > origins.probabilities("toson")["north"] > 0.5
    assert origins.probabilities("toson", "007", "") == origins.probabilities("toson")


def test_witten_bell_gives_distributions():
    chances = LetterCounts(["ab", "ab", "b"]).witten_bell().reshape(27, 27, 27)
    assert chances.sum(axis=2) == pytest.approx(np.ones((27, 27)))
    unigram = (2 + 3 / 27) / (8 + 3)  # a: twice among 8 symbols of 3 kinds
    assert chances[0, 0, 1] == pytest.approx((2 + 2 * (2 + 2 * unigram) / 5) / 5)


def test_a_weight_counts_as_so_many_words_and_bigrams_forget_the_first_letter():
    weighted = LetterCounts(["ab", "b", "cab"]).witten_bell(np.array([2.0, 1.0, 0.0]))
    assert weighted == pytest.approx(LetterCounts(["ab", "ab", "b"]).witten_bell())
    bigrams = LetterCounts(["abc", "bbd"]).witten_bell(order=2).reshape(27, 27, 27)
    assert bigrams[1, 2, 3] == bigrams[2, 2, 3] > bigrams[2, 2, 5]


def test_training_repeats_byte_for_byte():
    assert train_latent(PAIRS, 3, iterations=3) == train_latent(PAIRS[::-1], 3, iterations=3)
    assert train_latent(PAIRS, 3, iterations=3) != train_latent(PAIRS, 3, iterations=3, seed=1)


@pytest.mark.parametrize("pair", [("a", "ア"), ("a", "ー"), ("z" * 63, "チャ" * 31)])
def test_one_odd_pair_is_enough_to_train_on(tmp_path, pair):
    (tmp_path / "latent.ksk").write_bytes(train_latent([pair], iterations=2))
    assert math.isfinite(load_method(Model(tmp_path), "latent").odds(pair[1], pair[0]))


def test_useless_input_is_refused():
    with pytest.raises(InputError, match="no pair of"):
        train_ab([("マリ", "mari")])
    with pytest.raises(InputError, match="no pair has an origin"):
        train_classes([("mari", "マリ", "")])
    with pytest.raises(LimitError, match="33 origins"):
        train_classes([("mari", "マリ", str(number)) for number in range(33)])
    with pytest.raises(InputError, match="K is 0"):
        train_latent(PAIRS, 0)


def test_origins_come_from_the_dictionaries_tags(tmp_path):
    names = [
        "モンタルヴ /(p) Montalve (France)/",
        "サン・ベルド /(p) San Beldo (Mexico)/",
        "ドルナ川 /(p) Dorna (river) (Czech, Slovak)/",  # 川: river
        "ベルモ /(p) Belmo/",
        "ヨルノウタ /(wk) Nightsong (French film)/",
        "山野 [やまの] /(s) Yamano/",
    ]
    words = ["ブルーメ /(n) flower (ger: Blume)/", "ガトー /(n) gâteau (fre:)/", "ランプ /(n) lamp/"]
    for file, lines in (("enamdict", names), ("edict", words)):
        (tmp_path / file).write_text("\n".join(["notice", *lines]), "euc_jp")
    assert labelled_pairs(tmp_path) == [
        ("beldo", "ベルド", "Spanish"),
        ("blume", "ブルーメ", "German"),
        ("dorna", "ドルナ", "Slavic"),
        ("gateau", "ガトー", "French"),
        ("montalve", "モンタルヴ", "French"),
        ("san", "サン", "Spanish"),
    ]
    assert english_loanwords(tmp_path) == [("lamp", "ランプ", "English")]
    assert japanese_names(tmp_path) == [("yamano", "ヤマノ", "Japanese")]
