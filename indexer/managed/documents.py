"""Turn a row into the document that an engine stores."""

from __future__ import annotations

import json
from collections.abc import Mapping
from datetime import date, time
from hashlib import blake2b
from json.encoder import encode_basestring as quoted
from typing import Any

from ...analyzers.chain import Analyzer
from ...analyzers.errors import InputError
from ...analyzers.text.limits import MAX_FIELD_CHARS, check_length
from ...analyzers.word_terms import WordTerms, length_of, whole_terms
from ..engine.filters import add_tags, well_formed
from ..engine.interface import Document
from ..engine.schema import MAX_ID_BYTES, Row, Schema, as_id, checked_names, values_at

MAX_ROW_CHARS = 10_000_000


class DocumentMaker:
    def __init__(self, schema: Schema, analyzer: Analyzer) -> None:
        self.terms: set[str] = set()  # of the documents made so far; the caller takes them away
        self.schema, self.analyzer = schema, analyzer
        self._word_terms = WordTerms(analyzer)
        self._id_field = schema.id_field
        self._fields = schema.fields
        self._field_tiers = list(map(schema.tier_of, schema.fields))
        self._tiers = len(schema.tiers())
        first, *others = schema.fields
        self._only = None if others or first.reading else first.path  # the commonest schema has a short cut
        self._converted = False
        self._encode = json.JSONEncoder(
            ensure_ascii=False, separators=(",", ":"), check_circular=False, default=self._convert
        ).encode

    def make(self, row: Row, number: int, id: str | None = None, *, analyze: bool = True) -> Document:
        """Raises `InputError` for a row that cannot be stored. `id` serves if there is no id column.

        Without `analyze` it has no terms yet, which are most of the work.
        """
        if not isinstance(row, dict):
            if not isinstance(row, Mapping):
                raise InputError(f"it is a {type(row).__name__}; a row maps column names to values")
            row = dict(row)
        tags: list[str] = []
        try:
            try:  # texts only, as from a CSV file: this takes a third of the encoder's time
                text = f"{{{','.join([f'{quoted(key)}:{quoted(value)}' for key, value in row.items()])}}}"
            except TypeError:
                self._converted = False
                text = self._encode(row)
                if self._converted:  # index what a search will get back
                    row = json.loads(text)
            for key, value in row.items():
                if key != self._id_field:
                    add_tags(tags, str(key), value)
            terms, length = self.terms_of(row) if analyze else ([], 0)
        except RecursionError:
            raise InputError("it is nested too deeply, or holds itself") from None
        except InputError:
            raise
        except (TypeError, ValueError) as error:
            raise InputError(f"it cannot be stored as JSON: {error}") from None
        if not text.isascii() and well_formed(text) != text:
            text, tags = well_formed(text), list(map(well_formed, tags))  # "\ud800" is JSON's escape too
        if len(text) > MAX_ROW_CHARS:
            check_length(text, MAX_ROW_CHARS, "it")
        if self._id_field is not None:
            id = self._id_of(row, self._id_field)
        elif id is None:  # by content, so that a second run replaces and a second file adds
            id = blake2b(text.encode(), digest_size=10).hexdigest()
        return Document(id, text, terms, tags, number, length)

    def terms_of(self, row: Row) -> tuple[list[str], int]:
        """The terms of each tier, joined by spaces, and the length of the row's names."""
        if self._only and type(text := row.get(self._only)) is str and len(text) <= MAX_FIELD_CHARS:
            terms, words = self._word_terms.of(text)
            self.terms.update(terms)
            return [" ".join(terms + whole_terms(text, words)) if words else ""], length_of(words)
        columns, length = self._word_terms.of_row([checked_names(row, field) for field in self._fields])
        tiers: list[list[str]] = [[] for _ in range(self._tiers)]
        for (terms, wholes), tier in zip(columns, self._field_tiers, strict=True):
            self.terms.update(terms)
            tiers[tier] += terms + wholes
        return [" ".join(terms) for terms in tiers], length

    def _id_of(self, row: Row, path: str) -> str:
        value = row.get(path)
        if type(value) is str and 0 < len(value) <= MAX_ID_BYTES and value.isascii() and value.strip():
            return value
        if type(value) is not str:
            values = values_at(row, path)
            if len(values) > 1:
                raise InputError(f"it has several values in the id column {path!r}; keep one")
            value = values[0] if values else None
        if value is None or value != value or (isinstance(value, str) and not value.strip()):
            raise InputError(f"it has no value in the id column {path!r}; give it one")
        return as_id(value)

    def _convert(self, value: Any) -> Any:
        """The JSON form of what databases and data frames give."""
        self._converted = True
        if isinstance(value, Mapping):
            return dict(value)
        if isinstance(value, date | time):
            return value.isoformat()
        if isinstance(value, set | frozenset):
            return sorted(value, key=str)
        if hasattr(value, "tolist"):  # numpy's arrays and scalars
            return value.tolist()
        if type(value).__name__ in ("Decimal", "UUID"):
            return str(value)
        raise TypeError(f"it holds a value of type {type(value).__name__}")
