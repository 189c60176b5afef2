"""The policy of the jobs, on candidates whose scores are given."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kanaseek import InputError
from kanaseek.jobs.one_to_one import one_to_one
from kanaseek.jobs.verdicts import REVIEW, SURE, Candidate, Found, Thresholds, thresholds

LIMITS = Thresholds(sure=0.9, review=0.5)


def candidate(id, score, **more):
    return Candidate(id, score, None, f"name {id}", "by reading", **more)


def decide(*candidates):
    return LIMITS.decide(Found(LIMITS.ranked(candidates)))


@pytest.mark.parametrize(
    ("candidates", "status", "reason"),
    [
        ([], "none", "no similar name"),
        ([candidate("a", 0.95)], "match", "by reading"),
        ([candidate("a", 0.7)], "review", "middling score, by reading"),
        ([candidate("a", 0.7, exact=True)], "match", "by reading"),
        ([candidate("b", 0.55), candidate("a", 0.99)], "match", "by reading"),
        ([candidate("a", 0.95), candidate("b", 0.94)], "review", "by reading, but name b is close"),
        ([candidate("a", 0.95), candidate("a", 0.94)], "match", "by reading"),  # two aliases of one row
        ([candidate("a", 0.95, exact=True), candidate("b", 0.96)], "match", "by reading"),
        ([candidate("a", 0.99, doubt="born is blank")], "review", "by reading, but born is blank"),
        ([candidate("a", 0.99, doubt="born is blank"), candidate("b", 0.95)], "match", "by reading"),
    ],
)
def test_status_and_reason(candidates, status, reason):
    assert decide(*candidates) == (status, reason)


def test_a_threshold_that_is_left_out_gives_way():
    assert thresholds(None, None) == (SURE, REVIEW)
    assert thresholds(0.2, None) == (0.2, 0.2)
    assert thresholds(None, 0.999) == (0.999, 0.999)


@pytest.mark.parametrize(("sure", "review"), [(0.5, 0.6), (2, None), (None, "high"), (float("nan"), None)])
def test_bad_thresholds_are_refused(sure, review):
    with pytest.raises(InputError, match="must be"):
        thresholds(sure, review)


def assigned(*rows):
    answers = one_to_one([({}, Found(LIMITS.ranked(candidates))) for candidates in rows], LIMITS)
    return [(*LIMITS.decide(found), [c.id for c in found.candidates]) for _, found in answers]


def test_the_better_claim_takes_the_partner_whichever_row_comes_first():
    assert assigned([candidate("a", 0.6)], [candidate("a", 0.99)]) == [
        ("none", "name a went to row 2", []),
        ("match", "by reading", ["a"]),
    ]


def test_a_row_that_only_just_lost_is_reviewed():
    assert assigned([candidate("a", 0.95)], [candidate("a", 0.95)])[1] == (
        "review",
        "by reading, but row 1 has that partner",
        ["a"],
    )


def test_losing_one_of_two_close_candidates_settles_a_row():
    close = [candidate("a", 0.95), candidate("b", 0.94)]
    assert assigned(close, [candidate("a", 1.0, exact=True)])[0] == ("match", "by reading", ["b"])


@given(
    st.lists(
        st.lists(st.builds(candidate, st.sampled_from("abcd"), st.floats(0.5, 1)), max_size=3), max_size=6
    )
)
def test_no_partner_is_the_match_of_two_rows(rows):
    results = assigned(*rows)
    partners = [ids[0] for status, _, ids in results if status == "match"]
    assert len(results) == len(rows) and len(partners) == len(set(partners))
