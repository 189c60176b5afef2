from itertools import combinations, pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kanaseek.analyzers.matching._aligner import choose
from kanaseek.analyzers.matching.alignment import align
from kanaseek.analyzers.matching.routes import Link
from kanaseek.analyzers.text.names import Name

ADJACENT = 8
SPANS = st.tuples(st.integers(0, 8), st.integers(1, 5)).map(lambda s: (s[0], min(s[0] + s[1], 9)))
LINKS = st.builds(lambda a, b, value: Link(*a, *b, value, "exact"), SPANS, SPANS, st.integers(-5, 60))


def worth(links):
    """The plain twin of what the kernel maximizes; None for links that overlap."""
    for one, other in combinations(links, 2):
        if any(one[side] < other[side + 1] and other[side] < one[side + 1] for side in (0, 2)):
            return None
    neighbours = sum(one.b_end == other.b_start for one, other in pairwise(sorted(links)))
    return sum(link.odds for link in links) + ADJACENT * neighbours


@given(st.lists(LINKS, min_size=1, max_size=5))
def test_the_chosen_links_are_the_best_set(links):
    chosen = choose(links, [link.odds for link in links], ADJACENT)
    every = (worth(some) for count in range(1, len(links) + 1) for some in combinations(links, count))
    assert worth(chosen) == max(value for value in every if value is not None)
    assert chosen == sorted(chosen)


def test_each_link_needs_a_value():
    with pytest.raises(ValueError, match="each link"):
        choose([Link(0, 1, 0, 1, 1, "exact")], [], ADJACENT)


def test_two_doubtful_words_beat_one_sure_word_that_takes_the_place_of_both():
    name = Name("abcd efgh")
    doubtful = [Link(0, 4, 0, 4, 1, "sound"), Link(4, 8, 4, 8, 1, "sound")]
    assert align(name, name, [Link(0, 4, 4, 8, 9, "exact"), *doubtful]) == doubtful


def test_a_text_with_thousands_of_links_keeps_one_for_each_word_of_the_query():
    text = Name("ab " * 3000 + "cd")
    links = [Link(0, 2, at, at + 2, 9, "exact") for at in range(0, 6000, 2)] + [
        Link(2, 4, 6000, 6002, 1, "sound")
    ]
    assert [link.a_start for link in align(Name("ab cd"), text, links)] == [0, 2]
