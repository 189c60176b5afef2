"""The parts of the spellings and characters trainers, on examples whose answers are plain."""

from collections import Counter

import pytest

from kanaseek.trainers.spellings.nicknames import nickname_odds, read_nicknames
from kanaseek.trainers.spellings.rewrites import align
from kanaseek.trainers.spellings.syllables import read_rows, spell_syllable
from kanaseek.trainers.spellings.word_pairs import (
    english_pairs,
    paired_words,
    shared_letters,
    sharing_katakana,
)


def test_each_letter_gets_its_part_of_the_other_word():
    assert align([("anna", "ana"), ("sultz", "shultz")])["sultz", "shultz"] == ["sh", "u", "l", "t", "z"]


def test_words_pair_in_any_order_and_two_with_one():
    names = [(["abdul", "rahman", "kanso"], ["qanso", "yahya", "abdurrahman"])]
    assert set(paired_words(names, shared_letters(0.65))) == {
        ("abdulrahman", "abdurrahman"),
        ("kanso", "qanso"),
    }


def test_katakana_joins_spellings_but_not_the_sounds_that_it_merges():
    words = [("carl", "カール"), ("karl", "カール"), ("wright", "ライト"), ("light", "ライト")]
    assert sharing_katakana(words) == {("carl", "karl")}


def test_english_pairs_need_both_words():
    counts = Counter(centre=9, center=9, acre=9, service=9, services=2, four=9, metre=9)
    assert english_pairs(counts) == {("centre", "center"), ("service", "services")}


def test_a_nickname_of_many_names_says_less_of_each():
    counts = Counter(william=50, albert=50, alfred=50)
    odds = nickname_odds([("william", "bill"), ("albert", "al"), ("alfred", "al")], counts)
    assert odds["bill", "william"] == odds["william", "bill"] > odds["al", "albert"] > 0


def test_implausible_nicknames_are_left_out():
    pairs = read_nicknames()
    assert ("robert", "bob") in pairs
    assert ("robert", "bill") not in pairs


@pytest.mark.parametrize(
    ("syllable", "standard", "others"),
    [
        ("xiao", ["xiao", "シャオ"], ["hsiao"]),
        ("jun", ["jun", "ジュン"], ["chun", "チュン"]),
        ("영", ["yeong", "ヨン", "영"], ["young", "yong"]),
        ("박", ["bak", "パク"], ["pak", "バク"]),
    ],
)
def test_syllables(syllable, standard, others):
    costs = spell_syllable(syllable)
    assert [costs[spelling] for spelling in standard] == [0] * len(standard)
    assert all(costs[spelling] > 0 for spelling in others)


def test_no_rule_is_given_twice():
    keys = [tuple(row[:3]) for row in read_rows("syllables.tsv")]
    assert len(keys) == len(set(keys))
