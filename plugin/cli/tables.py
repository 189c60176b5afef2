"""The options of every command that reads a table, and the rows that they give.

add_table_options(parser)                 # --format, --encoding, --sheet, --no-header, --split, ...
add_table_options(parser, "to")           # --to-format, --to-encoding, ..., for a second file
for line, row in table_rows(options, options.to, ["name"], prefix="to"): ...
"""

from __future__ import annotations

import argparse
import re
import shlex
from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from ..analyzers.errors import InputError
from .options import text
from .output import warn

if TYPE_CHECKING:
    from ..indexer.files import FilePath, Row

TABLE_FORMATS = "csv, tsv, json, jsonl, xlsx, xls, lines or csv:SEPARATOR"
_OPTION = re.compile(r"(?<= )--(?=(format|encoding|sheet|all-sheets|no-header|header)\b)")


def add_table_options(
    parser: argparse.ArgumentParser, prefix: str = "", *, formats: str = TABLE_FORMATS, lists: bool = True
) -> None:
    """`lists` says whether the command has a use for cells that hold several names."""
    group = parser.add_argument_group(f"reading the --{prefix} file" if prefix else "reading a table")

    def add(name: str, help: str, **how: Any) -> None:
        group.add_argument(f"{_flag(prefix)}{name}", help=help, **how)

    repeated = {"type": text, "action": "append"}
    add("format", f"{formats} (default: detect)", metavar="FORMAT", type=text)
    add("encoding", "such as utf-8, cp932 or euc-jp (default: detect)", metavar="NAME")
    add("sheet", "of a workbook; repeat it for more (default: detect)", metavar="NAME", **repeated)
    add("all-sheets", "read every visible sheet that has the columns", action="store_true")
    add("no-header", "the first row is data; name columns by place, as 2 or B", action="store_true")
    add("header", "the first row is data, and these are its columns", metavar="A,B,...", type=_names)
    if lists:
        help = "its cells are lists: JSON arrays, or items between ; | 、 ／ or line breaks"
        add("split", help, metavar="COLUMN", **repeated)


def table_settings(options: argparse.Namespace, prefix: str = "") -> dict[str, Any]:
    """What the options of `prefix` say, as arguments of `read_rows`."""
    from ..indexer.files import ALL_SHEETS

    given = partial(_given, options, prefix)
    return {
        "format": given("format"),
        "encoding": given("encoding"),
        "sheets": [ALL_SHEETS] if given("all_sheets") else given("sheet") or (),
        "header": given("header") or (() if given("no_header") else None),
        "split": given("split") or (),
    }


def table_rows(
    options: argparse.Namespace, path: FilePath, columns: Sequence[str] = (), *, prefix: str = "", **how: Any
) -> Iterator[Row]:
    """`read_rows`, as the options of `prefix` say. `how` holds its other arguments, such as `optional`."""
    from ..indexer.files import file_name, read_rows
    from ..indexer.files.lists import watched_for_lists

    def hint(column: str, row: Row) -> None:
        settings["on_note"](
            f"{file_name(path)}: the column {column!r} seems to hold lists, as line {row.line} does "
            f"({row.values[column][:50]!r}); to read each item as a name, give "
            f"{_flag(prefix)}split {shlex.quote(column) if column.isascii() else column}"
        )

    settings: dict[str, Any] = table_settings(options, prefix) | {"on_note": warn} | how
    rows = read_rows(path, columns, **settings)
    if hasattr(options, _attribute(prefix, "split")) and settings["on_note"]:
        rows = watched_for_lists(rows, list(dict.fromkeys([*columns, *how.get("optional", ())])), hint)
    try:
        yield from rows
    except InputError as error:
        if not prefix:
            raise
        raise type(error)(
            _OPTION.sub(_flag(prefix), str(error))
        ) from None  # its fix names this file's option


def _flag(prefix: str) -> str:
    return f"--{prefix}-" if prefix else "--"


def _attribute(prefix: str, name: str) -> str:
    return f"{prefix}_{name}" if prefix else name


def _given(options: argparse.Namespace, prefix: str, name: str) -> Any:
    return getattr(options, _attribute(prefix, name), None)


def _names(value: str) -> list[str]:
    return [name.strip() for name in re.split("[,，、]", text(value))]
