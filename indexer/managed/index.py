"""An index that kanaseek manages, on either engine: opening it and reading from it."""

from __future__ import annotations

import json
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple, TypeVar

from ...analyzers.chain import Analyzer
from ...analyzers.errors import ConflictError, EngineError, StaleIndexWarning, UnavailableError
from ...analyzers.storage.vocabulary import Vocabulary
from ..engine.interface import Engine
from ..engine.schema import Schema
from ..state.catalog import Catalog, Head
from ..state.stamps import mixed, stamp_of, warn_if_stale
from ..state.vocabulary_cache import StaleHeadError, VocabularyCache

Result = TypeVar("Result")


class ManagedView(NamedTuple):
    """All that a search needs, as of one head."""

    head: Head
    schema: Schema
    tiers: list[float]
    vocabulary: Vocabulary


class ManagedIndex:
    def __init__(self, engine: Engine, analyzer: Analyzer) -> None:
        self.engine = engine
        self.analyzer = analyzer
        # Only a file can be cut short: a server writes a document whole.
        self.catalog = Catalog(engine.store, engine.name, engine.place, getattr(engine, "recover_head", None))
        self.vocabularies = VocabularyCache(self.catalog, self._terms_of_documents)
        self._view: ManagedView | None = None

    def view(self, head: Head) -> ManagedView:
        """The view as of `head`, or as of a later one if its term log has been merged away."""
        while True:
            view = self._view
            if view and view.head is head:
                return view
            schema = self.checked(Schema.from_json(head.schema))
            if view is None or view.head.generation != head.generation:
                fix = f"run `kanaseek rebuild --index {self.engine.name}`"
                warn_if_stale(head.stamp, self.stamp(), self.catalog.label, fix)
            with suppress(StaleHeadError):
                view = self._view = ManagedView(head, schema, schema.tiers(), self.vocabularies.get(head))
                return view
            head = self.catalog.head(fresh=True)

    def checked(self, schema: Schema) -> Schema:
        """Refuse the schema of a recovered head that has none."""
        if not schema.fields:
            raise EngineError(
                f"the settings of {self.catalog.label} are lost, but not its rows or its dictionary; run "
                f"`kanaseek rebuild --index {self.engine.name} --field COLUMN`, with any --id and --reading"
            )
        return schema

    def searchable(self, head: Head) -> ManagedView:
        """`view`, for a search: "no hits" must not pass for an answer if the rows never arrived."""
        if head.is_loading:
            problem = f"the first load of {self.catalog.label} has not finished"
            if self.engine.atomic and not self.is_locked() and not self.engine.count(head.generation):
                raise EngineError(f"{problem}: it was killed, and left no rows; run it again")
            fix = "unless it is still running, run it again"
            warnings.warn(f"{problem}, so rows may be missing; {fix}", StaleIndexWarning, stacklevel=2)
        return self.view(head)

    def is_locked(self) -> bool:
        try:
            with self.engine.lock(wait=False):
                return False
        except ConflictError:
            return True

    def read(self, action: Callable[[Head], Result]) -> Result:
        """Run `action` on the live generation, and again if a rebuild takes that away meanwhile."""
        head = self.catalog.head()
        while True:
            try:
                return action(head)
            except UnavailableError:
                raise
            except EngineError:
                before, head = head, self.catalog.head(fresh=True)
                if head.generation == before.generation:
                    raise

    def drop(self) -> None:
        try:
            self.engine.destroy()
        finally:
            self.catalog.end_leases()

    def stamp(self) -> dict[str, object]:
        return stamp_of(self.analyzer)

    def record_stamp(self, head: Head) -> None:
        """Before a write: if its terms will come from other tables than the index's, note that."""
        stamp = self.stamp()
        if mixed(head.stamp, stamp) == head.stamp:
            return
        self.catalog.change(
            lambda now: (
                now._replace(stamp=mixed(now.stamp, stamp)) if now.generation == head.generation else now
            )
        )

    def _terms_of_documents(self, head: Head) -> Iterator[str]:
        from .documents import DocumentMaker

        maker = DocumentMaker(Schema.from_json(head.schema), self.analyzer)
        for _, text in self.engine.scan(head.generation):
            maker.terms_of(json.loads(text))
        return iter(maker.terms)
