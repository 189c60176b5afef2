"""What the spelling routes cost a query that needs none of them: `python -m benchmarks.spellings`.

Each query is asked once, so that no cache helps, with the routes and without them in turn.
"""

import argparse
import gc
import time
from collections.abc import Sequence
from unittest.mock import patch

from kanaseek.analyzers import chain
from kanaseek.analyzers.storage.model import SHIPPED

from .common import indexed, print_table, read_tsv, sample

# The file, the column to index, and the column to ask by.
TASKS = (
    ("people.tsv", "latin", "katakana"),
    ("people.tsv", "katakana", "latin"),
    ("people.tsv", "latin", "latin"),
    ("kanji_places.tsv", "kanji", "kana"),
    ("kanji_places.tsv", "kanji", "kanji"),
    ("lists/companies.tsv", "japanese", "english"),
)
_WARM_UP = 30


def seconds(documents: Sequence[str], queries: Sequence[str]) -> list[float]:
    """The processor time of a query, without the routes and with them."""
    with indexed(documents) as open_index:
        with patch.object(chain, "spelling_routes", return_value=[]):
            without = open_index(model=SHIPPED)  # named, it is loaded apart from the default one
        indexes, totals = (without, open_index()), [0.0, 0.0]
        gc.disable()  # or one search would pay for a sweep of both sides' objects
        for number, query in enumerate(queries):
            for side in (0, 1) if number % 2 else (1, 0):
                start = time.process_time()
                indexes[side].search(query)
                totals[side] += (time.process_time() - start) * (number >= _WARM_UP)
        gc.enable()
    return [total / (len(queries) - _WARM_UP) for total in totals]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, default=1_000, help="queries for each task")
    size, results = parser.parse_args().size + _WARM_UP, []
    for file, held, asked in TASKS:
        rows = [row for row in read_tsv(file) if row[held] and row[asked]]
        without, with_them = seconds([row[held] for row in rows], [row[asked] for row in sample(rows, size)])
        results.append((f"{file}: {held} ← {asked}", 1e3 * without, 1e3 * with_them, with_them / without))
    print_table(("task", "ms without", "ms with", "ratio"), results)


if __name__ == "__main__":
    main()
