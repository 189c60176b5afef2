import math
from itertools import combinations, pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kanaseek.analyzers.matching._aligner import FEATURES, Aligner
from kanaseek.analyzers.matching.routes import Link
from kanaseek.analyzers.matching.shapes import shape_of
from kanaseek.analyzers.text.names import Name

ALIGNER = Aligner({}, ["sound"], "initial")
SHAPE = shape_of(Name("abc def ghi"))
SPANS = st.tuples(st.integers(0, 8), st.integers(1, 5)).map(lambda s: (s[0], min(s[0] + s[1], 9)))
LINKS = st.builds(lambda a, b, odds: Link(*a, *b, odds, "exact"), SPANS, SPANS, st.integers(1, 9))


def worth(links):
    """The plain twin of what the kernel maximizes; None for links that overlap."""
    for one, other in combinations(links, 2):
        if any(one[side] < other[side + 1] and other[side] < one[side + 1] for side in (0, 2)):
            return None
    ordered = sorted(links)
    own = sum((k.odds + 12) * 3 * (k.a_end - k.a_start + 0.2 * (k.b_end - k.b_start)) - 24 for k in links)
    return own + 8 * sum(one.b_end == other.b_start for one, other in pairwise(ordered))


@given(st.lists(LINKS, min_size=1, max_size=5))
def test_the_chosen_links_are_the_best_set(links):
    score, chosen = ALIGNER.align(SHAPE, SHAPE, links)
    every = (worth(some) for count in range(1, len(links) + 1) for some in combinations(links, count))
    assert worth(chosen) == pytest.approx(max(value for value in every if value is not None), abs=0.01)
    odds = sum(k.odds * (k.a_end - k.a_start) for k in chosen) / sum(k.a_end - k.a_start for k in chosen)
    share = sum(k.b_end - k.b_start for k in chosen) / 9
    assert score == pytest.approx((0.75 + 0.25 * share) / (1 + math.exp(-odds)), abs=1e-5)


@pytest.mark.parametrize(
    ("query", "document", "pairs", "expected"),
    [
        ("anna", "anna", [(0, 0)], set()),
        ("anna", "anna berg", [(0, 0)], set()),
        ("anna berg", "berg anna", [(0, 1), (1, 0)], {"several links", "odds of several", "order swapped"}),
        (
            "anna berg",
            "anna",
            [(0, 0)],
            {"query word missing", "odds with a word missing", "share of query missing"},
        ),
        ("berg inc", "berg", [(0, 0)], {"query minor missing"}),
        ("k berg", "anna berg", [(1, 1)], {"query minor missing", "minor differs"}),
        (
            "anna berg",
            "anna lisa berg",
            [(0, 0), (1, 2)],
            {"several links", "odds of several", "document middle"},
        ),
    ],
)
def test_features(query, document, pairs, expected):
    a, b, described = Name(query), Name(document), []
    links = [Link(*a.tokens[i][2:4], *b.tokens[j][2:4], 5.0, "exact") for i, j in pairs]
    ALIGNER.align(shape_of(a), shape_of(b), links, described)
    assert {name for name, value in zip(FEATURES, described[1:], strict=True) if value} == expected


def test_a_link_outside_its_names_is_refused():
    with pytest.raises(ValueError, match="outside"):
        ALIGNER.align(SHAPE, SHAPE, [Link(0, 10, 0, 1, 1.0, "exact")])
