"""The options of every command that reads a table, and the rows that they give.

add_table_options(parser)                 # --format, --encoding, --split, ...
add_table_options(parser, "to")           # --to-format, --to-encoding, ..., for a second file
for line, row in table_rows(options, options.to, ["name"], prefix="to"): ...
"""

from __future__ import annotations

import argparse
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from .options import text

if TYPE_CHECKING:
    from ..indexer.files import FilePath, Row


def add_table_options(parser: argparse.ArgumentParser, prefix: str = "") -> None:
    add = parser.add_argument_group(
        f"reading the --{prefix} file" if prefix else "reading a table"
    ).add_argument
    flag = f"--{prefix}-" if prefix else "--"
    add(
        f"{flag}format",
        metavar="FORMAT",
        type=text,
        help="csv, tsv, json, jsonl, xlsx, lines, csv:SEPARATOR or xlsx:SHEET (default: detect)",
    )
    add(f"{flag}encoding", metavar="NAME", help="such as utf-8, cp932 or euc-jp (default: detect)")
    add(
        f"{flag}split",
        metavar="COLUMN",
        type=text,
        action="append",
        help="its cells are lists: JSON arrays, or items between ; | 、 ／ or line breaks",
    )


def table_rows(
    options: argparse.Namespace, path: FilePath, columns: Sequence[str] = (), *, prefix: str = "", **how: Any
) -> Iterator[Row]:
    """`read_rows`, as the options of `prefix` say. `how` holds its other arguments, such as `optional`."""
    from ..indexer.files import read_rows

    def given(name: str) -> Any:
        return getattr(options, f"{prefix}_{name}" if prefix else name)

    settings = {"format": given("format"), "encoding": given("encoding"), "split": given("split") or ()}
    return read_rows(path, columns, **(settings | how))
