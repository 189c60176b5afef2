"""Between an event loop and the worker threads that do an `AsyncIndex`'s work, in both directions."""

from __future__ import annotations

import asyncio
import contextvars
from collections.abc import AsyncIterable, Awaitable, Callable, Iterable, Iterator
from concurrent import futures
from typing import TypeVar

from .analyzers.errors import KanaseekError

Result = TypeVar("Result")

_WORKERS = 10  # as many as the connections that a client keeps to a node
_FETCHED = 256  # items of an async stream in one visit to the loop


class Bridge:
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
