"""An index that others write to: syncing its vocabulary into a local cache, and reading from it."""

from __future__ import annotations

import json
import shutil
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

from ...analyzers.chain import Analyzer
from ...analyzers.errors import EngineError, IndexNotFoundError, InputError, ModelError
from ...analyzers.storage.vocabulary import Segment, Vocabulary
from ..elastic.connection import Connection
from ..elastic.search import run_searches, scroll
from ..engine.reports import SyncReport
from ..engine.schema import Field, Schema, values_at
from ..state.catalog import Catalog, Head, new_key
from ..state.folder_store import FolderStore, disk_errors, file_lock
from ..state.stamps import stamp_of
from .enrichment import ROOT, SETTINGS, fields_of_settings
from .fields import ENRICHED, Capabilities, Target, find_targets
from .folders import folder_of
from .surfaces import Surfaces, save_surfaces

_SYNC_WAIT = 3_600.0  # seconds, for another process's sync of the same index
_CACHED_FILTER_FIELDS = 1_000


class SyncedView(NamedTuple):
    """All that a search needs, as of one sync."""

    generation: str
    fields: list[Field]  # with their paths in `_source`
    targets: list[Target]
    vocabulary: Vocabulary
    surfaces: Surfaces


class SyncedIndex:
    def __init__(self, name: str, connection: Connection, home: Path, analyzer: Analyzer) -> None:
        self.name, self.connection = name, connection
        self._analyzer = analyzer
        self._store = FolderStore(folder_of(name, connection.address, home))
        self.catalog = Catalog(self._store, name, f"at {connection.address}")
        self._view: SyncedView | None = None
        self._filter_fields: dict[str, Target] = {}
        self._loading = threading.Lock()

    def head(self) -> Head:
        try:
            return self.catalog.head()
        except EngineError as error:
            missing = isinstance(error, IndexNotFoundError)
            raise type(error)(
                f"the local settings of {self.catalog.label} are {'gone' if missing else 'damaged'}; "
                f"run `kanaseek sync --index {self.name} --field FIELD`"
            ) from None

    def view(self) -> tuple[SyncedView, Head]:
        """The latest sync. If its cache is damaged, or the model or the mapping has changed, sync again."""
        head, view = self.head(), self._view
        if view and view.generation == head.generation:
            return view, head
        with self._loading:
            view = self._load(self.head())
            if view is None:
                with self._locked():
                    if (view := self._load(self.head())) is None:  # or another process just has
                        self._sync(Schema.from_json(self.head().schema).fields, None)
                        view = self._open(self.head())
            self._view, self._filter_fields = view, {}
        return view, self.head()

    def sync(
        self, fields: Sequence[Field] | None = None, on_document: Callable[[], object] | None = None
    ) -> SyncReport:
        """Scan the index for these fields; or those of the last sync; or those it was enriched with."""
        if fields is None:
            try:
                fields = Schema.from_json(self.head().schema).fields
            except EngineError:
                fields = self._enriched_fields()
        find_targets(self.connection, self.name, fields)  # a mistake leaves no folder behind
        with self._locked():
            return self._sync(fields, on_document)

    def forget(self) -> bool:
        """Delete what this machine has of the index. False if it has nothing."""
        if found := self._store.folder.exists():
            with disk_errors(self._store.folder):
                shutil.rmtree(self._store.folder)
        return found

    def search(self, bodies: Sequence[Mapping[str, Any]]) -> list[Any]:
        return run_searches(self.connection, self.name, bodies)

    def filter_field(self, path: str) -> Target:
        if path == "_id":
            return Target(path, "id", path)
        if (target := self._filter_fields.get(path)) is None:
            plain = isinstance(path, str) and path.isprintable() and 0 < len(path) <= 256
            target = Capabilities(self.connection, self.name, [path]).exact(path) if plain else None
            if target is None:
                raise InputError(f"{self.catalog.label} has no searchable field {path!r:.80} to filter by")
            if len(self._filter_fields) < _CACHED_FILTER_FIELDS:
                self._filter_fields[path] = target
        return target

    def _load(self, head: Head) -> SyncedView | None:
        if self._view and self._view.generation == head.generation:
            return self._view
        with suppress(ModelError):  # missing, damaged or of a newer format: all are made again
            view = self._open(head)
            targets = find_targets(self.connection, self.name, Schema.from_json(head.schema).fields)
            if (
                head.stamp == stamp_of(self._analyzer)
                and [t._replace(folds_case=False) for t in view.targets] == targets
            ):
                return view
        return None

    def _open(self, head: Head) -> SyncedView:
        targets = [Target(*target) for target in head.schema["targets"]]
        fields = [
            field if target.kind == ENRICHED else field._replace(path=target.source)
            for field, target in zip(Schema.from_json(head.schema).fields, targets, strict=True)
        ]
        terms, surfaces = self._files(head.generation)
        vocabulary = Vocabulary([Segment.load(terms)])
        return SyncedView(head.generation, fields, targets, vocabulary, Surfaces(surfaces))

    def _sync(self, fields: Sequence[Field], on_document: Callable[[], object] | None) -> SyncReport:
        from .learning import FieldLearner, source_paths

        targets, stamp = find_targets(self.connection, self.name, fields), stamp_of(self._analyzer)
        learners = [
            FieldLearner(field, target, self._analyzer, self._exists)
            for field, target in zip(fields, targets, strict=True)
        ]
        enriched = any(target.kind == ENRICHED for target in targets)
        documents, empty, checked = 0, 0, set[str]()
        for hit in scroll(self.connection, self.name, source_paths(fields, targets) + [SETTINGS] * enriched):
            source = hit.get("_source", {})
            for settings in set(map(str, values_at(source, SETTINGS))) - checked if enriched else ():
                fields_of_settings(settings, stamp, self.catalog.label)
                checked.add(settings)
            documents += 1
            empty += not sum(learner.learn(hit["_id"], source) for learner in learners)
            if on_document:
                on_document()
        for field, learner in zip(fields, learners, strict=True):
            if not learner.terms and documents:
                self._check_source(field, learner.target)
        segment, generation = Segment.build(set().union(*(learner.terms for learner in learners))), new_key()
        files = self._files(generation)
        with disk_errors(self._store.folder):
            segment.save(files[0])
            save_surfaces(files[1], [learner.surfaces() for learner in learners])
        schema = Schema(tuple(fields))._asdict() | {"targets": [learner.target for learner in learners]}
        self._publish(Head(generation, json.loads(json.dumps(schema)), stamp, [], {}))
        cached = {*self._store.cache.glob("*.terms"), *self._store.cache.glob("*.surfaces")}
        with suppress(OSError):  # a process that has one mapped keeps it
            for path in cached.difference(files):
                path.unlink()
        return SyncReport(documents, empty, len(segment))

    def _publish(self, new: Head) -> None:
        try:
            self.catalog.head()
        except EngineError:  # the first sync, or a damaged head; the only record is the user dictionary
            records = sorted((self._store.folder / "records").glob("[!.]*"), key=lambda p: p.stat().st_mtime)
            blobs, found = {"dictionary": records[-1].name} if records else {}, self._store.read_head()
            self.catalog.create(new._replace(blobs=blobs), found and found[1])
        else:
            self.catalog.change(lambda head: new._replace(blobs=head.blobs))

    def _check_source(self, field: Field, target: Target) -> None:
        """Refuse a field that is indexed but cannot be read: an alias, a `copy_to` or an excluded one."""
        body = {"query": target.within({"exists": {"field": target.name}}), "_source": [target.source]}
        hits = self.search([body])[0]["hits"]["hits"]
        if hits and not any(values_at(hit.get("_source", {}), target.source) for hit in hits):
            raise InputError(
                f"{self.catalog.label} keeps no {target.source!r} in _source; name the fields that "
                f"{field.path!r} is made from, or keep it in _source"
            )

    def _enriched_fields(self) -> Sequence[Field]:
        if Capabilities(self.connection, self.name, [ROOT]).find(SETTINGS):
            body = {"query": {"exists": {"field": SETTINGS}}, "_source": [SETTINGS], "size": 1}
            for hit in self.search([body])[0]["hits"]["hits"]:
                for settings in values_at(hit.get("_source", {}), SETTINGS):
                    return fields_of_settings(str(settings), stamp_of(self._analyzer), self.catalog.label)
        raise InputError(f"say which fields of {self.catalog.label} hold names, as in `sync --field name`")

    def _exists(self, query: dict[str, Any]) -> bool:
        return bool(self.search([{"query": query, "size": 1, "_source": False}])[0]["hits"]["hits"])

    def _files(self, generation: str) -> tuple[Path, Path]:
        return self._store.cache / f"{generation}.terms", self._store.cache / f"{generation}.surfaces"

    @contextmanager
    def _locked(self) -> Iterator[None]:
        with disk_errors(self._store.folder):
            self._store.folder.mkdir(parents=True, exist_ok=True)
        with file_lock(self._store.folder / "sync.lock", _SYNC_WAIT):
            yield
