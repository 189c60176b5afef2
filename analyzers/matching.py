"""Score two names against each other: gather the routes' links, align them, and weigh the result."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from .names import Name
from .routes import Link, Route

DEFAULT_THRESHOLD = 0.5

# Sees the links that the routes found between two names, and returns the links to align.
Adjust = Callable[[Name, Name, list[Link]], list[Link]]


class Match(NamedTuple):
    score: float  # 0 to 1
    links: list[Link]  # side a is the query; in its order


class Matcher:
    def __init__(self, routes: Sequence[Route]) -> None:
        self.routes = routes

    def compare(self, query: Name, document: Name, adjust: Adjust | None = None) -> Match:
        """How likely `document` is what `query` asks for."""
        links = [link for route in self.routes for link in route.links(query, document)]
        if adjust:
            links = adjust(query, document, links)
        chosen: list[Link] = []
        used_a = used_b = 0
        for link in sorted(links, key=lambda k: -(k.odds + 8) * (k.a_end - k.a_start)):
            a, b = (1 << link.a_end) - (1 << link.a_start), (1 << link.b_end) - (1 << link.b_start)
            if not (a & used_a or b & used_b):
                chosen.append(link)
                used_a, used_b = used_a | a, used_b | b
        if not chosen:
            return Match(0.0, [])
        odds = sum(k.odds * (k.a_end - k.a_start) for k in chosen) / used_a.bit_count()
        odds -= 30 * (1 - used_a.bit_count() / len(query.chars))
        share = used_b.bit_count() / len(document.chars)
        return Match((0.75 + 0.25 * share) / (1 + math.exp(-odds)), sorted(chosen))
