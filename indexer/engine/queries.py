"""The engines' field names, and queries as plain data. Everything here is a pure function.

Weights are constant whole numbers and no term statistics are used, so every shard of every engine
gives a document exactly the same score. Ties fall to `ORDER`: the shorter name, then a hash of the id.
"""

from __future__ import annotations

import math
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
_MAX_BONUSES = 8
_HASH_BITS, _LONGEST = 24, 127  # the 31 bits of `ORDER`
# A match in the least of fields keeps this share, so that it still beats half a match in the best.
_LEAST_SHARE = 0.8

Clause = tuple[str, str, int]  # a field, a term and its weight


class Query(NamedTuple):
    """A document must match a group and every condition. It earns the best clause of each group."""

    groups: list[list[Clause]]
    bonuses: list[list[Clause]]  # the best clause of each is added
    conditions: Sequence[Condition] = ()
    covering: float = math.inf  # as in `Plan`
    least: int = 1  # how many of the groups a document must match


def order_of(id: str, length: int) -> int:
    """Among equal scores, the highest comes first."""
    return max(_LONGEST - length, 0) << _HASH_BITS | zlib.crc32(id.encode()) >> (32 - _HASH_BITS)


def max_terms(fields: int) -> int:
    """How many terms a plan may have if each is looked up in this many engine fields."""
    return max(min(256, MAX_CLAUSES // fields - _MAX_BONUSES), 1)


def build_query(plan: Plan, tiers: Sequence[float], conditions: Sequence[Condition] = ()) -> Query:
    """Spread a plan over the tiers, whose boosts are shares of the highest."""
    shares = [_LEAST_SHARE + (1 - _LEAST_SHARE) * boost for boost in tiers]
    fields = list(zip(TERMS, shares, strict=False))
    groups = [group.terms for group in plan.groups]
    if sum(map(len, groups)) > (budget := max_terms(len(fields))):
        groups = [terms[: max(budget // len(groups), 1)] for terms in groups[:budget]]
    stretches: dict[int, list[tuple[str, float, str]]] = {}
    for terms, stretch in zip(groups, plan.stretches(), strict=False):
        if terms:
            stretches.setdefault(stretch, []).extend(terms)
    if not stretches:
        return Query([], [])
    kinds = [plan.tiebreak] if plan.tiebreak else [], plan.wholes[: _MAX_BONUSES - 1]
    bonuses = [[(term, weight, "") for term, weight in kind] for kind in kinds if kind]
    most = sum([max([term[1] for term in terms]) for terms in (*stretches.values(), *bonuses)])
    scale = MAX_SCORE / most

    def clauses(terms: list[tuple[str, float, str]]) -> list[Clause]:
        return [
            (field, term[:MAX_TERM_CHARS], int(weight * share * scale) or 1)
            for term, weight, _ in terms
            for field, share in fields
        ]

    return Query(
        list(map(clauses, stretches.values())), list(map(clauses, bonuses)), conditions, plan.covering * scale
    )


def narrowed(query: Query) -> Query | None:
    """A query for fewer documents, among which are all that earn over `covering`, with the same scores.

    It skips the rows that share one word with the query. None if one word may be enough to cover it.
    """
    if len(query.bonuses) < 2:
        return None
    tiebreak, wholes = query.bonuses
    alone = max([weight for group in query.groups for _, _, weight in group])
    if alone + max([weight for _, _, weight in tiebreak]) > query.covering:
        return None
    return query._replace(groups=[*query.groups, wholes], bonuses=[tiebreak], least=2)


def to_dsl(query: Query) -> dict[str, Any]:
    """The query in Elasticsearch's Query DSL."""
    if not query.groups:
        return {"match_none": {}}
    groups = [_best_of(group) for group in query.groups]
    some = {"should": groups} | ({"minimum_should_match": query.least} if query.least > 1 else {})
    whole: dict[str, Any] = {"must": groups if len(groups) == 1 else [{"bool": some}]}
    if query.bonuses:
        whole["should"] = [_best_of(bonus) for bonus in query.bonuses]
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
