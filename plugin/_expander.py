"""Turn a query into weighted index terms."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from .analyzers.names import Name
from .analyzers.routes import LENGTH_MARK, Alternative, Route
from .analyzers.vocabulary import Vocabulary
from .indexer.plan import Group, Plan


def expand(
    query: Name,
    routes: Sequence[Route],
    vocabulary: Vocabulary | None,
    *,
    extra: Iterable[Alternative] = (),
    size: int = 10,
    max_terms: int = 256,
) -> Plan:
    """Plan a search for `size` hits, with at most `max_terms` terms. `extra` are the user's own."""
    stretches: dict[tuple[int, int, int], list[tuple[str, float, str]]] = {}
    found = [*extra, *(item for route in routes for item in route.alternatives(query, vocabulary))]
    for item in sorted(found, key=lambda item: -item.odds)[:max_terms]:
        weight = (item.odds + 8) * (item.end - item.start)
        stretches.setdefault((item.start, item.end, item.slot), []).append((item.term, weight, item.source))
    groups = [Group(query.surface(s, e), *query.span(s, e), terms) for (s, e, _), terms in stretches.items()]
    return Plan(groups, (f"{LENGTH_MARK}{len(query.tokens)}", 0.5))
