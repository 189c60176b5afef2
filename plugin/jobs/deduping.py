"""Group the rows of one list that name the same person or body.

Rows that are written alike are one *form*, which is indexed and searched for once. So a name that fills
a twentieth of the list costs no more than a rare one.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from contextlib import ExitStack, closing
from dataclasses import dataclass
from functools import lru_cache
from hashlib import blake2b
from typing import Any, NamedTuple

import numpy as np

from .._opening import Folder
from ..analyzers.text.names import Name
from ..indexer.engine.schema import Row
from .clashes import pair_scorer
from .clusters import Clusters
from .finder import Search, check_jobs, find_each, temporary_index
from .records import Agree, Fields, Layout, Record, agreeing_columns, find_layout
from .spool import Spool
from .verdicts import Candidate, Found, Status, Thresholds, thresholds

Progress = Callable[[int, int], object]  # is told how many forms are searched for, and of how many

_NEIGHBOURS = 8  # asked for each form, itself included. A larger cluster is joined through its members.
_CACHED = 4_096


@dataclass(frozen=True, slots=True)
class DedupedRow:
    """A row with its cluster. Clusters are numbered from 1, in the order of their first rows."""

    source: Row
    cluster: int
    size: int  # the rows in its cluster
    first: bool  # of its cluster: keeping these rows leaves one of each
    status: Status  # `review` if it may also belong with a row of another cluster
    partner: int | None  # the number, from 1, of the row that it matched or may match
    score: float | None  # against that row
    reason: str

    def to_dict(self) -> dict[str, Any]:
        """The row as `kanaseek dedupe` writes it in JSON Lines."""
        return {key: getattr(self, key) for key in self.__slots__}


def dedupe(
    rows: Iterable[Row],
    *,
    fields: Fields,
    readings: Mapping[str, str] | None = None,
    agree: Agree = None,
    sure: float | None = None,
    review: float | None = None,
    jobs: int = 1,
    model: Folder = None,
) -> Generator[DedupedRow, None, None]:
    """Give each row a cluster, which it shares with its duplicates. Yields the rows in their order.

    >>> rows = [{"name": "渡辺 謙"}, {"name": "夏目 漱石"}, {"name": "渡邊謙"}]
    >>> [row.cluster for row in dedupe(rows, fields="name")]
    [1, 2, 1]

    The arguments are those of `link`. Only sure matches join a cluster.
    """
    limits = thresholds(sure, review)
    check_jobs(jobs)
    layout, rows = find_layout(rows, fields, readings, agreeing_columns(agree)[0])
    return (row for row, _ in Deduper(layout, limits, jobs, model).run(rows))


class _Form(NamedTuple):
    record: Record
    row: int  # the first that has it, from 1


class Deduper:
    def __init__(self, layout: Layout, limits: Thresholds, jobs: int, model: Folder, method: str = "default"):
        self._layout, self._limits, self._jobs = layout, limits, jobs
        self._model, self._method = model, method
        self._form_of_row = array("q")
        self._form_places, self._found_places = array("q"), array("q")

    def run(
        self, rows: Iterable[Row], progress: Progress | None = None
    ) -> Generator[tuple[DedupedRow, str], None, None]:
        """Each row, with the name of its partner."""
        with ExitStack() as stack:
            self._rows = stack.enter_context(closing(Spool[Row]()))
            self._forms = stack.enter_context(closing(Spool[_Form]()))
            self._found = stack.enter_context(closing(Spool[Found]()))
            links = self._search(rows, progress)
            yield from self._results(*self._cluster(links))

    def _search(self, rows: Iterable[Row], progress: Progress | None) -> np.ndarray:
        """The sure links, strongest first, each as a form and the place among its candidates."""
        agree, limits = self._layout.agree, self._limits
        search = Search(_NEIGHBOURS, limits.review, agree)
        links, strengths = array("q"), array("d")
        with temporary_index(self._new_forms(rows), len(agree), self._model, self._method) as target:
            self._same = pair_scorer(target.index._searcher.matcher)
            forms = ((number, form.record) for number, form in enumerate(self._forms))
            with closing(find_each(forms, target, search, self._jobs)) as answers:
                for form, (candidates, why_none, _) in answers:
                    others = limits.ranked(c for c in candidates if int(c.id) != form)
                    self._found_places.append(self._found.append(Found(others, why_none)))
                    for place, candidate in enumerate(others):
                        if limits.is_sure(candidate):
                            links.extend((form, place))
                            strengths.append(candidate.exact + candidate.score)
                    if progress:
                        progress(form + 1, len(self._form_places))
        return np.asarray(links).reshape(-1, 2)[np.argsort(-np.asarray(strengths), kind="stable")]

    def _new_forms(self, rows: Iterable[Row]) -> Iterator[tuple[int, Record]]:
        known: dict[bytes, int] = {}
        for number, row in enumerate(rows, 1):
            self._rows.append(row)
            record, new = self._layout.record(row), len(self._form_places)
            key = _key(record)
            form = known.setdefault(key, new) if key else new
            self._form_of_row.append(form)
            if form == new:
                self._form_places.append(self._forms.append(_Form(record, number)))
                yield form, record

    def _cluster(self, links: np.ndarray) -> tuple[Clusters, dict[int, Candidate]]:
        """The clusters, and for each form that joined one, the link that it first did so by."""
        candidates = lru_cache(_CACHED)(lambda form: self._found[self._found_places[form]].candidates)
        count = len(self._form_places)
        clusters = Clusters(count, lambda form: self._form(form).record, self._same, self._limits)
        ties: dict[int, Candidate] = {}
        for form, place in (pair.tolist() for pair in links):
            link = candidates(form)[place]
            if clusters.join(form, int(link.id), link, candidates):
                ties.setdefault(form, link)
                ties.setdefault(int(link.id), link._replace(id=str(form)))
        return clusters, ties

    def _results(self, clusters: Clusters, ties: dict[int, Candidate]) -> Iterator[tuple[DedupedRow, str]]:
        count = len(self._form_places)
        sizes, numbers, twins = (array("q", [0]) * count for _ in range(3))  # a twin is a form's second row
        for number, form in enumerate(self._form_of_row, 1):
            sizes[clusters.root(form)] += 1
            if twins[form] <= 0:
                twins[form] = number if twins[form] else -1
        verdict = lru_cache(_CACHED)(lambda form: self._verdict(form, clusters, ties))
        last = 0
        for number, (row, form) in enumerate(zip(self._rows, self._form_of_row, strict=True), 1):
            root = clusters.root(form)
            if first := not numbers[root]:
                numbers[root] = last = last + 1
            status, reason, link = verdict(form)
            if status != "review" and twins[form] > 0:
                status, reason, link = "match", "same name", Candidate(str(form), 1.0, None, "", "")
            partner, score, name = None, None, ""
            if link:
                other = self._form(int(link.id))
                partner = twins[form] if other.row == number else other.row
                score, name = link.score, other.record.names[0][0]
            yield DedupedRow(row, numbers[root], sizes[root], first, status, partner, score, reason), name

    def _verdict(
        self, form: int, clusters: Clusters, ties: dict[int, Candidate]
    ) -> tuple[Status, str, Candidate | None]:
        candidates, why_none, _ = self._found[self._found_places[form]]
        outside = [c for c in candidates if clusters.root(int(c.id)) != clusters.root(form)]
        if near := [c for c in outside if clusters.may_be_one(form, int(c.id))]:
            status, reason = self._limits.decide(Found(near))
            if status == "match":  # from here it looks sure: the doubt is the other row's
                reason = f"{reason}, but that row may be someone else's"
            return "review", reason, near[0]
        if form in ties:
            return "match", ties[form].how, ties[form]
        return "none", f"{outside[0].name} goes with another name" if outside else why_none, None

    def _form(self, form: int) -> _Form:
        return self._forms[self._form_places[form]]


def _key(record: Record) -> bytes | None:
    """What rows that are written alike share. One with no name, or a blank to agree on, is like no other."""
    words = [[[token.text for token in Name(text or "").tokens] for text in name] for name in record.names]
    if not any(name for name, _ in words) or not all(record.keys):
        return None
    return blake2b(repr((words, record.keys)).encode(), digest_size=16).digest()
