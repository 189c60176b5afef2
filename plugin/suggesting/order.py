"""The order of suggestions: a finished name, then a column's highest numbers, then the closest fit."""

from __future__ import annotations

import math
from typing import Any

from ..indexer.engine.filters import plain_form
from ..indexer.engine.schema import Row, values_at
from .offers import Offer

BEHIND = 4.0  # a row with this much more loss than the best is not offered
SURE = 2.0  # rows within this loss of the best are equals, for `order_by` to order


def in_order(offers: list[Offer], size: int, order_by: str | None) -> list[Offer]:
    """The best offers. Equals keep the engine's order, which the next key does not change."""
    best = min((offer.loss for offer in offers), default=0.0)

    def rank(offer: Offer) -> tuple[float, ...]:
        is_sure, number = offer.loss <= best + SURE, number_in(offer.row, order_by) if order_by else 0
        if offer.is_finished and is_sure:
            return 0, round(offer.loss), -number, offer.loss
        return (1, -number, offer.loss) if is_sure else (2, offer.loss)

    chosen = sorted((offer for offer in offers if offer.loss <= best + BEHIND), key=rank)[:size]
    if order_by:
        return chosen
    # A whole word goes first only among those chosen: John must not push out the Johnson that Joh offered.
    return sorted(chosen, key=lambda offer: (rank(offer)[0], not offer.fit.ends_word))


def number_in(row: Row, column: str) -> float:
    """The highest number in a column. A row with none comes last."""
    return max(map(as_number, values_at(row, column)), default=-math.inf)


def as_number(value: Any) -> float:
    """As filters read it, so "1,200" is a number."""
    try:
        number = float(plain_form(value) if isinstance(value, str) else value)
    except (TypeError, ValueError, OverflowError):
        return -math.inf
    return number if math.isfinite(number) else -math.inf
