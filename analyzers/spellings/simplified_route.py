"""The route between simplified Chinese characters and their Japanese or traditional forms: 鲁迅 is 魯迅.

Some simplified forms are other kanji in Japan: 叶 stands for 葉, and 机 for 機. So a name counts as
simplified only if it has a character that Japanese never uses.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

from ..kanji.forms import load_kanji_forms
from ..matching.routes import Alternative, Link, Route
from ..storage.model import Model
from ..storage.vocabulary import Vocabulary
from ..text.names import HAN, Name
from .characters import Characters, load_characters
from .views import Rewritten, View, alternatives_back, as_written, links_back, view_of

SOURCE = "variant"

_LOSS = 1.0  # as for an old form of a kanji


class SimplifiedRoute:
    def __init__(self, model: Model, kanji: Route) -> None:
        self._model, self._kanji = model, kanji

    @cached_property
    def _characters(self) -> Characters:
        return self._model.part(load_characters)

    def terms(self, name: Name) -> Iterable[str]:
        return ()

    def alternatives(self, query: Name, vocabulary: Vocabulary | None) -> Iterable[Alternative]:
        if not query.scripts & HAN:
            return ()
        characters = self._characters
        if self._is_simplified(query):
            every = self._forms(query, vocabulary)
            sure = {code: form for code, form in every.items() if chr(code) in characters.only_simplified}
            tables = [sure, every]
        elif vocabulary and any(
            simple in characters.only_simplified and simple in vocabulary
            for simple in query.chars.translate(characters.to_simplified)
        ):
            tables = [characters.to_simplified]
        else:
            return ()
        return [
            item
            for table in tables
            if (view := _view(query, table))
            for item in alternatives_back(self._kanji.alternatives(view.name, vocabulary), view, SOURCE)
        ]

    def links(self, a: Name, b: Name) -> Iterable[Link]:
        if not (a.scripts & b.scripts & HAN and self._is_simplified(a) != self._is_simplified(b)):
            return ()
        ours, theirs = self._facing(a, b), self._facing(b, a)
        return links_back(self._kanji.links(ours.name, theirs.name), ours, theirs, SOURCE)

    def _is_simplified(self, name: Name) -> bool:
        return not self._characters.only_simplified.isdisjoint(name.chars)

    def _facing(self, name: Name, other: Name) -> View:
        """`name` in the forms that `other` has."""
        if not self._is_simplified(name):
            return as_written(name)
        held = other.chars.translate(self._model.part(load_kanji_forms))
        return _view(name, self._forms(name, held)) or as_written(name)

    def _forms(self, name: Name, held: Vocabulary | str | None) -> dict[int, str]:
        """A table for `str.translate`, to the first form of each character that the other side holds."""
        usual = self._model.part(load_kanji_forms)
        return {
            ord(simple): form
            for simple in name.chars
            for form in reversed(self._characters.traditional.get(simple, ()))
            if held is None or form.translate(usual) in held
        }


def _view(name: Name, table: dict[int, str]) -> View | None:
    words = {
        index: Rewritten(text, _LOSS)
        for index, token in enumerate(name.tokens)
        if (text := token.text.translate(table)) != token.text
    }
    return view_of(name, words) if words else None
