"""Say why a row is, or is not, among the hits of a search."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from .._results import Hit, Hits
from .._searcher import MAX_DEPTH, Page
from ..analyzers.errors import InputError
from ..analyzers.text.names import Name

if TYPE_CHECKING:
    from .._index import Index


def why(index: Index, name: Name, id: str, page: Page, filters: Mapping[str, Any] | None) -> dict[str, Any]:
    """The row's `status` and a `reason` in words, with its `source`, `score` and any `explanation`.

    The status is "hit", "other page", "filtered out", "scored low" or "not retrieved".
    """
    row = index.get(id)
    if row is None:
        raise InputError(f"{index._catalog.label} has no row with the id {id!r}; a search shows the ids")
    source, searcher = index._row_source(), index._searcher
    overrides, alone = source.overrides(name), replace(page, offset=0, min_score=0, explain=True)
    plan = searcher.plan(name, source.vocabulary, overrides)
    found = searcher.rank(name, [(id, row)], source.fields, alone, overrides, plan)
    hit = found[0] if found else Hit(id, 0.0, row)
    if failed := [key for key, wanted in (filters or {}).items() if not index._passes(id, {key: wanted})]:
        status = "filtered out"
        reason = f"it does not pass the filter on {' or '.join(failed)}; it would score {hit.score:.3f}"
    elif not found:
        status, reason = "scored low", "nothing in it corresponds to the query, as written or by sound"
    elif hit.score < page.threshold:
        status, reason = "scored low", f"its score is {hit.score:.3f}, and a hit needs {page.threshold:g}"
    else:
        status, reason = _place(hit, page, lambda page: index._search([name], page, filters)[0])
    return {"status": status, "reason": reason, **hit.to_dict()}


def _place(hit: Hit, page: Page, search: Callable[[Page], Hits]) -> tuple[str, str]:
    """Where a row that passes is: on this page, on another, or past what the engine hands over."""
    page = replace(page, highlight=False, explain=False)
    hits = search(page)
    if hit.id in (ids := [other.id for other in hits]):
        return "hit", f"it is hit {page.offset + ids.index(hit.id) + 1:,}, with a score of {hit.score:.3f}"
    every = search(replace(page, offset=0, size=MAX_DEPTH))
    if hit.id not in (ids := [other.id for other in every]):
        cause = (
            f"more than {MAX_DEPTH:,} rows come before it; lengthen the query, or add a filter"
            if every.cut_short or len(every) == MAX_DEPTH
            else "the spellings that are searched for do not lead to it; see them with `kanaseek expand`, "
            "and add its own with `kanaseek dict add`"
        )
        return "not retrieved", f"it would score {hit.score:.3f}, but {cause}"
    rank = ids.index(hit.id) + 1
    if page.offset < rank <= page.offset + page.size:
        cause = "the search ended before reaching it; a larger --size looks further"
        return "not retrieved", f"it would score {hit.score:.3f}, but {cause}"
    return "other page", f"it is hit {rank:,}, with a score of {hit.score:.3f}; use --size or --offset"
