"""`kanaseek search - --jobs N`."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from contextlib import closing
from functools import partial
from itertools import chain

from .._index import BATCH_QUERIES
from ..indexer.workers import in_workers
from .answering import Answers, Lines, input_batches, print_answers
from .location import index_from
from .search import prepare_for_lines, search_arguments, search_lines


def search_in_parallel(options: argparse.Namespace) -> int:
    """Answer standard input in order, a batch of lines at a time. Returns the exit status."""
    no_lines: Lines = []  # so that the index is opened even with no input
    batches = chain([no_lines], input_batches(BATCH_QUERIES, options.encoding))
    with closing(in_workers(partial(_start, options), batches, options.jobs)) as answers:
        return print_answers(answers)


def _start(options: argparse.Namespace) -> Callable[[Lines], Answers]:
    index, arguments = index_from(options), search_arguments(options)
    prepare_for_lines(index, arguments)
    return lambda lines: search_lines(index, lines, arguments)
