"""The route between katakana and the alphabet."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property

from ..matching.routes import FLOOR_ODDS, Alternative, Link
from ..storage.model import Model
from ..storage.vocabulary import Vocabulary
from ..text.names import KANA, LATIN, Name
from .accents import unmarked
from .decoder import MEDIUM, NARROW, SLIGHT, WIDE, Decoded, Decoder, load_decoder
from .joined_words import JoinedWords, kana_words, latin_words, respelled_words, words_of

SOURCE = "transliteration"

_JUDGED, _JUDGED_ALONE = 10, 20  # spellings of a word that get the full evidence
_JUDGED_PARTS, _JUDGED_SPARE_PARTS = 32, 12  # of a doubtful word, and of one that is convincing as it is
_RESPELLED = 2.0  # the odds that it costs to read a large kana as a small one
_OPEN = 8  # spellings of a word when there is no vocabulary
_FEW_WORDS = 6  # a longer query is a title or a sentence, and only pairs of its words are joined
_CONVINCING = 2.0  # odds; a word of a longer query that has such a spelling is not split


class TransliterationRoute:
    def __init__(self, model: Model, method: str = "default") -> None:
        self._model, self._method = model, method

    @cached_property
    def _decoder(self) -> Decoder:
        return self._model.part(load_decoder, self._method)

    def terms(self, name: Name) -> Iterable[str]:
        return ()  # so retraining needs no reindex

    def alternatives(self, query: Name, vocabulary: Vocabulary | None) -> Iterable[Alternative]:
        found: list[Alternative] = []
        for script in (KANA, LATIN):
            if not query.scripts & script:
                continue
            to_kana = script == LATIN
            for joined in query.derived(latin_words if to_kana else kana_words):
                if vocabulary is None:
                    found += () if joined.joins else self._open(joined, to_kana)
                elif vocabulary.tries(to_kana):
                    found += self._known(query, joined, to_kana, vocabulary)
        if query.scripts & KANA and vocabulary is not None and vocabulary.has_latin:
            for joined in query.derived(respelled_words):
                found += [
                    item._replace(odds=item.odds - _RESPELLED)
                    for item in self._known(query, joined, False, vocabulary)
                ]
        return found

    def links(self, a: Name, b: Name) -> Iterable[Link]:
        found = []
        if a.scripts & KANA and b.scripts & LATIN:
            found += self._links(a, b, kana_first=True)
        if a.scripts & LATIN and b.scripts & KANA:
            found += self._links(b, a, kana_first=False)
        return found

    def _links(self, kana: Name, latin: Name, *, kana_first: bool) -> list[Link]:
        find, words = self._decoder.kernel.links, latin.derived(latin_words)
        found = [Link(*link, SOURCE) for link in find(kana.derived(kana_words), words, kana_first)]
        if respelled := kana.derived(respelled_words):
            found += [
                Link(a, b, c, d, odds - _RESPELLED, SOURCE)
                for a, b, c, d, odds in find(respelled, words, kana_first)
            ]
        return found

    def _known(
        self, query: Name, joined: JoinedWords, to_kana: bool, vocabulary: Vocabulary
    ) -> list[Alternative]:
        text, start, joins = joined
        if not joins:
            alone = len(query.tokens) == 1
            spellings = vocabulary.remember((self, text, alone), self._word, text, to_kana, alone, vocabulary)
        elif joins.bit_count() == 1 or len(query.tokens) <= _FEW_WORDS:
            words = words_of(query, joined)
            # Curie, Marie may be indexed as マリーキュリー.
            orders = [words, words[::-1]] if to_kana and len(query.tokens) == 2 else [words]
            spellings = [
                Decoded(0, len(text), word, odds, score)
                for order in orders
                for _, _, word, odds, score in self._decoder.in_vocabulary(
                    (" " if to_kana else "").join(order), to_kana, vocabulary, 4 if to_kana else 2, SLIGHT
                )
            ]
        else:
            return []
        return [
            Alternative(start + first, start + last, word, odds, SOURCE)
            for first, last, word, odds, _ in spellings
            if odds > FLOOR_ODDS
        ]

    def _word(self, word: str, to_kana: bool, alone: bool, vocabulary: Vocabulary) -> list[Decoded]:
        word = unmarked(word)
        limit, beams = (_JUDGED_ALONE, WIDE) if alone else (_JUDGED, MEDIUM)
        spellings = self._decoder.in_vocabulary(word, to_kana, vocabulary, limit, beams)
        doubtful = all(spelling.odds < _CONVINCING for spelling in spellings)
        # Even if the index has Newyork, ニューヨーク must find New York.
        if len(word) >= (7 if to_kana else 4) and (doubtful or (alone and not to_kana)):
            whole = max((spelling.score for spelling in spellings), default=0.0)
            limit, beams = (_JUDGED_PARTS, NARROW) if doubtful else (_JUDGED_SPARE_PARTS, SLIGHT)
            spellings += self._decoder.parts(word, to_kana, vocabulary, limit, whole, beams)
        return spellings

    def _open(self, joined: JoinedWords, to_kana: bool) -> Iterator[Alternative]:
        text, start, _ = joined
        for word, _ in self._decoder.in_the_open(unmarked(text), to_kana, _OPEN):
            odds = self._decoder.kernel.odds(*((word, text) if to_kana else (text, word)))
            yield Alternative(start, start + len(text), word, odds, SOURCE)
