"""Index-time normalization in the user's own pipeline."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from .analyzers.chain import Analyzer
from .analyzers.errors import InputError
from .analyzers.storage.model import open_model
from .analyzers.word_terms import WordTerms
from .indexer.engine.schema import Field, Row, checked_names, parse_fields, revised_schema
from .indexer.existing.enrichment import ROOT, mapping_of, settings_of, terms_key


class Enricher:
    """Adds search terms to your documents, under the key `kanaseek`. It is thread-safe, and does no I/O.

    `fields`, `readings` and `model` are as for `open_index`. Create your index with `mapping`, write
    enriched documents to it, and search it through `open_index(name, existing=True, ...)`.
    """

    def __init__(
        self,
        fields: Sequence[str],
        *,
        readings: Mapping[str, str] | None = None,
        model: str | os.PathLike[str] | None = None,
    ) -> None:
        parse_fields(fields or ())
        self._fields = revised_schema(None, fields, None, readings).fields
        analyzer = Analyzer(open_model(model))
        self._word_terms = WordTerms(analyzer)
        self._settings = settings_of(self._fields, analyzer.stamp())

    @property
    def mapping(self) -> dict[str, Any]:
        """The fragment to put among the `properties` of your mapping."""
        return mapping_of(self._fields)

    def enrich(self, document: Row) -> dict[str, Any]:
        """A copy of a whole document, with its terms. Any terms that it had are replaced."""
        terms = self._terms(_checked(document), self._fields)
        return {**document, ROOT: {"terms": terms, "settings": self._settings}}

    def enrich_actions(self, actions: Iterable[Row | str | bytes]) -> Iterator[dict[str, Any]]:
        """Enrich, one by one, the actions that `elasticsearch.helpers.bulk` takes.

        An update's `doc` gets new terms for the fields that it sets. Deletes and scripts pass unchanged.
        """
        if isinstance(actions, Mapping | str | bytes):
            raise InputError("enrich_actions takes a list or a stream of actions; for a document, use enrich")
        for number, action in enumerate(actions, 1):
            try:
                yield self._enrich_action(dict(_checked(_parsed(action))))
            except InputError as error:
                raise type(error)(f"action {number:,}: {error}") from None

    def _enrich_action(self, action: dict[str, Any]) -> dict[str, Any]:
        operation = action.get("_op_type", "index")
        if operation == "delete":
            return action
        if operation != "update":
            if "_source" in action:
                return action | {"_source": self.enrich(_parsed(action["_source"]))}
            return self.enrich(action)
        if isinstance(action.get("_source"), Mapping):  # the helper takes that as the update's body
            return action | {"_source": self._enrich_update(dict(action["_source"]))}
        return self._enrich_update(action)

    def _enrich_update(self, body: dict[str, Any]) -> dict[str, Any]:
        if "upsert" in body:
            body["upsert"] = self.enrich(body["upsert"])
        if "doc" in body:
            changes = _checked(body["doc"])
            if fields := [field for field in self._fields if _changes_field(changes, field)]:
                settings = {"settings": self._settings} if body.get("doc_as_upsert") else {}
                body["doc"] = {**changes, ROOT: {"terms": self._terms(changes, fields), **settings}}
        return body

    def _terms(self, document: Row, fields: Sequence[Field]) -> dict[str, list[str]]:
        columns, _ = self._word_terms.of_row([checked_names(document, field) for field in fields])
        return {
            terms_key(field.path): list(dict.fromkeys(terms + wholes))
            for field, (terms, wholes) in zip(fields, columns, strict=True)
        }


def _parsed(document: Any) -> Any:
    try:
        return json.loads(document) if isinstance(document, str | bytes) else document
    except ValueError:
        raise InputError("a document given as text must be JSON") from None


def _checked(document: Any) -> Row:
    if not isinstance(document, Mapping):
        raise InputError(f"a document maps field names to values, and this is a {type(document).__name__}")
    return document


def _changes_field(changes: Row, field: Field) -> bool:
    changed = _sets(changes, field.path)
    if field.reading and _sets(changes, field.reading) != changed:
        raise InputError(f"an update must set {field.path!r} and its reading {field.reading!r} together")
    return changed


def _sets(changes: Any, path: str) -> bool:
    """An update merges objects, and replaces anything else: a list of authors, say, with all their names."""
    if not isinstance(changes, Mapping) or path in changes:
        return True
    dots = (place for place, char in enumerate(path) if char == ".")
    return any(path[:dot] in changes and _sets(changes[path[:dot]], path[dot + 1 :]) for dot in dots)
