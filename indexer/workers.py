"""Spread batches of work over processes, which share the memory-mapped tables."""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from itertools import islice
from multiprocessing.context import ForkContext, SpawnContext
from typing import Any, TypeVar

from ..analyzers.errors import KanaseekError

Batch = TypeVar("Batch")
Result = TypeVar("Result")

MAX_JOBS = 61  # what `ProcessPoolExecutor` takes on every system
_AHEAD = 4  # batches handed out for each worker, so that none waits for the slowest

_work: Callable[[Any], Any] | None = None  # of this worker


def in_workers(
    start: Callable[[], Callable[[Batch], Result]], batches: Iterable[Batch], jobs: int
) -> Generator[Result, None, None]:
    """Each batch's result, in order. A worker calls `start` once, for the function that does the work.

    `start`, the batches and the results must be fit for pickle. Closing the generator ends the workers.
    """
    jobs, waiting = min(jobs, MAX_JOBS), iter(batches)
    running: deque[Future[Result]] = deque()
    with ProcessPoolExecutor(jobs, process_context(), follow_parent) as pool:
        try:
            while True:
                room = _AHEAD * jobs - len(running)
                running += [pool.submit(_do, start, batch) for batch in islice(waiting, room)]
                if not running:
                    return
                yield running.popleft().result()
        except BrokenExecutor:
            raise KanaseekError("a worker process was killed; run it again, with fewer --jobs") from None
        finally:
            pool.shutdown(cancel_futures=True)


def process_context() -> ForkContext | SpawnContext:
    """Forking saves each worker its imports, but is safe only before any thread has started."""
    if sys.platform == "linux" and threading.active_count() == 1:
        return multiprocessing.get_context("fork")
    return multiprocessing.get_context("spawn")


def follow_parent() -> None:
    """Leave Ctrl-C to the parent, and do not outlive it if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)

    def follow() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=follow, daemon=True).start()


def _do(start: Callable[[], Callable[[Batch], Result]], batch: Batch) -> Result:
    global _work
    _work = _work or start()
    result: Result = _work(batch)
    return result
