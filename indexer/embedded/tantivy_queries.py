"""Run a `Query` on tantivy, with the scores and the order of ties that Elasticsearch gives it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial

import tantivy
from tantivy import Occur

from ...analyzers.matching.routes import PREFIX_MARK
from ..engine.filters import AnyOf, Between, Condition
from ..engine.queries import ID, ORDER, TAGS, Clause, Query, order_of

# tantivy has no second sort key, but it can multiply a score by log2(2 + a field's value). With values
# this small, a whole-number score gains less than 1, so only ties change places.
_MAX_NUDGE = 2.0**-13
_SPARE = 8


Scored = tuple[float, tantivy.DocAddress]


def nudge_of(id: str, length: int) -> float:
    return order_of(id, length) / 2**31 * _MAX_NUDGE


def best(searcher: tantivy.Searcher, schema: tantivy.Schema, query: Query, limit: int) -> Iterator[Scored]:
    """The search runs at once, but ties are put in order only when they are reached."""
    if not query.groups:
        return iter(())
    search = partial(searcher.search, _compile(schema, query), count=False, weight_by_field=ORDER)
    return _in_order(searcher, search, search(limit + _SPARE).hits, limit)


def _in_order(
    searcher: tantivy.Searcher,
    search: Callable[[int], tantivy.SearchResult],
    hits: list[Scored],
    limit: int,
) -> Iterator[Scored]:
    asked, given = limit + _SPARE, 0
    while given < min(len(hits), limit):
        # Scores have 32 bits, which keeps only the first few of a nudge.
        end = given + 1
        while end < len(hits) and hits[end][0] == hits[given][0]:
            end += 1
        if end == asked:  # more may tie with these
            asked *= 4
            hits = search(asked).hits
            continue
        if end == given + 1:
            yield hits[given]
        else:
            yield from _by_nudge(searcher, hits[given:end])[: limit - given]
        given = end


def _by_nudge(searcher: tantivy.Searcher, hits: list[Scored]) -> list[Scored]:
    nudges = searcher.fast_field_values(ORDER, [address for _, address in hits])
    return [hits[place] for place in sorted(range(len(nudges)), key=lambda place: -(nudges[place] or 0))]


def every_address(
    searcher: tantivy.Searcher, schema: tantivy.Schema, most: int, low: float = 0.0, high: float = _MAX_NUDGE
) -> Iterator[tantivy.DocAddress]:
    """All documents, by ranges of their nudges that are halved until each holds no more than `most`."""
    query = tantivy.Query.range_query(schema, ORDER, tantivy.FieldType.Float, low, high, True, False)
    count = searcher.search(query, 1).count  # type: ignore[attr-defined]
    if count > most and high - low > _MAX_NUDGE / 2**31:
        yield from every_address(searcher, schema, most, low, (low + high) / 2)
        yield from every_address(searcher, schema, most, (low + high) / 2, high)
    elif count:
        yield from (address for _, address in searcher.search(query, count, count=False).hits)


def _compile(schema: tantivy.Schema, query: Query) -> tantivy.Query:
    groups = [(Occur.Should, _best_of(schema, group)) for group in query.groups]
    parts = [(Occur.Must, tantivy.Query.boolean_query(groups, query.least))]
    for condition in query.conditions:
        parts.append((Occur.Must, tantivy.Query.const_score_query(_condition(schema, condition), 0)))
    # One inside the other: side by side, tantivy would walk all the rows that have two words, not skip them.
    for bonus in query.bonuses:
        parts = [(Occur.Must, tantivy.Query.boolean_query([*parts, (Occur.Should, _best_of(schema, bonus))]))]
    return tantivy.Query.boolean_query(parts) if len(parts) > 1 else parts[0][1]


def _best_of(schema: tantivy.Schema, clauses: list[Clause]) -> tantivy.Query:
    constant, term_query = tantivy.Query.const_score_query, tantivy.Query.term_query
    queries, prefixes = [], defaultdict(list)
    for field, term, weight in clauses:
        if term[-1] == PREFIX_MARK:
            prefixes[field, weight].append("".join([f"\\x{{{ord(letter):x}}}" for letter in term[:-1]]))
        else:
            queries.append(constant(term_query(schema, field, term, "basic"), weight))
    for (field, weight), starts in prefixes.items():  # each query of many terms costs a pass over all rows
        queries.append(constant(tantivy.Query.regex_query(schema, field, f"({'|'.join(starts)}).*"), weight))
    return queries[0] if len(queries) == 1 else tantivy.Query.disjunction_max_query(queries)


def _condition(schema: tantivy.Schema, condition: Condition) -> tantivy.Query:
    if isinstance(condition, AnyOf):
        return tantivy.Query.term_set_query(schema, TAGS, condition.tags)
    if isinstance(condition, Between):  # only the parser makes ranges over text
        if condition.first > condition.last:
            return tantivy.Query.empty_query()
        return tantivy.Index(schema).parse_query(f"{TAGS}:[{condition.first} TO {condition.last}]")
    return tantivy.Query.term_set_query(schema, ID, condition.ids)
