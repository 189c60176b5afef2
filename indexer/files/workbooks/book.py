"""What the readers of xlsx and xls have in common."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Protocol

from ..columns import NumberedCells
from ..header import Merge


class Book(Protocol):
    sheets: dict[str, bool]  # each worksheet's title, and whether it is visible

    def rows(self, title: str) -> Iterator[NumberedCells]:
        """The rows in order, with each cell as it is shown. Empty ones may be left out."""

    def merges(self, title: str) -> list[Merge]: ...
