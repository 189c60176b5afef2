"""Rows, and the columns that a caller asks of them."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from ...analyzers.errors import InputError

ALL_SHEETS = "*"  # which no sheet's title may hold

NumberedCells = tuple[int, list[str]]  # a line number and cells
OnNote = Callable[[str], object]  # is told, in one line, what was skipped or assumed


class Row(NamedTuple):
    line: int  # where the row starts, from 1
    values: dict[str, Any]  # strings, unless the file is JSON or the column is split into lists


class Columns(NamedTuple):
    """The columns that a caller asks for. Rows carry them under these names, however the file has them."""

    required: Sequence[str] = ()
    optional: Sequence[str] = ()
    aliases: Mapping[str, Sequence[str]] | None = None  # other headings for a column

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys([*self.required, *self.optional]))

    def places(self, headings: Sequence[str]) -> dict[str, list[int]]:
        """For each column that is there, the headings that could be it. An exact one wins."""
        loose = [loosen(heading) for heading in headings]
        found = {}
        for name in self.names:
            places = [place for place, heading in enumerate(headings) if heading.strip() == name]
            for spelling in (name, *(self.aliases or {}).get(name, ())):
                wanted = loosen(spelling)
                places = places or [
                    place
                    for place, heading in enumerate(loose)
                    if heading == wanted and headings[place].strip() not in self.names
                ]
            if places:
                found[name] = places
        return found


class Reading(NamedTuple):
    """What a caller asks of a table. `read_rows` explains each part."""

    columns: Columns
    on_note: OnNote
    header: Sequence[str] | None = None
    headerless: bool = False
    ragged: bool = False
    comments: bool = False


def loosen(heading: str) -> str:
    """`Full Name`, `full_name` and `ＦＵＬＬ－ＮＡＭＥ` are one heading; so is `# full name`."""
    folded = unicodedata.normalize("NFKC", heading).casefold()
    return "".join(c for c in folded if not c.isspace() and c not in "_-#\ufeff\u200b") or folded.strip()


def filled(cells: Sequence[str]) -> int:
    return sum(1 for cell in cells if cell.strip())


def unnamed(place: int) -> str:
    """What a column with no heading is called."""
    return f"column {place + 1}"


def place_of(name: str) -> int | None:
    """The place, from 0, that `2`, `B` or `column 2` stands for."""
    found = re.fullmatch("(?:column)?([1-9][0-9]{0,4})|([a-z]{1,2})", loosen(name))
    if not found:
        return None
    letters = reversed(found[2] or "")
    return int(found[1] or sum((ord(c) - ord("a") + 1) * 26**n for n, c in enumerate(letters))) - 1


def no_such_column(name: str, missing: Sequence[str], present: Sequence[str], fix: str = "") -> InputError:
    return InputError(
        f"{name} has no column {' or '.join(map(repr, missing))}; it has {listed(present) or 'none'}. "
        f"Name one of those, {fix or 'or give --format'}"
    )


def listed(headings: Sequence[str]) -> str:
    headings = [heading for heading in headings if heading.strip()]
    return ", ".join(repr(heading[:40]) for heading in headings[:20]) + (", ..." if headings[20:] else "")
