"""Fit a text that is being typed to a row: to its best name, or to several columns read as one name."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from .._results import Highlight, Hit
from ..analyzers.completion.fits import Fit, fit_of
from ..analyzers.completion.tails import MOST_LOSS
from ..analyzers.completion.typed import Typed
from ..analyzers.matching.matcher import Matcher
from ..analyzers.text.limits import MAX_NAME_CHARS
from ..analyzers.text.names import Name
from ..indexer.engine.schema import Field, Row, names_at

_LOWER_BOOST = 0.6  # the loss in a field with almost no boost
# What a finished name is worth: less than a legal form left out, so that Smirnov O begins Oleg, not OAO.
_FINISHED = 1.9
_MOST_CHARS = 1_000  # of a long value; fitting a whole article would take seconds for each key
_CACHED_NAMES = 8_192

Parts = Sequence[tuple[Field, str, Name]]  # each with its value as given

_cached_name = lru_cache(_CACHED_NAMES)(Name)  # the next key mostly brings the same rows


class Offer(NamedTuple):
    """A row that a text may be the start of."""

    id: str
    row: dict[str, Any]
    loss: float
    typed: float  # the share of the name's characters, in the columns that the text has reached
    fit: Fit  # to the parts, one after another
    parts: Parts

    @property
    def is_finished(self) -> bool:
        return self.fit.ends_word and self.typed == 1

    def hit(self, highlight: bool) -> Hit:
        """The score is 1 for the very name, and falls towards 0.5 with the loss and what is left to type."""
        score = 0.5 + 0.5 * max(1 - self.loss / MOST_LOSS, 0) * (1 + self.typed) / 2
        return Hit(self.id, score, self.row, self._highlights() if highlight else None)

    def _highlights(self) -> list[Highlight]:
        highlights, offset = [], 0
        for field, text, name in self.parts:
            for start, end in sorted(self.fit.spans):
                if (start := max(start - offset, 0)) < (end := min(end - offset, len(name.chars))):
                    highlights.append(Highlight(field.path, text, *name.span(start, end)))
            offset += len(name.chars)
        return highlights


def offer_of(
    typed: Typed, matcher: Matcher, id: str, row: dict[str, Any], fields: Sequence[Field]
) -> Offer | None:
    """None if the text begins no name of the row."""
    best, top = None, max(field.boost for field in fields)
    for document, parts in _names(row, fields):
        if fit := fit_of(typed, document, matcher):
            boost, bits = _touched(fit, parts)
            loss = fit.loss + _LOWER_BOOST * (1 - boost / top)
            share = 1 - (fit.untyped & bits).bit_count() / bits.bit_count()
            offer = Offer(id, row, loss, share, fit, parts)
            if (
                best is None
                or loss - _FINISHED * offer.is_finished < best.loss - _FINISHED * best.is_finished
            ):
                best = offer
    return best


def _names(row: Row, fields: Sequence[Field]) -> Iterator[tuple[Name, Parts]]:
    """Each name of a row, and then its columns as one, as a first and a last name are."""
    firsts = []
    for field in fields:
        found = [(field, text, _name(text, reading)) for text, reading in names_at(row, field)]
        parts = [part for part in found if part[2].tokens]
        yield from ((part[2], [part]) for part in parts)
        firsts += [part for part in parts[:1] if len(part[1]) <= MAX_NAME_CHARS]
    if len(names := [name for _, _, name in firsts]) > 1:
        readings = [name.reading for name in names if name.reading]
        reading = " ".join(readings) if len(readings) == len(names) else None
        joined = _name(" ".join([name.text for name in names]), reading)
        if len(joined.chars) == sum(len(name.chars) for name in names):
            yield joined, firsts


def _name(text: str, reading: str | None) -> Name:
    return _cached_name(text, reading) if len(text) <= MAX_NAME_CHARS else Name(text[:_MOST_CHARS])


def _touched(fit: Fit, parts: Parts) -> tuple[float, int]:
    """Of the parts that the text has reached: the highest boost, and a bit for each character."""
    boost, bits, start = 0.0, 0, 0
    for field, _, name in parts:
        end = start + len(name.chars)
        if any(first < end and start < last for first, last in fit.spans):
            boost, bits = max(boost, field.boost), bits | (1 << end) - (1 << start)
        start = end
    return boost, bits
