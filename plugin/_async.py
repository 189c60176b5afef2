"""The async API: the same `Index`, run in worker threads.

Expanding and rescoring are work for the processor, so they could not run on the event loop in any case.
With the caller's async client, a worker hands each request back to the loop and waits for its answer.
"""

from __future__ import annotations

from collections.abc import AsyncIterable, Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, Self, TypeVar, Unpack

from ._bridge import Bridge
from .indexer.elastic.credentials import Credentials
from .indexer.locations import CATCH_UP

if TYPE_CHECKING:
    from ._index import Index
    from ._opening import Folder
    from ._results import Expansion, Hit, Hits
    from .indexer.engine.reports import AddReport, Rejection, SyncReport
    from .indexer.engine.schema import Row

Result = TypeVar("Result")


class AsyncIndex:
    """An `Index` whose methods are coroutines. Get one from `open_async_index`, and use it on that loop."""

    def __init__(self, index: Index, bridge: Bridge) -> None:
        self._index, self._bridge = index, bridge
        self.name = index.name

    def __repr__(self) -> str:
        return repr(self._index).replace("kanaseek", "kanaseek async", 1)

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()

    async def run(self, function: Callable[[Index], Result]) -> Result:
        """Call `function` with the plain `Index`, off the loop: for its dictionary, or to rebuild it."""
        return await self._bridge.run(partial(function, self._index))

    async def search(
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
        page: dict[str, Any] = {"size": size, "offset": offset, "min_score": min_score, "filters": filters}
        page |= {"highlight": highlight, "explain": explain, "typos": typos}
        return await self.run(lambda index: index.search(query, **page))

    async def search_many(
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
        page: dict[str, Any] = {"size": size, "offset": offset, "min_score": min_score, "filters": filters}
        page |= {"highlight": highlight, "explain": explain, "typos": typos}
        stream = queries if isinstance(queries, str) else self._bridge.stream(queries)
        return await self.run(lambda it: it.search_many(stream, **page))

    async def suggest(
        self,
        text: str,
        *,
        size: int = 10,
        filters: Mapping[str, Any] | None = None,
        order_by: str | None = None,
        highlight: bool = True,
        typos: bool = True,
    ) -> list[Hit]:
        options: dict[str, Any] = {"size": size, "filters": filters, "order_by": order_by, "typos": typos}
        return await self.run(lambda index: index.suggest(text, highlight=highlight, **options))

    async def expand(
        self, query: str, *, size: int = 10, filters: Mapping[str, Any] | None = None
    ) -> Expansion:
        return await self.run(lambda index: index.expand(query, size=size, filters=filters))

    async def rescore(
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
        page: dict[str, Any] = {"size": size, "min_score": min_score, "highlight": highlight}
        return await self.run(lambda index: index.rescore(query, hits, explain=explain, typos=typos, **page))

    async def get(self, id: str | int) -> dict[str, Any] | None:
        return await self.run(lambda index: index.get(id))

    async def count(self) -> int:
        return await self.run(lambda index: index.count())

    async def sync(self, *, full: bool = False) -> SyncReport:
        return await self.run(lambda index: index.sync(full=full))

    async def add(
        self,
        rows: Iterable[Row] | AsyncIterable[Row],
        *,
        on_reject: Callable[[Rejection], object] | None = None,
        jobs: int = 1,
    ) -> AddReport:
        """`rows` may be an async stream. `on_reject` is called in a worker thread."""
        as_given = isinstance(rows, Mapping | str | bytes) or not isinstance(rows, Iterable | AsyncIterable)
        stream: Any = rows if as_given else self._bridge.stream(rows)  # `Index.add` names such a mistake
        return await self.run(lambda index: index.add(stream, on_reject=on_reject, jobs=jobs))

    async def update(self, id: str | int, changes: Row) -> dict[str, Any] | None:
        return await self.run(lambda index: index.update(id, changes))

    async def delete(self, ids: str | int | Iterable[str | int]) -> int:
        return await self.run(lambda index: index.delete(ids))

    async def close(self) -> None:
        """Release threads, files and connections. A client that you passed in stays open."""
        if not self._bridge.closed:
            try:
                await self.run(lambda index: index.close())
            finally:
                self._bridge.close()


async def open_async_index(
    name: str,
    *,
    fields: Sequence[str] | None = None,
    id_field: str | None = None,
    readings: Mapping[str, str] | None = None,
    existing: bool = False,
    shared: bool = False,
    catch_up: float = CATCH_UP,
    url: str | None = None,
    client: Any = None,
    home: Folder = None,
    model: Folder = None,
    method: str = "default",
    shards: int | None = None,
    replicas: int | None = None,
    **credentials: Unpack[Credentials],
) -> AsyncIndex:
    """`open_index` for asyncio. `client` may also be an `AsyncElasticsearch` or an `AsyncOpenSearch`."""
    bridge = Bridge()

    def open_in_worker() -> AsyncIndex:
        from ._opening import open_index  # numpy and the client take a while to import
        from .indexer.elastic.clients import Awaited, is_async

        index = open_index(
            name,
            fields=fields,
            id_field=id_field,
            readings=readings,
            existing=existing,
            shared=shared,
            catch_up=catch_up,
            url=url,
            client=Awaited(client, bridge.wait) if is_async(client) else client,
            home=home,
            model=model,
            method=method,
            shards=shards,
            replicas=replicas,
            **credentials,
        )
        return AsyncIndex(index, bridge)

    try:
        return await bridge.run(open_in_worker)
    except BaseException:
        bridge.close()
        raise
