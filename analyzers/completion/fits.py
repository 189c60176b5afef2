"""How well a typed text begins a name: finished words by the routes' links, and its end by completers."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ..matching.matcher import Matcher
from ..text.names import Name
from ..text.roles import HONORIFIC, LEGAL_FORM, LEGAL_WORD, TITLE, role_words
from .tails import MOST_LOSS, OTHER_SPELLING, RUN_ON, link_loss
from .typed import Typed

# Losses, chosen on dev names by the typing benchmark.
_LATER_WORD = 0.6  # the text does not start where the name does
_OUT_OF_ORDER = 0.3
_LEFT_OUT = 4.0  # a middle word of the text that the name lacks
_LEFT_OUT_ROLE = 2.0  # a title, or the start of a legal form
_CUT_SHORT = 2.0  # a word is read as unfinished, though a separator follows it
_FINISHED = 2.5  # the most for each word of a name that counts as typed in full
_WAYS = 4  # to read the text up to one place, kept while aligning
_NO_PART_OF_NAME = (LEGAL_FORM, LEGAL_WORD, HONORIFIC, TITLE)


class Fit(NamedTuple):
    loss: float
    spans: tuple[tuple[int, int], ...]  # of the name's `chars`
    ends_word: bool  # the last word of the text is a whole word of the name
    untyped: int  # a bit for each character of the name that is still to be typed


class _Step(NamedTuple):
    """From a place in the text to `end`, taking the name's `chars[first:last]`, which may be empty."""

    end: int
    first: int
    last: int
    loss: float
    is_whole: bool


class _Way(NamedTuple):
    loss: float
    used: int  # a bit for each character of the name
    spans: tuple[tuple[int, int], ...]
    ends_word: bool


def fit_of(typed: Typed, document: Name, matcher: Matcher) -> Fit | None:
    """The best way for all of the text to be words of `document`, the last perhaps unfinished."""
    linked, ruled_out = _linked(typed, document, matcher)
    needed = document.derived(_needed)
    ways = {0: [_Way(0.0, 0, (), True)]}
    for start in range(typed.size):
        if not (before := sorted(ways.get(start, ()))[:_WAYS]):
            continue
        steps = linked.get(start, [])
        for end, first, last, loss, is_whole in (*steps, *_unlinked(typed, start, steps, document)):
            bits = (1 << last) - (1 << first)
            if not is_whole and bits & ruled_out:
                continue
            for so_far, used, spans, _ in before:
                if bits and spans:
                    so_far += _OUT_OF_ORDER * (first < spans[-1][0])
                elif bits:
                    so_far += _LATER_WORD * bool(needed & ((1 << first) - 1))
                elif end == typed.size and needed & ~used and start in typed.legal_starts:
                    so_far += _LEFT_OUT  # a legal form comes after the whole name
                if not used & bits and so_far + loss <= MOST_LOSS:
                    more = (*spans, (first, last)) if bits else spans
                    ways.setdefault(end, []).append(_Way(so_far + loss, used | bits, more, is_whole))
    if not (whole := [way for way in ways.get(typed.size, ()) if way.used]):
        return None
    best = min(whole)
    most = min(best.loss + _FINISHED, _FINISHED * len(typed.name.tokens) + _LATER_WORD)
    ended = [way for way in whole if way.ends_word and way.loss <= most and not typed.pending]
    shown = max(ended, key=lambda way: (way.used.bit_count(), -way.loss), default=best)
    return Fit(best.loss, shown.spans, bool(ended), needed & ~shown.used)


def _linked(typed: Typed, document: Name, matcher: Matcher) -> tuple[dict[int, list[_Step]], int]:
    """The steps by whole words from each place, and the name's bits that the user dictionary forbids."""
    links, ruled_out = matcher.links(typed.name, document), 0
    if adjust := typed.overrides.adjust:
        found, links = links, adjust(typed.name, document, links)
        for link in set(found).difference(links):
            ruled_out |= ((1 << link.b_end) - (1 << link.b_start)) * (link.a_end == typed.size)
    steps: dict[int, list[_Step]] = {}
    for start, end, first, last, odds, source in links:
        if first < last and typed.allows(source, end):
            loss = link_loss(odds, source) + RUN_ON * (end < typed.size and end not in typed.word_ends)
            steps.setdefault(start, []).append(_Step(end, first, last, loss, True))
    return steps, ruled_out


def _unlinked(typed: Typed, start: int, linked: list[_Step], document: Name) -> Iterator[_Step]:
    """The other ways on from a place in the text: an unfinished word, or one that the name lacks."""
    size, end = typed.size, typed.word_ends.get(start, typed.size)
    if not start or start >= typed.starts[min(1, len(typed.starts) - 1)]:
        for first, last, loss in typed.spans(start, size, document):
            yield _Step(size, first, last, loss + _CUT_SHORT * typed.is_closed, False)
    if start in typed.legal_starts:
        yield _Step(size, 0, 0, _LEFT_OUT_ROLE, True)
    for word in typed.name.derived(role_words):
        if word.start == start and word.role in _NO_PART_OF_NAME and start not in typed.legal_starts:
            yield _Step(word.end, 0, 0, _LEFT_OUT_ROLE, True)
    if end < size and not any(step.end == end and step.loss < _CUT_SHORT for step in linked):
        is_initial = end - start == 1 and typed.name.chars[start].isascii()
        for first, last, loss in typed.spans(start, end, document):  # Wolf Moz, and W. A. Moz
            yield _Step(end, first, last, loss + (OTHER_SPELLING if is_initial else _CUT_SHORT), False)
    if start and end < size:
        yield _Step(end, 0, 0, _LEFT_OUT, False)


def _needed(name: Name) -> int:
    """A bit for each character of a name, but for those of its legal form."""
    bits = whole = (1 << len(name.chars)) - 1
    for start, end, role, _ in name.derived(role_words):
        if role == LEGAL_FORM:
            bits &= ~((1 << end) - (1 << start))
    return bits or whole
