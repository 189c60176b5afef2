"""Apply the rewrites from one alphabet to another: to a vocabulary, and to the words of two names."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

from ..matching.routes import Alternative, Link
from ..storage.vocabulary import Vocabulary
from ..text.names import LATIN, Name, Token
from .romanization import LATIN_WORDS
from .table import Spellings

# Limits on the cost of rewrites, in nats: for each letter, and in all. Between alphabets every word
# changes, so the limits are wider. Chosen on the lists' dev rows, as the least that lose no hits.
_RESPELLED, _ROMANIZED = (2.4, 20.0), (4.5, 28.0)
_BEAMS = 24, 64  # within the alphabet, and between two
_JUDGED = 6, 12  # spellings of a word that get odds
_LEAST_ODDS = -3.0, -6.0
_FEW_WORDS = 6  # a longer query is a title or a sentence, and its words are not joined
_SHORTEST_PART, _PART_ODDS = 4, -3.0

_Near = tuple[int, int, int, int, float]  # a span of each name, and the cost between them


class Respeller:
    """From words of the alphabet `ours` to words of `theirs`, all romanized. One of them is Latin."""

    def __init__(self, spellings: Spellings, ours: str, theirs: str, source: str) -> None:
        self._odds, self._source = spellings.odds, source
        self._is_turned = theirs != LATIN_WORDS
        self._alphabet = theirs if self._is_turned else ours
        transducer, self._crosses = spellings.transducers[self._alphabet], ours != theirs
        self._rewrites = transducer.from_latin if self._is_turned else transducer.to_latin
        self._per_letter, self._most = _ROMANIZED if self._crosses else _RESPELLED
        self._least = _LEAST_ODDS[self._crosses]

    def odds(self, ours: str, theirs: str) -> float:
        return self._odds(self._alphabet, *((theirs, ours) if self._is_turned else (ours, theirs)))

    def alternatives(self, tokens: Sequence[Token], vocabulary: Vocabulary) -> list[Alternative]:
        words = [token for token in tokens if token.script == LATIN and len(token.text) > 1]
        spans = [(word.text, word.start, word.end) for word in words]
        if len(words) <= _FEW_WORDS:  # Abdul Rahman may be indexed as Abdurrahman
            spans += [(a.text + b.text, a.start, b.end) for a, b in pairwise(words) if a.end == b.start]
        return [
            Alternative(start + first, start + last, term, odds, self._source)
            for text, start, _ in spans
            for first, last, term, odds in vocabulary.remember((self, text), self._known, text, vocabulary)
        ]

    def _known(self, word: str, vocabulary: Vocabulary) -> list[tuple[int, int, str, float]]:
        most = min(self._most, self._per_letter * (len(word) + 1))
        found = [
            (0, len(word), other, odds)
            for trie in vocabulary.tries(kana=False)
            for other, _ in self._rewrites.search(
                word, trie, most, _BEAMS[self._crosses], _JUDGED[self._crosses]
            )
            if (self._crosses or other != word) and (odds := self.odds(word, other)) > self._least
        ]
        return found or list(_parts(word, vocabulary))

    def links(self, a: Name, b: Name) -> list[Link]:
        ours, theirs = a.tokens, b.tokens
        if not self._crosses and (shared := {t.text for t in ours}.intersection([t.text for t in theirs])):
            ours = [token for token in ours if token.text not in shared]
            theirs = [token for token in theirs if token.text not in shared]
        near = self._rewrites.near(ours, theirs, self._per_letter, self._most)
        return [
            Link(*spans[:4], odds, self._source)
            for spans in near
            if (
                (one := a.chars[spans[0] : spans[1]]) != (other := b.chars[spans[2] : spans[3]])
                or self._crosses
            )
            and (odds := self.odds(one, other)) > self._least
            and not _swallows(spans, near)
        ]


def _parts(word: str, vocabulary: Vocabulary) -> Iterator[tuple[int, int, str, float]]:
    """Abdurrahman may be indexed as two words, and then one of them is likely to be as it is."""
    if len(word) >= 2 * _SHORTEST_PART and word not in vocabulary:
        for start in range(2, len(word) - _SHORTEST_PART):
            if word[start:] in vocabulary:
                yield start, len(word), word[start:], _PART_ODDS
                break


def _swallows(spans: _Near, near: list[_Near]) -> bool:
    """Whether it joins words that cost less apart. J Smyth must not pass for a spelling of Smith."""
    a_start, a_end, b_start, b_end, cost = spans
    return any(
        its_cost < cost and a_start <= first and last <= a_end and b_start <= its_first and its_last <= b_end
        for first, last, its_first, its_last, its_cost in near
    )
