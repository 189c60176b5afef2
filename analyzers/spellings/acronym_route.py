"""The route from an acronym in capitals to the whole name: WHO is the World Health Organization."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..matching.routes import ACRONYM_MARK, Alternative, Link
from ..matching.words import load_wording
from ..storage.model import Model
from ..storage.vocabulary import Vocabulary
from ..text.names import LATIN, Name, Token
from ..text.roles import FUNCTION_WORD, LEGAL_FORM, LEGAL_WORD, PARTICLE, role_words

SOURCE = "acronym"

_SPELLED_OUT, _SHORT = ACRONYM_MARK, 2 * ACRONYM_MARK  # of the terms of each side
_LEAST_LETTERS, _MOST_LETTERS, _MOST_TOKENS = 3, 8, 14
# By letters. Among a few thousand bodies, three initials agree by chance about as often as by right.
_ODDS, _LONG_ODDS = {3: 0.3, 4: 2.0}, 4.0
_SMALL, _LEGAL = {FUNCTION_WORD, PARTICLE}, {LEGAL_FORM, LEGAL_WORD}


class AcronymRoute:
    def __init__(self, model: Model) -> None:
        self._model = model

    def terms(self, name: Name) -> Iterable[str]:
        if name.scripts != LATIN:
            return ()
        if token := _acronym(name):
            return [_SHORT + token.text]
        return [_SPELLED_OUT + letters for letters in _initials(name)]

    def alternatives(self, query: Name, vocabulary: Vocabulary | None) -> Iterable[Alternative]:
        if query.scripts != LATIN or not vocabulary:
            return ()
        if token := query.derived(_acronym):
            asked = [(_SPELLED_OUT, token.text, (token.start, token.end))]
        else:
            asked = [(_SHORT, letters, span) for letters, span in query.derived(_initials).items()]
        return [
            Alternative(*span, mark + letters, _odds(letters), SOURCE)
            for mark, letters, span in asked
            if mark + letters in vocabulary
        ]

    def links(self, a: Name, b: Name) -> Iterable[Link]:
        if not a.scripts == b.scripts == LATIN:
            return ()
        return [*self._links(a, b), *map(Link.flipped, self._links(b, a))]

    def _links(self, short: Name, full: Name) -> list[Link]:
        if not ((token := short.derived(_acronym)) and (span := full.derived(_initials).get(token.text))):
            return []
        wording = full.derived(self._model.part(load_wording))
        if len(full.tokens) == _LEAST_LETTERS and wording.is_personal() and not wording.is_organization:
            return []  # ALI is not Abdul Latif Ibrahim
        return [Link(token.start, token.end, *span, _odds(token.text), SOURCE)]


def initials_terms(words: Sequence[str]) -> list[str]:
    """The route's terms for a name of several words, of which none has a role."""
    if _LEAST_LETTERS <= len(words) <= _MOST_LETTERS and "".join(words).isalpha():
        return [_SPELLED_OUT + "".join([word[0] for word in words])]
    return []


def _odds(letters: str) -> float:
    return _ODDS.get(len(letters), _LONG_ODDS)


def _tokens(name: Name, without: set[str]) -> list[Token]:
    """Those that have none of these roles."""
    spans = [range(word.start, word.end) for word in name.derived(role_words) if word.role in without]
    return [token for token in name.tokens if not any(token.start in span for span in spans)]


def _acronym(name: Name) -> Token | None:
    """The name's only word beside its legal form, if that is short and in capitals."""
    first = name.tokens[0]
    if not _LEAST_LETTERS <= len(first.text) <= _MOST_LETTERS or name.text.istitle():
        return None
    is_capitals = name.surface(first.start, first.end).isupper()
    return first if is_capitals and _tokens(name, _LEGAL) == [first] else None


def _initials(name: Name) -> dict[str, tuple[int, int]]:
    """Each way to shorten the name, with its span. Small words and the legal form may count or not."""
    found = {}
    if _LEAST_LETTERS <= len(name.tokens) <= _MOST_TOKENS:
        for without in (set(), _SMALL, _LEGAL, _SMALL | _LEGAL) if name.derived(role_words) else [set()]:
            if _LEAST_LETTERS <= len(tokens := _tokens(name, without)) <= _MOST_LETTERS:
                found["".join([token.text[0] for token in tokens])] = tokens[0].start, tokens[-1].end
    return found
