"""The interface that both engines implement.

An index is a series of generations, of which one is live, and a store of small records that outlasts
them. The engines only keep things: catalog.py says which generation is live, and managed.py writes.
"""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from .queries import Query
from .schema import Schema

Stored = tuple[str, str]  # an id, and its row as JSON
Found = tuple[str, str, float]  # and what it earned, as a multiple of `Query.covering`

_decode = json.JSONDecoder().raw_decode


def parse_rows(found: Iterable[Found]) -> Iterator[tuple[str, dict[str, Any], float]]:
    """One at a time, since rescoring seldom gets to the last."""
    for id, row, earned in found:
        yield id, _decode(row)[0], earned


class Document(NamedTuple):
    id: str
    row: str  # as JSON, which no engine looks into
    terms: list[str]  # for each tier, joined by spaces
    tags: list[str]
    number: int  # of its row, for reports
    length: int = 0  # of its names; among equal scores the shortest comes first
    version: Any = None  # from `Engine.get`: write it only if that is still the stored version


class VersionConflictError(Exception):
    """A document's `version` is no longer the stored one."""


Reject = Callable[[Document, str], None]  # is told why the engine refused a document


class Store(Protocol):
    """One small head that changes by compare-and-swap, and records that never change."""

    lease: float  # for how many seconds a reader may trust the head that it read
    cache: Path  # a local folder for what can be made again from the records

    def read_head(self, patient: bool = False) -> tuple[bytes, Any] | None:
        """The head and its version, or None if there is none. If `patient`, wait for a server to return."""

    def swap_head(self, data: bytes, version: Any) -> bool:
        """Replace the head if it still has this version. With None, create it if there is none."""

    def read(self, keys: Sequence[str]) -> list[bytes | None]:
        """The records, with None for each that is gone."""

    def write(self, key: str, data: bytes) -> None: ...

    def remove(self, keys: Sequence[str]) -> None: ...


class Engine(Protocol):
    """One named index. A call on a generation that is gone raises `IndexNotFoundError`."""

    name: str
    place: str  # where it is, for messages: "in /data" or "at http://localhost:9200"
    store: Store
    atomic: bool  # `write` shows all of its documents or none, and `lock` really excludes others

    def prepare(self) -> None:
        """Make room for a new index. Refuses a name that something else has."""

    def lock(self, wait: bool = True) -> AbstractContextManager[None]:
        """Held round every write. Raises `ConflictError` if another writer keeps it."""

    def create(self, generation: str, schema: Schema) -> None: ...

    def publish(self, generation: str) -> None:
        """Point the index's public name at this generation."""

    def generations(self) -> list[str]:
        """Those that exist and are marked as ours."""

    def discard(self, generation: str) -> None: ...

    def destroy(self) -> None:
        """Delete the store and every generation."""

    def write(self, generation: str, batches: Iterable[list[Document]], reject: Reject) -> None:
        """Add or replace documents, in order. They are searchable when it returns."""

    def delete(self, generation: str, ids: Sequence[str]) -> int:
        """Returns how many of the ids existed."""

    def get(self, generation: str, id: str) -> tuple[str, Any] | None:
        """The row as JSON, and its version."""

    def find_tagged(self, generation: str, start: str) -> str | None:
        """Some row with a tag that starts so, as JSON. With an empty `start`, any row."""

    def count(self, generation: str) -> int: ...

    def scan(self, generation: str) -> Iterator[Stored]:
        """Every document, streamed."""

    def search(self, generation: str, queries: Sequence[Query], limit: int) -> Sequence[Iterable[Found]]:
        """The best documents for each query, by score and then `order_of`. Never a partial answer.

        Each answer can be read once. An engine may fetch a row only when it is reached.
        """

    def close(self) -> None: ...
