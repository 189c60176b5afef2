from unittest.mock import patch

from hypothesis import given
from hypothesis import strategies as st

from kanaseek.indexer.managed import repeats


@given(st.lists(st.lists(st.sampled_from("abcdefghijkl"), max_size=6), max_size=6))
def test_the_repeats_are_those_of_a_plain_scan(batches):
    last, expected, number = {}, [], 0
    with patch.object(repeats, "_IDS_IN_MEMORY", 4), repeats.RepeatFinder() as finder:
        for ids in batches:
            finder.add(ids, list(range(number, number + len(ids))))
            for id in ids:
                expected += [(id, last[id], number)] if id in last else []
                last[id], number = number, number + 1
        assert finder.repeats() == (len(expected), tuple(expected[:5]))
