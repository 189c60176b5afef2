"""The time and memory of a search that reaches long values, at two sizes.

python -m benchmarks.long_values [--url URL]

With --url, the texts are also searched as an existing index.
"""

import argparse
import time
import tracemalloc
import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from statistics import median
from tempfile import TemporaryDirectory

import kanaseek

from .common import indexed, print_table, read_tsv

_TEXTS = 30
_QUERIES = {
    "kanji": ("東京", "京都", "日本語", "大学", "徳川家康"),
    "katakana": ("アメリカ", "イギリス", "コンピュータ", "フランス", "システム"),
    "readings": ("とうきょう", "きょうと", "にほんご", "Osaka", "Tokugawa"),
}


def running_text(chars: int) -> str:
    words = (row["sentence"].replace("|", " ").split() for row in read_tsv("sentences_train.tsv"))
    text = "".join(word.rpartition("/")[0] for sentence in words for word in sentence)
    return (text * (chars // len(text) + 1))[:chars]


def measure(index: kanaseek.Index, queries: Sequence[str]) -> tuple[str, str, str]:
    """The median CPU time of this process, the most memory that a search took, and the hits in all."""
    index.search(queries[-1])  # loads the tables
    times, hits = [], 0
    for query in queries:
        started = time.process_time()
        hits += len(index.search(query))
        times.append(time.process_time() - started)
    tracemalloc.start()
    index.search(queries[0])
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return f"{median(times) * 1e3:.0f}", f"{peak / 2**20:.1f}", str(hits)


@contextmanager
def existing(texts: Sequence[str], url: str) -> Iterator[kanaseek.Index]:
    from elasticsearch import Elasticsearch, helpers

    name = f"kanaseek-benchmark-{uuid.uuid4().hex[:12]}"
    with Elasticsearch(url, request_timeout=120) as client, TemporaryDirectory() as home:
        client.indices.create(index=name, mappings={"properties": {"name": {"type": "text"}}})
        try:
            helpers.bulk(client, ({"name": text} for text in texts), index=name, refresh=True)
            with kanaseek.open_index(name, fields=["name"], existing=True, url=url, home=home) as index:
                yield index
        finally:
            client.indices.delete(index=name)


def rows(url: str | None) -> Iterator[tuple[str, ...]]:
    for size in (9_999, 99_999):
        with indexed(["生" * size]) as open_index:
            yield f"one row of {size:,} 生", "生, せい, 先生", *measure(open_index(), ("生", "せい", "先生"))
    for size in (500, 5_000):
        text = running_text(_TEXTS * size)
        texts = [text[start : start + size] for start in range(0, len(text), size)]
        with indexed(texts) as open_index:
            for kind, queries in _QUERIES.items():
                yield f"{_TEXTS} texts of {size:,} characters", kind, *measure(open_index(), queries)
        if url:
            with existing(texts, url) as index:
                for kind, queries in _QUERIES.items():
                    yield "the same, as an existing index", kind, *measure(index, queries)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--url", help="an Elasticsearch server")
    print_table(("index", "queries", "CPU time, ms", "memory, MB", "hits"), rows(parser.parse_args().url))


if __name__ == "__main__":
    main()
