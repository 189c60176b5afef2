import math

import pytest

from kanaseek.analyzers.matching.evidence import DROPPED
from kanaseek.analyzers.matching.weights import SHARED
from kanaseek.trainers.score.weights import Example, feature_of, features, fit_score


def examples(context, values, right, wrong):
    return [
        Example(context, {"bias": 1, **values}, label, count)
        for label, count in ((True, right), (False, wrong))
    ]


def test_each_context_gets_the_odds_that_its_examples_show():
    fitted = fit_score(examples("people", {}, 900, 100) + examples("places", {}, 100, 900))
    assert fitted["people"]["bias"] == pytest.approx(math.log(9), abs=0.1)
    assert fitted["places"]["bias"] == pytest.approx(-math.log(9), abs=0.1)


def test_a_weight_keeps_its_sign_whatever_the_examples_say():
    fitted = fit_score(examples("people", {}, 100, 900) + examples("people", {"kinds opposed": 1}, 900, 100))
    assert fitted["people"]["kinds opposed"] == feature_of("kinds opposed").most < 0


def test_a_word_that_right_pairs_drop_costs_less_than_one_that_they_keep():
    often, never = f"{DROPPED}works", f"{DROPPED}bank"
    shared = fit_score(examples("firms", {often: 1}, 80, 20) + examples("firms", {never: 1}, 5, 95))[SHARED]
    assert shared[often] > 0 > shared[never]


def test_each_prior_is_within_its_bounds():
    assert [
        feature.pattern for feature in features() if not feature.least <= feature.prior <= feature.most
    ] == []
