"""Work out the terms of a load's documents in several processes.

The parent still turns each row into JSON, so a worker is sent only text, whatever the caller's rows hold.
"""

from __future__ import annotations

import json
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from functools import partial
from pathlib import Path

from ...analyzers.chain import Analyzer
from ...analyzers.errors import InputError
from ...analyzers.storage.model import SHIPPED, open_model
from ..engine.interface import Document, Reject
from ..engine.schema import Schema
from ..workers import in_workers
from .documents import DocumentMaker

_CHUNK_ROWS, _CHUNK_CHARS = 500, 200_000

# For each row, its terms and length or why it is refused; and the words for the vocabulary.
Analyzed = tuple[list[tuple[list[str], int] | str], set[str]]


def with_terms(
    documents: Iterable[Document], maker: DocumentMaker, jobs: int, reject: Reject
) -> Iterator[Document]:
    """The documents in their order, as `maker` would have analyzed them. It gets their words."""
    waiting: deque[list[Document]] = deque()

    def texts() -> Iterator[list[str]]:
        for chunk in _chunks(documents):
            waiting.append(chunk)
            yield [document.row for document in chunk]

    start = partial(_start, maker.schema, maker.analyzer.model.folder)
    with closing(in_workers(start, texts(), jobs)) as answers:
        for results, words in answers:
            maker.terms |= words
            for document, result in zip(waiting.popleft(), results, strict=True):
                if isinstance(result, str):
                    reject(document, result)
                else:
                    id, row, _, tags, number, _, _ = document
                    yield Document(id, row, result[0], tags, number, result[1])


def _chunks(documents: Iterable[Document]) -> Iterator[list[Document]]:
    chunk, chars = [], 0
    for document in documents:
        chunk.append(document)
        chars += len(document.row)
        if len(chunk) >= _CHUNK_ROWS or chars >= _CHUNK_CHARS:
            yield chunk
            chunk, chars = [], 0
    if chunk:
        yield chunk


def _start(schema: Schema, folder: Path) -> Callable[[list[str]], Analyzed]:
    maker = DocumentMaker(schema, Analyzer(open_model(None if folder == SHIPPED else folder)))

    def terms_of(row: str) -> tuple[list[str], int] | str:
        try:
            return maker.terms_of(json.loads(row))
        except InputError as error:
            return str(error)

    def analyze(rows: list[str]) -> Analyzed:
        maker.terms = set()
        return list(map(terms_of, rows)), maker.terms

    return analyze
