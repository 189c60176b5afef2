"""What to ask an engine for, so that it gives first the rows that a typed text fits with the least loss.

A term weighs what its span is worth, less its loss. However a row's terms divide the text, their worths add
up to the same, so the engine's order is that of the losses.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ..matching.routes import PREFIX_MARK, Route
from ..matching.sizes import size_of
from ..storage.vocabulary import Vocabulary
from ..text.alphabets import KANA_ALPHABET, LATIN_ALPHABET
from ..transliteration.route import SOURCE as TRANSLITERATED
from .tails import MOST_LOSS, OTHER_SPELLING, RUN_ON, link_loss
from .typed import Typed

_WORTH = 0.8  # of a unit of size, so that a word of three kana is worth more than any loss
_END_WORTH = MOST_LOSS + 1  # of reaching the end of the text, though by one letter
_LEAST_WEIGHT = 0.1
_AS_FINISHED = 0.05  # so that a row that the text begins leads one that only holds its last word
_SWALLOWED = 4.0  # ウィリアム・シェ is a fair spelling of William, but not if its words are judged one by one
_UNREACHED = 4.0  # what comes before a span in its word, if nothing in the index spells it
_SPELLINGS, _COMPLETIONS = 8, 80  # asked for each finished word, and for the unfinished one
_CUTS = 3  # places inside the last word at which another may have begun


class Choice(NamedTuple):
    """Index terms that compete for a span of the text, each with its weight, heaviest first."""

    start: int
    end: int
    terms: list[tuple[str, float]]


class Choices(NamedTuple):
    groups: list[Choice]  # these add up
    least_loss: float  # no row can fit better
    may_be_finished: bool  # the last word is a word of the index


class _Option(NamedTuple):
    loss: float  # with that of its word up to `start`
    weight: float
    start: int


def choices_for(typed: Typed, routes: Sequence[Route], vocabulary: Vocabulary) -> Choices:
    name, size = typed.name, typed.size
    # Spans that end together compete, so that overlapping cuts of the text count once.
    groups: dict[tuple[int, int], dict[str, _Option]] = defaultdict(dict)

    reached = dict.fromkeys(typed.word_ends, 0.0)  # the least loss up to each place, within its word

    def offer(start: int, end: int, term: str, loss: float, slot: int = 0, share: float = 1.0) -> None:
        weight = share * (_WORTH * size_of(name, start, end) + _END_WORTH * (end == size) - loss)
        terms = groups[end, slot]
        if term not in terms or terms[term].weight < weight:
            terms[term] = _Option(reached.get(start, _UNREACHED) + loss, weight, start)

    found = [*typed.overrides.alternatives, *(a for r in routes for a in r.alternatives(name, vocabulary))]
    found = [item for item in found if typed.allows(item.source, item.end)]
    last = name.tokens[-1].start
    for start, end, term, odds, source, slot, share in sorted(found):
        loss = link_loss(odds, source)
        if end == size:
            loss += _AS_FINISHED + _SWALLOWED * (start < last and source == TRANSLITERATED)
        offer(start, end, term, loss, slot if share < 1 else 0, share)
        if end < size:
            so_far = reached.get(start, _UNREACHED) + loss + RUN_ON
            reached[end] = min(so_far, reached.get(end, so_far))
    cuts = sorted((end for end in reached if end > last), key=lambda end: (round(reached[end]), -end))
    least = OTHER_SPELLING
    for start in (*typed.starts, *cuts[:_CUTS]):
        for term, loss in typed.completions(start, vocabulary):
            offer(start, size, term, loss)
            least = min(least, loss)
    is_word = not typed.pending and any(item.end == size and item.odds > 0 for item in found)
    return Choices(_counted_once(groups, size, vocabulary), least * len(name.tokens), is_word)


def _counted_once(
    groups: dict[tuple[int, int], dict[str, _Option]], size: int, vocabulary: Vocabulary
) -> list[Choice]:
    """The best terms of each group. One that an earlier group has too earns only what it adds.

    ジョンポ may be a poor spelling of John. Counted on top of ジョン, it would put any John first.
    """
    earned: dict[str, float] = {}
    words: list[str] = []  # the likeliest of each earlier span
    asked = []
    for (end, _), options in sorted(groups.items()):
        best = sorted(options.items(), key=lambda item: item[1].loss)
        terms = []
        for term, (loss, weight, _) in best[: _COMPLETIONS if end == size else _SPELLINGS]:
            if loss > MOST_LOSS:
                break
            if (gain := max(weight, _LEAST_WEIGHT) - earned.get(term, 0)) > 0:
                earned[term] = gain + earned.get(term, 0)
                terms += [(part, gain) for part in _without(term, words, vocabulary)]
        words += [best[0][0]] if end < size else []
        asked += [Choice(best[0][1].start, end, sorted(terms, key=lambda item: -item[1]))] if terms else []
    return asked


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
