"""Find the candidates of rows in an index: the user's own, or one that lasts as long as the job."""

from __future__ import annotations

import os
import tempfile
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import Any, NamedTuple, TypeVar

from .._index import BATCH_QUERIES, Index
from .._opening import Folder, ensure_index, make_index
from .._results import Hit, Hits
from .._searcher import Page, parse_query
from ..analyzers.errors import EngineError, InputError, UnavailableError
from ..analyzers.text.limits import MAX_FIELD_CHARS
from ..analyzers.text.names import Name
from ..indexer.engine.schema import Row, names_at
from ..indexer.engine.values import comparable
from ..indexer.workers import in_workers
from .clashes import clash, pair_scorer
from .reasons import summary
from .records import Keys, Record, Written, keys_of
from .verdicts import Candidate, Found

Item = TypeVar("Item")

_BATCH_ROWS = 4 * BATCH_QUERIES  # a name that fills a list is searched for once a batch
_BLANK = "\0"  # stands for an empty cell, which no filter could ask for


@dataclass(frozen=True)
class Target:
    """An index to look in."""

    index: Index
    reopen: Callable[[], Index] | None  # in a worker process
    agree: Sequence[str]  # its columns
    temporary: bool = False


class Search(NamedTuple):
    size: int
    min_score: float
    agree: Sequence[str]  # what reasons call those columns
    same: bool = True  # ask "is this the same name?" rather than "could this be what was meant?"


@contextmanager
def temporary_index(
    records: Iterable[tuple[int, Record]], agree: int, model: Folder, method: str
) -> Iterator[Target]:
    """An embedded index of numbered records, whatever server the environment names."""
    with tempfile.TemporaryDirectory(prefix="kanaseek-") as home:
        reopen = partial(make_index, "rows", None, home, model and os.fspath(model), method)
        columns = [f"agree{place}" for place in range(agree)]
        with reopen() as index:
            ensure_index(index, ["name"], "id", {"name": "reading"})
            index.add(_document(id, record, columns) for id, record in records if record.names)
            yield Target(index, reopen, columns, temporary=True)


def find_each(
    items: Iterable[tuple[Item, Record]], target: Target, search: Search, jobs: int
) -> Generator[tuple[Item, Found], None, None]:
    """Each item, in order, with what was found for its record. Only the records go to the workers."""
    waiting, sent = iter(items), deque[Item]()

    def batches() -> Iterator[list[Record]]:
        while batch := list(islice(waiting, _BATCH_ROWS)):
            sent.extend(item for item, _ in batch)
            yield [record for _, record in batch]

    if jobs > 1 and target.reopen:
        start = partial(_reopened, target.reopen, target.agree, target.temporary, search)
        answers = in_workers(start, batches(), jobs)
    else:
        finder = Finder(target, search)
        answers = (finder.find(batch) for batch in batches())
    with closing(answers):
        for answer in answers:
            for found in answer:
                yield sent.popleft(), found


def check_jobs(jobs: int, to: object = None) -> None:
    if type(jobs) is not int or jobs < 1:
        raise InputError(f"jobs must be a whole number of 1 or more, not {jobs!r}")
    if jobs > 1 and isinstance(to, Index):
        raise InputError("an open index cannot go to other processes; leave jobs out, or use the command")


class Finder:
    def __init__(self, target: Target, search: Search) -> None:
        self._target, self._search = target, search
        self._fields = target.index._schema().fields
        self._page = Page(search.size, min_score=search.min_score, same=search.same, explainer=summary)
        self._same = pair_scorer(target.index._searcher.matcher)

    def find(self, records: Sequence[Record]) -> list[Found]:
        queries: dict[Written, Name] = {}
        refused: dict[Written, str] = {}
        for written in dict.fromkeys(written for record in records for written in record.names):
            try:
                queries[written] = _parse(written)
            except InputError as error:
                refused[written] = f"not searched: {error}"
        hits = dict(zip(queries, self._hits(list(queries.values())), strict=True))
        found = {}
        for record in dict.fromkeys(records):
            asked = [(queries[name], hits[name]) for name in record.names if name in queries]
            if any(query.tokens for query, _ in asked):
                found[record] = self._sift(record, asked)
            else:
                found[record] = Found([], next(filter(None, map(refused.get, record.names)), "no name"))
        return [found[record] for record in records]

    def score(self, record: Record, id: str, row: Row) -> list[Candidate]:
        """One row of the index as a candidate for each of the names, whether or not a search reaches it."""
        index, found = self._target.index, list[Hit]()
        for written in record.names:
            with suppress(InputError):
                query = _parse(written)
                overrides = index._overrides(index._catalog.head(), query, None)
                found += index._searcher.rank(query, [(id, dict(row))], self._fields, self._page, overrides)
        return [_candidate(hit) for hit in found]

    def names_of(self, row: Row) -> list[Written]:
        """All that the index searches in one of its rows."""
        return [name for field in self._fields for name in names_at(row, field) if name[0]]

    def _hits(self, queries: list[Name], filters: dict[str, Any] | None = None) -> list[Hits]:
        batches = (queries[start : start + BATCH_QUERIES] for start in range(0, len(queries), BATCH_QUERIES))
        return [hits for batch in batches for hits in self._target.index._search(batch, self._page, filters)]

    def _sift(self, record: Record, asked: list[tuple[Name, Hits]]) -> Found:
        """Drop the candidates whose columns disagree, and mark those that cannot be sure."""
        kept, found = [], Found([])
        for query, hits in asked:
            for hit in [*self._past_namesakes(record, query, hits), *hits]:
                candidate = _candidate(hit)
                pairs = list(zip(self._search.agree, record.keys, self._keys(hit.source), strict=True))
                if differs := [column for column, a, b in pairs if a and b and not {*a} & {*b}]:
                    if not found.differs:
                        found = Found([], f"{candidate.name} has another {differs[0]}", differs[0])
                    continue
                if blank := [column for column, a, b in pairs if not (a and b)]:
                    doubt = f"{blank[0]} is blank"
                else:
                    matched = (query.text, query.reading), (candidate.name, _summary(hit)["reading"])
                    doubt = candidate.doubt or clash(
                        record.names, self.names_of(hit.source), matched, self._same
                    )
                kept.append(
                    candidate._replace(doubt=doubt, source=None if self._target.temporary else hit.source)
                )
        return found._replace(candidates=kept)

    def _past_namesakes(self, record: Record, query: Name, hits: Hits) -> list[Hit]:
        """Where namesakes fill the page, ask again for those whose columns agree."""
        found: list[Hit] = []
        for filters in self._filters(record) if any(record.keys) else ():
            if len(hits) < self._search.size and not hits.cut_short:
                break
            try:
                hits = self._hits([query], filters)[0]
            except (InputError, EngineError) as error:  # a server's own field may not take such a value
                if isinstance(error, UnavailableError):
                    raise
            else:
                found[:0] = hits
        return found

    def _keys(self, row: Row) -> Keys:
        if self._target.temporary:
            return tuple([() if row[c] == [_BLANK] else tuple(row[c]) for c in self._target.agree])
        return keys_of(row, self._target.agree)

    def _filters(self, record: Record) -> Iterator[dict[str, Any]]:
        """From the widest to the narrowest. The user's own index has its cells as they were typed."""
        columns = list(zip(self._target.agree, record.keys, record.cells, strict=True))
        if self._target.temporary:
            yield {column: [*keys, _BLANK] for column, keys, _ in columns if keys}
            yield {column: list(keys) for column, keys, _ in columns if keys}
        else:
            plain = {column: [*map(comparable, cells)] for column, keys, cells in columns if keys}
            yield {column: [*cells, *keys, *plain[column]] for column, keys, cells in columns if keys}
            yield plain  # a date field refuses 1980/1/2


def _reopened(
    reopen: Callable[[], Index], agree: Sequence[str], temporary: bool, search: Search
) -> Callable[[Sequence[Record]], list[Found]]:
    return Finder(Target(reopen(), None, agree, temporary), search).find


def _parse(written: Written) -> Name:
    text, reading = written
    query = parse_query(text)
    return Name(text, parse_query(reading).text) if reading else query


def _summary(hit: Hit) -> dict[str, Any]:
    return hit.explanation or {}


def _candidate(hit: Hit) -> Candidate:
    said = _summary(hit)
    return Candidate(hit.id, hit.score, hit.source, said["name"], said["how"], said["exact"], said["doubt"])


def _document(id: int, record: Record, columns: Sequence[str]) -> dict[str, Any]:
    texts = [text[:MAX_FIELD_CHARS] for text, _ in record.names]
    document: dict[str, Any] = {"id": str(id), "name": texts[0] if len(texts) == 1 else texts}
    if any(reading for _, reading in record.names):
        document["reading"] = [(reading or "")[:MAX_FIELD_CHARS] for _, reading in record.names]
    for column, values in zip(columns, record.keys, strict=True):
        document[column] = list(values or [_BLANK])
    return document
