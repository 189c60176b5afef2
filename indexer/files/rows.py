"""Choose the reader for a file, from `--format`, its content and its name."""

from __future__ import annotations

import itertools
import os
import re
from collections.abc import Callable, Iterator, Mapping, Sequence

from ...analyzers.errors import InputError
from .header import Columns, Row
from .json_rows import document_values, json_rows, line_values
from .lines import MAX_LINE_CHARS, Text
from .lists import as_list
from .source import ZIP_MAGIC, FilePath, OnProgress, file_name, peek, read_chunks
from .text_tables import SEPARATORS, TableLeniency, delimited_rows, plain_rows

FORMATS = ("csv", "tsv", "json", "jsonl", "xlsx", "lines")


def read_rows(
    path: FilePath,
    columns: Sequence[str] = (),
    *,
    optional: Sequence[str] = (),
    aliases: Mapping[str, Sequence[str]] | None = None,
    encoding: str | None = None,
    format: str | None = None,
    split: Sequence[str] = (),
    headerless: bool = False,
    ragged: bool = False,
    comments: bool = False,
    progress: OnProgress | None = None,
    on_error: Callable[[InputError], object] | None = None,
) -> Iterator[Row]:
    """Stream the rows of a table, with all of its columns. Empty rows are left out.

    `columns` must be there and `optional` may be, in any case or width or under one of their
    `aliases`; rows carry them under the names given here. With `headerless`, a file with no such
    header has them in that order. With `ragged`, rows may leave out their last cells. With
    `comments`, lines that start with `#` are skipped. A malformed row raises `InputError`, or
    goes to `on_error` so that reading continues.
    """
    wanted = Columns(list(dict.fromkeys([*columns, *split])), optional, aliases)
    layout = TableLeniency(headerless, ragged, comments)
    for row in _rows(path, wanted, layout, encoding, format, progress):
        if isinstance(row, Row):
            row.values.update({column: as_list(row.values.get(column)) for column in split})
            yield row
        elif on_error:
            on_error(row)
        else:
            raise row


def _rows(
    path: FilePath,
    columns: Columns,
    layout: TableLeniency,
    encoding: str | None,
    format: str | None,
    progress: OnProgress | None,
) -> Iterator[Row | InputError]:
    kind, _, detail = (format or "").partition(":")
    kind = kind.lower()
    if (format and kind not in FORMATS) or (detail and kind != "xlsx" and (kind, len(detail)) != ("csv", 1)):
        raise InputError(f"unknown format {format!r}; use {', '.join(FORMATS)}, csv:SEPARATOR or xlsx:SHEET")
    name = file_name(path)
    suffix = os.path.splitext(name.lower().removesuffix(".gz"))[1][1:]
    head, data = peek(read_chunks(path, progress), len(ZIP_MAGIC))
    if kind == "xlsx" or (not kind and head.startswith(ZIP_MAGIC)):
        from .workbook import workbook_rows

        return workbook_rows(name, data, columns, detail, headerless=layout.headerless)
    text = Text(data, name, encoding)
    start, chunks = _start(text.chunks())
    if not kind and (
        suffix in ("json", "jsonl", "ndjson") or re.match(r'\[\s*(\{|"|\]\s*$)|\{\s*["}]', start)
    ):
        # A file of JSON Lines has a whole object on its first line.
        kind = "jsonl" if re.match(r"\{.*\}[ \t]*\n\s*\{", start) else "json"
    if not start and kind != "lines":  # nothing, as a failed export leaves: say so whatever the format
        kind = "csv"
    if kind == "json":
        return json_rows(name, document_values(text, chunks, columns), columns)
    if kind == "jsonl":
        return json_rows(name, line_values(text, chunks), columns)
    if kind == "lines":
        return plain_rows(text.lines(chunks), columns)
    usual = "," if (kind or suffix) == "csv" else "\t"
    separators = detail or ("\t" if kind == "tsv" else usual + SEPARATORS.replace(usual, ""))
    or_plain = not kind and suffix not in ("csv", "tsv")
    return delimited_rows(name, text.lines(chunks), columns, separators, layout, or_plain=or_plain)


def _start(chunks: Iterator[str]) -> tuple[str, Iterator[str]]:
    """The first of the text, without leading space, and all the chunks again."""
    held = ""
    for chunk in chunks:
        held += chunk
        if len(held) > 4096 and (not held.isspace() or len(held) > MAX_LINE_CHARS):
            break
    return held.lstrip("\ufeff \t\n"), itertools.chain([held], chunks)
