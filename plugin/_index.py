"""An index that kanaseek manages: the class that users hold."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property, partial
from itertools import islice
from typing import TYPE_CHECKING, Any, Self

from ._results import Expansion, Hit, Hits
from ._searcher import Page, Searcher, expansion_of, parse_query
from .analyzers.chain import ANALYSIS
from .analyzers.errors import InputError
from .analyzers.matching.matcher import Overrides
from .analyzers.storage.vocabulary import Vocabulary
from .analyzers.text.names import Name
from .indexer.engine.filters import parse_filters, passes
from .indexer.engine.interface import parse_rows
from .indexer.engine.plan import Plan
from .indexer.engine.queries import ROW, build_query, max_terms, narrowed, to_dsl
from .indexer.engine.schema import Row, Schema, as_id, revised_schema
from .indexer.managed.filter_check import FilterCheck
from .indexer.managed.index import ManagedIndex, ManagedView
from .indexer.state.catalog import Catalog, Head
from .searching.ranking import Candidate
from .searching.server_hits import hits_in
from .suggesting.row_source import Candidates, RowSource

if TYPE_CHECKING:  # what only writers need is imported when they write
    from ._dictionary import Dictionary
    from .analyzers.dictionary.overrides import UserOverrides
    from .indexer.engine.reports import AddReport, Rejection, SyncReport
    from .indexer.managed.loading import Item

BATCH_QUERIES = 64  # in one `_msearch`
# With this many terms, rows that share one word with a query cost more than an occasional second request.
_LARGE_VOCABULARY = 30_000


class Index:
    """Rows that can be found by name in any script. Get one from `open_index`. It is thread-safe."""

    _filter_check: FilterCheck | None = None  # a server's own index has a mapping to check filters by

    def __init__(self, managed: ManagedIndex, searcher: Searcher) -> None:
        self._managed = managed
        self._searcher = searcher
        self._filter_check = FilterCheck(managed)

    def __repr__(self) -> str:
        return f"<kanaseek {self._managed.catalog.label}>"

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def name(self) -> str:
        return self._managed.engine.name

    @property
    def fields(self) -> list[str]:
        """The searched columns, with their boosts: `["name^2", "aliases"]`."""
        return [str(field) for field in self._schema().fields]

    @property
    def id_field(self) -> str | None:
        return self._schema().id_field

    @property
    def readings(self) -> dict[str, str]:
        """For each field that has one, the column of its furigana."""
        return {field.path: field.reading for field in self._schema().fields if field.reading}

    @cached_property
    def dictionary(self) -> Dictionary:
        """The user dictionary, which is stored with the index."""
        return self._open_dictionary(self._catalog)

    def search(
        self,
        query: str,
        *,
        size: int = 10,
        offset: int = 0,
        min_score: float | None = None,
        filters: Mapping[str, Any] | None = None,
        highlight: bool = False,
        explain: bool = False,
        typos: bool = True,
    ) -> Hits:
        """The rows that `query` names, best first, from those that score at least `min_score` (0.5).

        `filters` maps columns to a value, a list of values or a range:
        `{"country": ["CZ", "SK"], "born": {"gte": 1800}}`. With `typos=False`, Mozrat does not find Mozart.
        """
        page = Page(size, offset, min_score, highlight, explain)
        [hits] = self._search([parse_query(query, typos)], page, filters)
        self._check_filters(filters, hits)
        return hits

    def search_many(
        self,
        queries: Iterable[str],
        *,
        size: int = 10,
        offset: int = 0,
        min_score: float | None = None,
        filters: Mapping[str, Any] | None = None,
        highlight: bool = False,
        explain: bool = False,
        typos: bool = True,
    ) -> list[Hits]:
        """The hits of each query, in order. On Elasticsearch they go in batches, through `_msearch`."""
        if isinstance(queries, str):
            raise InputError("search_many takes a list of queries; for one, use search")
        page, waiting = Page(size, offset, min_score, highlight, explain), iter(queries)
        answers = []
        while batch := [parse_query(query, typos) for query in islice(waiting, BATCH_QUERIES)]:
            answers += self._search(batch, page, filters)
        if answers:
            self._check_filters(filters, next(filter(None, answers), ()))
        return answers

    def suggest(
        self,
        text: str,
        *,
        size: int = 10,
        filters: Mapping[str, Any] | None = None,
        order_by: str | None = None,
        highlight: bool = True,
        typos: bool = True,
    ) -> list[Hit]:
        """The rows whose names `text` may be the start of, in any script.

        A name that is typed in full leads. `order_by` names a column of numbers, such as sales, whose
        highest come next. `filters` and `typos` are as for `search`.
        """
        from .suggesting.suggester import suggest

        hits = suggest(self, parse_query(text, typos), size, filters, order_by, highlight)
        self._check_filters(filters, hits)
        return hits

    def expand(self, query: str, *, size: int = 10, filters: Mapping[str, Any] | None = None) -> Expansion:
        """The spellings that a search for `size` hits would look for, and its Query DSL."""
        name, view = parse_query(query), self._managed.view(self._managed.catalog.head())
        plan = self._plan_for(name, view, self._overrides(view.head, name, view.vocabulary), Page(size).size)
        conditions = parse_filters(filters, view.schema.id_field)
        return expansion_of(plan, to_dsl(build_query(plan, view.tiers, conditions)))

    def rescore(
        self,
        query: str,
        hits: Any,
        *,
        size: int = 10,
        min_score: float | None = None,
        highlight: bool = False,
        explain: bool = False,
        typos: bool = True,
    ) -> Hits:
        """Rank the hits of your own search as `search` would, and drop those under `min_score` (0.5).

        `hits` is the server's answer, or its list of hits. Each needs the searched fields in its `_source`.
        """
        page = Page(size, 0, min_score, highlight, explain)
        return self._rescore(parse_query(query, typos), hits_in(hits), page)

    def get(self, id: str | int) -> dict[str, Any] | None:
        """The row with this id, or None."""
        found = self._managed.read(lambda head: self._managed.engine.get(head.generation, as_id(id)))
        return json.loads(found[0]) if found else None

    def count(self) -> int:
        """The number of rows."""
        return self._managed.read(lambda head: self._managed.engine.count(head.generation))

    def sync(self, *, full: bool = False) -> SyncReport:
        """Learn the new words of an existing index now, for every process that shares this home.

        With `full` it reads every document again, and so forgets the words of deleted ones.
        A managed index keeps up by itself; this only fills its cache ahead of the first search.
        """
        from .indexer.engine.reports import SyncReport

        vocabulary = self._managed.view(self._managed.catalog.head(fresh=True)).vocabulary
        return SyncReport(self.count(), 0, sum(map(len, vocabulary.segments)))

    def add(
        self, rows: Iterable[Row], *, on_reject: Callable[[Rejection], object] | None = None, jobs: int = 1
    ) -> AddReport:
        """Stream rows in, replacing those with the same id. They are searchable when it returns.

        A row that cannot be stored does not stop the others. It goes to `on_reject`; without that,
        `RejectedRowsError` is raised at the end. Up to `jobs` processes analyze the names, if they are
        many and slow; a script that asks for them needs `if __name__ == "__main__":`.
        """
        from .indexer.managed.loading import numbered

        return self._add(numbered(rows), on_reject, jobs)

    def update(self, id: str | int, changes: Row) -> dict[str, Any] | None:
        """Set some columns of a row. Returns the whole new row, or None if no row has this id."""
        from .indexer.managed.writing import update

        if not isinstance(changes, Mapping):
            raise InputError(f"changes must map columns to values, not be a {type(changes).__name__}")
        return update(self._managed, as_id(id), changes)

    def delete(self, ids: str | int | Iterable[str | int]) -> int:
        """Delete one row or several. Returns how many there were."""
        from .indexer.managed.writing import delete

        several = ids if isinstance(ids, Iterable) and not isinstance(ids, str | bytes) else [ids]
        return delete(self._managed, list(dict.fromkeys(map(as_id, several))))

    def rebuild(
        self,
        rows: Iterable[Row] | None = None,
        *,
        fields: Sequence[str] | None = None,
        id_field: str | None = None,
        readings: Mapping[str, str] | None = None,
        shards: int | None = None,
        replicas: int | None = None,
        on_reject: Callable[[Rejection], object] | None = None,
        jobs: int = 1,
    ) -> AddReport:
        """Index the stored rows afresh, or replace them with `rows`; settings that are given change.

        Searches go on throughout, and writes are refused. If it fails, the old index stays live. A
        rejected row fails it, unless `on_reject` is given.
        """
        from .indexer.managed.loading import numbered

        schema = revised_schema(self._schema(fresh=True), fields, id_field, readings, shards, replicas)
        return self._rebuild(None if rows is None else numbered(rows), schema, on_reject, jobs=jobs)

    def drop(self) -> None:
        """Delete the index, with its user dictionary."""
        self._managed.drop()

    def close(self) -> None:
        """Release files and connections. A client that you passed in stays open."""
        self._managed.engine.close()

    @property
    def _catalog(self) -> Catalog:
        return self._managed.catalog

    def _open_dictionary(self, catalog: Catalog) -> Dictionary:
        from ._dictionary import Dictionary
        from .indexer.dictionary.store import DictionaryStore

        return Dictionary(DictionaryStore(catalog, self._searcher.model))

    def _schema(self, *, fresh: bool = False) -> Schema:
        return Schema.from_json(self._managed.catalog.head(fresh=fresh).schema)

    def _check_filters(self, filters: Mapping[str, Any] | None, hits: Sequence[Hit]) -> None:
        if filters and self._filter_check:
            self._filter_check(filters, hits[0].source if hits else None)

    def _user_overrides(self, head: Head) -> UserOverrides | None:
        revision = head.blobs.get("dictionary")
        return self.dictionary._store.overrides(revision) if revision else None

    def _overrides(self, head: Head, query: Name, vocabulary: Vocabulary | None) -> Overrides:
        dictionary = self._user_overrides(head)
        return dictionary.for_query(query, vocabulary) if dictionary else Overrides()

    def _plan_for(self, query: Name, view: ManagedView, overrides: Overrides, size: int) -> Plan:
        budget, uncut = max_terms(len(view.tiers)), view.head.stamp.get("analysis") != ANALYSIS
        return self._searcher.plan(
            query, view.vocabulary, overrides, size=size, max_terms=budget, uncut=uncut
        )

    def _search(self, queries: list[Name], page: Page, filters: Mapping[str, Any] | None) -> list[Hits]:
        managed = self._managed

        def run(head: Head) -> list[Hits]:
            view = managed.searchable(head)
            asked = [(query, self._overrides(view.head, query, view.vocabulary)) for query in queries]
            conditions = parse_filters(filters, view.schema.id_field)
            plans = [self._plan_for(query, view, overrides, page.size) for query, overrides in asked]
            requests = [build_query(plan, view.tiers, conditions) for plan in plans]
            is_large = sum(map(len, view.vocabulary.segments)) >= _LARGE_VOCABULARY
            narrow = {n: fewer for n, whole in enumerate(requests) if is_large and (fewer := narrowed(whole))}

            def fetch(numbers: list[int], limit: int, is_narrow: bool) -> Iterable[Iterable[Candidate]]:
                chosen = [(narrow if is_narrow else requests)[number] for number in numbers]
                return map(parse_rows, managed.engine.search(view.head.generation, chosen, limit))

            return self._searcher.search(asked, fetch, view.schema.fields, page, plans, narrow)

        return managed.read(run)

    def _passes(self, id: str, filters: Mapping[str, Any]) -> bool:
        """Whether the row with this id passes the filters."""
        return passes(id, self.get(id) or {}, parse_filters(filters, self.id_field))

    def _rescore(self, query: Name, hits: Sequence[Mapping[str, Any]], page: Page) -> Hits:
        try:
            rows = [(hit["_id"], json.loads(hit["_source"][ROW])) for hit in hits]
        except (KeyError, TypeError, ValueError):
            raise InputError(f"these are not hits of {self._catalog.label} with {ROW!r} in _source") from None
        overrides = self._overrides(self._catalog.head(), query, None)
        return self._searcher.rank(query, rows, self._schema().fields, page, overrides)

    def _row_source(self) -> RowSource:
        """What suggestions are made from."""
        managed = self._managed
        view = managed.searchable(managed.catalog.head())

        def fetch(plan: Plan, filters: Mapping[str, Any] | None, limit: int) -> Candidates:
            query = build_query(plan, view.tiers, parse_filters(filters, view.schema.id_field))
            found = managed.read(lambda head: managed.engine.search(head.generation, [query], limit))
            return (candidate[:2] for candidate in parse_rows(found[0]))

        overrides = partial(self._overrides, view.head, vocabulary=view.vocabulary)
        return RowSource(view.vocabulary, view.schema.fields, overrides, fetch)

    def _add(
        self, items: Iterable[Item], on_reject: Callable[[Rejection], object] | None, jobs: int = 1
    ) -> AddReport:
        from .indexer.engine.reports import Rejections
        from .indexer.managed.writing import add

        rejections = Rejections(on_reject)
        report = add(self._managed, items, rejections.note, jobs)
        rejections.check(report, "the other rows are indexed")
        return report

    def _rebuild(
        self,
        items: Iterable[Item] | None,
        schema: Schema,
        on_reject: Callable[[Rejection], object] | None,
        *,
        strict: bool = False,
        on_row: Callable[[], object] | None = None,
        jobs: int = 1,
    ) -> AddReport:
        from .indexer.engine.reports import Rejections
        from .indexer.managed.rebuilding import rebuild

        rejections = Rejections(on_reject, strict=strict)

        def approve(report: AddReport) -> None:
            rejections.check(report, "the index is left as it was")
            if items is not None and not report.indexed:  # as a failed export leaves
                raise InputError("there is no row to rebuild from, so the index is left as it was")

        return rebuild(self._managed, schema, items, rejections.note, approve, on_row, jobs)
