"""A plan as Query DSL on someone else's fields. Everything here is a pure function.

A document earns the more of two scores. One adds up the query's words, as the field writes them. The other
is that of its whole value, if that is among the likeliest. A text field is asked for both with `match`, so
its own analyzer turns them into its own terms.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ...analyzers.matching.routes import PREFIX_MARK
from ...analyzers.text.limits import MAX_TERM_CHARS
from ..engine.filters import well_formed
from ..engine.plan import Plan
from .fields import ENRICHED, KEYWORD, TEXT, Target, is_japanese
from .open_spellings import joined_spellings, open_spellings
from .snapshots import Snapshot
from .values import END, START, WHOLE, Value, likeliest_values

Dsl = dict[str, Any]

# Of Lucene's 1,024 this leaves room for filters, and for the query that the caller puts round ours.
MAX_CLAUSES = 768
TOP_SCORE = 10.0  # about what BM25 gives a rare word
_BM25_SHARE = 0.002  # enough to put "Smith" before "John Smith", and no more
_TERMS_AS_CLAUSES = 16  # Lucene turns a `terms` query up to this size into as many clauses
# `match` finds 中田 for 田中 as well, and sounds that overlap add up. So Japanese words count for much less
# than a value that we have scored, and the query as typed for just less than any value that holds all of it.
_JAPANESE_SHARE, _GUESS_SHARE = 0.55, 0.69
_NEAR_THE_BEST = 0.87  # a value with this share of the best one's weight is as worth scoring
_VALUES_PER_RANK = 12  # when clauses run short, so many values are worth one more spelling of each word
_RANKED_VALUES, _BANDS = 64, 4  # of a keyword field. The rest share a few weights, and so a few clauses.

# What an ask adds to, besides the stretches of the query, which have their numbers.
_TIES = "ties"
_VALUE_SLOTS = {WHOLE: "whole", START: "start", END: "end", 0: "end"}


class Breadth(NamedTuple):
    """How much one field is asked for, if there are clauses enough."""

    keyword_values: int
    text_values: int
    japanese_words: int  # for one term


USUAL = Breadth(500, 48, 4)
FILTERED = Breadth(20_000, 96, 64)  # a filter may rule out all of the likeliest


class Ask(NamedTuple):
    rank: float  # those of lower rank are kept first
    slot: int | str  # the asks of one slot compete
    field: int
    weight: float
    texts: list[str]


class Request(NamedTuple):
    dsl: Dsl
    covering: float  # a hit that scores more has something for every word of the query

    def __bool__(self) -> bool:
        return "match_none" not in self.dsl


def build_request(
    plan: Plan,
    known: Snapshot,
    filters: Sequence[Dsl] = (),
    typed: str = "",
    breadth: Breadth = USUAL,
    max_clauses: int = MAX_CLAUSES,
) -> Request:
    """`typed` is the query as it was typed."""
    boosts, full = [field.boost for field in known.fields], _full_weight(plan)
    asks = list(_asks(plan, known, well_formed(typed).strip(), breadth)) if plan.groups else []
    scale = TOP_SCORE / (full or 1)
    chosen: dict[int | str, dict[int, list[Dsl]]] = {}
    for ask in sorted(asks, key=lambda ask: (ask.rank, -boosts[ask.field], -ask.weight)):
        target = known.targets[ask.field]
        # Each character may be a term: kanji under the standard analyzer, or any under edge n-grams.
        cost = len(ask.texts[0]) if target.kind == TEXT else min(len(ask.texts), _TERMS_AS_CLAUSES)
        if cost <= max_clauses:
            max_clauses -= cost
            boost = ask.weight * scale * (1 + boosts[ask.field] / max(boosts)) / 2
            chosen.setdefault(ask.slot, {}).setdefault(ask.field, []).append(_clause(ask, target, boost))
    slots = {
        slot: _best_of([known.targets[field].within(_best_of(found)) for field, found in fields.items()])
        for slot, fields in chosen.items()
    }
    stretches = sorted(slot for slot in slots if isinstance(slot, int))
    ways: list[Sequence[int | str]] = [stretches, ["whole"], ["start", "end"]]
    sums = [_sum_of(parts) for way in ways if (parts := [slots[slot] for slot in way if slot in slots])]
    if not sums:
        return Request({"match_none": {}}, plan.covering)
    whole = {"must": [_best_of(sums)], "should": [slots[_TIES]] if _TIES in slots else [], "filter": filters}
    return Request(
        {"bool": {key: list(part) for key, part in whole.items() if part}},
        _covering(plan, asks, full) * scale,
    )


def _covering(plan: Plan, asks: list[Ask], full: float) -> float:
    """The plan's bar counts overlapping cuts, which values do not earn. So the best value sets one."""
    best = max([ask.weight for ask in asks if ask.slot == "whole"], default=0)
    return min(plan.covering, _NEAR_THE_BEST * best) if best > _GUESS_SHARE * full else plan.covering


def _full_weight(plan: Plan) -> float:
    """What a document earns if each character of the query meets its best spelling. Groups may overlap."""
    shares: dict[int, float] = {}
    for group in plan.groups:
        places, weight = range(group.start, group.end), max([term[1] for term in group.terms], default=0)
        shares |= {place: max(shares.get(place, 0), weight / len(places)) for place in places}
    return sum(shares.values())


def _asks(plan: Plan, known: Snapshot, typed: str, breadth: Breadth) -> Iterator[Ask]:
    for field, target in enumerate(known.targets):
        if target.kind == ENRICHED:
            yield from _enriched_asks(plan, field)
            continue
        if typed:
            yield Ask(0, "whole", field, _GUESS_SHARE * _full_weight(plan), [typed])
        if target.kind == KEYWORD:
            values = likeliest_values(known.words, plan, field, breadth.keyword_values)
            yield from _keyword_asks(plan, field, values)
        else:
            values = likeliest_values(known.words, plan, field, breadth.text_values)
            yield from _text_asks(plan, field, known, values, breadth)


def _terms(plan: Plan) -> Iterator[tuple[int, int, str, float, list[str]]]:
    """Each term's rank in its group, its stretch, itself, its weight and its open spellings."""
    for group, stretch in zip(plan.groups, plan.stretches(), strict=True):
        for rank, (term, weight, source) in enumerate(group.terms):
            yield rank, stretch, term[:MAX_TERM_CHARS], weight, open_spellings(group, term, source)


def _enriched_asks(plan: Plan, field: int) -> Iterator[Ask]:
    for rank, stretch, term, weight, _ in _terms(plan):
        yield Ask(rank, stretch, field, weight, [term])
    for term, weight in filter(None, (plan.tiebreak, *plan.wholes)):
        yield Ask(0, _TIES, field, weight, [term])


def _text_asks(
    plan: Plan, field: int, known: Snapshot, values: list[Value], breadth: Breadth
) -> Iterator[Ask]:
    for place, value in enumerate(values):
        yield Ask(place / _VALUES_PER_RANK, _VALUE_SLOTS[value.ends], field, value.weight, [value.text])
    folds_case, asked = known.targets[field].folds_case, dict[tuple[int, str], float]()
    likeliest = dict.fromkeys(value.text for value in values[:1])
    for rank, stretch, term, weight, unseen in _terms(plan):
        texts = known.words.spellings(field, term, MAX_CLAUSES // 2, breadth.japanese_words)
        if texts and rank < 3 and not is_japanese(texts[0]):
            likeliest[texts[0]] = None
        texts[1:1] = [text.lower() if text.isascii() else text for text in unseen[:2]]
        if folds_case:
            texts = [text.lower() if text.isascii() else text for text in texts]
        else:
            texts += [*unseen, *(text.title() for text in unseen)]
        for place, text in enumerate(dict.fromkeys(texts)):
            if asked.get((stretch, text), 0) < weight:
                asked[stretch, text] = weight
                yield Ask(rank + place, stretch, field, weight * _JAPANESE_SHARE ** is_japanese(text), [text])
    if likeliest:
        yield Ask(2, _TIES, field, 0, [" ".join(list(likeliest)[:12])])


def _keyword_asks(plan: Plan, field: int, values: list[Value]) -> Iterator[Ask]:
    bands: dict[tuple[str, float, bool], list[Value]] = {}
    for place, value in enumerate(values):
        is_ranked = place < _RANKED_VALUES
        band = value.weight if is_ranked else _BANDS * value.weight // values[_RANKED_VALUES].weight
        bands.setdefault((_VALUE_SLOTS[value.ends], band, is_ranked), []).append(value)
    for (slot, _, is_ranked), alike in bands.items():
        yield Ask(0 if is_ranked else 1, slot, field, alike[-1].weight, [value.text for value in alike])
    joined = joined_spellings(plan)
    for rank, stretch, term, weight, unseen in _terms(plan):
        if texts := {form for t in (*unseen, *joined.get(term, ())) for form in (t, t.title(), t.upper())}:
            yield Ask(rank + 1, stretch, field, _GUESS_SHARE * weight, sorted(texts))


def _clause(ask: Ask, target: Target, boost: float) -> Dsl:
    if target.kind == ENRICHED and ask.texts[0][-1] == PREFIX_MARK:
        query: Dsl = {"prefix": {target.name: ask.texts[0][:-1]}}
    elif target.kind != TEXT:
        query = {"terms": {target.name: ask.texts}}
    elif ask.slot == _TIES:
        return {"match": {target.name: {"query": ask.texts[0], "boost": _BM25_SHARE}}}
    else:
        query = {"match": {target.name: {"query": ask.texts[0], "operator": "and"}}}
    return {"constant_score": {"filter": query, "boost": max(round(boost, 4), 0.0001)}}


def _best_of(queries: list[Dsl]) -> Dsl:
    return queries[0] if len(queries) == 1 else {"dis_max": {"queries": queries}}


def _sum_of(queries: list[Dsl]) -> Dsl:
    return queries[0] if len(queries) == 1 else {"bool": {"should": queries}}
