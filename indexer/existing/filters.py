"""The filters of a managed index, as Query DSL on someone else's own fields."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from ...analyzers.errors import InputError, LimitError
from ..engine.filters import as_text, parse_filters, plain_form, well_formed
from ..engine.schema import values_at
from .fields import TEXT, Target

MAX_PHRASE_CHARS = 200  # in all filters on text fields, where each character may be a clause
_TELLING_CHARS = 24  # few other values hold all the words of one so long


class Filters(NamedTuple):
    clauses: list[dict[str, Any]]
    # For each path, the values that a hit must have in `_source`, unless the query of that name matched.
    doubts: dict[str, set[str]]

    def allow(self, hit: Any) -> bool:
        return all(
            path in hit.get("matched_queries", ())
            or not values.isdisjoint(map(as_text, values_at(hit.get("_source", {}), path)))
            for path, values in self.doubts.items()
        )


def build_filters(filters: Mapping[str, Any] | None, find: Callable[[str], list[Target]]) -> Filters:
    """`find` gives a path's field, and after it any keyword sub-field that stands for it."""
    parse_filters(filters, "_id")  # the same forms and limits
    built, phrase_chars, spare = Filters([], {}), 0, MAX_PHRASE_CHARS
    for path, wanted in (filters or {}).items():
        *parents, target = find(path)
        if isinstance(wanted, Mapping):
            if target.kind == TEXT:
                raise InputError(f"{path!r} is a text field, which takes no range; use a number or a date")
            bounds = {operator: plain_form(as_text(bound)) for operator, bound in wanted.items()}
            built.clauses.append(target.within({"range": {target.name: bounds}}))
            continue
        several = wanted if isinstance(wanted, list | tuple | set | frozenset) else [wanted]
        values = [well_formed(as_text(value)) for value in several]
        chars, clause = sum(map(len, values)), target.within({"terms": {target.name: values}})
        if target.kind == TEXT and values:
            phrase_chars += chars
            clause = target.within({"bool": {"should": [{"match_phrase": {path: text}} for text in values]}})
        elif parents and values:
            ignored = _past_ignore_above(parents[0], target, values if chars <= spare else [])
            spare -= chars if chars <= spare else 0
            clause = {"bool": {"should": [{"bool": {"filter": clause, "_name": path}}, ignored]}}
            built.doubts[path] = set(values)
        built.clauses.append(clause)
    if phrase_chars > MAX_PHRASE_CHARS:
        raise LimitError(
            f"the filters on text fields have {phrase_chars:,} characters and the limit is "
            f"{MAX_PHRASE_CHARS}; filter on a keyword field"
        )
    return built


def _past_ignore_above(text: Target, keyword: Target, values: list[str]) -> dict[str, Any]:
    """The documents that may have one of the values, or any, though it was too long for the sub-field."""
    options = {"operator": "and", "zero_terms_query": "all"}
    matches = [{"match": {text.name: {"query": value, **options}}} for value in values]
    query: dict[str, Any] = {"filter": [{"exists": {"field": text.name}}]}
    if matches:
        query["filter"].append({"bool": {"should": matches}})
    if min(map(len, values), default=0) < _TELLING_CHARS:  # though a list may have a short value as well
        query["must_not"] = {"exists": {"field": keyword.name}}
    return text.within({"bool": query})
