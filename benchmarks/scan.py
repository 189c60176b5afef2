"""How often a search finds what a scan of every row would.

python -m benchmarks.scan [--size QUERIES] [--names ROWS] [--split dev] [--misses] [--url URL] [TASK ...]

A task is one of `benchmarks.lists`, or `recombined`. A scan takes about half a second for each query.
"""

import argparse
import random
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache

import kanaseek
from kanaseek._searcher import Searcher
from kanaseek.analyzers.storage.model import shipped_model
from kanaseek.analyzers.text.names import Name

from . import made_people
from .common import indexed, print_table, sample
from .lists import TASKS, THRESHOLD, read_task

RECOMBINED = "recombined"
_GIVEN, _FAMILY = 1_000, 3_000  # few words, so that each is shared by many rows
_AS_WRITTEN = 10  # times as many rows are searched for as written, since that needs no scan

Scan = Callable[[str], Iterable[str]]  # the rows that a query could have a link to

_analyzed = cache(Name)


def recombined(count: int, size: int) -> tuple[list[str], list[str], Scan]:
    """Names of two or three words, queries in four forms, and a way to skip the rows that score 0."""
    words, chance = made_people.name_words()[: _GIVEN + _FAMILY], random.Random(0)
    people, rows_of = [], defaultdict(set)
    for _ in range(count):
        given = [words[int(_GIVEN * chance.random() ** 2)] for _ in range(chance.choice([1, 1, 2]))]
        person = [*given, words[_GIVEN + int(_FAMILY * chance.random() ** 2)]]
        people.append((" ".join(latin.title() for _, latin in person), person))
        for _, latin in person:
            rows_of[latin].add(people[-1][0])
    apart = {}
    for number, (_, person) in enumerate(people[:size]):
        side, gap = [(0, "・"), (0, ""), (1, " "), (1, "")][number % 4]
        parts = [person[0][side].title(), person[-1][side].title()]
        apart[gap.join(parts)] = " ".join(parts)
    links = Searcher(shipped_model()).matcher.links

    def linked_rows(query: str) -> set[str]:
        forms = [Name(text) for text in {query, apart[query]}]
        linked = [word for word in rows_of if any(links(form, _analyzed(word)) for form in forms)]
        return set().union(*map(rows_of.get, linked))

    return sorted({name for name, _ in people}), list(apart), linked_rows


def compare(
    index: kanaseek.Index, documents: Sequence[str], queries: Sequence[str], scan: Scan, misses: bool
) -> tuple[int, int, int, int, int]:
    """Queries whose best row passes, and how many it leads; the same for rows as written; cut short."""
    score = index._searcher.matcher.compare
    passing = leading = cut_short = 0
    for query, hits in zip(queries, index.search_many(queries), strict=True):
        name = Name(query)
        best, row = max(((score(name, _analyzed(row)).score, row) for row in scan(query)), default=(0, ""))
        cut_short += hits.cut_short
        if best >= THRESHOLD:
            passing += 1
            leading += (leads := bool(hits) and hits[0].score >= best)
            if misses and not leads:
                print("miss", query, f"{row} {best:.3f}", *hits[:1], sep=" | ")
    written, found = sample([row for row in documents if Name(row).tokens], _AS_WRITTEN * len(queries)), 0
    for query, hits in zip(written, index.search_many(written), strict=True):
        found += (leads := bool(hits) and "".join(hits[0].source["name"].split()) == "".join(query.split()))
        if misses and not leads:
            print("miss as written", query, *hits[:1], sep=" | ")
    return passing, leading, len(written), found, cut_short


def rows(options: argparse.Namespace) -> Iterator[list[object]]:
    totals = [0] * 5
    for task in options.tasks:
        if task == RECOMBINED:
            documents, queries, scan = recombined(options.names, 4 * options.size)
        else:
            documents, pairs, _ = read_task(task, options.split, options.size)
            queries, scan = [query for query, _ in pairs], lambda _, every=documents: every
        with indexed(documents, options.url) as open_index:
            counts = compare(open_index(), documents, queries, scan, options.misses)
        _analyzed.cache_clear()
        totals = [total + count for total, count in zip(totals, counts, strict=True)]
        yield _row(task, *counts)
    yield _row("all", *totals)


def _row(task: str, passing: int, leading: int, written: int, found: int, cut_short: int) -> list[object]:
    return [task, f"{leading:,} of {passing:,}", f"{found:,} of {written:,}", cut_short]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("tasks", nargs="*", default=[*TASKS, RECOMBINED], metavar="TASK")
    parser.add_argument("--size", type=int, default=25, help="queries for each list and each recombined form")
    parser.add_argument("--names", type=int, default=300_000, help="how many to recombine")
    parser.add_argument("--split", choices=("train", "dev", "test"), default="test")
    parser.add_argument("--misses", action="store_true", help="print what goes wrong; never on test rows")
    parser.add_argument("--url")
    options = parser.parse_args()
    if options.misses and options.split == "test":
        parser.error("--misses is for tuning, so it needs --split dev or --split train")
    header = ("task", "the scan's best row leads", "a row as written leads", "searches cut short")
    print_table(header, rows(options))


if __name__ == "__main__":
    main()
