"""Keep an index's user dictionary: a blob in the engine's own storage, and a compiled local cache.

A small dictionary is stored whole at each edit. Of a large one the blob is only a patch, on a base that is
stored and compiled anew when the patch has grown. So the cost of an edit does not follow the size.
"""

from __future__ import annotations

import os
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple, TypeVar

from ...analyzers.dictionary.editor import Editor
from ...analyzers.dictionary.format import Stored, StoredEntry, damaged, dump_stored, load_stored
from ...analyzers.dictionary.keys import Keys
from ...analyzers.dictionary.overrides import UserOverrides
from ...analyzers.dictionary.table import KIND, VERSION, PatchedTable, UserTable, compile_records
from ...analyzers.errors import ConflictError, ModelError
from ...analyzers.storage.files import write_whole
from ...analyzers.storage.model import Model
from ...analyzers.storage.tables import Table, open_table
from ..state.catalog import Catalog

BLOB = "dictionary"
# Chosen: each edit and each new process reads the patch, and a new base of 100,000 entries takes seconds.
MAX_PATCH_ENTRIES = 1_000
_SUFFIX = ".dictionary"
_PATIENCE = 300.0  # seconds of losing to other editors

Result = TypeVar("Result")


class _Loaded(NamedTuple):
    revision: str | None
    stored: Stored
    base: Table | None  # compiled, if `stored` is a patch


class DictionaryStore:
    def __init__(self, catalog: Catalog, model: Model) -> None:
        self._catalog, self._model = catalog, model
        self._keys = model.part(Keys)
        self._origin = f"the dictionary of {catalog.label}"
        self._current: tuple[str, UserOverrides | None] = ("", None)
        self._latest: tuple[str | None, Editor] | None = None
        self._looked_up: tuple[str | None, Editor] | None = None
        self._opened: tuple[str, Table] | None = None
        self._lock = threading.Lock()

    def overrides(self, revision: str) -> UserOverrides | None:
        """The dictionary at `revision` or a later one, ready for searching. None if it is empty."""
        if self._current[0] != revision:
            with self._lock:
                if self._current[0] != revision:
                    table = self._searchable(revision)
                    self._current = (revision, UserOverrides(table, self._model) if len(table) else None)
        return self._current[1]

    def read(self) -> Editor:
        """All the latest entries, in the order of their keys. The caller must not change them."""
        latest = self._latest
        if latest is None or latest[0] != self._revision():
            revision, records = self._with_base(self._whole)
            latest = self._latest = (revision, Editor(self._keys, sorted(records)))
        return latest[1]

    def editor(self) -> Editor:
        """The latest entries, to look words up in. The caller must not change them."""
        known = self._looked_up
        if known is None or known[0] != self._revision():
            loaded = self._load()
            known = self._looked_up = (loaded.revision, self._editor(loaded))
        return known[1]

    def edit(self, change: Callable[[Editor], Result], *, replace: bool = False, save: bool = True) -> Result:
        """Apply `change` to the latest entries, or to none, and again if another editor gets in between."""
        started = time.monotonic()
        while (began := time.monotonic()) < started + _PATIENCE:
            loaded = self._to_replace() if replace else self._load()
            editor = Editor(self._keys) if replace else self._editor(loaded)
            result = change(editor)
            if not save or not (editor.changed or replace):
                return result
            edited = Stored(list(editor), None if replace else loaded.stored.base, editor.removed)
            if self._save(edited, loaded):
                return result
            time.sleep(os.urandom(1)[0] / 255 * min(time.monotonic() - began, 2.0))
        raise ConflictError(f"too many editors are changing {self._origin}; retry")

    def _revision(self) -> str | None:
        return self._catalog.head(fresh=True).blobs.get(BLOB)

    def _editor(self, loaded: _Loaded) -> Editor:
        base = UserTable(loaded.base) if loaded.base else None
        return Editor(self._keys, loaded.stored.records, base, loaded.stored.removed)

    def _load(self) -> _Loaded:
        revision, (stored, base) = self._with_base(
            lambda s: (s, self._base_table(s.base) if s.base else None)
        )
        return _Loaded(revision, stored, base)

    def _to_replace(self) -> _Loaded:
        """It need not be readable, so that a damaged dictionary can be restored."""
        try:
            data, revision = self._catalog.read_blob(BLOB)
            return _Loaded(revision, load_stored(data.partition(b"\n")[0], self._keys, self._origin), None)
        except ModelError:
            return _Loaded(self._revision(), Stored(), None)

    def _with_base(self, use: Callable[[Stored], Result]) -> tuple[str | None, Result]:
        """Apply `use` to what is stored, and again if another editor takes its base away meanwhile."""
        while True:
            data, revision = self._catalog.read_blob(BLOB)
            try:
                return revision, use(load_stored(data, self._keys, self._origin))
            except ModelError:
                if self._revision() == revision:
                    raise

    def _whole(self, stored: Stored) -> Sequence[StoredEntry]:
        if not stored.base:
            return stored.records
        if not (found := self._catalog.fetch([stored.base])):
            raise damaged(self._origin)
        removed = {record.entry_json for record in stored.removed}
        base = load_stored(found[0], self._keys, self._origin).records
        return [*(record for record in base if record.entry_json not in removed), *stored.records]

    def _save(self, stored: Stored, before: _Loaded) -> bool:
        """False if another editor was first."""
        catalog, records = self._catalog, None
        if not stored.base or len(stored.records) + len(stored.removed) > MAX_PATCH_ENTRIES:
            try:
                stored = Stored(records := self._whole(stored))
            except ModelError:
                if self._revision() == before.revision:
                    raise
                return False
            if len(records) > MAX_PATCH_ENTRIES:
                stored = Stored(base=catalog.put(dump_stored(stored, self._keys)))
        is_saved = catalog.write_blob(BLOB, dump_stored(stored, self._keys), before.revision)
        unused = before.stored.base if is_saved else stored.base
        if unused and stored.base != before.stored.base:
            catalog.store.remove([unused])
        if is_saved and records is not None:  # so that the next search finds the cache ready
            with suppress(OSError):
                self._searchable(self._revision() or "")
        return is_saved

    def _searchable(self, revision: str) -> UserTable:
        if whole := self._cached(revision):
            return UserTable(whole)
        latest, stored, base = self._load()
        if base:
            return PatchedTable(base, stored.records, stored.removed)
        return UserTable(self._compile(stored.records, latest or ""))

    def _base_table(self, key: str) -> Table:
        opened = self._opened  # opening a table reads all of it, for its checksum
        if opened is None or opened[0] != key:
            opened = self._opened = (
                key,
                self._cached(key) or self._compile(self._whole(Stored(base=key)), key),
            )
        return opened[1]

    def _cached(self, key: str) -> Table | None:
        with suppress(ModelError):  # missing, damaged or of another release: all are made again
            if (table := open_table(self._path(key), KIND, VERSION)).version == VERSION:
                return table
        return None

    def _compile(self, records: Sequence[StoredEntry], key: str) -> Table:
        data, path = compile_records(records), self._path(key)
        with suppress(OSError, ModelError):  # with no room for a cache, memory will do
            write_whole(path, data)
            for other in path.parent.glob(f"*{_SUFFIX}"):
                if other != path:
                    other.unlink(missing_ok=True)  # a process that has it mapped keeps it
            return open_table(path, KIND, VERSION)
        return Table(data, KIND, VERSION)

    def _path(self, key: str) -> Path:
        name = "".join(filter(str.isalnum, key))  # it comes from the server
        return self._catalog.store.cache / f"{name}-{self._keys.stamp}{_SUFFIX}"
