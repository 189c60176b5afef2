"""`kanaseek search - --jobs N`: worker processes, which share the memory-mapped tables."""

from __future__ import annotations

import argparse
import io
import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from contextlib import redirect_stdout
from itertools import islice
from typing import Any

from .._answers import search_json
from .._index import BATCH_QUERIES, Index
from .._searcher import parse_query
from ..analyzers.errors import InputError, KanaseekError
from .answering import input_lines
from .location import index_from
from .output import print_json, warn
from .search import search_arguments

MAX_JOBS = 61  # what `ProcessPoolExecutor` takes on every system

Lines = list[tuple[int, str | InputError]]
Answer = tuple[str, list[str]]  # JSON lines, and the errors among them

_index: Index | None = None  # of this worker


def search_in_parallel(options: argparse.Namespace) -> int:
    """Answer standard input in order, a batch of lines at a time. Returns the exit status."""
    jobs, failures = min(options.jobs, MAX_JOBS), 0
    lines = enumerate(input_lines(options.encoding), 1)
    running: deque[Future[Answer]] = deque()
    # Forking saves each worker its imports, but is safe only before any thread has started.
    can_fork = sys.platform == "linux" and threading.active_count() == 1
    context = multiprocessing.get_context("fork" if can_fork else "spawn")
    with ProcessPoolExecutor(jobs, context, _start_worker) as pool:
        try:
            running.append(pool.submit(_answer, options, []))  # checks the index even with no input
            while running:
                while len(running) < 4 * jobs and (batch := list(islice(lines, BATCH_QUERIES))):
                    running.append(pool.submit(_answer, options, batch))
                output, errors = running.popleft().result()
                sys.stdout.write(output)
                sys.stdout.flush()
                if errors and not failures:
                    warn(errors[0])
                failures += len(errors)
        except BrokenExecutor:
            raise KanaseekError("a worker process was killed; run it again, with fewer --jobs") from None
        finally:
            pool.shutdown(cancel_futures=True)
    if failures > 1:
        warn(f"{failures:,} lines failed; each has an error in the output")
    return 1 if failures else 0


def _start_worker() -> None:
    """Leave Ctrl-C to the parent, and do not outlive it if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=follow_parent, daemon=True).start()


def _answer(options: argparse.Namespace, lines: Lines) -> Answer:
    global _index
    arguments = search_arguments(options)
    if _index is None:
        _index = index_from(options)
    results: dict[int, dict[str, Any]] = {}
    queries, errors = {}, []
    for number, line in lines:
        try:
            if isinstance(line, InputError):
                raise line
            parse_query(line)
            queries[number] = line
        except InputError as error:
            results[number] = {"error": str(error), "line": number}
            errors.append(str(error) if error is line else f"standard input, line {number}: {error}")
    answers = _index.search_many(list(queries.values()) or [""], **arguments)
    for (number, query), hits in zip(queries.items(), answers, strict=False):
        results[number] = search_json(query, hits)
    with redirect_stdout(io.StringIO()) as output:
        for number, _ in lines:
            print_json(results[number])
    return output.getvalue(), errors
