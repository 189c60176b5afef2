"""An index that others write to, behind the same class as a managed one."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from ._index import Index
from ._results import Expansion, Hit, Hits
from ._searcher import Page, Searcher, expansion_of, parse_query
from .analyzers.errors import ConflictError, EngineError, IndexNotFoundError
from .analyzers.matching.matcher import Overrides
from .analyzers.text.names import Name
from .indexer.elastic.search import result_window
from .indexer.engine.plan import Plan
from .indexer.engine.reports import SyncReport
from .indexer.engine.schema import Field, Schema, as_id, revised_schema
from .indexer.existing.enrichment import ROOT
from .indexer.existing.fields import Target, filter_targets
from .indexer.existing.filters import Filters, build_filters
from .indexer.existing.planning import kanji_words, with_guesses
from .indexer.existing.queries import FILTERED, MAX_CLAUSES, USUAL, build_request
from .indexer.existing.snapshots import Snapshot
from .indexer.existing.synced import SyncedIndex
from .indexer.existing.syncing import OnDocument
from .indexer.state.catalog import Catalog
from .searching.ranking import Candidate
from .searching.server_hits import key_of, located, located_page
from .suggesting.row_source import Candidates, RowSource

if TYPE_CHECKING:
    from ._dictionary import Dictionary
    from .indexer.managed.index import ManagedIndex

_CACHED_FILTER_FIELDS = 1_000


class ExistingIndex(Index):
    def __init__(self, synced: SyncedIndex, searcher: Searcher) -> None:
        self._synced = synced
        self._searcher = searcher
        self._dictionaries: dict[Catalog, Dictionary] = {}
        self._filter_fields: dict[tuple[str, str], list[Target]] = {}

    def __repr__(self) -> str:
        return f"<kanaseek existing {self._synced.label}>"

    @property
    def _managed(self) -> ManagedIndex:  # type: ignore[override]
        """Every write goes through this, so every write is refused."""
        raise ConflictError(
            f"{self._synced.label} is not managed by kanaseek, which never writes to it; "
            f"to free its name on this machine, run `kanaseek sync --forget --index {self.name}`"
        )

    @property
    def name(self) -> str:
        return self._synced.name

    @property
    def dictionary(self) -> Dictionary:
        """It moves to the side index when any process of this machine starts sharing."""
        return self._dictionary_in(self._catalog)

    @property
    def _catalog(self) -> Catalog:
        return self._synced.catalog

    def suggest(self, text: str, **options: Any) -> list[Hit]:
        return located(super().suggest(text, **options), self.name)

    def expand(self, query: str, *, size: int = 10, filters: Mapping[str, Any] | None = None) -> Expansion:
        name, known = parse_query(query), self._synced.snapshot()
        overrides = self._overrides(self._synced.head(), name, None)
        plan = self._plan(name, known, overrides, Page(size).size)
        clauses = self._filters(filters, known).clauses
        return expansion_of(plan, build_request(plan, known, clauses, query, FILTERED).dsl)  # callers filter

    def get(self, id: str | int) -> dict[str, Any] | None:
        body = {"query": {"ids": {"values": [as_id(id)]}}, "size": 1, "_source": {"excludes": [ROOT]}}
        hits = self._synced.search([body])[0]["hits"]["hits"]  # a search needs no routing, and takes aliases
        return hits[0].get("_source", {}) if hits else None

    def count(self) -> int:
        return self._synced.count()

    def sync(self, *, full: bool = False) -> SyncReport:
        return self._sync(None, full=full)

    def close(self) -> None:
        self._synced.connection.close()

    def _schema(self, *, fresh: bool = False) -> Schema:
        return Schema.from_json(self._synced.local.head().schema)

    def _ensure_synced(
        self, fields: Sequence[str] | None, readings: Mapping[str, str] | None, shared: bool
    ) -> None:
        """Sync, unless this machine has already, with these settings."""
        wanted = self._revised_fields(fields, readings, shared)
        if (
            not self._synced.local.find()
            or wanted != self._schema().fields
            or shared > self._synced.is_shared
        ):
            self._sync(wanted or None, shared=shared)

    def _stored_schema(self, shared: bool) -> Schema | None:
        head = (self._synced.side.find() if shared else None) or self._synced.local.find()
        return Schema.from_json(head.schema) if head else None

    def _revised_fields(
        self, fields: Sequence[str] | None, readings: Mapping[str, str] | None, shared: bool
    ) -> tuple[Field, ...]:
        return revised_schema(self._stored_schema(shared), fields, None, readings).fields

    def _sync(
        self,
        fields: Sequence[Field] | None,
        on_document: OnDocument = None,
        *,
        full: bool = False,
        shared: bool = False,
    ) -> SyncReport:
        synced = self._synced
        report = synced.sync(fields, on_document, full=full, share=shared)
        if shared and not synced.is_shared:  # the entries go first, so that a failure loses none
            if entries := list(self.dictionary):
                store = self._dictionary_in(synced.side.catalog)._store
                store.edit(lambda editor: [editor.add(entry, lambda *_: False) for entry in entries])
            synced.local.follow(synced.side.head().generation)
        return report

    def _plan(self, query: Name, known: Snapshot, overrides: Overrides, size: int) -> Plan:
        searcher, vocabulary = self._searcher, known.words.vocabulary
        extra = [item for item in overrides.alternatives if item.term in vocabulary]
        extra += kanji_words(query, vocabulary, searcher.model) if known.words.parts else ()
        plan = searcher.plan(query, vocabulary, Overrides(extra), size=size)
        return with_guesses(plan, searcher.plan(query, None, overrides), vocabulary)

    def _search(self, queries: list[Name], page: Page, filters: Mapping[str, Any] | None) -> list[Hits]:
        known, head = self._synced.snapshot(), self._synced.head()
        wanted = self._filters(filters, known)
        asked = [(query, self._overrides(head, query, None)) for query in queries]
        plans = [(self._plan(q, known, extra, page.size), q.text) for q, extra in asked]

        def fetch(numbers: list[int], limit: int, _is_narrow: bool) -> list[list[Candidate]]:
            return self._retrieve([plans[number] for number in numbers], known, wanted, limit)

        pages = self._searcher.search(asked, fetch, known.source_fields, page, [plan for plan, _ in plans])
        return [located_page(hits, self.name) for hits in pages]

    def _passes(self, id: str, filters: Mapping[str, Any]) -> bool:
        wanted = self._filters(filters, self._synced.latest())
        body = {"query": {"bool": {"filter": [{"ids": {"values": [id]}}, *wanted.clauses]}}}
        return any(map(wanted.allow, self._synced.search([body])[0]["hits"]["hits"]))

    def _row_source(self) -> RowSource:
        known = self._synced.snapshot()

        def fetch(plan: Plan, filters: Mapping[str, Any] | None, limit: int) -> Candidates:
            [found] = self._retrieve([(plan, "")], known, self._filters(filters, known), limit)
            return [(key, row) for key, row, _ in found if row]

        overrides = partial(self._overrides, self._synced.head(), vocabulary=None)
        return RowSource(known.words.vocabulary, known.source_fields, overrides, fetch)

    def _rescore(self, query: Name, hits: Sequence[Mapping[str, Any]], page: Page) -> Hits:
        fields, overrides = (
            self._synced.latest().source_fields,
            self._overrides(self._synced.head(), query, None),
        )
        rows = [(key_of(hit), {k: v for k, v in hit["_source"].items() if k != ROOT}) for hit in hits]
        return located_page(self._searcher.rank(query, rows, fields, page, overrides), self.name)

    def _retrieve(
        self, plans: list[tuple[Plan, str]], known: Snapshot, filters: Filters, limit: int
    ) -> list[list[Candidate]]:
        """For each plan, which comes with its query as typed. A hit that fails a filter has an empty row."""
        breadth = FILTERED if filters.clauses or limit > USUAL.keyword_values else USUAL
        options = {"size": limit, "track_total_hits": False, "_source": {"excludes": [ROOT]}}
        budget = MAX_CLAUSES
        while True:
            requests = [
                build_request(p, known, filters.clauses, typed, breadth, budget) for p, typed in plans
            ]
            try:
                answers = iter(self._synced.search([{"query": r.dsl, **options} for r in requests if r]))
                break
            except IndexNotFoundError:
                raise IndexNotFoundError(f"there is no {self._synced.label} any more") from None
            except EngineError as error:
                if (window := result_window(error)) and window < limit:
                    options["size"] = limit = window
                # N-grams and synonyms can make several clauses of a character.
                elif "clause" in str(error).lower() and budget >= MAX_CLAUSES // 16:
                    budget //= 3
                else:
                    raise
        return [
            [
                (
                    key_of(hit),
                    hit.get("_source", {}) if filters.allow(hit) else {},
                    hit["_score"] / r.covering,
                )
                for hit in (next(answers)["hits"]["hits"] if r else ())
            ]
            for r in requests
        ]

    def _filters(self, filters: Mapping[str, Any] | None, known: Snapshot) -> Filters:
        def find(path: str) -> list[Target]:
            key = known.words.shelf.generation, path  # a full sync also looks at the mapping afresh
            if (targets := self._filter_fields.get(key)) is None:
                if len(self._filter_fields) >= _CACHED_FILTER_FIELDS:
                    self._filter_fields.clear()
                targets = self._filter_fields[key] = filter_targets(self._synced.connection, self.name, path)
            return targets

        return build_filters(filters, find)

    def _dictionary_in(self, catalog: Catalog) -> Dictionary:
        if catalog not in self._dictionaries:
            self._dictionaries[catalog] = self._open_dictionary(catalog)
        return self._dictionaries[catalog]
