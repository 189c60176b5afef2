"""Ask the engine for the rows that a typed text may fit, and judge as few of them as will do."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from .._results import Hit
from .._searcher import Searcher
from ..analyzers.completion.choices import Choice, choices_for
from ..analyzers.completion.tails import MOST_LOSS
from ..analyzers.completion.typed import Typed
from ..analyzers.text.names import Name
from ..indexer.engine.plan import Group, Plan
from ..searching.ranking import Page
from .offers import Offer, offer_of
from .order import BEHIND, SURE, as_number, number_in
from .row_source import Candidates, Filters, RowSource

_LEAST_CANDIDATES = 30
_MISSES = 4  # in a row. The engine puts first the rows that all of the text fits, so the rest will miss too.
_SEARCHED_MISSES = 14  # candidates beyond a page, when the text is searched for as it is
_FINISHED_CANDIDATES = 5
_ORDERED_CANDIDATES, _ORDERED_ROUNDS = 200, 12


class Finder:
    """One serves one request."""

    def __init__(
        self, searcher: Searcher, source: RowSource, size: int, filters: Filters, order_by: str | None
    ) -> None:
        self._searcher, self._source = searcher, source
        self._size, self._filters, self._order_by = size, filters, order_by

    def offers(self, typed: Typed) -> list[Offer]:
        choices = choices_for(typed, self._searcher.routes, self._source.vocabulary)
        plan = Plan([_group(typed.name, choice) for choice in choices.groups])
        limit = _ORDERED_CANDIDATES if self._order_by else max(2 * self._size, _LEAST_CANDIDATES)
        candidates = self._source.fetch(plan, self._filters, limit)
        offers, is_crowded = self._judge(
            typed, candidates, limit, -1 if self._order_by else choices.least_loss
        )
        if is_crowded and self._order_by:
            self._add_highest(typed, plan, offers, self._order_by)
        if is_crowded and choices.may_be_finished and not any(offer.is_finished for offer in offers):
            offers += self._finished(typed)
        return offers

    def search(self, query: Name, highlight: bool) -> list[Hit]:
        """What a search finds in its first request."""
        source, overrides = self._source, self._source.overrides(query)
        plan = self._searcher.plan(query, source.vocabulary, overrides)
        page = Page(self._size, highlight=highlight)
        rows = source.fetch(plan, self._filters, self._size + _SEARCHED_MISSES)
        return self._searcher.rank(query, rows, source.fields, page, overrides, plan)

    def _finished(self, typed: Typed) -> list[Offer]:
        """The rows that are the very text, which longer names may crowd out. A search puts them first."""
        plan = self._searcher.plan(typed.name, self._source.vocabulary, typed.overrides)
        rows = self._source.fetch(plan, self._filters, _FINISHED_CANDIDATES)
        return [offer for row in rows if (offer := self._offer(typed, *row)) and offer.is_finished]

    def _add_highest(self, typed: Typed, plan: Plan, offers: list[Offer], column: str) -> None:
        """Ask again and again for the rows above the lowest value on the page, until all have been seen.

        Each round leaves about one row in twenty, and no engine has to sort by the column.
        """
        for _ in range(_ORDERED_ROUNDS):
            best, seen = min(offer.loss for offer in offers), {offer.id for offer in offers}
            values = sorted((number_in(o.row, column) for o in offers if o.loss <= best + SURE), reverse=True)
            if len(values) < self._size:
                return
            above = _above(self._filters, column, values[self._size - 1])
            found = self._source.fetch(plan, above, _ORDERED_CANDIDATES + self._size)
            unseen = (row for row in found if row[0] not in seen)
            more, is_crowded = self._judge(typed, unseen, _ORDERED_CANDIDATES)
            offers += more
            if not is_crowded:
                return

    def _judge(
        self, typed: Typed, candidates: Candidates, limit: int, least_loss: float = -1
    ) -> tuple[list[Offer], bool]:
        """The offers, and whether the index may have more. It stops at a page of rows with `least_loss`."""
        offers: list[Offer] = []
        seen = misses = perfect = 0
        best = MOST_LOSS
        for id, row in candidates:
            seen += 1
            offer = self._offer(typed, id, row)
            if offer and offer.loss <= best + BEHIND:
                offers.append(offer)
                best, misses = min(best, offer.loss), 0
                if (perfect := perfect + (offer.loss <= least_loss)) == self._size:
                    return offers, True
            elif offers and (misses := misses + 1) == _MISSES:
                return offers, False
        return offers, bool(offers) and seen >= limit

    def _offer(self, typed: Typed, id: str, row: dict[str, Any]) -> Offer | None:
        return offer_of(typed, self._searcher.matcher, id, row, self._source.fields)


def _group(name: Name, choice: Choice) -> Group:
    first, last = name.span(choice.start, choice.end)
    terms = [(term, weight, "completion") for term, weight in choice.terms]
    return Group(name.text[first:last], first, last, terms)


def _above(filters: Filters, column: str, floor: float) -> dict[str, Any]:
    """`filters`, narrowed to the values of a column that are above `floor`, which is one that they allow."""
    wanted = (filters or {}).get(column, {})
    narrowed: Any
    if not isinstance(wanted, Mapping):
        values = wanted if isinstance(wanted, list | tuple | set | frozenset) else [wanted]
        narrowed = [value for value in values if as_number(value) > floor]
    elif floor > -math.inf:
        narrowed = {key: bound for key, bound in wanted.items() if key in ("lt", "lte")} | {"gt": floor}
    else:  # the page has rows with no number, so any number is above them
        narrowed = wanted or {"gt": -(2**31)}
    return {**(filters or {}), column: narrowed}
