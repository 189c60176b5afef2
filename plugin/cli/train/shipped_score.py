"""Gather the pairs that the score is fitted on, by really searching.

`make model` builds the shipped tables of the score with it, by running it as a module with DATA and OUT.
"""

from __future__ import annotations

import os
import sys
import tempfile
from collections.abc import Callable, Iterable
from functools import cache, partial
from pathlib import Path
from shutil import copy

from ..._opening import open_index
from ..._searcher import Searcher
from ...analyzers.errors import KanaseekError
from ...analyzers.matching.matcher import Overrides
from ...analyzers.matching.weights import KIND
from ...analyzers.storage.files import write_whole
from ...analyzers.storage.model import SUFFIX, Model, open_model
from ...analyzers.text.names import Name
from ...indexer.workers import in_workers
from ...trainers.score.searches import Task
from ...trainers.score.weights import Example, compile_score, example_of, fit_score
from ...trainers.shipped import score as shipped

_BUT_MIDDLE_NAME = "all words but a middle name linked"
_CANDIDATES = 12  # of each search; there is seldom a doubt about later ones


def task_examples(folder: str, task: Task) -> list[Example]:
    """Each query against the rows that a search with the model in `folder` returns for it."""
    searcher, name_of, examples = Searcher(open_model(folder)), cache(Name), []
    with (
        tempfile.TemporaryDirectory() as home,
        open_index("rows", fields=["name"], home=home, model=folder) as index,
    ):
        index.add({"name": text} for text in task.documents)
        source = index._row_source()
        for text, right, unclear in task.searches:
            query = Name(text)
            for _, row in source.fetch(
                searcher.plan(query, source.vocabulary, Overrides()), None, _CANDIDATES
            ):
                if (is_right := row["name"] in right) or row["name"] not in unclear:
                    importance = 1.0 if is_right else task.rivals
                    examples.append(
                        example_of(searcher.matcher, query, name_of(row["name"]), is_right, importance)
                    )
    # A list may hold one person twice, with and without a middle name, so such a row is not surely wrong.
    return [e for e in examples if e and (e.is_right or _BUT_MIDDLE_NAME not in e.values)]


def _worker(folder: str) -> Callable[[Task], list[Example]]:
    return partial(task_examples, folder)


def held_out_examples(sources: shipped.Sources, tasks: Iterable[Task], tables: Path) -> list[list[Example]]:
    """Search with the tables in the folder `tables`, the prior weights, and half of the rows learned."""
    with tempfile.TemporaryDirectory() as folder:
        for table in tables.glob(f"*{SUFFIX}"):
            copy(table, folder)
        shipped.write_word_tables(sources, Path(folder), lambda row: not shipped.is_held_out(row))
        write_whole(Path(folder, KIND + SUFFIX), compile_score({}))
        return list(in_workers(partial(_worker, folder), tasks, os.cpu_count() or 1))


def build(data: Path, out: Path) -> None:
    sources = shipped.read_sources(data, Model(out))
    examples = [
        example for found in held_out_examples(sources, shipped.tasks(sources), out) for example in found
    ]
    write_whole(out / f"{KIND}{SUFFIX}", compile_score(fit_score(examples)))
    shipped.write_word_tables(sources, out)


if __name__ == "__main__":
    try:
        build(*map(Path, sys.argv[1:]))
    except (KanaseekError, OSError) as error:
        sys.exit(f"kanaseek: {error}")
