"""Keep an index's user dictionary: a blob in the engine's own storage, and a compiled local cache."""

from __future__ import annotations

import os
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from ...analyzers.dictionary.editor import Editor
from ...analyzers.dictionary.format import StoredEntry, dump_records, load_records
from ...analyzers.dictionary.keys import Keys
from ...analyzers.dictionary.overrides import UserOverrides
from ...analyzers.dictionary.table import BLOOM_FILTER, KIND, VERSION, UserTable, compile_records
from ...analyzers.errors import ConflictError, ModelError
from ...analyzers.storage.files import write_whole
from ...analyzers.storage.model import Model
from ...analyzers.storage.tables import Table, open_table
from ..state.catalog import Catalog

BLOB = "dictionary"
_SUFFIX = ".dictionary"
_PATIENCE = 300.0  # seconds of losing to other editors

Result = TypeVar("Result")


class DictionaryStore:
    def __init__(self, catalog: Catalog, model: Model) -> None:
        self._catalog, self._model = catalog, model
        self._keys = model.part(Keys)
        self._current: tuple[str, UserOverrides | None] = ("", None)
        self._latest: tuple[str | None, Editor] | None = None
        self._lock = threading.Lock()

    def overrides(self, revision: str) -> UserOverrides | None:
        """The dictionary at `revision` or a later one, ready for searching. None if it is empty."""
        if self._current[0] != revision:
            with self._lock:
                if self._current[0] != revision:
                    table = UserTable(self._table(revision))
                    self._current = (revision, UserOverrides(table, self._model) if len(table) else None)
        return self._current[1]

    def read(self) -> Editor:
        """The latest entries, which the caller must not change."""
        latest = self._latest
        if latest is None or latest[0] != self._revision():
            records, revision = self._load()
            latest = self._latest = (revision, Editor(self._keys, records))
        return latest[1]

    def edit(self, change: Callable[[Editor], Result], *, replace: bool = False, save: bool = True) -> Result:
        """Apply `change` to the latest entries, or to none, and again if another editor gets in between."""
        started = time.monotonic()
        while (began := time.monotonic()) < started + _PATIENCE:
            # What is replaced is not read, so that a damaged dictionary can be restored.
            records, revision = ([], self._revision()) if replace else self._load()
            editor = Editor(self._keys, records)
            result = change(editor)
            if not save or not (editor.changed or replace) or self._save(list(editor), revision):
                return result
            time.sleep(os.urandom(1)[0] / 255 * min(time.monotonic() - began, 2.0))
        raise ConflictError(f"too many editors are changing the dictionary of {self._catalog.label}; retry")

    def _revision(self) -> str | None:
        return self._catalog.head(fresh=True).blobs.get(BLOB)

    def _load(self) -> tuple[list[StoredEntry], str | None]:
        data, revision = self._catalog.read_blob(BLOB)
        return load_records(data, self._keys, f"the dictionary of {self._catalog.label}"), revision

    def _save(self, records: list[StoredEntry], revision: str | None) -> bool:
        if not self._catalog.write_blob(BLOB, dump_records(records, self._keys), revision):
            return False
        with suppress(OSError):  # so that the next search finds the cache ready
            self._table(self._revision() or "")
        return True

    def _table(self, revision: str) -> Table:
        with suppress(ModelError):  # missing, damaged or of another release: all are made again
            if BLOOM_FILTER in (table := open_table(self._path(revision), KIND, VERSION)):
                return table
        records, latest = self._load()
        return self._compile(records, self._path(latest or ""))

    def _compile(self, records: Sequence[StoredEntry], path: Path) -> Table:
        data = compile_records(records)
        with suppress(OSError, ModelError):  # with no room for a cache, memory will do
            write_whole(path, data)
            for other in path.parent.glob(f"*{_SUFFIX}"):
                if other != path:
                    other.unlink(missing_ok=True)  # a process that has it mapped keeps it
            return open_table(path, KIND, VERSION)
        return Table(data, KIND, VERSION)

    def _path(self, revision: str) -> Path:
        name = "".join(filter(str.isalnum, revision))  # it comes from the server
        return self._catalog.store.cache / f"{name}-{self._keys.stamp}{_SUFFIX}"
