"""What a user dictionary of 100,000 entries costs: python -m benchmarks.dictionary

Two embedded indexes hold the same name words, and one has a dictionary. Each query goes to both, in turns,
once. Few queries meet a dictionary of full names, so it shows the cost of size alone. One of short words
from the EDRDG's files is met inside many queries, and each entry that is used adds work.
"""

import argparse
import gc
import statistics
import subprocess
import sys
import tempfile
import time
from itertools import islice
from pathlib import Path

import kanaseek
from benchmarks import made_people
from benchmarks.common import print_table, read_tsv, sample
from kanaseek.analyzers.storage.model import SHIPPED
from kanaseek.indexer.files import write_rows
from kanaseek.trainers.sources.edrdg import DEBIAN_FOLDER, read_entries

ENTRIES = 100_000
QUERIES = 4_000
COLD_RUNS = 15
ALL = "all searches"

Times = list[tuple[float, float]]  # seconds without the dictionary, and with it


def full_names() -> list[list[str]]:
    people = dict(made_people.people(2 * ENTRIES))
    return [[kana, latin, ""] for kana, latin in islice(people.items(), ENTRIES)]


def short_words() -> list[list[str]]:
    """Loanwords and Japanese names, with their spellings and readings."""

    def words(file: str, pattern: str) -> dict[str, list[str]]:
        return {
            entry.headword: [entry.headword, entry.glosses[0].text, entry.reading or ""]
            for entry in read_entries(DEBIAN_FOLDER / file, pattern)
            if entry.glosses and entry.glosses[0].text[:1].isalpha() and len(entry.glosses[0].text) < 40
        }

    loanwords = sample(list(words("edict", "[ァ-ヴ][ァ-ヴー]+ /").values()), ENTRIES * 2 // 5)
    names = words("enamdict", r"[一-龠]+ \[[ぁ-ん]+\]")
    return loanwords + sample(list(names.values()), ENTRIES - len(loanwords))


DICTIONARIES = {"full names": full_names, "short words": short_words}


def seconds(action, *arguments, **options) -> float:
    started = time.process_time()
    action(*arguments, **options)
    return time.process_time() - started


def cold_seconds(index: str, home: str, query: str) -> float:
    script = (
        "import sys, time; from kanaseek.cli.main import main; main(); "
        "print(time.process_time(), file=sys.stderr)"
    )
    command = [sys.executable, "-c", script, "search", query, "--index", index, "--home", home]
    return float(subprocess.run(command, capture_output=True, check=True).stderr)


def measure(home: str, entries: list[list[str]], count: int = QUERIES) -> dict[str, Times]:
    """The times of each kind of search, for `count` queries."""
    rows = [row for part in ("train", "dev", "test") for row in read_tsv(f"names_{part}.tsv")]
    queries = sample(sorted({row["katakana"] for row in read_tsv("names_dev.tsv")}), count)
    # Each opens the tables for itself, so that neither warms the other's caches.
    plain, full = (kanaseek.open_index(n, fields=["name"], home=home, model=SHIPPED) for n in ("a", "b"))
    for index in (plain, full):
        index.add({"name": name} for name in dict.fromkeys(row["latin"] for row in rows))
    file = Path(home) / "words.tsv"
    write_rows(file, ["headword", "spelling", "reading"], entries)
    full.dictionary.import_file(file, collision="different")
    full.dictionary.add("ヌペポ", "Nupepo")  # so that searches go through a patch, as after any edit

    for index in (plain, full):  # the first searches open the tables, which the cold start counts
        index.search_many([row["katakana"] for row in sample(read_tsv("names_train.tsv"), 100)])

    gc.collect()
    gc.disable()  # or one search would pay for a sweep of the benchmark's own data, and of both indexes'
    times: dict[bool, Times] = {False: [], True: []}
    for number, query in enumerate(queries):
        taken = {index: seconds(index.search, query) for index in ((plain, full), (full, plain))[number % 2]}
        used = any(spelling.source == "dictionary" for spelling in full.expand(query).alternatives)
        times[used].append((taken[plain], taken[full]))
    cold = [(cold_seconds("a", home, query), cold_seconds("b", home, query)) for query in queries[:COLD_RUNS]]

    gc.enable()

    return {
        ALL: times[False] + times[True],
        "searches that use no entry": times[False],
        "searches that use an entry": times[True],
        "cold `kanaseek search`": cold,
    }


def means(times: Times) -> tuple[float, float]:
    without, with_it = map(statistics.mean, zip(*times, strict=True))
    return without, with_it


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--queries", type=int, default=QUERIES)
    parser.add_argument("--only", choices=DICTIONARIES, help="one kind of dictionary")
    options = parser.parse_args()
    for kind in [options.only] if options.only else DICTIONARIES:
        with tempfile.TemporaryDirectory() as folder:
            measures = measure(folder, DICTIONARIES[kind](), options.queries)
        table = []
        for name, times in measures.items():
            if not times:
                continue
            without, with_it = means(times)
            table.append((name, len(times), without * 1000, with_it * 1000, f"{with_it / without - 1:+.1%}"))
        print(f"\n{ENTRIES:,} {kind}\n")
        print_table(("mean CPU time of", "runs", "without (ms)", "with (ms)", "change"), table)


if __name__ == "__main__":
    main()
