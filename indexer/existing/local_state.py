"""One machine's folder for an index that others write to: its head, its snapshots and their locks.

`sync.lock` is held to make or delete a generation of files, which may take minutes. `update.lock` is held to
change the live one, so searches go on catching up during a full sync. Take them in that order.
"""

from __future__ import annotations

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ...analyzers.errors import EngineError, IndexNotFoundError
from ..state.catalog import Catalog, Head, decode_head
from ..state.folder_store import FolderStore, cannot_write, disk_errors, file_lock
from .snapshots import Snapshot, record_of
from .word_list import Shelf, files_of

SYNC, UPDATE = "sync.lock", "update.lock"
FOLLOWS = "follows"  # in the schema of a shared index: the side index's generation that was last taken
_LONG_WAIT = 3_600.0  # seconds, for another process's sync of the same index


class LocalState:
    def __init__(self, folder: Path, name: str, address: str) -> None:
        self._name, self._store = name, FolderStore(folder)
        self.cache = self._store.cache
        self.catalog = Catalog(self._store, name, f"at {address}")
        self._shelf = Shelf(self.cache, "")

    def head(self) -> Head:
        try:
            return self.catalog.head()
        except EngineError as error:
            missing = isinstance(error, IndexNotFoundError)
            raise type(error)(
                f"the local settings of {self.catalog.label} are {'gone' if missing else 'damaged'}; "
                f"run `kanaseek sync --index {self._name} --field FIELD`"
            ) from None

    def find(self) -> Head | None:
        try:
            return self.catalog.head()
        except EngineError:
            return None

    def restore(self) -> Head | None:
        """As `find`, but a damaged head is first replaced by its spare copy."""
        if not self.find() and (spare := decode_head(self._store.read_spare_head() or b"")):
            found = self._store.read_head()
            self.catalog.create(spare, found and found[1])
        return self.find()

    def load(self, head: Head) -> Snapshot:
        """As `Snapshot.load`, but files that are mapped already are not checked again."""
        shelf = self._shelf
        if shelf.generation != head.generation:
            shelf = self._shelf = Shelf(self.cache, head.generation)
        shelf.close_all_but(files_of(record_of(head)))
        return Snapshot.load(head, shelf)

    def save(self, snapshot: Snapshot, stamp: dict[str, Any]) -> Head:
        """Make a snapshot the live one, and delete the files that it no longer needs. Hold `UPDATE`."""
        shelf, files = snapshot.words.shelf, snapshot.words.files
        for name in files & shelf.unsaved.keys():
            raise cannot_write(shelf.folder, shelf.unsaved[name])
        head = self.publish(snapshot.head(stamp))
        shelf.delete(shelf.names(own=True) - files)
        return head

    def publish(self, new: Head) -> Head:
        """Replace the head. The user dictionary stays, and so does sharing."""

        def edit(head: Head) -> Head:
            kept = {key: head.schema[key] for key in head.schema.keys() & {FOLLOWS}}
            return new._replace(schema=kept | new.schema, blobs=head.blobs)

        if self.find():
            return self.catalog.change(edit)
        # The first sync, or a damaged head with no spare, when the only record was the user dictionary.
        records, found = self._store.keys(), self._store.read_head()
        blobs = {"dictionary": records[-1]} if records else {}
        self.catalog.create(new._replace(blobs=blobs), found and found[1])
        return self.head()

    def follow(self, generation: str) -> None:
        self.catalog.change(lambda head: head._replace(schema=head.schema | {FOLLOWS: generation}))

    def sweep(self) -> None:
        """Delete the files of every other generation. Hold `SYNC`."""
        live = Shelf(self.cache, self.head().generation)
        live.delete(live.names(own=False))

    def forget(self) -> bool:
        """Delete the folder. False if there is none."""
        if found := self._store.folder.exists():
            with disk_errors(self._store.folder):
                shutil.rmtree(self._store.folder)
        return found

    @contextmanager
    def locked(self, lock: str, wait: float = _LONG_WAIT) -> Iterator[None]:
        with disk_errors(self._store.folder):
            self._store.folder.mkdir(parents=True, exist_ok=True)
        with file_lock(self._store.folder / lock, wait):
            yield
