"""The route from a Chinese or Korean place in characters to its reading: 遼陽市 is Liaoyang, 南原市 Namwon.

Only two characters before a word such as 市 or 駅 are read so, and only against a name that is that one word.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import product

from ..kanji.forms import load_kanji_forms
from ..kanji.sounds import holds
from ..matching.routes import Alternative, Link
from ..storage.model import Model
from ..storage.vocabulary import Vocabulary
from ..text.names import HAN, LATIN, Name, Token
from ..text.roles import KANJI_PLACE_WORDS, PLACE, asides_and_commas, role_words
from .characters import CHINESE, KOREAN, Characters, load_characters

_ODDS = 5.0  # chosen, under those of a Japanese place's usual reading
_STEM = 2  # characters


class PlaceRoute:
    def __init__(self, model: Model) -> None:
        self._model = model

    @cached_property
    def _characters(self) -> Characters:
        return self._model.part(load_characters)

    def terms(self, name: Name) -> Iterable[str]:
        return ()

    def alternatives(self, query: Name, vocabulary: Vocabulary | None) -> Iterator[Alternative]:
        if not vocabulary:
            return
        for word, language, cost in self._spellings(query) if vocabulary.has_latin else ():
            if word in vocabulary:
                yield Alternative(0, _STEM, word, _ODDS - cost, language)
        if holds(vocabulary, "[") and (token := _lone_word(query)):
            for stem, language, cost in self._stems(token.text, vocabulary):
                yield Alternative(token.start, token.end, stem, _ODDS - cost, language)

    def links(self, a: Name, b: Name) -> Iterable[Link]:
        if not (a.scripts | b.scripts) & HAN:
            return ()
        return [*self._links(a, b), *map(Link.flipped, self._links(b, a))]

    def _links(self, written: Name, spelled: Name) -> list[Link]:
        return [
            Link(0, _STEM, token.start, token.end, _ODDS - cost, language)
            for word, language, cost in (self._spellings(written) if spelled.scripts & LATIN else ())
            if word == (token := spelled.tokens[0]).text and _lone_word(spelled)
        ]

    def _spellings(self, name: Name) -> Iterator[tuple[str, str, float]]:
        """Each reading of a place in characters, with its language and cost."""
        if _is_place(name):
            for language in (CHINESE, KOREAN):
                spellings = self._characters.given_spellings(name.chars[:_STEM], language)
                yield from ((word, language, cost) for word, cost in spellings.items())

    def _stems(self, word: str, vocabulary: Vocabulary) -> Iterator[tuple[str, str, float]]:
        """The places of the index that may be read as `word`."""
        characters, forms = self._characters, self._model.part(load_kanji_forms)
        for language in (CHINESE, KOREAN):
            for syllables, cost in characters.given_syllables(word, language):
                if len(syllables) == _STEM:
                    heads, tails = (
                        [kanji for kanji in characters.read_as(part).translate(forms) if kanji in vocabulary]
                        for part in syllables
                    )
                    tails = [k for k in tails if any(k + kind in vocabulary for kind in KANJI_PLACE_WORDS)]
                    stems = dict.fromkeys(map("".join, product(heads, tails)))
                    yield from ((stem, language, cost) for stem in stems if stem in vocabulary)


def _is_place(name: Name) -> bool:
    if not name.scripts & HAN or name.tokens[0].script != HAN or name.tokens[0].end != _STEM + 1:
        return False
    return any(word.start == _STEM and word.role == PLACE for word in name.derived(role_words))


def _lone_word(name: Name) -> Token | None:
    """Haidian, in Haidian District and in Haidian, Beijing."""
    if name.scripts != LATIN:
        return None
    first, *others = name.tokens
    places = {word.start for word in name.derived(role_words) if word.role == PLACE}
    rest = next((token for token in others if token.start not in places), None)
    return first if rest is None or rest.start in asides_and_commas(name) else None
