"""Index Japanese company names into a server, beside the plain bulk helper.

    python -m benchmarks.indexing --url URL [--rows 100000] [--jobs 1 2]

The names are all different: each is a real one, with its first word taken from another. The server is
warmed up on other names, and each run starts in a new process, so no cache has seen a name before.
"""

import argparse
import multiprocessing
import os
import random
from concurrent.futures import ProcessPoolExecutor

from elasticsearch import Elasticsearch

import kanaseek
from kanaseek.analyzers.matching.cores import core_of
from kanaseek.analyzers.text.names import Name

from . import scale
from .common import print_table, read_tsv

_WARM_UP_ROWS = 10_000


def company_names(count: int) -> list[str]:
    parts = []
    for name in (row["japanese"] for row in read_tsv("lists/companies.tsv") if row["japanese"]):
        core = core_of(Name(name)).text  # spaces stand for the legal form
        first = next(word for word in kanaseek.read(core).words if word.surface.strip())
        parts.append((name[: first.start], first.surface, name[first.end :]))
    chance, names = random.Random(0), {}
    while len(names) < count:
        (before, _, after), (_, word, _) = chance.choices(parts, k=2)
        names[before + word + after] = None
    return list(names)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--url", required=True)
    parser.add_argument("--rows", type=int, default=100_000)
    parser.add_argument("--jobs", type=int, nargs="+", default=sorted({1, os.cpu_count() or 1}))
    options = parser.parse_args()
    names, table = company_names(options.rows + min(options.rows, _WARM_UP_ROWS)), []
    timed, warm_up = names[: options.rows], names[options.rows :]
    for jobs in options.jobs:
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            ours, plain = pool.submit(scale.bulk_rates, options.url, timed, jobs, warm_up).result()
        table.append((jobs, f"{ours:,.0f}", f"{plain:,.0f}", f"{ours / plain:.0%}"))
    print_table(("jobs", "kanaseek, rows a second", "the bulk helper", "share of its rate"), table)
    kanaseek.drop_index(scale.BULK_INDEX, url=options.url, home=scale.HOME)
    with Elasticsearch(options.url) as client:
        client.indices.delete(index=scale.PLAIN_INDEX)


if __name__ == "__main__":
    main()
