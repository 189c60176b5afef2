"""The embedded engine: each generation is a tantivy index in the folder `HOME/indexes/NAME`."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import tantivy

from ...analyzers.errors import ConflictError, EngineError, IndexNotFoundError
from ..engine.interface import Document, Found, Reject, Store, Stored
from ..engine.queries import ID, ORDER, ROW, TAGS, TERMS, Query
from ..engine.schema import Schema
from ..state.catalog import Head
from ..state.folder_store import (
    HEAD,
    LOCK_WAIT,
    FolderStore,
    cannot_write,
    disk_errors,
    file_lock,
    read_small,
)
from . import tantivy_queries

_WRITE_LOCK = "write.lock"  # it is the first file in a folder, so it also marks the folder as ours
_PREFIX = "documents-"
_HEAP_BYTES = 64_000_000
_SCAN_DOCUMENTS = 50_000


class _Reader(NamedTuple):
    generation: str
    commit: bytes  # tantivy's meta.json when the searcher was made
    searcher: tantivy.Searcher
    schema: tantivy.Schema


class _IdFilter:
    """Remembers ids in a fixed 32 MB, at the price of a few false alarms: 4% at ten million."""

    def __init__(self) -> None:
        self._bits = np.zeros(1 << 25, np.uint8)

    def add(self, ids: list[str]) -> list[str]:
        """Returns those that may have been added before."""
        hashes = np.fromiter(map(hash, ids), np.int64, len(ids))
        places, bits = (hashes >> 3) % len(self._bits), (1 << (hashes & 7)).astype(np.uint8)
        met = np.flatnonzero(self._bits[places] & bits)
        np.bitwise_or.at(self._bits, places, bits)
        return [ids[place] for place in met]


def embedded_names(home: Path) -> list[str]:
    return sorted(head.parent.name for head in (home / "indexes").glob(f"*/{HEAD}"))


class EmbeddedEngine:
    atomic = True

    def __init__(self, name: str, home: Path) -> None:
        self.name = name
        self.place = f"in {home}"
        self._folder = home / "indexes" / name
        self._store = FolderStore(self._folder)
        self.store: Store = self._store
        self._reader: _Reader | None = None

    def prepare(self) -> None:
        with disk_errors(self._folder):
            self._folder.mkdir(parents=True, exist_ok=True)
            if any(self._folder.iterdir()) and not (self._folder / _WRITE_LOCK).exists():
                raise ConflictError(f"{self._folder} holds files that are not kanaseek's; use another name")
            (self._folder / _WRITE_LOCK).touch()

    def lock(self, wait: bool = True) -> AbstractContextManager[None]:
        return file_lock(self._folder / _WRITE_LOCK, LOCK_WAIT if wait else 0)

    def create(self, generation: str, schema: Schema) -> None:
        builder = tantivy.SchemaBuilder()
        builder.add_text_field(ID, stored=True, tokenizer_name="raw", index_option="basic")
        builder.add_bytes_field(ROW, stored=True)
        builder.add_text_field(TAGS, tokenizer_name="raw", index_option="basic")
        builder.add_float_field(ORDER, fast=True)
        for field in TERMS:
            builder.add_text_field(field, tokenizer_name="whitespace", index_option="basic")
        with self._write_errors():
            Path(self._path(generation)).mkdir()
            tantivy.Index(builder.build(), self._path(generation))

    def publish(self, generation: str) -> None:
        """The head alone says which generation is live."""

    def generations(self) -> list[str]:
        return [path.name.removeprefix(_PREFIX) for path in self._folder.glob(f"{_PREFIX}*")]

    def recover_head(self, damaged: bytes) -> Head | None:
        from ..state.recovery import recover_head

        counts = dict.fromkeys(self.generations(), 0)
        for generation in counts:
            with suppress(EngineError):
                counts[generation] = self.count(generation)
        return recover_head(damaged, self._store, counts)

    def discard(self, generation: str) -> None:
        import shutil

        shutil.rmtree(self._path(generation), ignore_errors=True)

    def destroy(self) -> None:
        import shutil

        if not any((self._folder / mark).exists() for mark in (HEAD, _WRITE_LOCK)):
            raise IndexNotFoundError(f"there is no index {self.name!r} {self.place}; see `kanaseek list`")
        self.close()
        with self.lock(), disk_errors(self._folder):
            (self._folder / HEAD).unlink(missing_ok=True)  # first, so that a kill leaves no half index
            shutil.rmtree(self._folder.resolve())
            self._folder.unlink(missing_ok=True)  # it was a link to another disk

    def write(self, generation: str, batches: Iterable[list[Document]], reject: Reject) -> None:
        _, _, searcher, schema = self._read(generation)
        met = _IdFilter()
        with self._writer(generation) as writer:
            for batch in batches:  # outside `_write_errors`: what the caller's rows raise is theirs
                # tantivy holds every delete in memory until the commit, and runs it on every segment.
                ids = [document.id for document in batch]
                replaced = ids if searcher.num_docs else met.add(ids)
                with self._write_errors():
                    if replaced:
                        writer.delete_documents_by_query(tantivy.Query.term_set_query(schema, ID, replaced))
                    for id, row, terms, tags, _, length, _ in batch:
                        document = tantivy.Document()
                        document.add_text(ID, id)
                        document.add_bytes(ROW, row.encode())
                        document.add_float(ORDER, tantivy_queries.nudge_of(id, length))
                        for field, text in zip(TERMS, terms, strict=False):
                            document.add_text(field, text)
                        for tag in tags:
                            document.add_text(TAGS, tag)
                        writer.add_document(document)

    def delete(self, generation: str, ids: Sequence[str]) -> int:
        found = [id for id in ids if self.get(generation, id)]
        if found:
            with self._writer(generation) as writer, self._write_errors():
                for id in found:
                    writer.delete_documents_by_term(ID, id)
        return len(found)

    def get(self, generation: str, id: str) -> tuple[str, Any] | None:
        _, _, searcher, schema = self._read(generation)
        with self._read_errors(generation):
            hits = searcher.search(tantivy.Query.term_query(schema, ID, id, "basic"), 1, count=False).hits
            return (_stored(searcher, hits[0][1])[1], None) if hits else None

    def find_tagged(self, generation: str, start: str) -> str | None:
        _, _, searcher, schema = self._read(generation)
        pattern = "".join(f"\\x{{{ord(character):x}}}" for character in start) + "(?s:.*)"
        with self._read_errors(generation):
            query = tantivy.Query.regex_query(schema, TAGS, pattern) if start else tantivy.Query.all_query()
            hits = searcher.search(query, 1, count=False).hits
            return _stored(searcher, hits[0][1])[1] if hits else None

    def count(self, generation: str) -> int:
        return self._read(generation).searcher.num_docs

    def scan(self, generation: str) -> Iterator[Stored]:
        _, _, searcher, schema = self._read(generation)
        with self._read_errors(generation):
            for address in tantivy_queries.every_address(searcher, schema, _SCAN_DOCUMENTS):
                yield _stored(searcher, address)

    def search(self, generation: str, queries: Sequence[Query], limit: int) -> list[Iterator[Found]]:
        _, _, searcher, schema = self._read(generation)
        with self._read_errors(generation):
            found = [tantivy_queries.best(searcher, schema, query, limit) for query in queries]
        return [
            self._rows(generation, searcher, hits, query.covering)
            for hits, query in zip(found, queries, strict=True)
        ]

    def close(self) -> None:
        self._reader = None

    def _rows(
        self,
        generation: str,
        searcher: tantivy.Searcher,
        hits: Iterable[tantivy_queries.Scored],
        covering: float,
    ) -> Iterator[Found]:
        """Each row costs the unpacking of a whole block, and most are never asked for."""
        with self._read_errors(generation):
            for score, address in hits:
                yield (*_stored(searcher, address), int(score) / covering)  # without its nudge

    def _path(self, generation: str) -> str:
        return f"{self._folder}/{_PREFIX}{generation}"

    def _read(self, generation: str) -> _Reader:
        """A searcher of the latest commit."""
        reader, commit = self._reader, read_small(f"{self._path(generation)}/meta.json")
        if reader is None or reader.generation != generation or reader.commit != commit:
            with self._read_errors(generation), _lockable(self._path(generation)) as path:
                index = tantivy.Index.open(path)
                reader = self._reader = _Reader(generation, commit or b"", index.searcher(), index.schema)
        return reader

    def _open(self, generation: str) -> tantivy.Index:
        with self._read_errors(generation):
            return tantivy.Index.open(self._path(generation))

    @contextmanager
    def _writer(self, generation: str) -> Iterator[tantivy.IndexWriter]:
        """One transaction: it commits only if the block ends well."""
        index = self._open(generation)
        with self._write_errors():
            writer = index.writer(_HEAP_BYTES, 1)
        try:
            yield writer
            with self._write_errors():
                writer.commit()
        except BaseException:
            with suppress(ValueError):
                writer.rollback()
                writer.garbage_collect_files()  # on a full disk, give the space back
            raise
        finally:
            with suppress(ValueError, RuntimeError):  # a merge that fails loses nothing
                writer.wait_merging_threads()

    @contextmanager
    def _write_errors(self) -> Iterator[None]:
        try:
            with disk_errors(self._folder):
                yield
        except ValueError as error:  # tantivy has no error classes of its own
            cause = re.search(r'message: "([^"]+)"|([\w ]+) \(os error', str(error))
            text = (cause[1] or cause[2]).strip() if cause else "a write failed, as when the disk is full"
            raise cannot_write(self._folder, text) from error

    @contextmanager
    def _read_errors(self, generation: str) -> Iterator[None]:
        try:
            yield
        except BaseException as error:
            # A panic in Rust arrives as a class that cannot be imported and is no `Exception`.
            if not isinstance(error, ValueError | OSError) and type(error).__name__ != "PanicException":
                raise
            kind = EngineError if Path(self._path(generation), "meta.json").exists() else IndexNotFoundError
            raise kind(
                f"cannot read index {self.name!r} {self.place} ({' '.join(str(error).split())[:200]}); check "
                "its permissions, or if it is damaged, run `kanaseek rebuild` with the original file"
            ) from error


@contextmanager
def _lockable(folder: str) -> Iterator[str]:
    """tantivy makes a lock file even to read, so a read-only folder is opened through links to its files."""
    if os.access(folder, os.W_OK):
        yield folder
        return
    import tempfile

    with tempfile.TemporaryDirectory() as links:
        for name in os.listdir(folder):
            if not name.endswith(".lock"):
                Path(links, name).symlink_to(Path(folder, name))
        yield links


def _stored(searcher: tantivy.Searcher, address: tantivy.DocAddress) -> Stored:
    document: Any = searcher.doc(address)
    return document.get_first(ID), bytes(document.get_first(ROW)).decode()
