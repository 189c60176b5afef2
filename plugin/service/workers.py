"""Serve from several processes, which share one listening socket and the memory-mapped tables."""

from __future__ import annotations

import signal
import time
from collections.abc import Callable
from multiprocessing.connection import wait
from multiprocessing.process import BaseProcess

from ..analyzers.errors import KanaseekError
from ..indexer.workers import follow_parent, process_context

_RESTART_SECONDS = 0.5  # so that a worker that fails at once does not take a core by restarting
_STOP_SECONDS = 15.0  # more than uvicorn gives running requests


def supervise(serve: Callable[[], None], count: int, warn: Callable[[str], None]) -> None:
    """Keep `count` processes in `serve`, which must be fit for pickle, until SIGINT or SIGTERM."""
    workers: list[BaseProcess] = []
    # A shell starts a background job with SIGINT ignored, and one process of uvicorn heeds it all the same.
    before = {number: signal.signal(number, _stop) for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        while True:
            while len(workers) < count:
                workers.append(process_context().Process(target=_work, args=(serve,), daemon=True))
                workers[-1].start()
            wait([worker.sentinel for worker in workers])
            time.sleep(_RESTART_SECONDS)
            for worker in [worker for worker in workers if not worker.is_alive()]:
                if (worker.exitcode or 0) > 0:  # by an error of its own, which the next would meet too
                    raise KanaseekError("a worker could not run; its error is above")
                warn(f"worker {worker.pid} was killed; starting another")
                workers.remove(worker)
    except _Stopped:
        return
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
        _end([worker for worker in workers if worker.pid])


class _Stopped(Exception):
    """SIGINT or SIGTERM has come."""


def _stop(*_: object) -> None:
    raise _Stopped


def _work(serve: Callable[[], None]) -> None:
    follow_parent()
    serve()


def _end(workers: list[BaseProcess]) -> None:
    deadline = time.monotonic() + _STOP_SECONDS
    for worker in workers:
        worker.terminate()
    for worker in workers:
        worker.join(max(deadline - time.monotonic(), 0))
        worker.kill()
