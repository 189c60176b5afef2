"""An existing index beside a managed one: what it finds, how it keeps up, and what a sync costs.

python -m benchmarks.existing --url URL [--size 200000] [--queries 200] [--peer PYTHON] [--only PART]

The server needs kuromoji and ICU: `python -m tests.servers opensearch --port 9200 --heap 2g --for-timing`.
The names are recombined from real words: half in kanji, a quarter in katakana, a quarter in Latin letters.
"""

import argparse
import json
import random
import subprocess
import sys
import tempfile
import uuid
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from functools import cache
from itertools import islice
from statistics import mean
from typing import Any

import kanaseek
from kanaseek._opening import connect
from kanaseek.indexer.elastic.connection import Connection
from kanaseek.trainers.sources.edrdg import DEBIAN_FOLDER, read_entries

from . import made_people
from .common import indexed, print_table, sample
from .kanji_search import dev_people, passport

ICU = {"char_filter": ["icu_normalizer"], "tokenizer": "icu_tokenizer", "filter": ["icu_folding"]}
FIELDS = {
    "kuromoji": {"type": "text", "analyzer": "kuromoji"},
    "icu": {"type": "text", "analyzer": "icu"},
    "bigram": {"type": "text", "analyzer": "cjk"},
    "keyword": {"type": "keyword"},
}
NEW_NAMES = 100
_BULK = 10_000

# Syncs in a process of its own, by calls that every release has. Imports are not counted.
_SYNC = """
import json, resource, sys, time, kanaseek, kanaseek._existing, opensearchpy, elasticsearch
index, url, home, field = sys.argv[1:]
started = time.perf_counter(), time.process_time()
if field:
    kanaseek.open_index(index, fields=[field], existing=True, url=url, home=home)
else:
    kanaseek.open_index(index, url=url, home=home).sync()
peak = int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]) / 1024
print(json.dumps([time.perf_counter() - started[0], time.process_time() - started[1], peak]))
"""

Pairs = list[tuple[str, str]]  # a query, and the name that it should find


@cache
def kanji_words() -> tuple[Pairs, Pairs]:
    """Family names and given names with their kana, each as often as ENAMDICT's people have it.

    A person counts only if ENAMDICT also lists both parts, with those readings.
    """
    listed = {(e.headword, e.reading) for e in read_entries(DEBIAN_FOLDER / "enamdict", r"[一-鿿々]{1,3} \[")}
    family, given = [], []
    for kanji, kana in dev_people():
        for cut in range(1, len(kanji)):
            first, last = zip((kanji[:cut], kanji[cut:]), kana.split(" "), strict=True)
            if first in listed and last in listed:
                family.append(first)
                given.append(last)
    return family, given


def kanji_people(seed: int) -> Iterator[tuple[str, str]]:
    """(kanji, kana) without end. One name in three has a space."""
    (family, given), chance = kanji_words(), random.Random(seed)
    while True:
        first, last = chance.choice(family), chance.choice(given)
        yield first[0] + chance.choice(["", "", " "]) + last[0], f"{first[1]} {last[1]}"


def corpus(size: int, queries: int) -> tuple[list[str], dict[str, Pairs]]:
    """The names, and the pairs of each direction."""
    kanji, foreign = list(islice(kanji_people(0), size // 2)), list(made_people.people(size // 2))
    katakana, latin = foreign[::2], foreign[1::2]
    names = [*(name for name, _ in kanji), *(name for name, _ in katakana), *(name for _, name in latin)]
    random.Random(0).shuffle(names)
    kanji, katakana, latin = (sample(people, queries) for people in (kanji, katakana, latin))
    return names, {
        "kanji ← romaji": [(passport(kana), name) for name, kana in kanji],
        "kanji ← run-on kana": [(kana.replace(" ", ""), name) for name, kana in kanji],
        "katakana ← Latin": [(spelled, name) for name, spelled in katakana],
        "Latin ← katakana": latin,
        "as stored": [(name, name) for name in sample(names, queries)],
    }


def recombined(names: Sequence[str], times: int) -> Iterator[str]:
    """More names of the same words."""
    chance, people = random.Random(1), kanji_people(1)
    by_separator = {
        " ": [name.split(" ") for name in names if name.isascii()],
        "・": [name.split("・") for name in names if "・" in name],
    }
    for _ in range(times * len(names) // 4):
        yield from (next(people)[0], next(people)[0])
        for separator, parts in by_separator.items():
            yield chance.choice(parts)[0] + separator + chance.choice(parts)[-1]


class Cluster:
    """An application's own index, with the name under each analyzer."""

    def __init__(self, url: str, connection: Connection) -> None:
        self.url, self.index, self._connection = url, f"benchmark-{uuid.uuid4().hex[:12]}", connection

    def ask(self, method: str, path: str = "", body: Any = None) -> Any:
        return self._connection.request(method, f"/{self.index}{path}", body, patience=90)

    def add(self, names: Iterable[str]) -> None:
        lines = (f'{{"index":{{}}}}\n{json.dumps({"name": name})}\n' for name in names)
        while batch := "".join(islice(lines, _BULK)):
            if self.ask("POST", "/_bulk", batch.encode())["errors"]:
                sys.exit("the server refused some documents")
        self.ask("POST", "/_refresh")

    def leads_a_match(self, field: str, name: str) -> bool:
        body = {"query": {"match": {f"name.{field}": name}}, "size": 1}
        return [hit["_source"]["name"] for hit in self.ask("POST", "/_search", body)["hits"]["hits"]] == [
            name
        ]

    def open(self, field: str, home: str) -> kanaseek.Index:
        place = {"url": self.url, "home": f"{home}/{field}"}
        return kanaseek.open_index(self.index, fields=[f"name.{field}"], existing=True, **place)

    def sync_cost(self, home: str, field: str = "", python: str = sys.executable) -> list[float]:
        """Seconds, CPU seconds and peak MB: of the first sync of `field`, or with none of a later one."""
        command = [python, "-c", _SYNC, self.index, self.url, home, field and f"name.{field}"]
        return json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True, cwd="/").stdout)


@contextmanager
def cluster_with(url: str, names: Iterable[str]) -> Iterator[Cluster]:
    with closing(connect(url)) as connection:
        cluster = Cluster(url, connection)
        settings = {"number_of_shards": 2, "number_of_replicas": 0, "analysis": {"analyzer": {"icu": ICU}}}
        mappings = {"properties": {"name": {"type": "text", "index": False, "fields": FIELDS}}}
        cluster.ask("PUT", body={"settings": settings, "mappings": mappings})
        try:
            cluster.add(names)
            yield cluster
        finally:
            cluster.ask("DELETE")


def found(index: kanaseek.Index, pairs: Pairs) -> list[bool]:
    """Whether each name is among the hits, with default settings."""
    answers = zip(pairs, index.search_many(query for query, _ in pairs), strict=True)
    return [name in [hit.source["name"] for hit in hits] for (_, name), hits in answers]


def share(outcomes: Iterable[bool]) -> float:
    return mean(outcomes) + 0.0


def finding(cluster: Cluster, names: list[str], tasks: dict[str, Pairs], home: str) -> None:
    new = [(passport(kana), name) for name, kana in islice(kanji_people(2), NEW_NAMES)]
    with indexed(names) as open_managed:
        managed = open_managed()
        rows = {"managed": [*(share(found(managed, pairs)) for pairs in tasks.values()), ""]}
        managed.add({"name": name} for _, name in new)
        rows["managed"].append(share(found(managed, new)))
    for field in FIELDS:
        with cluster.open(field, home) as index:
            outcomes = {task: found(index, pairs) for task, pairs in tasks.items()}
        misses = [
            name for (name, _), hit in zip(tasks["as stored"], outcomes["as stored"], strict=True) if not hit
        ]
        rows[field] = [*map(share, outcomes.values()), sum(cluster.leads_a_match(field, n) for n in misses)]
    cluster.add(name for _, name in new)
    for field in FIELDS:
        with cluster.open(field, home) as index:
            rows[field].append(share(found(index, new)))
    header = ["share found", *tasks, "lost to a plain `match`", "new kanji ← romaji, with no sync"]
    print_table(header, ([label, *row] for label, row in rows.items()))


def costs(cluster: Cluster, names: list[str], peer: str | None, home: str) -> None:
    full = cluster.sync_cost(f"{home}/ours", "kuromoji")

    def runs() -> Iterator[tuple[str, list[float]]]:
        yield "full", full
        cluster.add(name for name, _ in islice(kanji_people(3), NEW_NAMES))
        yield f"after {NEW_NAMES} new documents", cluster.sync_cost(f"{home}/ours")
        if peer:
            yield "full, by the peer", cluster.sync_cost(f"{home}/peer", "kuromoji", peer)
        cluster.add(recombined(names, 2))
        yield (
            "full, of three times the documents in the same words",
            cluster.sync_cost(f"{home}/more", "kuromoji"),
        )

    rows = (
        [label, f"{wall:.2f}", f"{cpu:.2f}", f"{peak:.0f}", wall / full[0], cpu / full[1]]
        for label, (wall, cpu, peak) in runs()
    )
    print_table(["sync", "seconds", "CPU seconds", "peak MB", "time over full", "CPU over full"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--url", required=True, help="of OpenSearch or Elasticsearch with kuromoji and ICU")
    parser.add_argument("--size", type=int, default=200_000, help="documents (default: 200000)")
    parser.add_argument("--queries", type=int, default=200, help="in each direction (default: 200)")
    parser.add_argument("--peer", metavar="PYTHON", help="an interpreter with another release, to sync with")
    parser.add_argument("--only", choices=["finding", "costs"], help="one table of the two")
    options = parser.parse_args()
    names, tasks = corpus(options.size, options.queries)
    with cluster_with(options.url, names) as cluster, tempfile.TemporaryDirectory() as home:
        if options.only != "costs":
            finding(cluster, names, tasks, home)
            print()
        if options.only != "finding":
            costs(cluster, names, options.peer, home)


if __name__ == "__main__":
    main()
