"""The async API: the same `Index`, run in worker threads.

Expanding and rescoring are work for the processor, so they could not run on the event loop in any case.
With the caller's async client, a worker hands each request back to the loop and waits for its answer.
"""

from __future__ import annotations

import asyncio
import contextvars
from collections.abc import AsyncIterable, Awaitable, Callable, Iterable, Iterator, Mapping, Sequence
from concurrent import futures
from functools import partial
from typing import TYPE_CHECKING, Any, Self, TypeVar, Unpack

from .analyzers.errors import KanaseekError
from .indexer.credentials import Credentials

if TYPE_CHECKING:
    from ._index import Index
    from ._opening import Folder
    from ._results import Expansion, Hit
    from .indexer.reports import AddReport, Rejection, SyncReport
    from .indexer.schema import Row

Result = TypeVar("Result")

_WORKERS = 10  # as many as the connections that a client keeps to a node
_FETCHED = 256  # items of an async stream in one visit to the loop


class _Bridge:
    """Threads of our own: in the loop's default pool they could starve the name look-ups they wait for."""

    def __init__(self) -> None:
        self._loop = asyncio.get_running_loop()
        self._pool = futures.ThreadPoolExecutor(_WORKERS, "kanaseek")
        self._abandoned = contextvars.ContextVar[list[bool]]("abandoned")
        self.closed = False

    async def run(self, work: Callable[[], Result]) -> Result:
        """On the loop: await `work` in a worker."""
        if self.closed:
            raise KanaseekError("the index is closed; open it again")
        context, abandoned = contextvars.copy_context(), list[bool]()
        context.run(self._abandoned.set, abandoned)
        try:
            return await asyncio.get_running_loop().run_in_executor(self._pool, context.run, work)
        except asyncio.CancelledError:
            abandoned.append(True)
            raise

    def wait(self, awaitable: Awaitable[Result]) -> Result:
        """In a worker: wait for the loop to finish `awaitable`."""

        async def finish() -> Result:
            return await awaitable

        future = asyncio.run_coroutine_threadsafe(finish(), self._loop)
        while not futures.wait([future], timeout=0.5).done:
            if self._loop.is_closed() or future.cancelled():  # or the process could never exit
                raise futures.CancelledError
        return future.result()

    def stream(self, items: Iterable[Result] | AsyncIterable[Result]) -> Iterator[Result]:
        """In a worker: any stream as an iterator, which stops with an error once its call is cancelled."""
        for item in self._drain(items) if isinstance(items, AsyncIterable) else items:
            if self._abandoned.get():
                raise futures.CancelledError
            yield item

    def close(self) -> None:
        self.closed = True
        self._pool.shutdown(wait=False)

    def _drain(self, items: AsyncIterable[Result]) -> Iterator[Result]:
        iterator = aiter(items)

        async def fetch() -> list[Result]:
            batch = []
            async for item in iterator:
                batch.append(item)
                if len(batch) == _FETCHED:
                    break
            return batch

        while batch := self.wait(fetch()):
            yield from batch


class AsyncIndex:
    """An `Index` whose methods are coroutines. Get one from `open_async_index`, and use it on that loop."""

    def __init__(self, index: Index, bridge: _Bridge) -> None:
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
    ) -> list[Hit]:
        page: dict[str, Any] = {"size": size, "offset": offset, "min_score": min_score, "filters": filters}
        return await self.run(lambda index: index.search(query, highlight=highlight, explain=explain, **page))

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
    ) -> list[list[Hit]]:
        page: dict[str, Any] = {"size": size, "offset": offset, "min_score": min_score, "filters": filters}
        stream = queries if isinstance(queries, str) else self._bridge.stream(queries)
        return await self.run(lambda it: it.search_many(stream, highlight=highlight, explain=explain, **page))

    async def expand(
        self, query: str, *, size: int = 10, filters: Mapping[str, Any] | None = None
    ) -> Expansion:
        return await self.run(lambda index: index.expand(query, size=size, filters=filters))

    async def get(self, id: str | int) -> dict[str, Any] | None:
        return await self.run(lambda index: index.get(id))

    async def count(self) -> int:
        return await self.run(lambda index: index.count())

    async def sync(self) -> SyncReport:
        return await self.run(lambda index: index.sync())

    async def add(
        self,
        rows: Iterable[Row] | AsyncIterable[Row],
        *,
        on_reject: Callable[[Rejection], object] | None = None,
    ) -> AddReport:
        """`rows` may be an async stream. `on_reject` is called in a worker thread."""
        as_given = isinstance(rows, Mapping | str | bytes) or not isinstance(rows, Iterable | AsyncIterable)
        stream: Any = rows if as_given else self._bridge.stream(rows)  # `Index.add` names such a mistake
        return await self.run(lambda index: index.add(stream, on_reject=on_reject))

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
    bridge = _Bridge()

    def open_in_worker() -> AsyncIndex:
        from ._opening import open_index  # numpy and the client take a while to import
        from .indexer.clients import Awaited, is_async

        index = open_index(
            name,
            fields=fields,
            id_field=id_field,
            readings=readings,
            existing=existing,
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
