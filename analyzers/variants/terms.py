"""The index terms that a katakana span of a query could be."""

from __future__ import annotations

from ..matching.routes import KEY_MARK, Alternative
from ..storage.vocabulary import Vocabulary
from ..text.limits import MAX_WORD_CHARS
from .compounds import MIN_COMPOUND_CHARS, NO_START, Span
from .kana_spans import PART, WHOLE
from .keys import KEY_ODDS, LEAST_ODDS, PART_DISCOUNT, RELATED_ODDS, Variants
from .odds import budget

_MOST_NEIGHBOURS, _MOST_WEIGHED, _MOST_TILINGS = 6, 16, 3
_PIECE_ODDS = 4.0
_LONE_PIECE_ODDS, _MIN_LONE_PIECE_CHARS = 0.0, 3


def span_terms(
    variants: Variants, text: str, extent: int, vocabulary: Vocabulary | None
) -> list[Alternative]:
    """Alternatives whose positions count from the start of `text`."""
    key = variants.key(text)
    odds, source = (KEY_ODDS - PART_DISCOUNT, "compound") if extent == PART else (KEY_ODDS, "variant")
    words = [(text, odds), *((other, RELATED_ODDS) for other in variants.lexicon.related(key))]
    found = [
        Alternative(0, len(text), term, odds, source)
        for word, odds in words
        for term in _key_terms(variants, word, vocabulary)
    ]
    if vocabulary is not None and len(text) <= MAX_WORD_CHARS:
        if extent != PART or not found:
            found += _neighbours(variants, text, vocabulary, LEAST_ODDS if extent == WHOLE else 0.0)
        if extent == WHOLE and len(text) >= MIN_COMPOUND_CHARS:
            found += _pieces(variants, text, vocabulary)
    return found


def _key_terms(variants: Variants, word: str, vocabulary: Vocabulary | None) -> list[str]:
    """The terms under which the index holds the spellings of `word`, though an earlier table wrote it.

    A form that is another known word is left out: ビル (building) is no key of ビール (beer).
    """
    key = variants.key(word)
    if vocabulary is None:
        return [KEY_MARK + key]
    forms = variants.possible_keys(word) if len(word) <= MAX_WORD_CHARS else ()
    held = (form for form in sorted({key, *forms}) if KEY_MARK + form in vocabulary)
    return [KEY_MARK + form for form in held if variants.lexicon.head(form) in (None, key)]


def _neighbours(variants: Variants, word: str, vocabulary: Vocabulary, least: float) -> list[Alternative]:
    """The indexed words a small spelling penalty away whose keys differ, or did in an earlier table."""
    near = {
        found
        for segment in vocabulary.segments
        for found in variants.speller.neighbours(segment.kana, word, budget(word))
    }
    key = variants.key(word)
    weighed = sorted(
        (-variants.odds(word, other), other)
        for _, other in sorted(near)[:_MOST_WEIGHED]
        if variants.key(other) != key
    )
    spellings = (
        other for _, other in sorted(near)[:_MOST_WEIGHED] if other != word and variants.key(other) == key
    )
    earlier = {term for other in spellings for term in _key_terms(variants, other, vocabulary) or [other]}
    earlier.difference_update(_key_terms(variants, word, vocabulary) if earlier else ())
    return [Alternative(0, len(word), term, KEY_ODDS, "variant") for term in sorted(earlier)] + [
        Alternative(0, len(word), other, -against, "variant")
        for against, other in weighed[:_MOST_NEIGHBOURS]
        if -against > least
    ]


def _pieces(variants: Variants, word: str, vocabulary: Vocabulary) -> list[Alternative]:
    """The indexed words that `word` runs together, whether or not any dictionary knows them."""
    size = len(word)

    def term(start: int, end: int) -> str:
        piece = word[start:end]
        key = KEY_MARK + variants.key(piece)
        return key if key in vocabulary or piece not in vocabulary else piece  # keyed by another table

    cuts = [cut for cut in range(2, size - 1) if word[cut] not in NO_START]
    # The first and last pieces may be variants; those between are as written.
    ways: dict[int, list[Span]] = {cut: [(0, cut)] for cut in cuts if term(0, cut) in vocabulary}
    firsts = list(ways)
    tilings = []
    for cut in cuts:
        if (way := ways.get(cut)) is None:
            continue
        if term(cut, size) in vocabulary:
            tilings.append([*way, (cut, size)])
        for piece in vocabulary.prefixes(word[cut:]):
            end = cut + len(piece)
            if len(piece) > 1 and (end not in ways or len(way) + 1 < len(ways[end])):
                ways[end] = [*way, (cut, end)]
    if tilings:
        tilings.sort(key=lambda way: (len(way), -min(end - start for start, end in way)))
        spans, odds = {span for way in tilings[:_MOST_TILINGS] for span in way}, _PIECE_ODDS
    elif variants.lexicon.kind(word):
        return []
    else:  # one end is enough to fetch a name whose other word is spelled another way
        lasts = [(cut, size) for cut in cuts if word[cut:] in vocabulary]
        ends = [(0, cut) for cut in firsts[-1:]] + lasts[:1]
        spans, odds = {(s, e) for s, e in ends if e - s >= _MIN_LONE_PIECE_CHARS}, _LONE_PIECE_ODDS
    return [Alternative(start, end, term(start, end), odds, "compound") for start, end in sorted(spans)]
