"""What people use today: romanizing with a fuzzy match on Elasticsearch, and Phonetisaurus.

Needs the `benchmarks` extra.
"""

import hashlib
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
import uuid
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from .common import WORK

SPELLINGS = 50


@cache
def _kakasi() -> Any:
    import pykakasi

    return pykakasi.kakasi()  # type: ignore[no-untyped-call]


def romanize(text: str) -> str:
    """Hepburn by pykakasi, with a space for each name separator. Latin text stays as it is."""
    if max(text, default="") < "\u3000":
        return text
    words = text.translate(dict.fromkeys(map(ord, "・＝="), " ")).split()
    return " ".join("".join(part["hepburn"] for part in _kakasi().convert(word)) for word in words)


def refuse_slow_server(url: str) -> None:
    """The tests' servers run without Java's optimizing compiler, which doubles the time of a fuzzy match."""
    from elasticsearch import Elasticsearch

    with Elasticsearch(url) as client:
        nodes = client.nodes.info(metric="jvm")["nodes"].values()
    if any("-XX:TieredStopAtLevel=1" in node["jvm"]["input_arguments"] for node in nodes):
        sys.exit(f"{url} is not fit for timing; start one with `python -m tests.servers es8 --for-timing`")


@contextmanager
def fuzzy_search(url: str, documents: Sequence[str], size: int = 30) -> Iterator[Callable[[str], list[str]]]:
    """Index the documents and give a function from a query to the best of them, best first.

    Both sides are romanized, so either may be Japanese. The index is deleted on leaving.
    """
    from elasticsearch import Elasticsearch, helpers

    index = f"kanaseek-peer-{uuid.uuid4().hex[:12]}"

    def search(query: str) -> list[str]:
        match = {"match": {"name": {"query": romanize(query), "fuzziness": "AUTO"}}}
        hits = client.search(index=index, query=match, size=size, source=False)["hits"]["hits"]
        return [documents[int(hit["_id"])] for hit in hits]

    with Elasticsearch(url, request_timeout=120) as client:
        client.indices.create(
            index=index,
            settings={"number_of_shards": 1, "number_of_replicas": 0},
            mappings={"properties": {"name": {"type": "text"}}},
        )
        try:
            rows = ({"_index": index, "_id": n, "name": romanize(text)} for n, text in enumerate(documents))
            helpers.bulk(client, rows, chunk_size=5_000)
            client.indices.refresh(index=index)
            yield search
        finally:
            client.indices.delete(index=index)


class Phonetisaurus(NamedTuple):
    """A model of one direction."""

    path: Path
    training_seconds: float  # as measured when the model was trained, also if it came from the cache

    def spell(self, words: Iterable[str], count: int = SPELLINGS) -> dict[str, list[str]]:
        """The best spellings of each word, best first. Words hold no white space."""
        spellings: dict[str, dict[str, None]] = {word: {} for word in words}
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "words").write_text("".join(f"{word}\n" for word in spellings if word), "utf-8")
            options = [f"--model={self.path}", f"--nbest={count}", "--beam=10000", "--wordlist=words"]
            output = _run(["phonetisaurus-g2pfst", *options], folder)  # as phonetisaurus-apply calls it
        for word, _, letters in (line.split("\t") for line in output.splitlines()):
            if letters:
                spellings[word][letters.replace(" ", "")] = None
        return {word: list(found) for word, found in spellings.items()}

    def seconds_per_word(self, words: Sequence[str], count: int = SPELLINGS) -> float:
        """The time for a batch less that of an empty one, which only starts up and loads the model."""
        times = []
        for batch in ([], [], words):  # the first run warms the file cache
            started = time.perf_counter()
            self.spell(batch, count)
            times.append(time.perf_counter() - started)
        return (times[2] - times[1]) / len(set(words))


def train_phonetisaurus(pairs: Iterable[tuple[str, str]], *, fresh: bool = False) -> Phonetisaurus:
    """Train on (input word, output word) with the package's settings. Swap them for the other direction.

    The model is kept under `WORK` by the digest of its pairs; `fresh` trains and times it again.
    """
    usable = sorted({pair for pair in pairs if all(map(str.isalpha, pair))})  # `_`, `|` and `}` are reserved
    lexicon = "".join(f"{source}\t{' '.join(target)}\n" for source, target in usable).encode()
    path = WORK.resolve() / f"phonetisaurus-{hashlib.sha256(lexicon).hexdigest()[:16]}.fst"
    record = path.with_suffix(".json")
    if fresh or not (path.exists() and record.exists()):
        WORK.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "lexicon").write_bytes(lexicon)
            started = time.perf_counter()
            _run(["phonetisaurus-train", "--lexicon", "lexicon", "--seq2_del"], folder)
            seconds = time.perf_counter() - started
            shutil.move(Path(folder, "train", "model.fst"), path)
        record.write_text(json.dumps({"seconds": seconds}))
    return Phonetisaurus(path, json.loads(record.read_text())["seconds"])


def _run(command: list[str], folder: str) -> str:
    import phonetisaurus

    environment = phonetisaurus.guess_environment() | {"PYTHONUTF8": "1"}
    environment["PATH"] += os.pathsep + str(Path(sys.executable).parent)  # its scripts want a python3
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, check=False)
    if done.returncode:
        sys.exit(f"{command[0]} failed: {done.stderr.decode(errors='replace')[-500:]}")
    return done.stdout.decode()
