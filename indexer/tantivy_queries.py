"""Run a `Query` on tantivy, with the scores and the order of ties that Elasticsearch gives it."""

from __future__ import annotations

from collections.abc import Iterator

import tantivy
from tantivy import Occur

from .filters import AnyOf, Between, Condition
from .queries import ID, ORDER, TAGS, Clause, Query, order_of

# tantivy has no second sort key, but it can multiply a score by log2(2 + a field's value). With values
# this small, a whole-number score gains less than 1, so only ties change places.
_MAX_NUDGE = 2.0**-13
_SPARE = 8


def nudge_of(id: str) -> float:
    return order_of(id) / 2**31 * _MAX_NUDGE


def best(
    searcher: tantivy.Searcher, schema: tantivy.Schema, query: Query, limit: int
) -> list[tantivy.DocAddress]:
    if not query.groups:
        return []
    compiled, asked = _compile(schema, query), limit + _SPARE
    while True:
        hits = searcher.search(compiled, asked, count=False, weight_by_field=ORDER).hits
        # Scores have 32 bits, which keeps only the first few of a nudge: fetch all that tie at the cut.
        if len(hits) < asked or hits[-1][0] < hits[limit - 1][0]:
            break
        asked *= 4
    addresses = [address for _, address in hits]
    nudges = searcher.fast_field_values(ORDER, addresses)
    keys = [int(score) + (nudge or 0) for (score, _), nudge in zip(hits, nudges, strict=True)]
    return [
        addresses[place] for place in sorted(range(len(keys)), key=keys.__getitem__, reverse=True)[:limit]
    ]


def slices(schema: tantivy.Schema, count: int) -> Iterator[tantivy.Query]:
    """Queries that share all documents out about evenly."""
    for number in range(count):
        low, high = _MAX_NUDGE * number / count, _MAX_NUDGE * (number + 1) / count
        yield tantivy.Query.range_query(schema, ORDER, tantivy.FieldType.Float, low, high, True, False)


def _compile(schema: tantivy.Schema, query: Query) -> tantivy.Query:
    groups = tantivy.Query.boolean_query([(Occur.Should, _best_of(schema, group)) for group in query.groups])
    parts = [(Occur.Must, groups)]
    for condition in query.conditions:
        parts.append((Occur.Must, tantivy.Query.const_score_query(_condition(schema, condition), 0)))
    if query.tiebreak:
        parts.append((Occur.Should, _best_of(schema, query.tiebreak)))
    return tantivy.Query.boolean_query(parts)


def _best_of(schema: tantivy.Schema, clauses: list[Clause]) -> tantivy.Query:
    constant, term_query = tantivy.Query.const_score_query, tantivy.Query.term_query
    queries = [constant(term_query(schema, field, term, "basic"), weight) for field, term, weight in clauses]
    return queries[0] if len(queries) == 1 else tantivy.Query.disjunction_max_query(queries)


def _condition(schema: tantivy.Schema, condition: Condition) -> tantivy.Query:
    if isinstance(condition, AnyOf):
        return tantivy.Query.term_set_query(schema, TAGS, condition.tags)
    if isinstance(condition, Between):  # only the parser makes ranges over text
        if condition.first > condition.last:
            return tantivy.Query.empty_query()
        return tantivy.Index(schema).parse_query(f"{TAGS}:[{condition.first} TO {condition.last}]")
    return tantivy.Query.term_set_query(schema, ID, condition.ids)
