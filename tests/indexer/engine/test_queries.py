"""Queries, filters and the term log's levels: the pure parts of the engines."""

import json

from hypothesis import given
from hypothesis import strategies as st

from kanaseek.indexer.elastic.bulk import index_action
from kanaseek.indexer.engine.filters import add_tags, parse_filters
from kanaseek.indexer.engine.interface import Document
from kanaseek.indexer.engine.plan import Group, Plan
from kanaseek.indexer.engine.queries import MAX_SCORE, build_query, to_dsl
from kanaseek.indexer.engine.schema import Field, names_at
from kanaseek.indexer.state.term_log import keys_of, with_record

NUMBERS = st.floats(allow_nan=False, allow_infinity=False) | st.integers(-(2**53), 2**53)


def group(*terms):
    return Group("", 0, 0, [(term, weight, "exact") for term, weight in terms])


def constant(term, boost):
    return {"constant_score": {"filter": {"term": {"terms": term}}, "boost": boost}}


def test_spellings_compete_and_words_add_up():
    plan = Plan([group(("john", 4), ("jon", 2)), group(("smith", 3))], ("#2", 1))
    words = [
        {"dis_max": {"queries": [constant("john", 2000), constant("jon", 1000)]}},
        constant("smith", 1500),
    ]
    assert to_dsl(build_query(plan, [1.0])) == {
        "bool": {"must": [{"bool": {"should": words}}], "should": [constant("#2", 500)]}
    }


@given(st.integers(1, 400), st.integers(1, 40), st.integers(1, 3))
def test_any_plan_fits_the_clause_limit_and_the_score_range(groups, terms, tiers):
    plan = Plan([group(*((f"t{n}", 1 / (n + 1)) for n in range(terms)))] * groups, ("#1", 0.01))
    query = build_query(plan, [1.0, 0.5, 0.1][:tiers])
    assert sum(map(len, [*query.groups, *query.bonuses])) + 32 < 1024
    assert sum(clauses[0][2] for clauses in [*query.groups, *query.bonuses]) <= MAX_SCORE + 1
    assert min(weight for clauses in query.groups for _, _, weight in clauses) >= 1


@given(NUMBERS, NUMBERS)
def test_range_tags_sort_as_numbers_do(value, bound):
    tags = []
    add_tags(tags, "n", value)
    for operator, holds in (("gt", value > bound), ("gte", value >= bound), ("lt", value < bound)):
        [(first, last)] = parse_filters({"n": {operator: bound}}, None)
        assert any(first <= tag <= last for tag in tags) == holds


@given(st.text(), st.text(), st.lists(st.text()))
def test_a_bulk_action_is_two_lines_of_json(id, text, tags):
    action, source, rest = index_action(Document(id, text, [text], tags, 1)).split("\n")
    assert (json.loads(action), rest) == ({"index": {"_id": id}}, "")
    assert json.loads(source) | {"order": 0} == {"terms": text, "tags": tags, "order": 0, "row": text}


@given(st.lists(st.integers(1, 10) | st.integers(1, 100_000), min_size=1))
def test_the_term_log_keeps_every_record_in_three_levels(counts):
    levels = []
    for number, count in enumerate(counts):
        levels = with_record(levels, number, count)
        assert len(levels) <= 3
    assert (keys_of(levels), sum(size for size, _ in levels)) == (list(range(len(counts))), sum(counts))


def test_readings_pair_with_names_by_position():
    field = Field("by.name", reading="by.kana")
    rows = [{"name": "東", "kana": "あずま"}, {"name": "西", "kana": None}]  # Azuma; Nishi
    assert names_at({"by": rows}, field) == [("東", "あずま"), ("西", None)]
    assert names_at({"by": [rows[0], {"name": "西"}]}, field) == [("東", "あずま"), ("西", None)]
    assert names_at({"name": ["東", "西"], "kana": "あずま"}, Field("name", reading="kana")) == [
        ("東", None),
        ("西", None),
    ]
