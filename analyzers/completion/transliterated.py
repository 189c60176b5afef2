"""Complete katakana in the alphabet, and the reverse: モーツ for Mozart, Shostak for ショスタコーヴィチ."""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import cached_property
from operator import itemgetter

from ..matching.routes import PREFIX_MARK
from ..storage.model import Model
from ..storage.vocabulary import Vocabulary
from ..text.alphabets import is_kana_word, is_latin_word
from ..text.names import KANA, LATIN, Name
from ..transliteration.decoder import Decoder, load_decoder
from ..transliteration.joined_words import JoinedWords, kana_words, latin_words
from .tails import OTHER_SPELLING, Begun, Completion, Tail

_BEAM, _WIDTH = 40, 10.0
# The decoder's own cost of a prefix is rough. Under one with few words, each word is priced whole instead.
_FEW_WORDS, _PRICED_WORDS = 6, 40
_ROUGH = 0.8  # added for a prefix that has not been priced so
_ENOUGH_WORDS = 1_000  # worse prefixes would only slow the engine
_BEHIND = 4.0  # the most loss beyond the best spelling's
# What a right spelling usually costs, to Latin and to kana: nats for each character typed.
_USUAL_COSTS = (0.3, 0.3)
_PER_COST = 0.5
_MOST_WORDS = 256  # of a document


class TransliterationCompleter:
    def __init__(self, model: Model) -> None:
        self._model = model

    @cached_property
    def _decoder(self) -> Decoder:
        return self._model.part(load_decoder, "default")

    def completions(self, tail: Tail, vocabulary: Vocabulary) -> Iterable[Completion]:
        typed, to_kana = tail.name.chars, tail.name.scripts == LATIN
        if not (tail.name.derived(_is_word) and vocabulary.tries(to_kana)):
            return ()
        return vocabulary.remember((self, typed), self._decode, typed, to_kana, vocabulary)

    def spans(self, tail: Tail, document: Name) -> Iterable[Begun]:
        typed, to_kana = tail.name.chars, tail.name.scripts == LATIN
        if not (document.scripts & (KANA if to_kana else LATIN) and tail.name.derived(_is_word)):
            return ()
        words = document.derived(kana_words if to_kana else latin_words)[:_MOST_WORDS]
        return [
            Begun(start, end, _loss(cost, typed, to_kana))
            for start, end, cost in self._decoder.kernel.prefix_links(typed, to_kana, words)
        ]

    def _decode(self, typed: str, to_kana: bool, vocabulary: Vocabulary) -> list[Completion]:
        kernel, is_word = self._decoder.kernel, is_kana_word if to_kana else is_latin_word
        prefixes = [
            found
            for trie in vocabulary.tries(to_kana)
            for found in kernel.search_prefixes(typed, to_kana, trie, _BEAM, _WIDTH)
        ]
        spellings: list[tuple[float, str, float]] = []  # loss, term, how many words
        words: dict[str, None] = {}
        for prefix, cost, log_words in sorted(prefixes, key=itemgetter(1)):
            count = math.exp(log_words)
            if count <= _FEW_WORDS and len(words) < _PRICED_WORDS:
                words |= dict.fromkeys(filter(is_word, vocabulary.starting(prefix, 2 * _FEW_WORDS)))
            else:  # in whole nats, since an engine asks for the prefixes of one weight together
                spellings.append((round(_loss(cost, typed, to_kana)) + _ROUGH, prefix + PREFIX_MARK, count))
        for word in words:
            for _, _, cost in kernel.prefix_links(typed, to_kana, [JoinedWords(word, 0, 0)]):
                spellings.append((_loss(cost, typed, to_kana), word, 1))
        spellings.sort()
        found: list[Completion] = []
        covered: tuple[str, ...] = ()
        room = float(_ENOUGH_WORDS)
        for loss, term, count in spellings:
            if room <= 0 or loss > spellings[0][0] + _BEHIND:
                break
            if not term.startswith(covered):
                found.append(Completion(term, loss))
                covered += (term[:-1],) if term[-1] == PREFIX_MARK else ()
                room -= count
        return found


def _is_word(name: Name) -> bool:
    return name.scripts in (KANA, LATIN) and bool(is_kana_word(name.chars) or is_latin_word(name.chars))


def _loss(cost: float, typed: str, to_kana: bool) -> float:
    return OTHER_SPELLING + _PER_COST * max(cost - _USUAL_COSTS[to_kana] * (len(typed) + 1), 0)
