"""An index that others write to, and this machine's snapshot of it, which keeps up with them."""

from __future__ import annotations

import math
import threading
import time
import warnings
from collections.abc import Mapping, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

from ...analyzers.errors import (
    ConflictError,
    EngineError,
    IndexNotFoundError,
    KanaseekError,
    ModelError,
    StaleIndexWarning,
    UnavailableError,
)
from ...analyzers.storage.model import Model
from ..elastic.connection import Connection, DeniedError
from ..elastic.search import run_searches
from ..engine.reports import SyncReport
from ..engine.schema import Field, Schema
from ..state.catalog import Catalog, Head
from .fields import find_targets
from .folders import folder_of
from .local_state import FOLLOWS, SYNC, UPDATE, LocalState
from .side_index import SideIndex
from .snapshots import Snapshot
from .syncing import OnDocument, Progress, Syncer

PAUSE = 1.0  # seconds, at least, between two looks for new documents
_PAUSE_PER_SECOND = 3  # of catching up, which so takes at most a quarter of a process's time
_BACKGROUND_PATIENCE = 15.0  # seconds; then what has been learned is put to use
_WORN = 2  # once this many documents were read for each that is left, many words are dead: read afresh


class SyncedIndex:
    def __init__(self, name: str, connection: Connection, home: Path, model: Model, patience: float) -> None:
        """`patience` is how many seconds a search may spend on catching up."""
        self.name, self.connection, self._patience = name, connection, patience
        self.local = LocalState(folder_of(name, connection.address, home), name, connection.address)
        self.side = SideIndex(name, connection, self.local.cache)
        self.label = self.local.catalog.label
        self._syncer = Syncer(connection, name, model)
        self._current: tuple[Head, Snapshot] | None = None  # ahead of that head if it could not be saved
        self._due = self._watched_until = -math.inf
        self._loading, self._catching_up = threading.Lock(), threading.Lock()

    @property
    def is_shared(self) -> bool:
        return FOLLOWS in self.local.head().schema

    @property
    def catalog(self) -> Catalog:
        """The one that has the user dictionary."""
        return self.side.catalog if self.is_shared else self.local.catalog

    def head(self) -> Head:
        """Of `catalog`."""
        return self.side.head() if self.is_shared else self.local.head()

    def snapshot(self) -> Snapshot:
        """The one to search with, brought up to date if a look is due."""
        if self._patience and time.monotonic() > self._watched_until:
            self._keep_up(self._patience)
        return self.latest()

    def keep_up_in_background(self) -> None:
        """For a thread that calls this again and again. For as long as it does, searches need not look."""
        self._keep_up(_BACKGROUND_PATIENCE)
        self._watched_until = time.monotonic() + 2 * _BACKGROUND_PATIENCE

    def _keep_up(self, patience: float) -> None:
        """If a look is due, read new documents for at most so many seconds. A failure only warns."""
        # Other threads search on meanwhile, except in a new process, whose snapshot may be days old.
        if time.monotonic() < self._due or not self._catching_up.acquire(self._due == -math.inf):
            return
        with ExitStack() as stack:
            stack.callback(self._catching_up.release)
            if time.monotonic() < self._due:
                return
            self.latest()
            started, problem = time.monotonic(), None
            try:
                if self._catch_up(started + patience):
                    problem = "more are left to read; `kanaseek sync` reads them all at once"
            except (ConflictError, IndexNotFoundError, UnavailableError):
                pass  # another process is at it, or the search is about to say the same
            except KanaseekError as error:
                problem = str(error)
            self._due = time.monotonic() + max(PAUSE, _PAUSE_PER_SECOND * (time.monotonic() - started))
        if problem:
            message = f"a search may miss new documents of {self.label}: {problem}"
            warnings.warn(message, StaleIndexWarning, stacklevel=2)

    def sync(
        self,
        fields: Sequence[Field] | None = None,
        on_document: OnDocument = None,
        *,
        full: bool = False,
        share: bool = False,
    ) -> SyncReport:
        """Read what changed, or all. Without `fields`, take the last sync's, or those that were enriched."""
        own = self.local.restore()
        share = share or bool(own and FOLLOWS in own.schema)
        theirs = self.side.find() if share else None
        if fields is None:
            fields = _fields(last) if (last := theirs or own) else self._syncer.enriched_fields()
        find_targets(self.connection, self.name, fields)  # a mistake leaves no folder behind
        agrees = theirs is not None and _fields(theirs) == tuple(fields)
        with self.local.locked(SYNC):
            if theirs and agrees and not full:
                self._take(theirs)
            progress = None if full else self._read_changes(fields, on_document)
            progress = progress or self._read_all(fields, on_document)
            if share:
                # A user who may only read goes on with the word list of this machine.
                with self.local.locked(UPDATE), suppress(*[DeniedError] * agrees):
                    self.side.upload(self.local.head())
                if self.is_shared:
                    self.local.follow(self.side.head().generation)
        self._due = time.monotonic() + PAUSE
        return SyncReport(self.count(), progress.empty, progress.snapshot.words.terms, progress.read)

    def count(self) -> int:
        return int(self.search([{"size": 0, "track_total_hits": True}])[0]["hits"]["total"]["value"])

    def search(self, bodies: Sequence[Mapping[str, Any]]) -> list[Any]:
        return run_searches(self.connection, self.name, bodies)

    def latest(self) -> Snapshot:
        """With no look for new documents. If the cache is damaged, or the model or mapping new, it syncs."""
        if (current := self._current) and current[0] is self.local.head():
            return current[1]
        with self._loading:
            if known := self._load():
                return known
            with self.local.locked(SYNC):
                if self.is_shared:
                    self._take(self.side.head())
                with self.local.locked(UPDATE):  # no other process is replacing files now
                    known = self._load()
                return known or self._read_all(_fields(self.local.head()), None).snapshot

    def _load(self) -> Snapshot | None:
        """The live snapshot, unless it is of no use."""
        head, current = self.local.find(), self._current
        if head is None or head.stamp != self._syncer.stamp:
            return None
        if current and current[0][:4] == head[:4]:
            known = current[1]  # only the user dictionary has changed
        else:
            try:
                known = self.local.load(head)
            except ModelError:  # damaged, of another format, or just now merged by another process
                return None if self.local.find() is head else self._load()
            if not (current and current[0].generation == head.generation) and not self._syncer.fits(known):
                return None
        self._current = head, known
        return known

    def _catch_up(self, deadline: float) -> bool:
        """Returns whether time ran out first."""
        if self.is_shared and (theirs := self.side.head()).generation != self.local.head().schema[FOLLOWS]:
            with suppress(EngineError), self.local.locked(SYNC, 0):
                self._take(theirs)
        known = self.latest()
        if known.cursor is None:
            return False
        changes = self._syncer.changes(known)
        if not changes and changes.cursor == known.cursor:
            return False
        if not self._syncer.fits(known):  # an alias has moved to an index with another mapping
            self._current = None
            return False
        with ExitStack() as stack:
            try:
                stack.enter_context(self.local.locked(UPDATE, deadline - time.monotonic()))
            except ConflictError:
                raise
            except EngineError:  # the home is read-only, so what is learned stays in memory
                pass
            if (latest := self._load()) is not known:
                if latest is None or latest.cursor is None:
                    return False
                known, changes = latest, self._syncer.changes(latest)
            head = self.local.head()
            progress = self._syncer.read_changes(known, changes, deadline=deadline)
            with suppress(EngineError):
                head = self.local.save(progress.snapshot, self._syncer.stamp)
            self._current = head, progress.snapshot
        return progress.is_behind

    def _read_changes(self, fields: Sequence[Field], on_document: OnDocument) -> Progress | None:
        """None if it takes a full sync. Hold `SYNC`."""
        with self.local.locked(UPDATE):
            known = self._load()
            if not known or tuple(known.fields) != tuple(fields) or known.cursor is None:
                return None
            changes = self._syncer.changes(known)
            if changes.replaced or known.read >= _WORN * self.count() or not self._syncer.fits(known):
                return None
            return self._saved(self._syncer.read_changes(known, changes, on_document))

    def _read_all(self, fields: Sequence[Field], on_document: OnDocument) -> Progress:
        """Hold `SYNC`."""
        progress = self._syncer.read_all(fields, self.local.cache, on_document)
        with self.local.locked(UPDATE):
            self._saved(progress)
        self.local.sweep()
        return progress

    def _saved(self, progress: Progress) -> Progress:
        self._current = self.local.save(progress.snapshot, self._syncer.stamp), progress.snapshot
        return progress

    def _take(self, theirs: Head) -> None:
        """Take the side index's settings, and its word list if that is new to us. Hold `SYNC`."""
        own = self.local.find()
        if own and own.schema.get(FOLLOWS) == theirs.generation and self._load():
            return
        taken = own if own and _fields(own) == _fields(theirs) else theirs._replace(terms=[], blobs={})
        with self.local.locked(UPDATE):
            if theirs.stamp == self._syncer.stamp:  # or another model made it, and we must make our own
                with suppress(ModelError):
                    taken = self.side.download(theirs)
            if taken is not own:
                self.local.publish(taken._replace(schema=_without_following(taken.schema)))
            if self.is_shared:
                self.local.follow(theirs.generation)
        self.local.sweep()


def _fields(head: Head) -> tuple[Field, ...]:
    return Schema.from_json(head.schema).fields


def _without_following(schema: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in schema.items() if key != FOLLOWS}
