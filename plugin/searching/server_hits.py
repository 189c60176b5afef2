"""A server's own hits as the rows that we score, and back."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from .._results import Hit, Hits
from ..analyzers.errors import InputError


def key_of(hit: Mapping[str, Any]) -> str:
    """Two indexes behind one alias may each have an id 1. No index's name has a slash."""
    return f"{hit.get('_index', '')}/{hit['_id']}"


def located(hits: Iterable[Hit], name: str) -> list[Hit]:
    """Hits whose ids are keys, with their own ids again. Each names its index, unless that is `name`."""
    parts = [(hit, hit.id.split("/", 1)) for hit in hits]
    return [replace(hit, id=id, index=None if index in ("", name) else index) for hit, (index, id) in parts]


def located_page(hits: Hits, name: str) -> Hits:
    hits[:], hits.near_misses = located(hits, name), located(hits.near_misses, name)
    return hits


def hits_in(response: Any) -> list[Mapping[str, Any]]:
    """The hits of a search's whole answer, as any client gives it, or of its list of hits."""
    found = response.to_dict() if hasattr(response, "to_dict") else getattr(response, "body", response)
    while isinstance(found, Mapping):
        found = found.get("hits")
    hits: list[Any] = (
        list(found) if isinstance(found, Iterable) and not isinstance(found, str | bytes) else [None]
    )
    for hit in hits:
        if not (isinstance(hit, Mapping) and "_id" in hit):
            raise InputError('give the answer of a search, or its ["hits"]["hits"], each with its _id')
        if not isinstance(hit.get("_source"), Mapping):
            raise InputError(f"hit {hit['_id']!r} has no _source; ask for at least the fields with names")
    return hits
