"""How indexing and searching grow with the number of names. Linux only, since it reads /proc.

python -m benchmarks.scale --sizes 100000 1000000 10000000 [--url URL] [--build-only] [--fresh]

An index is built once and kept, with the figures of its build.
"""

import argparse
import json
import multiprocessing
import os
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import Any

import kanaseek

from . import made_people
from .common import QUERIES, WORK, print_table
from .peers import refuse_slow_server

HOME = WORK / "scale"
BULK_INDEX, PLAIN_INDEX = "bulk-kanaseek", "bulk-plain"  # left on the server by `bulk_rates`
_ADDITIONS = 5

Figures = dict[str, float]


def index_name(size: int) -> str:
    return f"scale-{size}"


def build(size: int, url: str | None = None, *, fresh: bool = False) -> Figures:
    """Index `size` names as `index_name(size)` under `HOME`, unless that has been done."""
    name = index_name(size)
    record = HOME / f"{name}-{'server' if url else 'embedded'}.json"
    if record.exists() and not fresh:
        with suppress(kanaseek.IndexNotFoundError), kanaseek.open_index(name, url=url, home=HOME) as index:
            if index.count() == size:
                return json.loads(record.read_text())
    HOME.mkdir(parents=True, exist_ok=True)
    record.unlink(missing_ok=True)
    with tempfile.NamedTemporaryFile("w", encoding="utf-8", dir=HOME) as names:
        names.writelines(f"{latin}\n" for _, latin in made_people.people(size))
        names.flush()
        figures = _in_own_process(_load, name, url, names.name)
    record.write_text(json.dumps(figures))
    return figures


def bulk_rates(
    url: str, names: list[str], jobs: int = 1, warm_up_names: list[str] | None = None
) -> tuple[float, float]:
    """Rows a second, until they are searchable: ours, and those of the client's plain bulk helper."""
    from elasticsearch import Elasticsearch, helpers

    def ours(names: list[str]) -> float:
        with _empty_index(BULK_INDEX, url) as index:
            started = time.perf_counter()
            index.add(({"id": str(n), "name": name} for n, name in enumerate(names)), jobs=jobs)
            return len(names) / (time.perf_counter() - started)

    def plain(names: list[str]) -> float:
        with Elasticsearch(url, request_timeout=120) as client:
            client.indices.delete(index=PLAIN_INDEX, ignore_unavailable=True)
            client.indices.create(
                index=PLAIN_INDEX,
                settings={"auto_expand_replicas": "0-1"},
                mappings={"properties": {"name": {"type": "text"}}},
            )
            actions = ({"_id": str(n), "_source": {"name": name}} for n, name in enumerate(names))
            started = time.perf_counter()
            helpers.bulk(client, actions, index=PLAIN_INDEX)
            client.indices.refresh(index=PLAIN_INDEX)
            return len(names) / (time.perf_counter() - started)

    for warm_up in (ours, plain):  # or the first would pay for the server's just-in-time compiler
        warm_up(warm_up_names or names[:50_000])
    return ours(names), plain(names)


def batch_speedup(size: int = 100_000, queries: int = 24_000, jobs: int = 2, rounds: int = 5) -> float:
    """How many times faster `search - --jobs N` is than one process, embedded and with start-up."""
    build(size)
    command = [sys.executable, "-m", "kanaseek", "search", "-", "--index", index_name(size), "--home", HOME]
    with tempfile.TemporaryFile() as lines:
        lines.write("".join(f"{query}\n" for query in made_people.queries(queries)).encode())

        def seconds(jobs: int) -> float:
            lines.seek(0)
            started = time.perf_counter()
            subprocess.run([*command, f"--jobs={jobs}"], stdin=lines, stdout=subprocess.DEVNULL, check=True)
            return time.perf_counter() - started

        return statistics.median(seconds(1) / seconds(jobs) for _ in range(rounds))


def _empty_index(name: str, url: str | None) -> kanaseek.Index:
    with suppress(kanaseek.IndexNotFoundError):
        kanaseek.drop_index(name, url=url, home=HOME)
    return kanaseek.open_index(name, fields=["name"], id_field="id", url=url, home=HOME)


def _in_own_process(work: Callable[..., Figures], *arguments: object) -> Figures:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(work, *arguments).result()


def _private_megabytes() -> float:
    """Leaves out mapped files, which processes share and the system can take back."""
    return int(Path("/proc/self/status").read_text().split("RssAnon:")[1].split()[0]) / 1024


def _load(name: str, url: str | None, path: str) -> Figures:
    peak = 0.0

    def watch() -> None:
        nonlocal peak
        while True:
            peak = max(peak, _private_megabytes())
            time.sleep(0.05)

    threading.Thread(target=watch, daemon=True).start()
    with _empty_index(name, url) as index, open(path, encoding="utf-8") as names:
        wall, cpu = time.perf_counter(), time.process_time()
        index.add({"id": str(number), "name": line[:-1]} for number, line in enumerate(names))
        return {"wall": time.perf_counter() - wall, "cpu": time.process_time() - cpu, "peak": peak}


def _use(name: str, url: str | None, queries: list[str]) -> Figures:
    """The first half of the queries warms up. Then rows with a new word are added, found and deleted."""
    with kanaseek.open_index(name, url=url, home=HOME) as index:
        times = [_timed(index.search, query) for query in queries]
        figures = {"search": statistics.median(times[len(times) // 2 :]), "private": _private_megabytes()}
        vocabulary = _largest_vocabulary_file(index)
        words = ["".join(chr(97 + byte % 26) for byte in os.urandom(12)) for _ in range(_ADDITIONS)]
        try:
            times = [_timed(index.add, [{"id": word, "name": word}]) for word in words]
            if not all(index.search(word)[0].id == word for word in words):
                raise RuntimeError("an added row was not found")
        finally:
            index.delete(words)
        return figures | {
            "add": statistics.median(times),
            "rebuilt": _largest_vocabulary_file(index) != vocabulary,
        }


def _timed(call: Callable[[Any], object], argument: object) -> float:
    started = time.perf_counter()
    call(argument)
    return time.perf_counter() - started


def _largest_vocabulary_file(index: kanaseek.Index) -> tuple[Path, int]:
    path = max(index._managed.engine.store.cache.glob("*.terms"), key=lambda path: path.stat().st_size)
    return path, path.stat().st_mtime_ns


def _index_megabytes(name: str, url: str | None) -> float:
    if not url:
        return sum(path.stat().st_size for path in (HOME / "indexes" / name).rglob("*")) / 2**20
    from elasticsearch import Elasticsearch

    with Elasticsearch(url, request_timeout=120) as client:
        client.indices.flush(index=name)
        stats = client.indices.stats(index=f"{name}.ks-*", metric="store")
    return stats["_all"]["primaries"]["store"]["size_in_bytes"] / 2**20


def _row(size: int, url: str | None) -> list[str]:
    built, megabytes = build(size, url), _index_megabytes(index_name(size), url)
    used = _in_own_process(_use, index_name(size), url, made_people.queries(2 * QUERIES))
    return [
        f"{size:,}",
        f"{built['wall'] / size * 1e6:.0f}",
        f"{built['cpu'] / size * 1e6:.0f}",
        f"{built['peak']:.0f}",
        f"{megabytes:,.0f}",
        f"{used['search'] * 1e3:.2f}",
        f"{used['private']:.0f}",
        f"{used['add'] * 1e3:.0f}",
        "yes" if used["rebuilt"] else "no",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--sizes", type=int, nargs="+", default=[100_000, 1_000_000, 10_000_000])
    parser.add_argument("--url", help="of an Elasticsearch server (default: the embedded engine)")
    parser.add_argument("--build-only", action="store_true", help="index, and leave measuring for later")
    parser.add_argument("--fresh", action="store_true", help="index again even if it has been done")
    options = parser.parse_args()
    if options.url:
        refuse_slow_server(options.url)
    for size in options.sizes:
        print(f"{size:,} names: {build(size, options.url, fresh=options.fresh)}", file=sys.stderr)
    if not options.build_only:
        indexing = ["indexing, µs a row", "its CPU, µs a row", "its peak memory, MB", "index, MB"]
        using = ["median search, ms", "its private memory, MB", "adding a row, ms", "vocabulary rebuilt"]
        print_table(["names", *indexing, *using], (_row(size, options.url) for size in options.sizes))


if __name__ == "__main__":
    main()
