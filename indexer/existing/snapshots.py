"""What a machine knows of an index as of one sync, and how a head records that."""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import Any, NamedTuple

from ...analyzers.errors import ModelError
from ..engine.schema import Field, Schema
from ..state.catalog import Head
from .fields import ENRICHED, Target
from .word_list import Shelf, WordList

FORMAT = 2  # a snapshot is only a cache, so one of any other format is made again


class Snapshot(NamedTuple):
    fields: Sequence[Field]  # as the user named them
    targets: Sequence[Target]
    words: WordList
    cursor: dict[str, Any] | None  # of a `ChangeFeed`; None if the server cannot tell what changed
    read: int  # how many documents the words came from, those since changed or deleted included

    @classmethod
    def load(cls, head: Head, shelf: Shelf) -> Snapshot:
        """Raises `ModelError` if a file is missing or damaged, or the head is of another format."""
        record = record_of(head)
        targets = [Target(*target) for target in head.schema["targets"]]
        words = WordList(shelf, record["segments"], record["parts"])
        return cls(Schema.from_json(head.schema).fields, targets, words, record["cursor"], record["read"])

    def head(self, stamp: dict[str, Any]) -> Head:
        """Its generation names the last full sync."""
        schema = Schema(tuple(self.fields))._asdict() | {"targets": self.targets}
        record = {"format": FORMAT, **self.words.record, "cursor": self.cursor, "read": self.read}
        schema, terms = json.loads(json.dumps([schema, [record]]))  # as they read back
        return Head(self.words.shelf.generation, schema, stamp, terms, {})

    @property
    def source_fields(self) -> list[Field]:
        """The fields by their paths in `_source`: "name" for "name.raw"."""
        return [
            field if target.kind == ENRICHED else field._replace(path=target.source)
            for field, target in zip(self.fields, self.targets, strict=True)
        ]

    @property
    def is_enriched(self) -> bool:
        return any(target.kind == ENRICHED for target in self.targets)


def record_of(head: Head) -> dict[str, Any]:
    if not head.terms or head.terms[0].get("format") != FORMAT:
        raise ModelError("the word list is of another release; sync again")
    return dict(head.terms[0])
