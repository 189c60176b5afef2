"""Say in a few words how two names matched."""

from __future__ import annotations

from typing import Any

from ..analyzers.matching.evidence import QUERY
from ..analyzers.matching.matcher import Match
from ..analyzers.matching.routes import EXACT, Link
from ..analyzers.text.names import Name
from ..searching.rescoring import Scored
from .clashes import legal_forms_differ

_NAMED_WORDS = 3  # of those that are left out


def summary(query: Name, scored: Scored) -> dict[str, Any]:
    """What the jobs keep of a hit's explanation. It costs far less than the full one."""
    name = scored.document
    exact = name.chars == query.chars
    how = "same name" if exact else _how(query, name, scored.match)
    doubt = "the legal forms differ" if legal_forms_differ(scored.match) else ""
    return {"name": name.text, "reading": name.reading, "exact": exact, "how": how, "doubt": doubt}


def _how(query: Name, document: Name, match: Match) -> str:
    """As in `by reading (without ホールディングス)`."""
    sources = dict.fromkeys(link.source for link in match.links if link.source != EXACT)
    how = f"by {' and '.join(sources)}" if sources else "same words"
    left_out: dict[str, None] = {}
    for feature, _, subject in match.evidence.facts if match.evidence else ():
        if subject and not isinstance(subject, Link) and feature.endswith("left out"):
            side, word = subject
            name = query if (side == QUERY) != match.is_turned else document
            left_out[name.surface(word.start, word.end)] = None
    return f"{how} (without {', '.join([*left_out][:_NAMED_WORDS])})" if left_out else how
