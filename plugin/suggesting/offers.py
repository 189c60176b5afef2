"""Fit a text that is being typed to a row: to its best name, or to several columns read as one name."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate
from typing import Any, NamedTuple

from .._results import Highlight, Hit
from ..analyzers.completion.typed import MOST_LOSS, Fit, Typed
from ..analyzers.text.limits import MAX_FIELD_CHARS, MAX_NAME_CHARS
from ..analyzers.text.names import Name
from ..indexer.engine.schema import Field, Row, names_at

_LOWER_BOOST = 0.6  # the loss in a field with almost no boost
_CACHED_NAMES = 8_192

Parts = Sequence[tuple[Field, Name]]

_cached_name = lru_cache(_CACHED_NAMES)(Name)  # the next key mostly brings the same rows


class Offer(NamedTuple):
    """A row that a text may be the start of."""

    id: str
    row: dict[str, Any]
    loss: float
    typed: float  # the share of the name's characters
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
        for field, name in self.parts:
            for start, end in sorted(self.fit.spans):
                if (start := max(start - offset, 0)) < (end := min(end - offset, len(name.chars))):
                    highlights.append(Highlight(field.path, name.text, *name.span(start, end)))
            offset += len(name.chars)
        return highlights


def offer_of(typed: Typed, id: str, row: dict[str, Any], fields: Sequence[Field]) -> Offer | None:
    """None if the text begins no name of the row."""
    best, top = None, max(field.boost for field in fields)
    for document, parts in _names(row, fields):
        if fit := typed.fit(document):
            touched = _touched(fit, parts)
            loss = fit.loss + _LOWER_BOOST * (1 - max(field.boost for field, _ in touched) / top)
            share = sum(end - start for start, end in fit.spans) / sum(len(n.chars) for _, n in touched)
            offer = Offer(id, row, loss, share, fit, parts)
            if best is None or (not offer.is_finished, loss) < (not best.is_finished, best.loss):
                best = offer
    return best


def _names(row: Row, fields: Sequence[Field]) -> Iterator[tuple[Name, Parts]]:
    """Each name of a row, and then its columns as one, as a first and a last name are."""
    firsts = []
    for field in fields:
        names = [name for found in names_at(row, field) if (name := _name(*found)).tokens]
        yield from ((name, [(field, name)]) for name in names)
        firsts += [(field, name) for name in names[:1] if len(name.text) <= MAX_NAME_CHARS]
    if len(firsts) > 1:
        readings = [name.reading for _, name in firsts if name.reading]
        reading = " ".join(readings) if len(readings) == len(firsts) else None
        joined = _name(" ".join([name.text for _, name in firsts]), reading)
        if len(joined.chars) == sum(len(name.chars) for _, name in firsts):
            yield joined, firsts


def _name(text: str, reading: str | None) -> Name:
    return (
        _cached_name(text, reading) if len(text) <= MAX_NAME_CHARS else Name(text[:MAX_FIELD_CHARS], reading)
    )


def _touched(fit: Fit, parts: Parts) -> Parts:
    if len(parts) == 1:
        return parts
    ends = accumulate(len(name.chars) for _, name in parts)
    return [
        part
        for part, end in zip(parts, ends, strict=True)
        if any(first < end and end - len(part[1].chars) < last for first, last in fit.spans)
    ]
