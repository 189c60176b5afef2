"""Turn typo tolerance off for one query. Nicknames and other alphabets are no typos, and stay."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TypeVar

from ..matching.routes import Alternative, Link
from ..text.names import Name

RESPELLING, ROMAJI_TYPO = "respelling", "romaji typo"  # the sources of the links that change letters

Found = TypeVar("Found", Alternative, Link)
_Adjust = Callable[[Name, Name, list[Link]], list[Link]]


class LiteralName(Name):
    """A query whose letters are to be taken as they are."""

    __slots__ = ()


def allowed(query: Name, found: Iterable[Found]) -> Iterable[Found]:
    """What may be used for this query, of all that the routes found."""
    return _without_typos(found) if isinstance(query, LiteralName) else found


def allowing(query: Name, adjust: _Adjust | None) -> _Adjust | None:
    """`adjust`, made to drop the links that may not be used for this query."""
    if not isinstance(query, LiteralName):
        return adjust
    return lambda a, b, links: _without_typos(adjust(a, b, links) if adjust else links)


def _without_typos(found: Iterable[Found]) -> list[Found]:
    return [item for item in found if item.source not in (RESPELLING, ROMAJI_TYPO)]
