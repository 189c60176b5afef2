"""What the fields of someone else's index are, from `_field_caps`: `_mapping` needs more than `read`."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple
from urllib.parse import quote

from ...analyzers.errors import IndexNotFoundError, InputError, UnavailableError
from ..elastic.connection import Connection
from ..engine.schema import Field
from .enrichment import terms_field

TEXT, KEYWORD, ENRICHED = "text", "keyword", "enriched"
_KINDS = {
    **dict.fromkeys(("text", "match_only_text", "search_as_you_type", "annotated_text"), TEXT),
    **dict.fromkeys(("keyword", "constant_keyword", "wildcard"), KEYWORD),
}
_CONTAINERS = {"object", "nested", "flattened", "flat_object", "passthrough"}
_FRAGMENTS = re.compile(r"\._([0-9]gram|index_prefix|index_phrase)$")  # sub-fields that hold no whole word


class Target(NamedTuple):
    """A field as the server knows it."""

    name: str
    kind: str  # TEXT, KEYWORD, ENRICHED, or the server's own word for any other type
    source: str  # where its values are in `_source`: "name" for "name.raw"
    nested: str | None = None  # the innermost nested object that holds it
    folds_case: bool | None = None  # None until it has been tried

    def within(self, query: dict[str, Any]) -> dict[str, Any]:
        """`query` on this field, as a query on whole documents."""
        if not self.nested:
            return query
        return {"nested": {"path": self.nested, "query": query, "score_mode": "max", "ignore_unmapped": True}}


class Capabilities:
    """The types of some fields, of the objects round them and of their sub-fields."""

    def __init__(self, connection: Connection, index: str, paths: Iterable[str]) -> None:
        self.label = f"index {index!r} at {connection.address}"
        wanted = {name for path in paths for name in (*_parents(path), path, f"{path}.*")}
        params = {"fields": ",".join(sorted(wanted))}
        answer = connection.request("GET", f"/{quote(index)}/_field_caps", params=params, allow=[404])
        if answer.get("failures"):
            raise UnavailableError(f"part of {self.label} did not answer; check its health and retry")
        if not answer.get("indices"):
            raise IndexNotFoundError(f"there is no {self.label}; check its name")
        self._types: dict[str, dict[str, Any]] = answer["fields"]

    def find(self, path: str) -> Target | None:
        types = self._types.get(path, {})
        kinds = {_KINDS.get(kind, kind) for kind, about in types.items() if about.get("searchable")}
        if not kinds:
            return None
        parents = [parent for parent in _parents(path) if parent in self._types]
        source = next((p for p in parents if not self._types[p].keys() & _CONTAINERS), path)
        nested = [parent for parent in parents if "nested" in self._types[parent]]
        return Target(path, " and ".join(sorted(kinds)), source, nested[-1] if nested else None)

    def exact(self, path: str) -> list[Target]:
        """The fields to filter `path` by: itself, and then a text field's keyword sub-field if it has one."""
        if (target := self.find(path)) is None:
            return []
        subfields = (self.find(name) for name in sorted(self._types) if name.startswith(f"{path}."))
        keywords = [found for found in subfields if found and found.kind == KEYWORD and target.kind == TEXT]
        return [target, *keywords[:1]]


def find_targets(connection: Connection, index: str, fields: Sequence[Field]) -> list[Target]:
    """Where to search for each field: in its enriched terms if the index has them, or else in itself."""
    paths = [field.path for field in fields]
    known = Capabilities(connection, index, [*paths, *map(terms_field, paths)])
    targets = []
    for path in paths:
        if enriched := known.find(terms_field(path)):
            if enriched.kind != KEYWORD:
                raise InputError(
                    f"{known.label} maps {enriched.name!r} as {enriched.kind}; "
                    "create the index with the fragment in `Enricher.mapping`"
                )
            targets.append(enriched._replace(kind=ENRICHED))
        elif (target := known.find(path)) is None:
            raise InputError(f"{known.label} has no searchable field {path!r}; name a text or keyword field")
        elif _FRAGMENTS.search(path):
            raise InputError(f"{path!r} holds only fragments of names; name {path.rpartition('.')[0]!r}")
        elif target.kind not in (TEXT, KEYWORD):
            raise InputError(f"{known.label} maps {path!r} as {target.kind}; name a text or keyword field")
        else:
            targets.append(target)
    return targets


def filter_targets(connection: Connection, index: str, path: str) -> list[Target]:
    """As `Capabilities.exact`, or an error."""
    if path == "_id":
        return [Target(path, "id", path)]
    is_plain = isinstance(path, str) and path.isprintable() and 0 < len(path) <= 256
    if is_plain and (targets := Capabilities(connection, index, [path]).exact(path)):
        return targets
    raise InputError(
        f"index {index!r} at {connection.address} has no searchable field {path!r:.80} to filter by"
    )


def is_japanese(text: str) -> bool:
    """Or Chinese or Korean: analyzers differ most on these."""
    return not text.isascii() and max(text) >= "\u3000"


def _parents(path: str) -> list[str]:
    return [path[:place] for place, char in enumerate(path) if char == "."]
