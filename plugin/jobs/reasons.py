"""Say in a few words how two names matched."""

from __future__ import annotations

from typing import Any

from ..analyzers.text.names import Name
from ..searching.rescoring import Scored


def summary(query: Name, scored: Scored) -> dict[str, Any]:
    """What the jobs keep of a hit's explanation. It costs far less than the full one."""
    name = scored.document
    exact = name.chars == query.chars
    how = "same name" if exact else _how(query, scored)
    return {"name": name.text, "reading": name.reading, "exact": exact, "how": how}


def _how(query: Name, scored: Scored) -> str:
    sources = dict.fromkeys(link.source for link in scored.match.links if link.source != "exact")
    return f"by {' and '.join(sources)}" if sources else "same words"
