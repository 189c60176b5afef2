"""One edit of a large user dictionary, beside one of 100 entries: python -m benchmarks.dictionary_edits

The two take each edit in turns. The small one also loses an entry, untimed, so that it keeps its size. The
edits are enough to fill the large one's patch, so their mean holds the making of a new base.
"""

import argparse
import statistics
import tempfile
import time
from pathlib import Path

import kanaseek
from benchmarks.common import print_table
from benchmarks.dictionary import ENTRIES, short_words
from kanaseek.indexer.dictionary.store import MAX_PATCH_ENTRIES
from kanaseek.indexer.files import write_rows

SMALL = 100
_SEARCH_EVERY = 20


def filled(home: str, entries: list[list[str]]) -> kanaseek.Index:
    index = kanaseek.open_index(f"of-{len(entries)}", fields=["name"], home=home)
    index.add([{"name": "Nupepo"}])
    write_rows(file := Path(home, "words.tsv"), ["headword", "spelling", "reading"], entries)
    index.dictionary.import_file(file, collision="different")
    return index


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--entries", type=int, default=ENTRIES)
    parser.add_argument("--edits", type=int, default=MAX_PATCH_ENTRIES + 1)
    parser.add_argument("--cpu", action="store_true", help="count CPU time, on a busy machine")
    options = parser.parse_args()
    clock, words = time.process_time if options.cpu else time.perf_counter, short_words()
    words = words[:: len(words) // options.entries][: options.entries]
    with tempfile.TemporaryDirectory() as home:
        small, large = filled(home, words[:: len(words) // SMALL][:SMALL]), filled(home, words)
        edits, searches = {small: [], large: []}, {small: [], large: []}
        for number in range(options.edits):
            for index in (small, large):
                started = clock()
                index.dictionary.add(f"ヌペポ{number}", f"Nupepo {number}")
                edits[index].append(clock() - started)
                if number % _SEARCH_EVERY == 0:
                    index.search(f"ヌペポ{number}")
                    searches[index].append(clock() - started)
            small.dictionary.remove(f"ヌペポ{number}")
    table = []
    for name, summary, times in (
        ("an edit: median", statistics.median, edits),
        ("an edit: mean", statistics.mean, edits),
        ("an edit and the next search: median", statistics.median, searches),
        ("the slowest edit", max, edits),
    ):
        few, many = summary(times[small]) * 1000, summary(times[large]) * 1000
        table.append((name, few, many, many / few))
    print_table(("time of", f"{SMALL} entries (ms)", f"{len(words):,} entries (ms)", "ratio"), table)


if __name__ == "__main__":
    main()
