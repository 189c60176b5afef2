"""The filters of a managed index, as Query DSL on someone else's own fields."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from ...analyzers.errors import InputError, LimitError
from ..engine.filters import as_text, parse_filters, plain_form, well_formed
from .fields import TEXT, Target

MAX_PHRASE_CHARS = 200  # in all filters on text fields, where each character may be a clause


def filter_clauses(filters: Mapping[str, Any] | None, find: Callable[[str], Target]) -> list[dict[str, Any]]:
    parse_filters(filters, "_id")  # the same forms and limits
    clauses, phrase_chars = [], 0
    for path, wanted in (filters or {}).items():
        target = find(path)
        if isinstance(wanted, Mapping):
            if target.kind == TEXT:
                raise InputError(f"{path!r} is a text field, which takes no range; use a number or a date")
            bounds = {operator: plain_form(as_text(bound)) for operator, bound in wanted.items()}
            clauses.append(target.within({"range": {target.name: bounds}}))
            continue
        several = wanted if isinstance(wanted, list | tuple | set | frozenset) else [wanted]
        values = [well_formed(as_text(value)) for value in several]
        if target.kind == TEXT and values:
            phrase_chars += sum(map(len, values))
            phrases = [{"match_phrase": {target.name: value}} for value in values]
            clauses.append(target.within({"bool": {"should": phrases}}))
        else:
            clauses.append(target.within({"terms": {target.name: values}}))
    if phrase_chars > MAX_PHRASE_CHARS:
        raise LimitError(
            f"the filters on text fields have {phrase_chars:,} characters and the limit is "
            f"{MAX_PHRASE_CHARS}; filter on a keyword field"
        )
    return clauses
