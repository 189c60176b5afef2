"""Say why a name matched."""

from __future__ import annotations

from typing import Any

from .analyzers.matching import Match
from .analyzers.model import Model
from .analyzers.names import Name


def explain(model: Model, query: Name, document: Name, match: Match) -> dict[str, Any]:
    """The match as plain data that can be written as JSON."""
    links = [
        {
            "query": query.surface(link.a_start, link.a_end),
            "document": document.surface(link.b_start, link.b_end),
            "source": link.source,
            "odds": round(link.odds, 2),
        }
        for link in match.links
    ]
    return {"score": match.score, "links": links}
