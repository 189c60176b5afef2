"""The route of words that are written alike, give or take spaces, apostrophes and umlauts."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import groupby

from ..storage.vocabulary import Vocabulary
from ..text.limits import MAX_TERM_CHARS
from ..text.names import HAN, LATIN, Name, Token
from .routes import EXACT_ODDS, Alternative, Link

_NEAR_ODDS = 7.0
_HALF_ODDS = 5.0  # of a term for half of a word, which only counts beside the other half
_MOST_JOINED, _SHORTEST_HALF = 4, 3  # words; letters
_MOST_PLACES = 64  # of one word in one text
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "å": "aa"})

Place = tuple[int, int, float]  # start, end, odds


class WrittenRoute:
    def terms(self, name: Name) -> Iterable[str]:
        words = [token.text for token in name.tokens if token.script != HAN]
        if name.scripts & LATIN and (not name.text.isascii() or "'" in name.folded):
            words += [text for text, _ in _other_forms(name)]
        if name.scripts & LATIN and len(name.tokens) > 1:  # R.E.M. is REM
            words += [
                "".join(run)
                for is_letter, group in groupby(words, _is_letter)
                if is_letter and len(run := [*group]) > 1
            ]
        return words

    def alternatives(self, query: Name, vocabulary: Vocabulary | None) -> Iterator[Alternative]:
        for text, places in query.derived(_forms).items():
            start, end, odds = places[0]
            if vocabulary is None or text[:MAX_TERM_CHARS] in vocabulary:
                yield Alternative(start, end, text[:MAX_TERM_CHARS], odds, _source(odds))
        if vocabulary is not None and query.scripts & LATIN:
            for token in query.tokens:
                if token.script == LATIN:
                    yield from _halves(token, vocabulary)

    def links(self, a: Name, b: Name) -> Iterable[Link]:
        if not a.scripts & b.scripts:
            return ()
        theirs = b.derived(_forms)
        found = [
            Link(a_start, a_end, b_start, b_end, min(odds, other), _source(min(odds, other)))
            for text, places in a.derived(_forms).items()
            for b_start, b_end, other in theirs.get(text, ())
            for a_start, a_end, odds in places
        ]
        return found or [*_linked_halves(a, b), *map(Link.flipped, _linked_halves(b, a))]


def _is_letter(word: str) -> bool:
    return "a" <= word <= "z" and len(word) == 1


def _source(odds: float) -> str:
    return "exact" if odds == EXACT_ODDS else "spelling"


def _forms(name: Name) -> dict[str, list[Place]]:
    """Each way to write a span of the name, and where those spans are."""
    found = [(t.text, (t.start, t.end, EXACT_ODDS)) for t in name.tokens if t.script != HAN]
    if name.scripts & LATIN:
        found += (*_joined(name), *_other_forms(name))
    forms: dict[str, list[Place]] = {}
    for text, place in found:
        if len(places := forms.setdefault(text, [])) < _MOST_PLACES:
            places.append(place)
    return forms


def _joined(name: Name) -> Iterator[tuple[str, Place]]:
    """De Gaulle is also Degaulle, and I.B.M. is IBM."""
    starts: list[int] = []
    for token in name.tokens:
        if token.script != LATIN:
            starts = []
            continue
        for start in starts:
            yield name.chars[start : token.end], (start, token.end, _NEAR_ODDS)
        starts = [*starts[2 - _MOST_JOINED :], token.start]


def _other_forms(name: Name) -> Iterator[tuple[str, Place]]:
    for token in name.tokens:
        if token.script != LATIN:
            continue
        if not name.text.isascii():
            typed = name.surface(token.start, token.end).lower()
            if (spelled := typed.translate(_UMLAUTS)) != typed:  # Müller is Mueller
                yield Name(spelled).chars, (token.start, token.end, _NEAR_ODDS)
        if "'" in name.folded[token.place : token.place + 2 * len(token.text)]:
            typed = re.split("[^a-z'\0]", name.folded[token.place : token.place + 4 * len(token.text)])[0]
            start = token.start
            for part in typed.replace("\0", "").split("'"):  # Dvořák's holds Dvořák, and d'Arc holds Arc
                if 2 < len(part) < len(token.text):
                    yield part, (start, start + len(part), _NEAR_ODDS)
                start += len(part)


def _halves(token: Token, vocabulary: Vocabulary) -> Iterator[Alternative]:
    """Newyork may be indexed as two words."""
    if 3 < len(token.text) < 40:
        for head in sorted(vocabulary.prefixes(token.text[:-2])):
            if len(head) > 1 and (tail := token.text[len(head) :]) in vocabulary:
                middle = token.start + len(head)
                yield Alternative(token.start, middle, head, _HALF_ODDS, "spelling")
                yield Alternative(middle, token.end, tail, _HALF_ODDS, "spelling")


def _linked_halves(joined: Name, apart: Name) -> list[Link]:
    """JohnSmith is also John A. Smith, and Smith, John."""
    if joined.scripts != LATIN or len(joined.tokens) > 1:
        return []
    whole, words = joined.chars, {t.text: t for t in apart.tokens if len(t.text) >= _SHORTEST_HALF}
    for text, head in words.items():
        if whole.startswith(text) and (tail := words.get(whole[len(text) :])) and tail != head:
            return [
                Link(0, len(text), head.start, head.end, _NEAR_ODDS, "spelling"),
                Link(len(text), len(whole), tail.start, tail.end, _NEAR_ODDS, "spelling"),
            ]
    return []
