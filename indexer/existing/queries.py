"""A plan as Query DSL on someone else's fields. Everything here is a pure function.

A text field is asked with `match`, so its own analyzer turns our surfaces into its own terms. A keyword
field is asked for whole values.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from heapq import nsmallest
from itertools import product
from typing import Any, NamedTuple

from ...analyzers.matching.routes import KEY_MARK, LENGTH_MARK, PREFIX_MARK
from ...analyzers.text.limits import MAX_TERM_CHARS
from ..engine.filters import well_formed
from ..engine.plan import Group, Plan
from .fields import ENRICHED, KEYWORD, TEXT, Target
from .surfaces import Surface

Dsl = dict[str, Any]
Lookup = Callable[[int, str], list[Surface]]  # by the number of the field, and a term

# Of Lucene's 1,024 this leaves room for filters, and for the query that the caller puts round ours.
MAX_CLAUSES = 768
TOP_SCORE = 10.0  # about what BM25 gives a rare word
_BM25_SHARE = 0.002  # enough to put "Smith" before "John Smith", and no more
_TERMS_AS_CLAUSES = 16  # Lucene turns a `terms` query up to this size into as many clauses
_JOINED_WORDS = _JOINED_SPELLINGS = 3


class Ask(NamedTuple):
    rank: int  # those of lower rank are kept first
    group: int | None  # None for what breaks ties
    field: int
    weight: float
    texts: list[str]


def build_dsl(
    plan: Plan,
    targets: Sequence[Target],
    boosts: Sequence[float],
    lookup: Lookup,
    filters: Sequence[Dsl] = (),
    *,
    max_values: int,
    max_clauses: int = MAX_CLAUSES,
) -> Dsl:
    """`max_values` bounds the whole values that are listed for one keyword field."""
    asks = [
        ask
        for field, target in enumerate(targets)
        for ask in _ASKS[target.kind](plan, field, target, lookup, max_values)
    ]
    scale = TOP_SCORE / (_full_weight(plan, asks) or 1)
    chosen: dict[int | None, dict[int, list[Dsl]]] = {}
    for ask in sorted(asks, key=lambda ask: (ask.rank, -boosts[ask.field], -ask.weight)):
        target = targets[ask.field]
        # Each character may be a term: kanji under the standard analyzer, or any under edge n-grams.
        cost = len(ask.texts[0]) if target.kind == TEXT else min(len(ask.texts), _TERMS_AS_CLAUSES)
        if cost <= max_clauses:
            max_clauses -= cost
            boost = ask.weight * scale * (1 + boosts[ask.field] / max(boosts)) / 2
            chosen.setdefault(ask.group, {}).setdefault(ask.field, []).append(_clause(ask, target, boost))

    def best(fields: dict[int, list[Dsl]]) -> Dsl:
        return _best_of([targets[field].within(_best_of(clauses)) for field, clauses in fields.items()])

    groups = [best(chosen[group]) for group in range(len(plan.groups)) if group in chosen]
    if not groups:
        return {"match_none": {}}
    whole: Dsl = {"must": groups if len(groups) == 1 else [{"bool": {"should": groups}}]}
    if None in chosen:
        whole["should"] = [best(chosen[None])]
    return {"bool": whole | ({"filter": list(filters)} if filters else {})}


def _full_weight(plan: Plan, asks: list[Ask]) -> float:
    """What a document earns if each character of the query meets its best spelling. Groups may overlap."""
    shares: dict[int, float] = {}
    for ask in asks:
        if ask.group is not None:
            places = range(plan.groups[ask.group].start, plan.groups[ask.group].end)
            shares |= {place: max(shares.get(place, 0), ask.weight / len(places)) for place in places}
    return sum(shares.values())


def _enriched_asks(plan: Plan, field: int, *_: object) -> list[Ask]:
    asks = [
        Ask(rank, stretch, field, weight, [term[:MAX_TERM_CHARS]])
        for group, stretch in zip(plan.groups, plan.stretches(), strict=True)
        for rank, (term, weight, _) in enumerate(group.terms)
    ]
    bonuses = [bonus for bonus in (plan.tiebreak, *plan.wholes) if bonus]
    return asks + [Ask(0, None, field, weight, [term]) for term, weight in bonuses]


def _text_asks(plan: Plan, field: int, target: Target, lookup: Lookup, _: int) -> list[Ask]:
    known, worth = _known(plan, field, lookup)
    asks: list[Ask] = []
    likeliest: dict[str, None] = {}
    for number, group in enumerate(plan.groups):
        asked: set[str] = set()
        for rank, (term, weight, source) in enumerate(group.terms):
            texts = [text for _, text in _worthiest(known[term], worth, MAX_CLAUSES // 2)]
            unseen = _open_spellings(group, term, source)
            texts[1:1] = [text.lower() if text.isascii() else text for text in unseen[:2]]
            texts += [] if target.folds_case else [*unseen, *(text.title() for text in unseen)]
            for place, text in enumerate(texts):
                if text not in asked:
                    asked.add(text)
                    asks.append(Ask(rank + place, number, field, weight, [text]))
            if known[term] and rank < 3:
                likeliest[texts[0]] = None
    tie = " ".join(list(likeliest)[:12])
    return asks + ([Ask(2, None, field, 0, [tie])] if tie else [])


def _keyword_asks(plan: Plan, field: int, _: Target, lookup: Lookup, max_values: int) -> list[Ask]:
    known, worth = _known(plan, field, lookup)
    kept = set(_worthiest(list(worth), worth, max_values))
    joined, asks = _joined_spellings(plan), []
    for number, group in enumerate(plan.groups):
        for rank, (term, weight, source) in enumerate(group.terms):
            unseen = [*_open_spellings(group, term, source), *joined.get(term, ())]
            texts = {form for text in unseen for form in (text, text.title(), text.upper())}
            texts.update(surface[1] for surface in known[term] if surface in kept)
            if texts:
                asks.append(Ask(rank, number, field, weight, sorted(texts)))
    if plan.tiebreak:
        words = int(plan.tiebreak[0].removeprefix(LENGTH_MARK))
        if alike := sorted(text for count, text in kept if count == words):
            asks.append(Ask(1, None, field, plan.tiebreak[1], alike))
    return asks


_ASKS: dict[str, Callable[[Plan, int, Target, Lookup, int], list[Ask]]] = {
    TEXT: _text_asks,
    KEYWORD: _keyword_asks,
    ENRICHED: _enriched_asks,
}


def _known(plan: Plan, field: int, lookup: Lookup) -> tuple[dict[str, list[Surface]], Counter[Surface]]:
    """The surfaces of each term, and what each surface would earn from all the groups together."""
    known: dict[str, list[Surface]] = {}
    worth: Counter[Surface] = Counter()
    for group in plan.groups:
        best: dict[Surface, Any] = {}
        for term, weight, _ in reversed(group.terms):
            known[term] = lookup(field, term[:MAX_TERM_CHARS])
            best |= dict.fromkeys(known[term], weight)
        worth.update(best)
    return known, worth


def _worthiest(surfaces: list[Surface], worth: Counter[Surface], count: int) -> list[Surface]:
    return nsmallest(
        count, surfaces, key=lambda surface: (-worth[surface], surface[0], len(surface[1]), surface)
    )


def _open_spellings(group: Group, term: str, source: str) -> list[str]:
    """How a document that was written after the last sync might spell a term."""
    if term[-1] == PREFIX_MARK:
        return []
    bare = [term.removeprefix(KEY_MARK)] if term[0].isalnum() or term[0] == KEY_MARK else []
    typed = [well_formed(group.text)] if source == "exact" else []
    return list(dict.fromkeys(bare + typed))


def _joined_spellings(plan: Plan) -> dict[str, list[str]]:
    """For each term, the whole values that it would make with the likeliest spellings of the other words."""
    words, end = [], 0
    for group in sorted(plan.groups, key=lambda group: (group.start, group.end)):
        terms = sorted(group.terms, key=lambda term: -term[1])
        spelled = [(t, text) for t, _, source in terms for text in _open_spellings(group, t, source)]
        if spelled and group.start >= end:
            latin = [pair for pair in spelled if pair[0].isascii()]
            words.append((latin or spelled)[:_JOINED_SPELLINGS])
            end = group.end
    joined: dict[str, list[str]] = {}
    for choice in product(*words) if 1 < len(words) <= _JOINED_WORDS else ():
        for term, _ in choice:
            separators = " " if term.isascii() else " ・"
            joined.setdefault(term, []).extend(s.join([text for _, text in choice]) for s in separators)
    return joined


def _clause(ask: Ask, target: Target, boost: float) -> Dsl:
    if target.kind == ENRICHED and ask.texts[0][-1] == PREFIX_MARK:
        query: Dsl = {"prefix": {target.name: ask.texts[0][:-1]}}
    elif target.kind != TEXT:
        query = {"terms": {target.name: ask.texts}}
    elif ask.group is None:
        return {"match": {target.name: {"query": ask.texts[0], "boost": _BM25_SHARE}}}
    else:
        query = {"match": {target.name: {"query": ask.texts[0], "operator": "and"}}}
    return {"constant_score": {"filter": query, "boost": max(round(boost, 4), 0.0001)}}


def _best_of(queries: list[Dsl]) -> Dsl:
    return queries[0] if len(queries) == 1 else {"dis_max": {"queries": queries}}
