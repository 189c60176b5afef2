"""Vocabulary segments as memory-mapped files: a local cache of the term log."""

from __future__ import annotations

import threading
import zlib
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any

from ...analyzers.errors import ModelError
from ...analyzers.storage.vocabulary import Segment, Vocabulary
from .catalog import Catalog, Head
from .term_log import Levels, fetch_terms


class StaleHeadError(Exception):
    """The head names records that a writer has since merged. Read it again."""


class VocabularyCache:
    def __init__(self, catalog: Catalog, recover: Callable[[Head], Iterable[str]]) -> None:
        """`recover` lists the terms the slow way, from the documents, if the log itself is damaged."""
        self._catalog = catalog
        self._recover = recover
        self._segments: dict[str, Segment] = {}
        self._current: tuple[Levels, Vocabulary] = ([], Vocabulary([]))
        self._lock = threading.Lock()

    def get(self, head: Head) -> Vocabulary:
        levels, vocabulary = self._current
        if levels == head.terms:
            return vocabulary
        with self._lock:
            if self._current[0] != head.terms:
                files = {_file_name(level[1]): level for level in head.terms}
                self._segments = {
                    file: self._segments.get(file) or self._load(head, level) for file, level in files.items()
                }
                self._current = (head.terms, Vocabulary(list(self._segments.values())))
            return self._current[1]

    def prepare(self, level: list[Any], terms: Iterable[str]) -> Segment:
        """Build and save the segment of a level."""
        segment, path = Segment.build(terms), self._catalog.store.cache / _file_name(level[1])
        with suppress(OSError, ModelError):  # with no room for a cache, memory will do
            segment.save(path)
            return Segment.load(path)
        return segment

    def sweep(self, levels: Levels) -> None:
        """Delete the files of all other levels. A process that has one mapped keeps it."""
        wanted = {_file_name(keys) for _, keys in levels}
        with suppress(OSError):
            for path in self._catalog.store.cache.glob("*.terms"):
                if path.name not in wanted:
                    path.unlink(missing_ok=True)

    def _load(self, head: Head, level: list[Any]) -> Segment:
        with suppress(ModelError):  # missing, damaged or of a newer format: all are made again
            return Segment.load(self._catalog.store.cache / _file_name(level[1]))
        terms = fetch_terms(self._catalog, level[1])
        if self._catalog.head(fresh=True).terms == head.terms:
            self.sweep(head.terms)
        elif terms is None:
            raise StaleHeadError
        return self.prepare(level, self._recover(head) if terms is None else terms)


def _file_name(keys: list[str]) -> str:
    return f"{keys[-1]}-{zlib.crc32(' '.join(keys).encode()):08x}.terms"
