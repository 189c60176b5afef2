"""A name written another way, so that routes which know nothing of its own spelling can read it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ..matching.routes import Alternative, Link
from ..text.names import Name, Token


class Rewritten(NamedTuple):
    """A word's other spelling, in folded characters of one script."""

    text: str
    loss: float = 0.0  # the odds that a link loses by going through it


class View(NamedTuple):
    name: Name
    places: Sequence[int]  # for each position of `name.chars`, its end included: that in the original
    losses: Sequence[tuple[int, int, float]] = ()  # of the rewritten words, by their spans in `name`

    def rewritten(self) -> list[Token]:
        starts = {start for start, _, _ in self.losses}
        return [token for token in self.name.tokens if token.start in starts]

    def loss(self, start: int, end: int) -> float | None:
        """None if no word of the span was rewritten."""
        touched = [loss for first, last, loss in self.losses if first < end and start < last]
        return sum(touched) if touched else None


def as_written(name: Name) -> View:
    return View(name, range(len(name.chars) + 1))


def view_of(name: Name, words: Mapping[int, Rewritten]) -> View | None:
    """`name` with the words at these indexes rewritten. A place inside such a word maps in proportion."""
    typed, places, losses = "", list[int](), []
    for index, (text, _, start, end, _, glued) in enumerate(name.tokens):
        if index in words:
            text, loss = words[index]
            losses.append((len(places), len(places) + len(text), loss))
        # A glued word of another script stays a word of its own, unless it now shares the script.
        typed += ("" if glued and not (text.isascii() and typed[-1:].isascii()) else " ") + text
        places += [start + at * (end - start) // len(text) for at in range(len(text))]
    viewed = Name(typed)
    return View(viewed, [*places, len(name.chars)], losses) if len(viewed.chars) == len(places) else None


def links_back(links: Iterable[Link], a: View, b: View, source: str | None = None) -> Iterator[Link]:
    """The links between two views that touch a rewritten word, as links between the originals."""
    for a_start, a_end, b_start, b_end, odds, own in links:
        ours, theirs = a.loss(a_start, a_end), b.loss(b_start, b_end)
        link = Link(
            a.places[a_start],
            a.places[a_end],
            b.places[b_start],
            b.places[b_end],
            odds - (ours or 0) - (theirs or 0),
            source or own,
        )
        if (ours, theirs) != (None, None) and link.a_start < link.a_end and link.b_start < link.b_end:
            yield link


def alternatives_back(found: Iterable[Alternative], view: View, source: str) -> Iterator[Alternative]:
    """The alternatives of a view's rewritten words, as those of the original."""
    for item in found:
        start, end, loss = view.places[item.start], view.places[item.end], view.loss(item.start, item.end)
        if loss is not None and start < end:
            yield item._replace(start=start, end=end, odds=item.odds - loss, source=source)
