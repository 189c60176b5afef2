"""Cells that hold several values: `Ilyich; Karl Meyer`, or a JSON array."""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

from .columns import Row

# With their full-width and half-width twins. A plain / is no mark: A/S and c/o are parts of names.
_MARKS = re.compile("[;；|｜、､／\r\n]")
_QUOTED = r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+\""""
_PYTHON_LIST = re.compile(rf"\[(?:\s*+(?:{_QUOTED})\s*+,?)*+\]")
_SAMPLE_ROWS = 1_000
_LIST_SHARE = 0.05  # chosen: most people have one alias or none, while few names hold a mark of their own


def as_list(cell: Any) -> list[Any]:
    """The items of a cell, trimmed, without the empty ones.

    >>> as_list("夏目金之助、愚陀仏"), as_list('["Clemens; Samuel", "Josh"]')
    (['夏目金之助', '愚陀仏'], ['Clemens; Samuel', 'Josh'])
    """
    if isinstance(cell, list):
        return cell
    if not isinstance(cell, str):
        return [] if cell is None else [cell]
    items = _array(cell.strip())
    return [item for text in (_MARKS.split(cell) if items is None else items) if (item := text.strip())]


def split_at(value: Any, path: str) -> None:
    """Make a list of each cell at a column, or at a dotted path in JSON."""
    if isinstance(value, list):
        for item in value:
            split_at(item, path)
    elif isinstance(value, dict) and path in value:
        value[path] = as_list(value[path])
    elif isinstance(value, dict):
        for key in [key for key in value if path.startswith(f"{key}.")]:
            split_at(value[key], path[len(key) + 1 :])


def watched_for_lists(
    rows: Iterable[Row], columns: Sequence[str], on_lists: Callable[[str, Row], object]
) -> Iterator[Row]:
    """Pass rows on. `on_lists` is given each column whose first cells look like lists, and an example."""
    rows = iter(rows)
    cells, lists, examples = Counter[str](), Counter[str](), dict[str, Row]()
    for row in islice(rows, _SAMPLE_ROWS):
        for column in columns:
            if isinstance(cell := row.values.get(column), str) and cell.strip():
                cells[column] += 1
                if len(as_list(cell)) > 1 or _array(cell.strip()):
                    lists[column] += 1
                    examples.setdefault(column, Row(row.line, {column: cell}))
        yield row
    for column, row in examples.items():
        if lists[column] >= _LIST_SHARE * cells[column]:
            on_lists(column, row)
    yield from rows


def _array(cell: str) -> list[str] | None:
    """The texts of a JSON array, or of a Python list as pandas writes one."""
    if not (cell.startswith("[") and cell.endswith("]")):
        return None
    try:
        items = json.loads(cell, parse_int=str, parse_float=str, strict=False)
    except (ValueError, RecursionError):
        if not _PYTHON_LIST.fullmatch(cell):
            return None
        return [
            re.sub(r"\\(.)", r"\1", text[1:-1].replace("\\u3000", "\u3000"))
            for text in re.findall(_QUOTED, cell)
        ]
    items = [item for item in items if item is not None]
    return items if all(isinstance(item, str) for item in items) else None
