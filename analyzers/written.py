"""The route of words that are written alike."""

from __future__ import annotations

from collections.abc import Iterable

from .names import HAN, Name
from .routes import EXACT_ODDS, Alternative, Link
from .vocabulary import Vocabulary


class WrittenRoute:
    def terms(self, name: Name) -> Iterable[str]:
        return [token.text for token in name.tokens if token.script != HAN]

    def alternatives(self, query: Name, vocabulary: Vocabulary | None) -> Iterable[Alternative]:
        return [
            Alternative(t.start, t.end, t.text, EXACT_ODDS, "exact") for t in query.tokens if t.script != HAN
        ]

    def links(self, a: Name, b: Name) -> Iterable[Link]:
        return [
            Link(s.start, s.end, t.start, t.end, EXACT_ODDS, "exact")
            for s in a.tokens
            for t in b.tokens
            if s.text == t.text and s.script != HAN
        ]
