"""`kanaseek search - --jobs N`: worker processes, which share the memory-mapped tables."""

from __future__ import annotations

import argparse
import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor
from itertools import islice

from .._index import BATCH_QUERIES, Index
from ..analyzers.errors import KanaseekError
from .answering import Answers, Lines, input_batches, print_answers
from .location import index_from
from .search import search_arguments, search_lines

MAX_JOBS = 61  # what `ProcessPoolExecutor` takes on every system

_index: Index | None = None  # of this worker


def search_in_parallel(options: argparse.Namespace) -> int:
    """Answer standard input in order, a batch of lines at a time. Returns the exit status."""
    jobs = min(options.jobs, MAX_JOBS)
    # Forking saves each worker its imports, but is safe only before any thread has started.
    can_fork = sys.platform == "linux" and threading.active_count() == 1
    context = multiprocessing.get_context("fork" if can_fork else "spawn")
    with ProcessPoolExecutor(jobs, context, _start_worker) as pool:
        try:
            return print_answers(_in_order(pool, options, 4 * jobs))
        except BrokenExecutor:
            raise KanaseekError("a worker process was killed; run it again, with fewer --jobs") from None
        finally:
            pool.shutdown(cancel_futures=True)


def _in_order(pool: Executor, options: argparse.Namespace, most_running: int) -> Iterator[Answers]:
    batches = input_batches(BATCH_QUERIES, options.encoding)
    running: deque[Future[Answers]] = deque([pool.submit(_answer, options, [])])  # even with no input
    while running:
        running += [
            pool.submit(_answer, options, lines) for lines in islice(batches, most_running - len(running))
        ]
        yield running.popleft().result()


def _start_worker() -> None:
    """Leave Ctrl-C to the parent, and do not outlive it if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=follow_parent, daemon=True).start()


def _answer(options: argparse.Namespace, lines: Lines) -> Answers:
    global _index
    arguments = search_arguments(options)
    if _index is None:
        _index = index_from(options)
    if not lines:
        _index.search("", **arguments)  # a missing index or a bad option is one error, not one a line
    return search_lines(_index, lines, arguments)
