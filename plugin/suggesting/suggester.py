"""The steps of a suggestion: read the text, ask the engine, fit the text to each row, and order them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from .._results import Hit
from .._searcher import parse_query
from ..analyzers.completion.keyboard import as_kana, has_ime_keys, split_pending
from ..analyzers.completion.typed import MOST_LOSS, Typed, load_completers
from ..analyzers.errors import InputError, LimitError
from ..analyzers.text.names import Name
from ..indexer.engine.plan import Group, Plan
from ..indexer.engine.schema import Row, values_at
from .offers import Offer, offer_of
from .row_source import Candidates, Filters, RowSource

if TYPE_CHECKING:
    from .._index import Index

MAX_SUGGESTIONS = 100

_LEAST_CANDIDATES = 30
_MISSES = 4  # in a row. The engine puts first the rows that all of the text fits, so the rest will miss too.
_BEHIND = 4.0  # the most loss beyond the best row's
_SURE = 2.0  # rows within this loss of the best are equals, for `order_by` to order
_KEYS_LOSS = 0.5  # for reading Latin letters as the keys of an IME
_FINISHED = 3  # rows that a search may add to a crowded list
_ORDERED_CANDIDATES, _ORDERED_ROUNDS = 200, 12


def suggest(
    index: Index, text: str, size: int, filters: Filters, order_by: str | None, highlight: bool
) -> list[Hit]:
    _check(size, order_by)
    source, searcher = index._row_source(), index._searcher
    completers = searcher.model.part(load_completers)
    offers: dict[str, Offer] = {}
    for name, pending, loss, is_wanted in _readings(text):
        if not (name.tokens and size) or (not is_wanted and any(o.loss < _SURE for o in offers.values())):
            continue
        typed = Typed(name, pending, completers, searcher.matcher, source.overrides(name))
        plan = Plan([_group(name, *choice) for choice in typed.choices(searcher.routes, source.vocabulary)])
        found, is_crowded = _Finder(typed, plan, source, size).offers(filters, order_by)
        if is_crowded and typed.may_be_finished and not any(offer.is_finished for offer in found):
            hits = index.search(name.text, size=_FINISHED, filters=filters)
            named = (offer_of(typed, hit.id, hit.source, source.fields) for hit in hits)
            found += [offer for offer in named if offer and offer.is_finished]
        for offer in found:
            if offer.id not in offers or offer.loss + loss < offers[offer.id].loss:
                offers[offer.id] = offer._replace(loss=offer.loss + loss) if loss else offer
    if not offers:
        source.fetch(Plan([]), filters, 1)  # a bad filter is an error whatever the text
    return [offer.hit(highlight) for offer in _chosen(list(offers.values()), size, order_by)]


class _Finder:
    """Finds the rows that one reading of the text fits."""

    def __init__(self, typed: Typed, plan: Plan, source: RowSource, size: int) -> None:
        self._typed, self._plan, self._source, self._size = typed, plan, source, size

    def offers(self, filters: Filters, order_by: str | None) -> tuple[list[Offer], bool]:
        """The offers, and whether the index may have more like them."""
        limit = _ORDERED_CANDIDATES if order_by else max(2 * self._size, _LEAST_CANDIDATES)
        candidates = self._source.fetch(self._plan, filters, limit)
        offers, is_crowded = self._judge(candidates, limit, None if order_by else self._size)
        if is_crowded and order_by:
            self._add_highest(offers, filters, order_by)
        return offers, is_crowded

    def _add_highest(self, offers: list[Offer], filters: Filters, column: str) -> None:
        """Ask again and again for the rows above the lowest value on the page, until all have been seen.

        Each round leaves about one row in twenty, and no engine has to sort by the column.
        """
        for _ in range(_ORDERED_ROUNDS):
            best, seen = min(offer.loss for offer in offers), {offer.id for offer in offers}
            values = sorted((_number(o.row, column) for o in offers if o.loss <= best + _SURE), reverse=True)
            if len(values) < self._size:
                return
            above = _above(filters, column, values[self._size - 1])
            found = self._source.fetch(self._plan, above, _ORDERED_CANDIDATES + self._size)
            more, is_crowded = self._judge((row for row in found if row[0] not in seen), _ORDERED_CANDIDATES)
            offers += more
            if not is_crowded:
                return

    def _judge(
        self, candidates: Candidates, limit: int, enough: int | None = None
    ) -> tuple[list[Offer], bool]:
        """It stops when `enough` rows fit as well as any could."""
        offers: list[Offer] = []
        seen = misses = perfect = 0
        best = MOST_LOSS
        for id, row in candidates:
            seen += 1
            offer = offer_of(self._typed, id, row, self._source.fields)
            if offer and offer.loss <= best + _BEHIND:
                offers.append(offer)
                best, misses = min(best, offer.loss), 0
                if (perfect := perfect + (offer.loss <= self._typed.least_loss)) == enough:
                    return offers, True
            elif offers and (misses := misses + 1) == _MISSES:
                return offers, False
        return offers, bool(offers) and seen >= limit


def _check(size: int, order_by: str | None) -> None:
    if not isinstance(size, int) or size < 0:
        raise InputError(f"size must be a whole number of 0 or more, not {size!r}")
    if size > MAX_SUGGESTIONS:
        raise LimitError(f"size is over the limit of {MAX_SUGGESTIONS} suggestions; use search for more")
    if order_by is not None and not (isinstance(order_by, str) and order_by):
        raise InputError(f"order_by must name a column of numbers, not {order_by!r}")


def _readings(text: str) -> Iterator[tuple[Name, str, float, bool]]:
    """What the text may be: a name, pending keys, a loss, and whether to try it even if rows are found."""
    name = parse_query(text)
    stem, pending = split_pending(text)
    if pending:
        yield Name(stem), pending, 0, True
    yield name, "", 0, True
    if name.chars.isascii() and (keyed := as_kana(text)) and len(keyed[0]) > 1:
        yield Name(keyed[0]), keyed[1], _KEYS_LOSS, has_ime_keys(text)


def _group(name: Name, start: int, end: int, terms: list[tuple[str, float]]) -> Group:
    first, last = name.span(start, end)
    return Group(name.text[first:last], first, last, [(term, weight, "completion") for term, weight in terms])


def _chosen(offers: list[Offer], size: int, order_by: str | None) -> list[Offer]:
    """The best offers, in order. Equals keep the engine's order, which the next key does not change."""
    best = min((offer.loss for offer in offers), default=0.0)
    offers = [offer for offer in offers if offer.loss <= best + _BEHIND]

    def rank(offer: Offer) -> tuple[float, ...]:
        is_sure = offer.loss <= best + _SURE
        if offer.is_finished and is_sure:
            return 0, round(offer.loss), -_number(offer.row, order_by) if order_by else 0, offer.loss
        return (1, -_number(offer.row, order_by), offer.loss) if order_by and is_sure else (2, offer.loss)

    chosen = sorted(offers, key=rank)[:size]
    if order_by:
        return chosen
    # A whole word goes first only among those chosen: John must not push out the Johnson that Joh offered.
    return sorted(chosen, key=lambda o: min(rank(o)[0], 2 - (o.fit.ends_word and o.loss <= best + _SURE)))


def _number(row: Row, column: str) -> float:
    """The highest number in a column. A row with none comes last."""
    return max(map(_as_number, values_at(row, column)), default=-math.inf)


def _as_number(value: Any) -> float:
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        return -math.inf
    return number if math.isfinite(number) else -math.inf


def _above(filters: Filters, column: str, floor: float) -> dict[str, Any]:
    """`filters`, narrowed to the values of a column that are above `floor`, which is one that they allow."""
    wanted = (filters or {}).get(column, {})
    narrowed: Any
    if isinstance(wanted, Mapping):
        narrowed = {key: bound for key, bound in wanted.items() if key.startswith("l") or floor == -math.inf}
        narrowed = narrowed | {"gt": floor} if floor > -math.inf else narrowed or {"gt": -1e18}
    else:
        values = wanted if isinstance(wanted, list | tuple | set | frozenset) else [wanted]
        narrowed = [value for value in values if _as_number(value) > floor]
    return {**(filters or {}), column: narrowed}
