"""Score two names against each other: gather the routes' links, align them, and weigh the evidence."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..storage.model import Model
from ..text.names import Name
from .alignment import align
from .evidence import Evidence, weigh
from .initials import ABBREVIATION, initial_links
from .routes import HOMOPHONE, INITIAL, Alternative, Link, Route
from .weights import load_weights
from .words import load_wording

DEFAULT_THRESHOLD = 0.5

# A row that only holds the query ranks below one that is the query: Boston, then the Boston Celtics.
# Its score loses up to this share, by how much of the row is left out.
_PARTIAL = 0.25

# Sees the links that the routes found between two names, and returns the links to align.
Adjust = Callable[[Name, Name, list[Link]], list[Link]]


class Overrides(NamedTuple):
    """The user dictionary's say in the search for one query."""

    alternatives: Sequence[Alternative] = ()  # more terms to ask for
    adjust: Adjust | None = None


class Match(NamedTuple):
    score: float  # 0 to 1
    links: list[Link]  # side a is the query; in its order
    evidence: Evidence | None = None
    is_turned: bool = False  # the evidence takes the row for the query


_NO_MATCH = Match(0.0, [])


class Matcher:
    def __init__(self, routes: Sequence[Route], model: Model) -> None:
        self._finders = [route.links for route in routes]
        self.wording = model.part(load_wording)
        self.weights = model.part(load_weights)

    def links(self, query: Name, document: Name) -> list[Link]:
        links: list[Link] = []
        for find in self._finders:
            links += find(query, document)
        if links:
            links += initial_links(query, document)
        return links

    def compare(self, query: Name, document: Name, adjust: Adjust | None = None) -> Match:
        """How likely `document` is what `query` asks for. A part of a name is a hit."""
        links = self.links(query, document)
        match = self.judge(query, document, adjust(query, document, links) if adjust else links)
        if not (evidence := match.evidence):
            return match
        score = match.score * (1 - _PARTIAL * (1 - evidence.share)) if evidence.is_partial else match.score
        if evidence.is_held:
            score = max(score, DEFAULT_THRESHOLD + _PARTIAL * evidence.share)
        return Match(score, match.links, evidence)

    def same(self, a: Name, b: Name, adjust: Adjust | None = None) -> Match:
        """How likely two names are one. Each must account for the other: John is not John Smith."""
        links = self.links(a, b) if a.text <= b.text else [link.flipped() for link in self.links(b, a)]
        links = [link for link in (adjust(a, b, links) if adjust else links) if link.source != HOMOPHONE]
        there, back = (
            _whole(self.judge(a, b, links, is_strict=True)),
            _whole(self.judge(b, a, [link.flipped() for link in links], is_strict=True)),
        )
        if there.score <= back.score:
            return there
        return Match(back.score, sorted([link.flipped() for link in back.links]), back.evidence, True)

    def judge(self, query: Name, document: Name, found: list[Link], *, is_strict: bool = False) -> Match:
        """The chance that the best set of the links `found` gives."""
        best, links = _NO_MATCH, align(query, document, found)
        # An initial can confirm a match but not make one.
        while any(link.source not in (INITIAL, ABBREVIATION) for link in links):
            evidence = weigh(
                query.derived(self.wording), document.derived(self.wording), links, found, is_strict
            )
            weights = self.weights[evidence.context]
            odds = sum([weights[feature] * value for feature, value, _ in evidence.facts])
            if (score := 1 / (1 + math.exp(-max(odds, -100)))) <= best.score:
                break
            best, weakest = Match(score, links, evidence), min(links, key=lambda link: link.odds)
            if weakest.odds > 0:  # a doubtful link may explain less than a missing word does
                break
            links = [link for link in links if link is not weakest]
        return best


def _whole(match: Match) -> Match:
    """A word that is only a part of the other name is that name only as far as it makes it up."""
    evidence = match.evidence
    return match._replace(score=match.score * evidence.share) if evidence and evidence.is_partial else match
