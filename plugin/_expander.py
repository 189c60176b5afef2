"""Turn a query into weighted index terms: few enough to be cheap, and the right ones."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from operator import itemgetter

from .analyzers.matching.routes import FLOOR_ODDS, LENGTH_MARK, Alternative, Route
from .analyzers.matching.shapes import size_of
from .analyzers.storage.vocabulary import Vocabulary
from .analyzers.text.names import Name
from .indexer.engine.plan import Group, Plan

# A weight is the size of the span times (odds + this), so two doubtful words beat one sure word.
_BASE = 12.0
# Having as many words as the query is worth these odds, for one word and for several. Without it,
# names that only hold Gray would fill the page before the one that is Grey.
_SAME_LENGTH = (4.0, 0.5)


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
    found = list(extra)
    for route in routes:
        found += route.alternatives(query, vocabulary)

    # A term stays in the one span where it weighs most, or a document would earn it twice.
    sizes: dict[tuple[int, int], float] = {}
    heaviest: dict[str, tuple[float, Alternative]] = {}
    for item in found:
        start, end, term, odds, _, _, share = item
        if (length := sizes.get((start, end))) is None:
            length = sizes[start, end] = size_of(query, start, end) / 10
        weight = length * share * (_BASE + (odds if odds > FLOOR_ODDS else FLOOR_ODDS))
        if term not in heaviest or heaviest[term][0] < weight:
            heaviest[term] = weight, item

    # One word must fill the page by itself; among several, the others narrow the search.
    most = size + 4 if len(query.tokens) == 1 else size - 2 if size > 10 else 8
    spans: dict[tuple[int, int, int], list[tuple[str, float, str]]] = {}
    ranked = []
    by_weight = sorted(heaviest.values(), key=itemgetter(0), reverse=True)
    for weight, (start, end, term, _, source, slot, _) in by_weight:
        terms = spans.setdefault((start, end, slot), [])
        if len(terms) < most:
            ranked.append((len(terms), terms))
            terms.append((term, weight, source))
    if len(ranked) > max_terms:  # every span keeps its best before any keeps a second
        for _, terms in sorted(ranked, key=itemgetter(0))[max_terms:]:
            terms.pop()

    groups = []
    for (start, end, _), terms in sorted(spans.items()):
        if terms:
            first, last = query.span(start, end)
            groups.append(Group(query.text[first:last], first, last, terms))
    bonus = _SAME_LENGTH[len(query.tokens) > 1] * size_of(query, 0, len(query.chars)) / 10
    return Plan(groups, (f"{LENGTH_MARK}{len(query.tokens)}", bonus))
