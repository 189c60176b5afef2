"""Score two names against each other: gather the routes' links, align them, and weigh the result."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from ..storage.model import Model
from ..text.names import Name
from ._aligner import Aligner
from .initials import SOURCE as INITIAL
from .initials import initial_links
from .routes import Alternative, Link, Route
from .shapes import shape_of

KIND, VERSION = "ranking", 1
DEFAULT_THRESHOLD = 0.5

# These routes find a word anywhere in unseparated kana. The others cut only between known words.
_CUTTING = ("transliteration", "lexicon", "letters")

# Sees the links that the routes found between two names, and returns the links to align.
Adjust = Callable[[Name, Name, list[Link]], list[Link]]


class Overrides(NamedTuple):
    """The user dictionary's say in the search for one query."""

    alternatives: Sequence[Alternative] = ()  # more terms to ask for
    adjust: Adjust | None = None


class Match(NamedTuple):
    score: float  # 0 to 1
    links: list[Link]  # side a is the query; in its order


_NO_MATCH = Match(0.0, [])


def load_ranking(model: Model) -> Mapping[str, float]:
    weights: dict[str, float] = model.table(KIND, VERSION).meta["weights"]
    return weights


class Matcher:
    def __init__(self, routes: Sequence[Route], weights: Mapping[str, float]) -> None:
        self._finders = [route.links for route in routes]
        self.aligner = Aligner(weights, _CUTTING, INITIAL)

    def links(self, query: Name, document: Name) -> list[Link]:
        links: list[Link] = []
        for find in self._finders:
            links += find(query, document)
        if links:  # an initial can confirm a match but not make one
            links += initial_links(query, document)
        return links

    def same(self, a: Name, b: Name, adjust: Adjust | None = None) -> Match:
        """How likely two names are one. Each must account for the other: John is not John Smith."""
        there, back = self.compare(a, b, adjust), self.compare(b, a)
        return (
            there if there.score <= back.score else Match(back.score, sorted(k.flipped() for k in back.links))
        )

    def compare(self, query: Name, document: Name, adjust: Adjust | None = None) -> Match:
        """How likely `document` is what `query` asks for.

        The score is the chance that the query is matched, times 0.75 to 1 for the share of the
        document that the match covers: Boston finds Boston, then the Boston Celtics.
        """
        links = self.links(query, document)
        if adjust:
            links = adjust(query, document, links)
        if not links or all(link.source == INITIAL for link in links):
            return _NO_MATCH
        return Match(*self.aligner.align(shape_of(query), shape_of(document), links))
