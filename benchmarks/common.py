"""Where the data is, and the metrics and tables that every benchmark shares."""

import os
import random
import sys
import tempfile
import uuid
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from itertools import chain
from pathlib import Path
from typing import TypeVar

import kanaseek

ROOT = Path(__file__).resolve().parent.parent
WORK = Path(os.environ.get("KANASEEK_WORK", ROOT / "build" / "benchmarks"))
QUERIES = 1_000

Item = TypeVar("Item")


def data_file(name: str) -> Path:
    path = Path(os.environ.get("KANASEEK_DATA", ROOT / "data")) / name
    if not path.exists():
        sys.exit(f"{path} is missing; set KANASEEK_DATA to the data folder that docs/data.md describes")
    return path


def read_tsv(name: str) -> list[dict[str, str]]:
    header, *rows = (line.split("\t") for line in data_file(name).read_text("utf-8").split("\n") if line)
    return [dict(zip(header, row, strict=True)) for row in rows]


def sample(items: Sequence[Item], size: int = QUERIES, seed: int = 0) -> list[Item]:
    return random.Random(seed).sample(items, min(size, len(items)))


@contextmanager
def indexed(documents: Sequence[str], url: str | None = None) -> Iterator[Callable[..., kanaseek.Index]]:
    """Index the documents, and give a function that opens the index with a model and a method."""
    name = f"kanaseek-benchmark-{uuid.uuid4().hex[:12]}"
    with tempfile.TemporaryDirectory() as home, ExitStack() as opened:
        index = opened.enter_context(kanaseek.open_index(name, fields=["name"], url=url, home=home))
        opened.callback(index.drop)
        index.add({"name": document} for document in documents)
        yield lambda **options: opened.enter_context(kanaseek.open_index(name, url=url, home=home, **options))


def reciprocal_rank(ranked: Iterable[str], wanted: str, also_right: Collection[str] = ()) -> float:
    """1 / the rank of `wanted` within the first ten, passing over the other right answers."""
    counted = [hit for hit in ranked if hit == wanted or hit not in also_right][:10]
    return 1 / (counted.index(wanted) + 1) if wanted in counted else 0.0


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print Markdown, ready for the docs."""
    for row in chain([header, ["---"] * len(header)], rows):
        cells = (f"{cell:.3f}" if isinstance(cell, float) else str(cell) for cell in row)
        print("| " + " | ".join(cells) + " |", flush=True)
