"""Which katakana spans of two names are the same word."""

from __future__ import annotations

from functools import cached_property

from ..matching.routes import Link
from ..storage.tables import Array
from ..storage.vocabulary import Segment
from ..text.limits import MAX_WORD_CHARS
from ..text.names import Name
from .compounds import MIN_COMPOUND_CHARS, NO_START
from .kana_spans import JOINED, PART, WHOLE, KanaSpan, spans
from .keys import KEY_ODDS, LEAST_ODDS, PART_DISCOUNT, Variants
from .odds import budget

_FEW = 200  # spellings that are quicker to compare one by one than to put in a trie
_MOST_PLACES = 64  # of one spelling in one text
_JOINED_ODDS = 8.0  # the same letters, divided differently


class KanaView:
    """The spans of one name, arranged for look-up."""

    def __init__(self, variants: Variants, name: Name) -> None:
        self.variants = variants
        self.words: list[KanaSpan] = []
        self.places: dict[str, list[KanaSpan]] = {}
        self.spellings: dict[str, list[str]] = {}  # by key
        for span in spans(variants, name):
            if (places := self.places.get(span.text)) is None:
                self.places[span.text] = [span]
                self.spellings.setdefault(variants.key(span.text), []).append(span.text)
            elif len(places) < _MOST_PLACES:
                places.append(span)
            else:
                continue
            if span.extent == WHOLE:
                self.words.append(span)

    @cached_property
    def probes(self) -> list[tuple[str, list[str], int]]:
        """Each spelling, with the keys that match it and its budget."""
        related = self.variants.lexicon.related
        return [
            (text, [key, *related(key)], budget(text))
            for key, texts in self.spellings.items()
            for text in texts
        ]

    @cached_property
    def _trie(self) -> Array:
        return Segment.build(self.places).kana

    def near(self, text: str, most: int) -> list[str]:
        speller = self.variants.speller
        if len(self.places) > _FEW:
            return [other for _, other in speller.neighbours(self._trie, text, most)]
        return [other for other in self.places if speller.penalty(text, other, most) <= most]


def kana_links(a: KanaView, b: KanaView) -> list[Link]:
    links = _span_links(a, b)
    if len(a.words) > _FEW or len(b.words) > _FEW:
        return links
    linked = [link for link in links if link.odds > 0]
    if len(b.words) > 1:
        for word in _unmatched(a, b, {(link.a_start, link.a_end) for link in linked}):
            links += _run_together(word, b)
    if len(a.words) > 1:
        for word in _unmatched(b, a, {(link.b_start, link.b_end) for link in linked}):
            links += [link.flipped() for link in _run_together(word, a)]
    return links


def _span_links(a: KanaView, b: KanaView) -> list[Link]:
    links = []
    for text, keys, most in a.probes:
        others = b.near(text, most)
        for key in keys:
            others += [other for other in b.spellings.get(key, ()) if other not in others]
        for other in others:
            odds = a.variants.odds(text, other)
            if odds > LEAST_ODDS:
                for s in a.places[text]:
                    links += [link for t in b.places[other] if (link := _link(s, t, odds))]
    return links


def _link(s: KanaSpan, t: KanaSpan, odds: float) -> Link | None:
    source = "variant"
    if s.extent == t.extent == WHOLE:
        if s.text == t.text:
            return None  # the written route has it
    elif odds <= 0 or (s.extent == t.extent == JOINED and s.text != t.text):
        return None  # a guess at the boundaries and a doubtful spelling are one guess too many
    elif PART in (s.extent, t.extent):
        odds, source = min(odds, KEY_ODDS) * (1 - PART_DISCOUNT / KEY_ODDS), "compound"
    else:
        odds = min(odds, _JOINED_ODDS)
    return Link(s.start, s.end, t.start, t.end, odds, source)


def _unmatched(view: KanaView, other: KanaView, linked: set[tuple[int, int]]) -> list[KanaSpan]:
    return [
        word
        for word in view.words
        if MIN_COMPOUND_CHARS <= len(word.text) <= MAX_WORD_CHARS
        and (word.start, word.end) not in linked
        and word.text not in other.places
    ]


def _run_together(word: KanaSpan, other: KanaView) -> list[Link]:
    """Links for a word that holds two or more words of `other`, in any order.

    One alone proves nothing, or バス (bus) would be found in バスケット (basket).
    """
    inside = [piece for piece in other.words if len(piece.text) > 1 and piece.text in word.text]
    if not inside:
        return []
    links, gaps, unused = [], [(0, len(word.text))], list(other.words)
    for piece in sorted(inside, key=lambda piece: -len(piece.text)):
        for start, end in gaps:
            place = word.text.find(piece.text, start, end)
            after = place + len(piece.text)
            if place >= 0 and word.text[after : after + 1] not in NO_START:
                gaps.remove((start, end))
                gaps += [gap for gap in ((start, place), (after, end)) if gap[0] < gap[1]]
                links.append(_piece_link(word, place, after, piece, KEY_ODDS))
                unused.remove(piece)
                break
    for start, end in gaps:
        rest = word.text[start:end]
        odds, piece = max(((other.variants.odds(rest, p.text), p) for p in unused), default=(0.0, word))
        if odds > 0:
            links.append(_piece_link(word, start, end, piece, odds))
        elif len(rest) == 1:
            return []
    return links if len(links) > 1 else []


def _piece_link(word: KanaSpan, start: int, end: int, piece: KanaSpan, odds: float) -> Link:
    return Link(word.start + start, word.start + end, piece.start, piece.end, min(odds, KEY_ODDS), "compound")
