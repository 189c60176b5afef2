"""The route between katakana and the alphabet by one of the published methods, word for word."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ..matching.routes import EXACT_ODDS, FLOOR_ODDS, Alternative, Link
from ..storage.model import Model
from ..storage.vocabulary import Vocabulary
from ..text.limits import MAX_WORD_CHARS
from ..text.names import KANA, LATIN, Name, Token
from .registry import load_method

_SPELLINGS = 16


class MethodRoute:
    def __init__(self, model: Model, method: str) -> None:
        self._method, self._source = load_method(model, method), method

    def terms(self, name: Name) -> Iterable[str]:
        return ()

    def alternatives(self, query: Name, vocabulary: Vocabulary | None) -> Iterator[Alternative]:
        for token in _words(query):
            spell = self._method.to_kana if token.script == LATIN else self._method.to_latin
            for word, odds in spell(token.text, vocabulary, _SPELLINGS):
                yield Alternative(token.start, token.end, word, _bounded(odds), self._source)

    def links(self, a: Name, b: Name) -> Iterator[Link]:
        for s in _words(a):
            for t in _words(b):
                if s.script != t.script:
                    odds = self._method.odds(*((s.text, t.text) if s.script == KANA else (t.text, s.text)))
                    if odds > 3 * FLOOR_ODDS:
                        yield Link(s.start, s.end, t.start, t.end, _bounded(odds), self._source)


def _words(name: Name) -> list[Token]:
    return [t for t in name.tokens if t.script & (KANA | LATIN) and len(t.text) <= MAX_WORD_CHARS]


def _bounded(odds: float) -> float:
    """Squeeze odds into the range of links, keeping their order."""
    if odds > EXACT_ODDS - 2:
        return EXACT_ODDS - 4 / (odds - EXACT_ODDS + 4)
    return odds if odds > FLOOR_ODDS + 2 else FLOOR_ODDS + 4 / (FLOOR_ODDS + 4 - odds)
