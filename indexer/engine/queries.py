"""The engines' field names, and queries as plain data. Everything here is a pure function.

Weights are constant whole numbers and no term statistics are used, so every shard of every engine
gives a document exactly the same score. Ties fall to `ORDER`, a hash of the id.
"""

from __future__ import annotations

import zlib
from collections.abc import Sequence
from typing import Any, NamedTuple

from ...analyzers.matching.routes import PREFIX_MARK
from ...analyzers.text.limits import MAX_TERM_CHARS
from .filters import AnyOf, Between, Condition
from .plan import Plan

ID, ROW, TAGS, ORDER = "id", "row", "tags", "order"
TERMS = ("terms", "terms2", "terms3")  # one for each tier of boosts

MAX_CLAUSES = 960  # with the filters, under Lucene's 1,024
MAX_SCORE = 4_000

Clause = tuple[str, str, int]  # a field, a term and its weight


class Query(NamedTuple):
    """A document must match a group and every condition. It earns the best clause of each group."""

    groups: list[list[Clause]]
    tiebreak: list[Clause]
    conditions: Sequence[Condition] = ()


def order_of(id: str) -> int:
    """Among equal scores, the highest comes first."""
    return zlib.crc32(id.encode()) >> 1


def max_terms(fields: int) -> int:
    """How many terms a plan may have if each is looked up in this many engine fields."""
    return max(min(256, MAX_CLAUSES // fields - 1), 1)


def build_query(plan: Plan, tiers: Sequence[float], conditions: Sequence[Condition] = ()) -> Query:
    """Spread a plan over the tiers, whose boosts are shares of the highest."""
    fields = [(field, (1 + boost) / 2) for field, boost in zip(TERMS, tiers, strict=False)]
    groups = [group.terms for group in plan.groups if group.terms]
    if not groups:
        return Query([], [])
    if sum(map(len, groups)) > (budget := max_terms(len(fields))):
        groups = [terms[: max(budget // len(groups), 1)] for terms in groups[:budget]]
    tiebreak = [(*plan.tiebreak, "")] if plan.tiebreak else []
    scale = MAX_SCORE / sum(max([term[1] for term in terms]) for terms in [*groups, tiebreak] if terms)

    def clauses(terms: list[tuple[str, float, str]]) -> list[Clause]:
        return [
            (field, term[:MAX_TERM_CHARS], int(weight * share * scale) or 1)
            for term, weight, _ in terms
            for field, share in fields
        ]

    return Query([clauses(terms) for terms in groups], clauses(tiebreak), conditions)


def to_dsl(query: Query) -> dict[str, Any]:
    """The query in Elasticsearch's Query DSL."""
    if not query.groups:
        return {"match_none": {}}
    groups = [_best_of(group) for group in query.groups]
    whole: dict[str, Any] = {"must": groups if len(groups) == 1 else [{"bool": {"should": groups}}]}
    if query.tiebreak:
        whole["should"] = [_best_of(query.tiebreak)]
    if query.conditions:
        whole["filter"] = [_condition(condition) for condition in query.conditions]
    return {"bool": whole}


def term_dsl(field: str, term: str) -> dict[str, Any]:
    return {"prefix": {field: term[:-1]}} if term[-1] == PREFIX_MARK else {"term": {field: term}}


def _best_of(clauses: list[Clause]) -> dict[str, Any]:
    queries = [
        {"constant_score": {"filter": term_dsl(field, term), "boost": weight}}
        for field, term, weight in clauses
    ]
    return queries[0] if len(queries) == 1 else {"dis_max": {"queries": queries}}


def _condition(condition: Condition) -> dict[str, Any]:
    if isinstance(condition, AnyOf):
        return {"terms": {TAGS: condition.tags}}
    if isinstance(condition, Between):
        return {"range": {TAGS: {"gte": condition.first, "lte": condition.last}}}
    return {"ids": {"values": condition.ids}}
