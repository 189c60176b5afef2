"""The route between two spellings of a word in the alphabet: typos, rival romanizations and nicknames."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property

from ..matching.routes import Alternative, Link
from ..storage.model import Model
from ..storage.vocabulary import Vocabulary
from ..text.names import LATIN, Name
from .respeller import Respeller
from .romanization import LATIN_WORDS
from .table import Spellings, load_spellings
from .typos import RESPELLING

NICKNAME = "nickname"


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
    """Bill is William. Two nicknames of one name do not meet: Beth is not Liz."""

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
        if not (a.scripts & b.scripts & LATIN and (others := a.derived(self._other_names))):
            return ()
        return [
            Link(ours[0], ours[1], token.start, token.end, ours[2], NICKNAME)
            for token in b.tokens
            if (ours := others.get(token.text))
        ]

    def _other_names(self, name: Name) -> dict[str, tuple[int, int, float]]:
        return {
            other: (token.start, token.end, odds)
            for token in name.tokens
            if token.script == LATIN
            for other, odds in self._spellings.nicknames(token.text).items()
        }
