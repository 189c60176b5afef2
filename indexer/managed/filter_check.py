"""Warn of a filter that cannot do what was meant. Rows need no mapping, so nothing else would notice."""

from __future__ import annotations

import json
import warnings
from collections.abc import Mapping
from typing import Any

from ...analyzers.errors import InputWarning
from ..engine.filters import as_text, range_kind, tag_start
from ..engine.schema import Row, values_at
from .index import ManagedIndex

_MAX_REMEMBERED = 1_000
_SHOWN_COLUMNS = 20
_EXAMPLES = {"number": "6000", "date": "1985-01-01"}


class FilterCheck:
    """A column that has passed once is not looked up again, so a sound filter costs a search nothing."""

    def __init__(self, index: ManagedIndex) -> None:
        self._index = index
        self._found: dict[
            tuple[str, str, str | None], str
        ] = {}  # each filter's problem; empty if it is sound

    def __call__(self, filters: Mapping[str, Any], hit: Row | None) -> None:
        """`hit` is a row that passed the filters, if the search found any."""
        head = self._index.catalog.head()
        for path, wanted in filters.items():
            kind = range_kind(next(iter(wanted.values()))) if isinstance(wanted, Mapping) else None
            key = (head.generation, path, kind)
            if self._found.get(key) == "" or path == head.schema["id_field"]:
                continue
            if (example := hit or self._row("")) is None:
                return
            if problem := self._problem(path, kind, example):
                problem = self._found.get(key, problem)  # in the same words, which `warnings` shows once
                warnings.warn(problem, InputWarning, stacklevel=1)
            if len(self._found) < _MAX_REMEMBERED:
                self._found[key] = problem

    def _problem(self, path: str, kind: str | None, example: Row) -> str:
        label = self._index.catalog.label
        row = example if values_at(example, path) else self._row(tag_start(path))
        if row is None:
            columns = ", ".join(map(repr, list(example)[:_SHOWN_COLUMNS]))
            return f"no row of {label} has the column {path!r}, so the filter keeps none; a row has {columns}"
        if not kind:
            return ""
        if not any(map(range_kind, values_at(row, path))):
            row = self._row(tag_start(path, ranked=True)) or row
        values = values_at(row, path)
        kinds = {range_kind(value) for value in values} - {None}
        shown = repr(as_text(values[0])[:40]) if values else "none"
        if not kinds:
            return (
                f"the column {path!r} of {label} holds no number or date that a range can compare (a row "
                f"has {shown}), so the filter keeps no row; write dates with the year first"
            )
        if kind not in kinds:
            [held] = kinds
            return (
                f"the range on {path!r} is a {kind}, but the column holds {held}s such as {shown}; "
                f"give a {held}, as in {_EXAMPLES[str(held)]}"
            )
        return ""

    def _row(self, start: str) -> Row | None:
        index = self._index
        found = index.read(lambda head: index.engine.find_tagged(head.generation, start))
        row: Row | None = json.loads(found) if found else None
        return row
