"""The fuzzer's seeds and past findings, replayed without atheris."""

import pytest

from fuzz.targets import TARGETS, run, seeds
from fuzz.texts import encode, texts

FOUND = [
    ("search", encode("㍿" * 1_000)),  # a sign that folds to four kanji: it passed the limit on a query
]


@pytest.mark.parametrize("name", TARGETS)
def test_the_seeds_keep_the_rules(name):
    TARGETS[name](seeds(name)[0])  # is not refused, so the rules are reached
    for seed in seeds(name):
        run(TARGETS[name], seed)


@pytest.mark.parametrize(("name", "data"), FOUND)
def test_a_finding_stays_fixed(name, data):
    run(TARGETS[name], data)


def test_bytes_reach_the_limits():
    assert texts(encode("Dvořák", "スミス"), 2) == ["Dvořák", "スミス"]  # Smith
    assert [len(word) for word in texts(seeds("search")[-2], 2)] == [63, 63]
    assert len(texts(seeds("search")[-1], 1)[0].split()) == 64
