"""An index that others write to, behind the same class as a managed one."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from ._index import Index
from ._ranking import Candidate
from ._results import Expansion, Hits
from ._searcher import Page, Searcher, expansion_of, parse_query
from .analyzers.errors import ConflictError, EngineError, IndexNotFoundError
from .analyzers.matching.matcher import Overrides
from .analyzers.text.names import Name
from .indexer.engine.plan import Plan
from .indexer.engine.reports import SyncReport
from .indexer.engine.schema import Schema, as_id, revised_schema
from .indexer.existing.enrichment import ROOT
from .indexer.existing.fields import ENRICHED
from .indexer.existing.filters import filter_clauses
from .indexer.existing.queries import MAX_CLAUSES, Dsl, build_dsl
from .indexer.existing.synced import SyncedIndex, SyncedView
from .indexer.state.catalog import Catalog
from .suggesting.row_source import Candidates, RowSource

if TYPE_CHECKING:
    from .indexer.managed.index import ManagedIndex

# How many values of a keyword field a query may list. A filter may rule out all of the likeliest.
_VALUES, _FILTERED_VALUES = 500, 20_000


class ExistingIndex(Index):
    def __init__(self, synced: SyncedIndex, searcher: Searcher) -> None:
        self._synced = synced
        self._searcher = searcher

    def __repr__(self) -> str:
        return f"<kanaseek existing {self._synced.catalog.label}>"

    @property
    def _managed(self) -> ManagedIndex:  # type: ignore[override]
        """Every write goes through this, so every write is refused."""
        raise ConflictError(
            f"{self._synced.catalog.label} is not managed by kanaseek, which never writes to it; "
            f"to free its name on this machine, run `kanaseek sync --forget --index {self.name}`"
        )

    @property
    def name(self) -> str:
        return self._synced.name

    @property
    def _catalog(self) -> Catalog:
        return self._synced.catalog

    def expand(self, query: str, *, size: int = 10, filters: Mapping[str, Any] | None = None) -> Expansion:
        name, (view, head) = parse_query(query), self._synced.view()
        plan = self._plan(name, view, self._overrides(head, name, None), Page(size).size)
        clauses = filter_clauses(filters, self._synced.filter_field)
        return expansion_of(plan, _dsl(plan, view, clauses, _FILTERED_VALUES))  # callers add filters

    def get(self, id: str | int) -> dict[str, Any] | None:
        body = {"query": {"ids": {"values": [as_id(id)]}}, "size": 1, **_source(self._synced.view()[0])}
        hits = self._synced.search([body])[0]["hits"]["hits"]  # a search needs no routing, and takes aliases
        return hits[0].get("_source", {}) if hits else None

    def _passes(self, id: str, filters: Mapping[str, Any]) -> bool:
        clauses = [{"ids": {"values": [id]}}, *filter_clauses(filters, self._synced.filter_field)]
        body = {"query": {"bool": {"filter": clauses}}, "size": 1, "_source": False}
        return bool(self._synced.search([body])[0]["hits"]["hits"])

    def count(self) -> int:
        return int(self._synced.search([{"size": 0, "track_total_hits": True}])[0]["hits"]["total"]["value"])

    def sync(self) -> SyncReport:
        return self._synced.sync()

    def close(self) -> None:
        self._synced.connection.close()

    def _schema(self, *, fresh: bool = False) -> Schema:
        return Schema.from_json(self._synced.head().schema)

    def _ensure_synced(self, fields: Sequence[str] | None, readings: Mapping[str, str] | None) -> None:
        """Sync, unless this machine has already, with these settings."""
        try:
            stored = self._schema()
        except EngineError:
            stored = None
        wanted = revised_schema(stored, fields, None, readings).fields
        if stored is None or wanted != stored.fields:
            self._synced.sync(wanted or None)

    def _plan(self, query: Name, view: SyncedView, overrides: Overrides, size: int) -> Plan:
        """The words of the last sync, and after them open spellings, for documents written since.

        They are planned apart, or eight guesses at カルミコフ would crowd out the Kalmykov that is there.
        """
        known = Overrides([item for item in overrides.alternatives if item.term in view.vocabulary])
        plan = self._searcher.plan(query, view.vocabulary, known, size=size)
        groups = [group._replace(terms=list(group.terms)) for group in plan.groups]
        planned = {term[0] for group in groups for term in group.terms}
        unmet = {(group.start, group.end): group for group in reversed(groups)}
        for guess in self._searcher.plan(query, None, overrides).groups:
            terms = [t for t in guess.terms if t[0] not in planned and t[0] not in view.vocabulary]
            if group := unmet.pop((guess.start, guess.end), None):
                group.terms.extend(terms)
            elif terms:
                groups.append(guess._replace(terms=terms, rival=None))
        return plan._replace(groups=groups)

    def _search(self, queries: list[Name], page: Page, filters: Mapping[str, Any] | None) -> list[Hits]:
        (view, head), searcher = self._synced.view(), self._searcher
        clauses = filter_clauses(filters, self._synced.filter_field)
        asked = [(query, self._overrides(head, query, None)) for query in queries]
        plans = [self._plan(query, view, overrides, page.size) for query, overrides in asked]

        def fetch(numbers: list[int], limit: int) -> list[list[Candidate]]:
            chosen = [plans[number] for number in numbers]
            answers = iter(self._retrieve([plan for plan in chosen if plan.groups], view, clauses, limit))
            found: list[Any] = [next(answers)["hits"]["hits"] if plan.groups else [] for plan in chosen]
            return [[(hit["_id"], hit.get("_source", {}), False) for hit in hits] for hits in found]

        return searcher.search(asked, fetch, view.fields, page, plans)

    def _row_source(self) -> RowSource:
        view, head = self._synced.view()

        def fetch(plan: Plan, filters: Mapping[str, Any] | None, limit: int) -> Candidates:
            clauses = filter_clauses(filters, self._synced.filter_field)
            answers = self._retrieve([plan], view, clauses, limit) if plan.groups else []
            return [
                (hit["_id"], hit.get("_source", {})) for found in answers for hit in found["hits"]["hits"]
            ]

        return RowSource(view.vocabulary, view.fields, partial(self._overrides, head, vocabulary=None), fetch)

    def _retrieve(self, plans: list[Plan], view: SyncedView, filters: list[Dsl], limit: int) -> list[Any]:
        values = _FILTERED_VALUES if filters else max(_VALUES, limit)
        options = {"size": limit, "track_total_hits": False, **_source(view)}
        budget = MAX_CLAUSES
        while True:
            bodies = [{"query": _dsl(plan, view, filters, values, budget), **options} for plan in plans]
            try:
                return self._synced.search(bodies)
            except IndexNotFoundError:
                raise IndexNotFoundError(f"there is no {self._synced.catalog.label} any more") from None
            except EngineError as error:  # n-grams and synonyms can make several clauses of a character
                if "clause" not in str(error).lower() or budget < MAX_CLAUSES // 16:
                    raise
                budget //= 3


def _dsl(plan: Plan, view: SyncedView, filters: list[Dsl], values: int, clauses: int = MAX_CLAUSES) -> Dsl:
    boosts = [field.boost for field in view.fields]
    return build_dsl(
        plan, view.targets, boosts, view.surfaces.of, filters, max_values=values, max_clauses=clauses
    )


def _source(view: SyncedView) -> dict[str, Any]:
    return {"_source": {"excludes": [ROOT]}} if any(t.kind == ENRICHED for t in view.targets) else {}
