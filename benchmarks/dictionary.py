"""What a user dictionary of 100,000 entries costs: python -m benchmarks.dictionary

Two embedded indexes hold the same names, and one has the dictionary: loanwords and Japanese names
from the EDRDG's files, with their spellings and readings. Each query goes to both, in turns, once.
Queries that use an entry are counted apart, since they search for more.
"""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import kanaseek
from benchmarks.common import print_table, read_tsv, sample
from kanaseek.analyzers.model import SHIPPED
from kanaseek.indexer.files import write_rows
from kanaseek.trainers.edrdg import DEBIAN_FOLDER, read_entries

ENTRIES = 100_000
COLD_RUNS = 15
SEARCHES = ("all searches", "searches that use no entry", "searches that use an entry")

Times = list[tuple[float, float]]  # seconds without the dictionary, and with it


def dictionary_rows() -> list[list[str]]:
    def words(file: str, pattern: str) -> dict[str, list[str]]:
        return {
            entry.headword: [entry.headword, entry.glosses[0].text, entry.reading or ""]
            for entry in read_entries(DEBIAN_FOLDER / file, pattern)
            if entry.glosses and entry.glosses[0].text[:1].isalpha() and len(entry.glosses[0].text) < 40
        }

    loanwords = sample(list(words("edict", "[ァ-ヴ][ァ-ヴー]+ /").values()), ENTRIES * 2 // 5)
    names = words("enamdict", r"[一-龠]+ \[[ぁ-ん]+\]")
    return loanwords + sample(list(names.values()), ENTRIES - len(loanwords))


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


def measure(home: str) -> tuple[dict[str, Times], str]:
    """The times of each kind of search, and a line on editing."""
    rows = [row for part in ("train", "dev", "test") for row in read_tsv(f"names_{part}.tsv")]
    queries = sample(sorted({row["katakana"] for row in read_tsv("names_dev.tsv")}), 4_000)
    # Each opens the tables for itself, so that neither warms the other's caches.
    plain, full = (kanaseek.open_index(n, fields=["name"], home=home, model=SHIPPED) for n in ("a", "b"))
    for index in (plain, full):
        index.add({"name": name} for name in dict.fromkeys(row["latin"] for row in rows))
    file = Path(home) / "words.tsv"
    write_rows(file, ["headword", "spelling", "reading"], dictionary_rows())
    importing = seconds(full.dictionary.import_file, file, collision="different")
    adding = seconds(full.dictionary.add, "ヌペポ", "Nupepo")

    for index in (plain, full):  # the first searches open the tables, which the cold start counts
        index.search_many([row["katakana"] for row in sample(read_tsv("names_train.tsv"), 100)])

    times: dict[bool, Times] = {False: [], True: []}
    for number, query in enumerate(queries):
        taken = {index: seconds(index.search, query) for index in ((plain, full), (full, plain))[number % 2]}
        used = any(spelling.source == "dictionary" for spelling in full.expand(query).alternatives)
        times[used].append((taken[plain], taken[full]))
    cold = [(cold_seconds("a", home, query), cold_seconds("b", home, query)) for query in queries[:COLD_RUNS]]

    measures = dict(zip(SEARCHES, (times[False] + times[True], times[False], times[True]), strict=True))
    editing = f"{len(list(full.dictionary)):,} entries: import {importing:.1f} s, one edit {adding:.1f} s"
    return measures | {"cold `kanaseek search`": cold}, editing


def means(times: Times) -> tuple[float, float]:
    without, with_it = map(statistics.mean, zip(*times, strict=True))
    return without, with_it


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        measures, editing = measure(folder)
    table = []
    for name, times in measures.items():
        without, with_it = means(times)
        table.append((name, len(times), without * 1000, with_it * 1000, f"{with_it / without - 1:+.1%}"))
    print_table(("mean CPU time of", "runs", "without (ms)", "with (ms)", "change"), table)
    print(f"\n{editing}")
