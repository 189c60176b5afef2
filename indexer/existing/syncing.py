"""Read an index's documents into a snapshot: all of them, or those written since an earlier one."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ...analyzers.chain import Analyzer
from ...analyzers.errors import EngineError, IndexNotFoundError, InputError, UnavailableError
from ...analyzers.storage.model import Model
from ..elastic.changes import ChangeFeed
from ..elastic.connection import Connection
from ..elastic.search import run_searches, scroll
from ..engine.schema import Field, values_at
from ..state.catalog import new_key
from ..state.stamps import stamp_of
from .enrichment import ROOT, SETTINGS, fields_of_settings
from .fields import Capabilities, Target, find_targets
from .side_index import SIDE_PREFIX
from .snapshots import Snapshot
from .word_list import Shelf, WordList

OnDocument = Callable[[], object] | None
Feed = Callable[[Callable[[Any], None]], object]  # hands each hit to the function that it is given


class Progress(NamedTuple):
    """What one round of reading gave."""

    snapshot: Snapshot
    read: int = 0
    empty: int = 0  # of those read, the documents with no name
    is_behind: bool = False  # time ran out first


class Syncer:
    """It only reads from the server, and only writes new files."""

    def __init__(self, connection: Connection, index: str, model: Model) -> None:
        self._connection, self._index, self._model = connection, index, model
        self._label = f"index {index!r} at {connection.address}"
        self.stamp = stamp_of(Analyzer(model))

    def read_all(self, fields: Sequence[Field], cache: Path, on_document: OnDocument = None) -> Progress:
        """Into a new generation of files in `cache`."""
        targets = find_targets(self._connection, self._index, fields)
        blank = Snapshot(fields, targets, WordList(Shelf(cache, new_key())), {}, 0)
        try:
            changes = self.changes(blank)
        except (UnavailableError, IndexNotFoundError):
            raise
        except EngineError:  # the server hides its shards or its sequence numbers
            hits = scroll(self._connection, self._index, _source_paths(blank))
            return self._learn(blank._replace(cursor=None), lambda take: any(map(take, hits)), on_document)
        return self.read_changes(blank, changes, on_document)

    def changes(self, known: Snapshot) -> ChangeFeed:
        cursor, source = known.cursor or {}, _source_paths(known)
        return ChangeFeed(self._connection, self._index, source, cursor, ignored=SIDE_PREFIX)

    def read_changes(
        self, known: Snapshot, changes: ChangeFeed, on_document: OnDocument = None, deadline: float = math.inf
    ) -> Progress:
        progress = Progress(known)
        if changes:
            progress = self._learn(known, lambda take: changes.read(take, deadline), on_document)
        snapshot = progress.snapshot._replace(cursor=changes.cursor)
        return progress._replace(snapshot=snapshot, is_behind=bool(changes))

    def fits(self, known: Snapshot) -> bool:
        """Whether the fields are still mapped as they were."""
        targets = find_targets(self._connection, self._index, known.fields)
        return [target._replace(folds_case=None) for target in known.targets] == targets

    def enriched_fields(self) -> Sequence[Field]:
        """The fields that the documents were enriched with."""
        if Capabilities(self._connection, self._index, [ROOT]).find(SETTINGS):
            for hit in self._hits({"query": {"exists": {"field": SETTINGS}}, "_source": [SETTINGS]}):
                for settings in values_at(hit.get("_source", {}), SETTINGS):
                    return fields_of_settings(str(settings), self.stamp, self._label)
        raise InputError(f"say which fields of {self._label} hold names, as in `sync --field name`")

    def _learn(self, known: Snapshot, feed: Feed, on_document: OnDocument) -> Progress:
        from .learning import Learner  # a search with nothing to catch up on never loads the reader

        learner = Learner(known, self._model, self._finds)
        read, empty, checked, is_enriched = 0, 0, set[str](), known.is_enriched

        def take(hit: Any) -> None:
            nonlocal read, empty
            if is_enriched:
                for settings in set(map(str, values_at(hit.get("_source", {}), SETTINGS))) - checked:
                    fields_of_settings(settings, self.stamp, self._label)
                    checked.add(settings)
            read += 1
            empty += not learner.learn(hit)
            if on_document:
                on_document()

        feed(take)
        for field, target, is_filled in zip(known.fields, known.targets, learner.filled, strict=True):
            if read and not known.read and not is_filled:
                self._check_source(field, target)
        snapshot = known._replace(targets=learner.targets(), words=learner.finish(), read=known.read + read)
        return Progress(snapshot, read, empty)

    def _check_source(self, field: Field, target: Target) -> None:
        """Refuse a field that is indexed but cannot be read: an alias, a `copy_to` or an excluded one."""
        query = target.within({"exists": {"field": target.name}})
        hits = self._hits({"query": query, "_source": [target.source]})
        if hits and not any(values_at(hit.get("_source", {}), target.source) for hit in hits):
            raise InputError(
                f"{self._label} keeps no {target.source!r} in _source; name the fields that "
                f"{field.path!r} is made from, or keep it in _source"
            )

    def _finds(self, queries: Sequence[dict[str, Any]]) -> list[bool]:
        bodies = [{"query": query, "size": 1, "_source": False} for query in queries]
        return [bool(found["hits"]["hits"]) for found in run_searches(self._connection, self._index, bodies)]

    def _hits(self, body: dict[str, Any]) -> Any:
        return run_searches(self._connection, self._index, [body])[0]["hits"]["hits"]


def _source_paths(known: Snapshot) -> list[str]:
    """The parts of `_source` that learning reads."""
    paths = {target.source for target in known.targets} | {f.reading for f in known.fields if f.reading}
    return sorted(paths) + [SETTINGS] * known.is_enriched
