"""Cells that hold several values: `Ilyich; Karl Meyer`, or a JSON array."""

from __future__ import annotations

import json
import re
from typing import Any

# With their full-width and half-width twins. A plain / is no mark: A/S and c/o are parts of names.
_MARKS = re.compile("[;；|｜、､／\r\n]")


def as_list(cell: Any) -> list[Any]:
    """The items of a cell, trimmed, without the empty ones.

    >>> as_list("夏目金之助、愚陀仏"), as_list('["Clemens; Samuel", "Josh"]')
    (['夏目金之助', '愚陀仏'], ['Clemens; Samuel', 'Josh'])
    """
    if isinstance(cell, list):
        return cell
    if not isinstance(cell, str):
        return [] if cell is None else [cell]
    items = _array(cell)
    return [item for text in (_MARKS.split(cell) if items is None else items) if (item := text.strip())]


def _array(cell: str) -> list[str] | None:
    if not cell.lstrip().startswith("["):
        return None
    try:
        items = json.loads(cell, parse_int=str, parse_float=str, strict=False)
    except (ValueError, RecursionError):
        return None
    items = [item for item in items if item is not None]
    return items if all(isinstance(item, str) for item in items) else None
