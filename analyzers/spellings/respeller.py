"""Apply the rewrites from one alphabet to another: to a vocabulary, and to the words of two names."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

from ..matching.routes import Alternative, Link
from ..storage.tables import Array
from ..storage.vocabulary import Vocabulary
from ..text.names import LATIN, Name, Token
from ._rewrites import one_typo_away
from .romanization import LATIN_WORDS
from .table import Spellings

# Limits on the cost of rewrites, in nats: for each letter, and in all. Between alphabets every word
# changes, so the limits are wider. Chosen on the lists' dev rows, as the least that lose no hits.
_RESPELLED, _ROMANIZED = (2.4, 20.0), (4.5, 28.0)
# How much a search within the alphabet may change a word, beside any one typo. A word that the index holds
# is likely to be right, so most queries get only the slight search.
_CHANGE, _SLIGHT_CHANGE = 12.0, 3.5
_SHORTEST_MISTYPED = 3  # letters, and two more in a word that is likely to be right
_BEAM, _WIDE_BEAM = 24, 64  # within the alphabet, and between two
_JUDGED = 12  # spellings of a word that get odds
_LEAST_BESIDE_HELD = 0.0  # the odds of another spelling of a word that the index holds
_LEAST_ODDS = -3.0, -6.0  # and of any other, within the alphabet and between two
_FEW_WORDS = 6  # a longer query is a title or a sentence, and its words are not joined
_LONGEST_HEAD = 5  # letters, of a word that is joined to the next and respelled: Abdul, Nur, El, Van
_SHORTEST_PART, _PART_ODDS = 4, -3.0

_Near = tuple[int, int, int, int, float]  # a span of each name, and the cost between them


class Respeller:
    """From words of the alphabet `ours` to words of `theirs`, all romanized. One of them is Latin."""

    def __init__(self, spellings: Spellings, ours: str, theirs: str, source: str) -> None:
        self._odds, self._source = spellings.odds, source
        self._are_two_names = spellings.are_two_names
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
        spans = [(word.text, word.start, False) for word in words]
        if len(words) <= _FEW_WORDS:  # Abdul Rahman may be indexed as Abdurrahman
            spans += [
                (a.text + b.text, a.start, True)
                for a, b in pairwise(words)
                if a.end == b.start and len(a.text) <= _LONGEST_HEAD
            ]
        return [
            Alternative(start + first, start + last, term, odds, self._source)
            for text, start, is_joined in spans
            for first, last, term, odds in vocabulary.remember(
                (self, text, is_joined), self._known, text, is_joined, vocabulary
            )
        ]

    def _known(self, word: str, is_joined: bool, vocabulary: Vocabulary) -> list[tuple[int, int, str, float]]:
        is_held = not self._crosses and word in vocabulary
        least = _LEAST_BESIDE_HELD if is_held else self._least
        found = [
            (0, len(word), other, odds)
            for trie in vocabulary.tries(kana=False)
            for other in self._candidates(word, trie, is_held or is_joined)
            if not (is_held and self._are_two_names(word, other)) and (odds := self.odds(word, other)) > least
        ]
        return found if found or is_joined or is_held else list(_parts(word, vocabulary))

    def _candidates(self, word: str, trie: Array, is_unlikely: bool) -> list[str]:
        """The words of a trie that are worth judging. `is_unlikely` says that the word needs no change."""
        search, cost = self._rewrites.search, self._rewrites.cost
        if self._crosses:
            most = min(self._most, self._per_letter * (len(word) + 1))
            return [other for other, _ in search(word, trie, most, _WIDE_BEAM, _JUDGED)]
        most = cost(word, word) + (_SLIGHT_CHANGE if is_unlikely else _CHANGE)
        found = [other for other, _ in search(word, trie, most, _BEAM, _JUDGED) if other != word]
        if len(word) >= _SHORTEST_MISTYPED + 2 * is_unlikely:
            typos = sorted(set(one_typo_away(word, trie)).difference(found))
            if len(typos) > _JUDGED:
                typos.sort(key=lambda other: cost(other, word))
            found += typos[:_JUDGED]
        return found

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
    if len(word) >= 2 * _SHORTEST_PART:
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
