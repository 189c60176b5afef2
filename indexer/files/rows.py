"""Choose the reader for a file, from `--format`, its content and its name."""

from __future__ import annotations

import itertools
import os
import re
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence

from ...analyzers.errors import InputError, InputWarning
from .columns import ALL_SHEETS, Columns, OnNote, Reading, Row, loosen
from .json_rows import document_values, json_rows, line_values
from .lines import MAX_LINE_CHARS, Text
from .lists import split_at
from .source import OLE_MAGIC, ZIP_MAGIC, FilePath, OnProgress, file_name, peek, read_chunks
from .text_tables import SEPARATORS, delimited_rows, plain_rows

FORMATS = ("csv", "tsv", "json", "jsonl", "xlsx", "xls", "lines")
_WORKBOOKS = ("xlsx", "xls")


def _warn(note: str) -> None:
    warnings.warn(note, InputWarning, stacklevel=2)


def read_rows(
    path: FilePath,
    columns: Sequence[str] = (),
    *,
    optional: Sequence[str] = (),
    aliases: Mapping[str, Sequence[str]] | None = None,
    encoding: str | None = None,
    format: str | None = None,
    sheets: Sequence[str] = (),
    header: Sequence[str] | None = None,
    split: Sequence[str] = (),
    headerless: bool = False,
    ragged: bool = False,
    comments: bool = False,
    progress: OnProgress | None = None,
    on_error: Callable[[InputError], object] | None = None,
    on_note: OnNote | None = _warn,
) -> Iterator[Row]:
    """Stream the rows of a table, with all of its columns. Empty rows and footers are left out.

    Args:
        columns: must be there, and `optional` may be, in any case or width or under one of their
            `aliases`. Rows carry them under the names given here.
        sheets: the titles of those to read from a workbook, or `ALL_SHEETS` for all that have the columns.
        header: says that the file has none, and names its first columns, if any.
        split: the columns whose cells are lists.
        headerless: lets a file without the header have the columns in their order.
        ragged: lets rows leave out their last cells.
        comments: skips the lines that start with `#`, and takes no line for a footer.
        on_error: is given the `InputError` of a malformed row, so that reading goes on.
        on_note: is told what was skipped or assumed. By default that is an `InputWarning`.
    """
    if isinstance(sheets, str) or isinstance(header, str) or isinstance(split, str):
        raise InputError("sheets, header and split take lists of names; put a single name in a list")
    asked = {loosen(name): name for name in (*optional, *columns)}
    split = [name if name in (*columns, *optional) else asked.get(loosen(name), name) for name in split]
    wanted = Columns(list(dict.fromkeys([*columns, *split])), optional, aliases)
    if headerless and header is not None:
        header = header or wanted.names
    reading = Reading(wanted, on_note or (lambda _: None), header, headerless, ragged, comments)
    for row in _rows(path, reading, encoding, format, sheets, progress):
        if isinstance(row, Row):
            for column in split:
                split_at(row.values, column)
            yield row
        elif on_error:
            on_error(row)
        else:
            raise row


def _rows(
    path: FilePath,
    reading: Reading,
    encoding: str | None,
    format: str | None,
    sheets: Sequence[str],
    progress: OnProgress | None,
) -> Iterator[Row | InputError]:
    kind, _, detail = (format or "").partition(":")
    kind, columns = kind.lower(), reading.columns
    if (format and kind not in FORMATS) or (
        detail and kind not in _WORKBOOKS and (kind, len(detail)) != ("csv", 1)
    ):
        raise InputError(f"unknown format {format!r}; use {', '.join(FORMATS)} or csv:SEPARATOR")
    name = file_name(path)
    suffix = os.path.splitext(name.lower().removesuffix(".gz"))[1][1:]
    head, data = peek(read_chunks(path, progress), len(ZIP_MAGIC))
    if kind in _WORKBOOKS or (not kind and head.startswith((ZIP_MAGIC, OLE_MAGIC))):
        from .workbooks.sheets import workbook_rows

        return workbook_rows(name, data, reading, [*sheets, detail] if detail else sheets)
    if {*sheets} - {ALL_SHEETS}:
        raise InputError(f"{name} is not a workbook, so it has no sheet {sheets[0]!r}; leave the sheet out")
    text = Text(data, name, encoding)
    start, chunks = _start(text.chunks())
    if not kind and re.match(r"(?i)<(\?xml|!doctype|html|head|meta|table)\b", start):  # often called .xls
        raise InputError(f"{name} is a web page or XML; open it in a spreadsheet, and save it as xlsx or CSV")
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
        return plain_rows(name, text.lines(chunks), reading)
    usual = "," if (kind or suffix) == "csv" else "\t"
    separators = detail or ("\t" if kind == "tsv" else usual + SEPARATORS.replace(usual, ""))
    or_plain = not kind and suffix not in ("csv", "tsv")
    return delimited_rows(name, text.lines(chunks), reading, separators, or_plain=or_plain)


def _start(chunks: Iterator[str]) -> tuple[str, Iterator[str]]:
    """The first of the text, without leading space, and all the chunks again."""
    held = ""
    for chunk in chunks:
        held += chunk
        if len(held) > 4096 and (not held.isspace() or len(held) > MAX_LINE_CHARS):
            break
    return held.lstrip("\ufeff \t\n"), itertools.chain([held], chunks)
