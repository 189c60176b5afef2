"""MRR@10, found and false alarms on the real lists.

python -m benchmarks.lists [--split dev] [--misses] [--url URL] [--model DIR] [TASK ...]

A task is written `companies:japanese:english`: the list, the column to index, the column to ask by.
"""

import argparse
from collections import defaultdict
from collections.abc import Sequence
from statistics import mean
from typing import Any

from .common import QUERIES, indexed, print_table, read_tsv, reciprocal_rank, sample

THRESHOLD = 0.5
TASKS = (
    "companies:japanese:english",
    "companies:english:japanese",
    "companies:english:reading",
    "companies:reading:english",
    "companies:reading:japanese",
    "companies:japanese:transfer",
    "banks:name:kana",
    "banks:kana:name",
    "institutes:japanese:english",
    "institutes:english:japanese",
    "places:latin:japanese",
    "aliases_people:name:alias",
    "aliases_bodies:name:alias",
    "cyrillic:latin:cyrillic",
    "hangul:latin:hangul",
)


def read_task(
    task: str, split: str, size: int
) -> tuple[list[str], list[tuple[str, str]], dict[str, set[str]]]:
    """The documents, the sampled (query, answer) pairs, and every right answer of each query."""
    file, held, asked = task.split(":")
    rows = [row for row in read_tsv(f"lists/{file}.tsv") if row[held]]
    right = defaultdict(set)
    for row in rows:
        right[row[asked]].add(row[held])
    pairs = [(row[asked], row[held]) for row in rows if row["split"] == split and row[asked]]
    return sorted({row[held] for row in rows}), sample(pairs, size), right


def answers(
    documents: Sequence[str], queries: Sequence[str], min_score: float = 0, **options: Any
) -> list[list[tuple[str, float]]]:
    """The names and scores of each query's hits."""
    with indexed(documents, options.pop("url", None)) as open_index:
        found = open_index(**options).search_many(queries, size=12, min_score=min_score)
    return [[(hit.source["name"], hit.score) for hit in hits] for hits in found]


def measure(
    task: str, split: str = "test", size: int = QUERIES, misses: bool = False, **options: Any
) -> dict[str, float]:
    documents, pairs, right = read_task(task, split, size)
    queries = [query for query, _ in pairs]
    left_out = set().union(*(right[query] for query in queries))
    present = answers(documents, queries, **options)
    absent = answers([text for text in documents if text not in left_out], queries, THRESHOLD, **options)
    ranks, found, alarms = [], [], []
    for (query, answer), hits, wrong in zip(pairs, present, absent, strict=True):
        ranks.append(reciprocal_rank([name for name, _ in hits], answer, right[query]))
        found.append(bool(hits) and hits[0][1] >= THRESHOLD and hits[0][0] in right[query])
        alarms.append(bool(wrong) and wrong[0][1] >= THRESHOLD)
        if misses and not found[-1]:
            own = dict(hits).get(answer, float("nan"))
            print("miss", query, f"{answer} {own:.2f}", *(f"{n} {s:.2f}" for n, s in hits[:1]), sep=" | ")
        if misses and alarms[-1]:
            print("alarm", query, f"{wrong[0][0]} {wrong[0][1]:.2f}", sep=" | ")
    return {"MRR@10": mean(ranks), "found": mean(found) + 0.0, "false alarms": mean(alarms) + 0.0}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tasks", nargs="*", default=TASKS, metavar="TASK")
    parser.add_argument("--split", choices=("train", "dev", "test"), default="test")
    parser.add_argument("--size", type=int, default=QUERIES, help="queries for each task")
    parser.add_argument("--misses", action="store_true", help="print what goes wrong; never on test rows")
    parser.add_argument("--url")
    parser.add_argument("--model")
    options = vars(parser.parse_args())
    if options["misses"] and options["split"] == "test":
        parser.error("--misses is for tuning, so it needs --split dev or --split train")
    tasks = options.pop("tasks")
    print_table(
        ("task", "MRR@10", "found", "false alarms"),
        ((task, *measure(task, **options).values()) for task in tasks),
    )


if __name__ == "__main__":
    main()
