"""A text that is still being typed: what to ask an engine for, and how well it begins a name."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from operator import itemgetter
from typing import NamedTuple

from ..matching.matcher import Matcher, Overrides
from ..matching.routes import PREFIX_MARK, Route
from ..matching.sizes import size_of
from ..storage.model import Model
from ..storage.vocabulary import Vocabulary
from ..text.alphabets import KANA_ALPHABET, LATIN_ALPHABET
from ..text.names import Name
from .sounds import SoundCompleter
from .tails import OTHER_SPELLING, Begun, Completer, Completion, Tail
from .transliterated import TransliterationCompleter
from .written import VariantCompleter, WrittenCompleter

# Losses. They were chosen on dev names, by the typing benchmark.
MOST_LOSS = 9.0  # a worse row is not offered
_GOOD_ODDS, _PER_ODDS = 4.0, 0.5  # a link with these odds is as good as any; one with less loses this much
_LATER_WORD = 0.6  # the text does not start where the name does
_OUT_OF_ORDER = 0.3
_LEFT_OUT = 4.0  # a middle word of the text that the name lacks
_CUT_SHORT = 2.0  # a word is read as unfinished, though a separator follows it
_RUN_ON = 0.3  # for each word that ends with no separator
_FINISHED_LOSS = 2.5  # the most for each word of a name that counts as typed in full

_WORTH = MOST_LOSS + 3  # of one letter to the engine, less its loss
_AS_FINISHED = 0.05  # so that a row that the text begins leads one that only holds its last word
_SPELLINGS, _COMPLETIONS = 8, 24  # asked for each finished word, and for the unfinished one
_CUTS = 2  # places inside the last word at which another may have begun
_JOINED = 3  # the last words of the text that may be one word of a name
_WAYS = 4  # to read the text up to one place, kept while aligning


def load_completers(model: Model) -> list[Completer]:
    return [
        WrittenCompleter(model),
        VariantCompleter(model),
        SoundCompleter(model),
        TransliterationCompleter(model),
    ]


class Choices(NamedTuple):
    """Index terms that compete for a span of the text, each with its weight, best first."""

    start: int
    end: int
    terms: list[tuple[str, float]]


class Fit(NamedTuple):
    """How a text begins a name."""

    loss: float
    spans: tuple[tuple[int, int], ...]  # of the name's `chars`
    ends_word: bool  # the last word of the text is a whole word of the name


class _Way(NamedTuple):
    loss: float
    used: int  # a bit for each character of the name
    spans: tuple[tuple[int, int], ...]
    ends_word: bool = True


class Typed:
    """Positions count characters of `name.chars`. One serves one request, so it keeps what it works out."""

    def __init__(
        self,
        name: Name,
        pending: str,
        completers: Sequence[Completer],
        matcher: Matcher,
        overrides: Overrides,
    ) -> None:
        self.name, self._pending = name, pending
        self._completers, self._matcher, self._overrides = completers, matcher, overrides
        self._size = len(name.chars)
        self._is_closed = name.span(0, self._size)[1] < len(name.text)  # a separator ends it
        self._word_ends = {token.start: token.end for token in name.tokens}
        self._edges = {self._size, *(token.start for token in name.tokens)}
        # Where the unfinished word may start: ジョン・スミ may also be the start of ジョンスミス.
        self._starts = [token.start for token in name.tokens[-_JOINED:]]
        self._tails: dict[tuple[int, int], Tail | None] = {}
        # Known once `choices` has run:
        self.may_be_finished = False  # the last word is a word of the index
        self.least_loss = 0.0  # no row can fit better

    def choices(self, routes: Sequence[Route], vocabulary: Vocabulary) -> list[Choices]:
        """What to ask for. A row earns the best term of each, so those that fit all the text come first."""
        size, last = self._size, self.name.tokens[-1]
        found = list(self._overrides.alternatives)
        for route in routes:
            found += route.alternatives(self.name, vocabulary)
        # Spans that end together compete, so that overlapping cuts of the text count once.
        groups: dict[tuple[int, int], dict[str, float]] = {}
        cuts: dict[int, float] = {}
        for item in found:
            is_last = item.end == size
            loss = _link_loss(item.odds, item.source == "exact") + _AS_FINISHED * is_last
            weight = self._weight(item.start, item.end, loss) * item.share
            terms = groups.setdefault((item.end, item.slot if item.share < 1 else 0), {})
            terms[item.term] = max(weight, terms.get(item.term, 0))
            self.may_be_finished |= is_last and item.odds > 0 and not self._pending
            if last.start < item.end < size:
                cuts[item.end] = max(weight, cuts.get(item.end, 0))
        finished = {key: _heaviest(terms, _SPELLINGS) for key, terms in groups.items()}
        earlier = [terms[0][0] for (end, _), terms in finished.items() if end in self._edges and end < size]
        terms, least = dict(finished.get((size, 0), ())), OTHER_SPELLING
        for start in (*self._starts, *sorted(cuts, key=cuts.__getitem__, reverse=True)[:_CUTS]):
            for term, loss in self._completions(start, vocabulary):
                weight, least = self._weight(start, size, loss), min(least, loss)
                terms[term] = max(weight, terms.get(term, 0))
        self.least_loss = least * len(self.name.tokens)
        finished[size, 0] = [
            (part, weight)
            for term, weight in _heaviest(terms, _COMPLETIONS)
            for part in _without(term, earlier, vocabulary)
        ]
        return [Choices(0, end, terms) for (end, _), terms in sorted(finished.items()) if terms]

    def fit(self, document: Name) -> Fit | None:
        """The best way for all of the text to be words of `document`, the last perhaps unfinished."""
        links = self._matcher.links(self.name, document)
        if self._overrides.adjust:
            links = self._overrides.adjust(self.name, document, links)
        steps: dict[int, list[tuple[int, Begun, bool]]] = {}
        for link in links:
            loss = _link_loss(link.odds, link.source == "exact") + _RUN_ON * (link.a_end not in self._edges)
            if link.b_start < link.b_end:
                steps.setdefault(link.a_start, []).append(
                    (link.a_end, Begun(link.b_start, link.b_end, loss), True)
                )
        ways = {0: [_Way(0.0, 0, ())]}
        for start in range(self._size):
            if not (before := ways.get(start)):
                continue
            before = sorted(before)[:_WAYS]
            for end, (first, last, loss), is_whole in self._steps(start, steps.get(start, []), document):
                bits = (1 << last) - (1 << first)
                for so_far, used, spans, _ in before:
                    if bits and spans:
                        so_far += _OUT_OF_ORDER * (first < spans[-1][0])
                    elif bits:
                        so_far += _LATER_WORD * (first > 0)
                    if not used & bits and so_far + loss <= MOST_LOSS:
                        more = (*spans, (first, last)) if bits else spans
                        ways.setdefault(end, []).append(_Way(so_far + loss, used | bits, more, is_whole))
        if not (whole := ways.get(self._size)):
            return None
        best = min(whole)
        most = min(best.loss + _FINISHED_LOSS, _FINISHED_LOSS * len(self.name.tokens) + _LATER_WORD)
        ended = [way for way in whole if way.ends_word and way.loss <= most and not self._pending]
        shown = max(ended, key=lambda way: (way.used.bit_count(), -way.loss), default=best)
        return Fit(best.loss, shown.spans, bool(ended))

    def _steps(
        self, start: int, linked: list[tuple[int, Begun, bool]], document: Name
    ) -> Iterator[tuple[int, Begun, bool]]:
        """Each way on from a place in the text: where it leads, the name's span, and if that is whole."""
        yield from linked
        if start >= self._starts[0]:
            for first, last, loss in self._spans(start, self._size, document):
                yield self._size, Begun(first, last, loss + _CUT_SHORT * self._is_closed), False
        end = self._word_ends.get(start, self._size)
        if end < self._size:
            if not any(to == end and begun.loss < _CUT_SHORT for to, begun, _ in linked):
                is_initial = end - start == 1 and self.name.chars[start].isascii()
                for first, last, loss in self._spans(start, end, document):  # Wolf Moz, and W. A. Moz
                    yield (
                        end,
                        Begun(first, last, loss + (OTHER_SPELLING if is_initial else _CUT_SHORT)),
                        False,
                    )
            if start:
                yield end, Begun(0, 0, _LEFT_OUT), False

    def _tail(self, start: int, end: int) -> Tail | None:
        if (start, end) not in self._tails:
            name = self.name if end - start == self._size else Name(self.name.surface(start, end))
            is_same = len(name.chars) == end - start  # a word does not start with ー
            self._tails[start, end] = Tail(name, self._pending * (end == self._size)) if is_same else None
        return self._tails[start, end]

    def _completions(self, start: int, vocabulary: Vocabulary) -> list[Completion]:
        tail = self._tail(start, self._size)
        return (
            [item for way in self._completers for item in way.completions(tail, vocabulary)] if tail else []
        )

    def _spans(self, start: int, end: int, document: Name) -> list[Begun]:
        tail = self._tail(start, end)
        return [span for way in self._completers for span in way.spans(tail, document)] if tail else []

    def _weight(self, start: int, end: int, loss: float) -> float:
        return size_of(self.name, start, end) * max(_WORTH - loss, 1)


def _link_loss(odds: float, is_exact: bool) -> float:
    return OTHER_SPELLING * (not is_exact) + _PER_ODDS * max(_GOOD_ODDS - odds, 0)


def _heaviest(terms: dict[str, float], count: int) -> list[tuple[str, float]]:
    return sorted(terms.items(), key=itemgetter(1), reverse=True)[:count]


def _without(term: str, words: list[str], vocabulary: Vocabulary) -> list[str]:
    """`term`, or if it is a prefix of an earlier word, prefixes of all its other terms.

    Otherwise every John would seem to fit "John J", and crowd out John Jones.
    """
    prefix = term.removesuffix(PREFIX_MARK)
    word = next((word for word in words if word.startswith(prefix)), None)
    if word is None or prefix == term:
        return [term]
    letters = (LATIN_ALPHABET if word.isascii() else KANA_ALPHABET).letters
    return [
        other + PREFIX_MARK
        for length in range(len(prefix), len(word) + 1)
        for letter in letters
        if letter != word[length : length + 1] and vocabulary.has_prefix(other := word[:length] + letter)
    ]
