"""How the time and memory of `link` and `dedupe` grow with the rows. Linux only, since it reads /proc.

python -m benchmarks.linking_scale link [--rows 1000000] [--left 100000] [--output xlsx]
python -m benchmarks.linking_scale dedupe [--rows 20000]

`link` matches --left rows to --rows, half of them with no partner, beside `index` and `search -`
on the same names. `dedupe` runs on a quarter of --rows and on all, where one name fills 5% of the list.
"""

import argparse
import csv
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from datetime import date, timedelta
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from . import made_people
from .common import print_table

_CROWD = 0.05
_CROWDED = ("佐藤 裕子", "佐藤裕子様", "サトウ ユウコ", "佐藤 優子")  # one sound, as a list would have it


class Cost(NamedTuple):
    wall: float
    cpu: float
    megabytes: float  # the most private memory, which leaves out the mapped files


def run(folder: Path, *arguments: str, stdin: str = os.devnull) -> Cost:
    command = [sys.executable, "-m", "kanaseek", *arguments]
    settings = {key: value for key, value in os.environ.items() if not key.startswith("KANASEEK_")}
    settings["KANASEEK_HOME"] = str(folder)
    with open(folder / stdin, "rb") as lines:
        started, before, peak = time.perf_counter(), os.times(), 0
        process = subprocess.Popen(command, cwd=folder, env=settings, stdin=lines, stdout=subprocess.DEVNULL)
        while process.poll() is None:
            with suppress(OSError, IndexError):  # it has just ended
                status = Path(f"/proc/{process.pid}/status").read_text()
                peak = max(peak, int(status.split("RssAnon:")[1].split()[0]))
            time.sleep(0.05)
    if process.returncode:
        sys.exit(f"kanaseek {arguments[0]} failed")
    return Cost(time.perf_counter() - started, sum(os.times()[2:4]) - sum(before[2:4]), peak / 1024)


def write_csv(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([header])
        csv.writer(file).writerows(rows)


def link_costs(folder: Path, rows: int, left: int, output: str) -> Iterator[tuple[str, Cost]]:
    half = left // 2
    write_csv(folder / "to.csv", ["id", "name"], (row.values() for row in made_people.rows(rows)))
    asked = [kana for kana, _ in islice(made_people.people(rows + half), rows - half, None)]
    write_csv(folder / "from.csv", ["name"], ([kana] for kana in asked))
    (folder / "from.txt").write_text("".join(f"{kana}\n" for kana in asked), "utf-8")
    index = run(folder, "index", "to.csv", "--index=to", "--field=name", "--id=id")
    search = run(folder, "search", "-", "--index=to", stdin="from.txt")
    both = Cost(index.wall + search.wall, index.cpu + search.cpu, max(index.megabytes, search.megabytes))
    yield f"index {rows:,} rows, and search for {len(asked):,}", both
    yield "link them", run(folder, "link", "from.csv", "--field=name", "--to=to.csv", "--to-id=id", output)


def dedupe_costs(folder: Path, rows: int, output: str, *options: str) -> Iterator[tuple[str, Cost]]:
    for size in (rows // 4, rows):
        chance = random.Random(0)
        names = (chance.choice(_CROWDED if chance.random() < _CROWD else p) for p in made_people.people(size))
        born = (date(1940, 1, 1) + timedelta(chance.randrange(25_000)) for _ in range(size))
        write_csv(folder / "list.csv", ["name", "born"], zip(names, born, strict=True))
        cost = run(folder, "dedupe", "list.csv", "--field=name", output, *options)
        yield " ".join([f"dedupe {size:,} rows", *options]), cost


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("job", choices=("link", "dedupe"))
    parser.add_argument("--rows", type=int)
    parser.add_argument("--left", type=int, help="for link (default: a tenth of --rows)")
    parser.add_argument("--output", choices=("jsonl", "csv", "xlsx"), default="jsonl")
    options = parser.parse_args()
    output = f"--output=out.{options.output}"
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if options.job == "link":
            rows = options.rows or 1_000_000
            pairs = [link_costs(folder, rows, options.left or rows // 10, output)]
        else:
            rows = options.rows or 20_000
            pairs = [dedupe_costs(folder, rows, output), dedupe_costs(folder, rows, output, "--agree=born")]
        table = []
        for (first, base), (second, cost) in pairs:
            table += [(first, *map(round, base), "", "")]
            table += [(second, *map(round, cost), cost.wall / base.wall, cost.cpu / base.cpu)]
    print_table(("run", "seconds", "CPU seconds", "peak memory, MB", "times as long", "in CPU time"), table)


if __name__ == "__main__":
    main()
