"""The route between two spellings of a word in the alphabet: typos, rival romanizations and nicknames."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import cached_property

from ..matching.routes import Alternative, Link
from ..storage.model import Model
from ..storage.vocabulary import Vocabulary
from ..text.names import LATIN, Name, Token
from .respeller import Respeller
from .romanization import LATIN_WORDS
from .table import Spellings, load_spellings
from .typos import RESPELLING

NICKNAME = "nickname"

_CONTRACTION = re.compile("[a-z]{0,3}[b-df-hj-np-tv-xz]{2}")
_CONTRACTION_ODDS, _RARE, _LEFT_OUT = 2.0, 2.0, 3  # chosen; a log count, and the fewest letters left out


class RespellingRoute:
    """Mozrat is Mozart, and Husayn is Hussein."""

    def __init__(self, model: Model) -> None:
        self._model = model

    @cached_property
    def _respeller(self) -> Respeller:
        return Respeller(self._model.part(load_spellings), LATIN_WORDS, LATIN_WORDS, RESPELLING)

    def terms(self, name: Name) -> Iterable[str]:
        return ()  # so retraining needs no reindex

    def alternatives(self, query: Name, vocabulary: Vocabulary | None) -> Iterable[Alternative]:
        if not (query.scripts & LATIN and vocabulary and vocabulary.has_latin):
            return ()
        return self._respeller.alternatives(query.tokens, vocabulary)

    def links(self, a: Name, b: Name) -> Iterable[Link]:
        return self._respeller.links(a, b) if a.scripts & b.scripts & LATIN else ()


class NicknameRoute:
    """Bill is William, and so is Wm. Two nicknames of one name do not meet: Beth is not Liz.

    A contraction (Wm, Mohd, Intl) is not searched for: it only completes a name of several words.
    """

    def __init__(self, model: Model) -> None:
        self._model = model

    @cached_property
    def _spellings(self) -> Spellings:
        return self._model.part(load_spellings)

    def terms(self, name: Name) -> Iterable[str]:
        return ()

    def alternatives(self, query: Name, vocabulary: Vocabulary | None) -> Iterator[Alternative]:
        if query.scripts & LATIN and (vocabulary is None or vocabulary.has_latin):
            for other, (start, end, odds) in query.derived(self._other_names).items():
                if vocabulary is None or other in vocabulary:
                    yield Alternative(start, end, other, odds, NICKNAME)

    def links(self, a: Name, b: Name) -> Iterable[Link]:
        if not a.scripts & b.scripts & LATIN or a.chars == b.chars:
            return ()
        others = a.derived(self._other_names)
        found = [
            Link(ours[0], ours[1], token.start, token.end, ours[2], NICKNAME)
            for token in b.tokens
            if (ours := others.get(token.text))
        ]
        if len(a.tokens) > 1 < len(b.tokens):
            found += (*self._contracted(a, b), *map(Link.flipped, self._contracted(b, a)))
        return found

    def _contracted(self, short: Name, full: Name) -> list[Link]:
        return [
            Link(word.start, word.end, other.start, other.end, _CONTRACTION_ODDS, NICKNAME)
            for word in short.derived(self._contractions)
            for other in full.tokens
            if len(other.text) >= len(word.text) + _LEFT_OUT
            and re.fullmatch(".*".join(word.text), other.text)
        ]

    def _contractions(self, name: Name) -> list[Token]:
        """Rare words that end in two consonants. BP is not one of them, since it is in capitals."""
        return [
            token
            for token in name.tokens
            if _CONTRACTION.fullmatch(token.text)
            and self._spellings.commonness(token.text) < _RARE
            and (len(token.text) > _LEFT_OUT or name.surface(token.start, token.end).istitle())
        ]

    def _other_names(self, name: Name) -> dict[str, tuple[int, int, float]]:
        return {
            other: (token.start, token.end, odds)
            for token in name.tokens
            if token.script == LATIN
            for other, odds in self._spellings.nicknames(token.text).items()
        }
