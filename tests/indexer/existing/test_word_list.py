"""The tables from terms to words to values, and the choice of values, against plain Python."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kanaseek.indexer.engine.plan import Group, Plan
from kanaseek.indexer.existing.postings import ValuesBuilder, WordsBuilder, value_key
from kanaseek.indexer.existing.values import _UNMATCHED_LOSS, END, START, WHOLE, likeliest_values
from kanaseek.indexer.existing.word_list import Shelf, WordList

TERMS = {
    "佐藤": ["sato"],
    "正": ["tadasi", "masa"],
    "亮": ["sato", "tadasi", "to"],
    "矢島": ["yazima"],
    "東": ["to"],
}
ALL_TERMS = sorted({term for terms in TERMS.values() for term in terms})

values = st.lists(st.sampled_from(list(TERMS)), min_size=1, max_size=3).map(tuple)
groups = st.builds(
    lambda start, size, terms: Group("", start, start + size, [(t, w, "") for t, w in terms.items()]),
    st.integers(0, 5),
    st.integers(1, 4),
    st.dictionaries(st.sampled_from([*ALL_TERMS, "absent"]), st.integers(1, 50), min_size=1),
)


def word_list(folder, batches):
    """As if each batch of values came with a sync of its own."""
    known = WordList(Shelf(folder, "0"))
    for batch in batches:
        words, block = WordsBuilder(), ValuesBuilder()
        numbers = {word: words.add(0, word, TERMS[word]) for word in sorted({w for v in batch for w in v})}
        for value in dict.fromkeys(batch):
            edges = [len("".join(value[:n])) for n in range(len(value) + 1)]
            held = [(numbers[word], edges[n], edges[n + 1]) for n, word in enumerate(value)]
            block.add(value_key(0, "".join(value), None), held)
        known = known.extended(words.terms, [known.shelf.put(part.build()) for part in (words, block)])
    return known


def plain_weight(value, plan):
    rates = {}
    for _, start, end, terms, _ in plan.groups:
        earned = [weight for term, weight, _ in terms if any(term in TERMS[word] for word in value)]
        rates[start, end] = rates.get((start, end), 0) + max(earned, default=0) / (end - start)
    total = sum(
        max((r for (start, end), r in rates.items() if start <= at < end), default=0) for at in range(9)
    )
    asked = {term for group in plan.groups for term, _, _ in group.terms}
    unmatched = sum(len(word) for word in value if asked.isdisjoint(TERMS[word]))
    return total * (1 - _UNMATCHED_LOSS * unmatched / len("".join(value)))


@pytest.fixture(autouse=True)
def no_waiting_for_the_disk(monkeypatch):
    monkeypatch.setattr("os.fsync", lambda _: None)


@given(
    st.lists(st.lists(values, min_size=1, max_size=8), min_size=1, max_size=4),
    st.lists(groups, min_size=1, max_size=5),
)
def test_values_weigh_the_same_however_they_came(tmp_path_factory, batches, groups):
    known, plan = word_list(tmp_path_factory.mktemp("shelf"), batches), Plan(groups)
    expected = {"".join(value): plain_weight(value, plan) for batch in batches for value in batch}
    found = likeliest_values(known, plan, 0, 100)
    assert sorted(value.text for value in found) == sorted(text for text in expected if expected[text])
    assert all(math.isclose(value.weight, expected[value.text], rel_tol=1e-5) for value in found)
    assert likeliest_values(known, plan, 0, 2) == found[:2]
    assert likeliest_values(known, plan, 1, 100) == []  # another field


def test_sounds_that_overlap_or_share_a_word_do_not_lead(tmp_path):
    known = word_list(tmp_path, [[("矢島", "亮"), ("佐藤", "東"), ("佐藤", "正"), ("矢島", "正")]])
    spans = {"sato": (0, 4), "to": (2, 4), "tadasi": (5, 12)}  # of "Sato Tadashi"
    plan = Plan([Group("", a, b, [(term, b - a, "")]) for term, (a, b) in spans.items()])
    found = [(value.text, value.ends) for value in likeliest_values(known, plan, 0, 10)]
    assert found == [("佐藤正", WHOLE), ("矢島亮", WHOLE), ("矢島正", END), ("佐藤東", START)]
    assert known.spellings(0, "sato", 10, 10) == ["亮", "佐藤"]
    assert known.spellings(0, "ya*", 10, 10) == ["矢島"]
