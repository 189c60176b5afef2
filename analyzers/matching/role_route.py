"""The route of equal words with a role: 信金 and 信用金庫, 駅 and Station, XIV and 14."""

from __future__ import annotations

from collections.abc import Iterable

from ..storage.vocabulary import Vocabulary
from ..text.names import Name
from ..text.roles import FUNCTION_WORD, KIND, NUMBER, PARTICLE, PLACE, RoleWord, role_words
from .routes import EXACT, EXACT_ODDS, ROLE_MARK, Alternative, Link

SOURCE = "role"

_ODDS = 8.0
_ASKED_ODDS = 0.0  # many rows share a kind, so it only orders those that other words have found


class RoleRoute:
    def terms(self, name: Name) -> Iterable[str]:
        return [term for word in name.derived(role_words) for term in _terms(word)]

    def alternatives(self, query: Name, vocabulary: Vocabulary | None) -> Iterable[Alternative]:
        return [
            Alternative(word.start, word.end, term, _ODDS if word.role == NUMBER else _ASKED_ODDS, SOURCE)
            for word in query.derived(role_words)
            for term in _terms(word)
            if (word.role == NUMBER if vocabulary is None else term in vocabulary)
        ]

    def links(self, a: Name, b: Name) -> Iterable[Link]:
        if not (ours := a.derived(role_words)):
            return ()
        theirs: dict[str, list[RoleWord]] = {}
        for word in b.derived(role_words):
            for lemma in word.lemmas if word.role not in (PARTICLE, FUNCTION_WORD) else ():
                theirs.setdefault(lemma, []).append(word)
        return dict.fromkeys(
            _link(a, one, b, other)
            for one in ours
            for lemma in sorted(one.lemmas)
            for other in theirs.get(lemma, [])[:8]
        )


def _link(a: Name, one: RoleWord, b: Name, other: RoleWord) -> Link:
    is_alike = a.chars[one.start : one.end] == b.chars[other.start : other.end]
    return Link(*one[:2], *other[:2], *((EXACT_ODDS, EXACT) if is_alike else (_ODDS, SOURCE)))


def _terms(word: RoleWord) -> list[str]:
    if word.role in (KIND, PLACE):
        return [ROLE_MARK + lemma.replace(" ", "_") for lemma in sorted(word.lemmas)]
    return list(word.lemmas) if word.role == NUMBER else []
