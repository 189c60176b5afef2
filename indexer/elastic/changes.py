"""Read the documents that were written since the last time, with nothing but searches.

Each shard numbers its writes, and a document keeps the number of its latest as `_seq_no`. So a page is a
range of numbers on one shard. It can be asked for again, and holds no context that could expire.
"""

from __future__ import annotations

import json
import math
import time
import zlib
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple
from urllib.parse import quote

from ...analyzers.errors import EngineError, IndexNotFoundError
from .connection import Connection
from .search import result_window, run_searches

SEQ_NO = "_seq_no"
_PAGE = 2_000
_LATE_WRITES = 8_192  # a replica may show a write after this many later ones, and it is still read
_WITNESSES = 8
_MAX_SHARDS = 1_024  # of one index
_SEARCHES = 64  # in one request

Shard = tuple[str, int]  # the name of a concrete index, and a number


class Mark(NamedTuple):
    """How far one shard has been read."""

    top: int = -1
    gaps: int = 0  # bit n: no document had the number `top - n`, perhaps since its write was under way
    witnesses: Sequence[Sequence[int]] = ()  # some documents' numbers and checksums

    def missing(self) -> list[int]:
        return [self.top - n for n, bit in enumerate(f"{self.gaps:b}"[::-1]) if bit == "1"]

    def after(self, hits: Sequence[Any]) -> Mark:
        """`hits` are in order, and are all the documents up to the last of them."""
        top = max(self.top, _number(hits[-1]))
        step = min(top - self.top, _LATE_WRITES)
        gaps = ((self.gaps + 1 << step) - 1) % (1 << _LATE_WRITES)  # every new number starts as a gap
        for hit in hits[-_LATE_WRITES:]:
            gaps &= ~(1 << min(top - _number(hit), _LATE_WRITES))
        kept = self.witnesses if len(self.witnesses) < _WITNESSES else self.witnesses[::2]
        return Mark(top, gaps, [*kept, _witness(hits[0]), _witness(hits[-1])])


class ChangeFeed:
    """What is new in `index`, which may be an alias or a pattern, since an earlier feed's `cursor`.

    It is true while there is something to read. Indexes whose names start with `ignored` are left out.
    """

    def __init__(
        self,
        connection: Connection,
        index: str,
        source: Sequence[str],
        cursor: Mapping[str, Any],
        ignored: str,
    ) -> None:
        self._connection, self._index, self._source = connection, index, list(source)
        self._size = _PAGE
        self._marks: dict[Shard, Mark] = {}
        self._ends: dict[Shard, int] = {}  # of the shards that have something to read
        self.replaced = False  # documents that the cursor had passed went with their index
        shards = [shard for shard in self._shards() if not shard[0].startswith(ignored)]
        known = {shard: Mark(*cursor.get(_key(shard), ())) for shard in shards}
        searches = [(shard, body) for shard in shards for body in self._survey(known[shard])]
        answers = iter(self._search(searches))
        for shard in shards:
            self._compare(shard, known[shard], last=next(answers), asked=next(answers))
        self.replaced |= not cursor.keys() <= set(map(_key, shards))

    def __bool__(self) -> bool:
        return bool(self._ends)

    @property
    def cursor(self) -> dict[str, Any]:
        return {
            _key(shard): [mark.top, mark.gaps, list(mark.witnesses)]
            for shard, mark in self._marks.items()
            if mark.top >= 0
        }

    def read(self, take: Callable[[Any], object], deadline: float = math.inf) -> None:
        """Hand over each hit, until `time.monotonic` passes the deadline. `cursor` says how far it got."""
        for shard, end in list(self._ends.items()):
            start, span, missing = self._marks[shard].top, self._size, self._marks[shard].missing()
            while missing or start < end:
                # A bounded range, or every page would sort the whole rest of the shard.
                stop = min(start + span, end)
                wanted = [{"range": {SEQ_NO: {"gt": start, "lte": stop}}}, {"terms": {SEQ_NO: missing}}]
                hits = self._page(shard, {"bool": {"should": wanted}})
                for count, hit in enumerate(hits, 1):
                    take(hit)
                    if time.monotonic() > deadline:
                        self._marks[shard] = self._marks[shard].after(hits[:count])
                        return
                if hits:
                    self._marks[shard] = self._marks[shard].after(hits)
                reached = _number(hits[-1]) if len(hits) == self._size else stop
                start, missing = max(start, reached), [number for number in missing if number > reached]
                span *= 2 if len(hits) < self._size // 2 else 1  # updates leave most numbers unused
            del self._ends[shard]

    def _shards(self) -> list[Shard]:
        """Each index with each shard number that any has. `_search_shards` needs more than `read`."""
        path = f"/{quote(self._index)}/_field_caps"
        indexes = self._connection.request("GET", path, params={"fields": "_id"})["indices"]
        if not indexes:
            raise IndexNotFoundError(f"there is no index {self._index!r} at {self._connection.address}")
        left, numbers = self._count_shards([{}])[0], list[int]()
        tried = range(0)
        while left > 0 and tried.stop < _MAX_SHARDS:
            tried = range(tried.stop, tried.stop + min(math.ceil(left / len(indexes)), _SEARCHES))
            counts = self._count_shards([_only(number) for number in tried])
            numbers += [number for number, count in zip(tried, counts, strict=True) if count]
            left -= sum(counts)
        if left:
            raise EngineError(f"{self._connection.address} does not search one shard at a time")
        return [(index, number) for index in sorted(indexes) for number in numbers]

    def _count_shards(self, options: list[dict[str, str]]) -> list[int]:
        bodies = [{"size": 0, "track_total_hits": False}] * len(options)
        return [a["_shards"]["total"] for a in run_searches(self._connection, self._index, bodies, options)]

    def _survey(self, mark: Mark) -> list[dict[str, Any]]:
        """Two searches: for the shard's last write, and for the witnesses and a late write."""
        numbers = [number for number, _ in mark.witnesses]
        recent = {"range": {SEQ_NO: {"gte": mark.top}}}
        asked = {"terms": {SEQ_NO: numbers + mark.missing()}}
        return [
            {"query": recent, "size": 1, "sort": [{SEQ_NO: "desc"}], "_source": False},
            {"query": asked, "size": len(set(numbers)) + 1, "sort": [SEQ_NO], "_source": self._source},
        ]

    def _compare(self, shard: Shard, mark: Mark, last: list[Any], asked: list[Any]) -> None:
        """An index that was deleted and made again counts from 0, so its numbers lead to other documents."""
        checksums = {witness[0]: witness[1] for witness in mark.witnesses}
        verdicts = [_witness(hit)[1] == checksums[_number(hit)] for hit in asked if _number(hit) in checksums]
        if checksums and not (verdicts and all(verdicts)):
            self.replaced, mark = True, Mark()
            [last] = self._search([(shard, self._survey(mark)[0])])
        elif checksums and not last:  # the last documents are gone, and a new index may reuse their numbers
            top = max(number for number in map(_number, asked) if number in checksums)
            mark = Mark(top, 0, [witness for witness in mark.witnesses if witness[0] <= top])
            [last] = self._search([(shard, self._survey(mark)[0])])
        self._marks[shard] = mark
        end = _number(last[0]) if last else mark.top
        if end > mark.top or (mark.witnesses and len(verdicts) < len(asked)):
            self._ends[shard] = end

    def _page(self, shard: Shard, query: dict[str, Any]) -> list[Any]:
        body = {"query": query, "sort": [SEQ_NO], "_source": self._source}
        while True:
            try:
                return self._search([(shard, body | {"size": self._size})])[0]
            except EngineError as error:
                if (window := result_window(error) or self._size) >= self._size:
                    raise
                self._size = window

    def _search(self, searches: Sequence[tuple[Shard, dict[str, Any]]]) -> list[list[Any]]:
        """Always under the given name: an alias may have a filter, and privileges that its indexes lack."""
        answers = []
        for first in range(0, len(searches), _SEARCHES):
            batch = searches[first : first + _SEARCHES]
            bodies = [
                body
                | {"query": {"bool": {"filter": [{"term": {"_index": index}}, body["query"]]}}}
                | {"track_total_hits": False}
                for (index, _), body in batch
            ]
            options = [_only(number) for (_, number), _ in batch]
            answers += run_searches(self._connection, self._index, bodies, options)
        return [answer["hits"]["hits"] for answer in answers]


def _only(number: int) -> dict[str, str]:
    return {"preference": f"_shards:{number}"}


def _key(shard: Shard) -> str:
    return f"{shard[0]} {shard[1]}"


def _number(hit: Any) -> int:
    return int(hit["sort"][0])


def _witness(hit: Any) -> list[int]:
    contents = json.dumps([hit["_id"], hit.get("_source")], sort_keys=True)
    return [_number(hit), zlib.crc32(contents.encode())]
