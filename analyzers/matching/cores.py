"""Let the routes see a name without the words that are no part of it: its legal form and its honorific."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..storage.vocabulary import Vocabulary
from ..text.names import Name
from ..text.roles import FUNCTION_WORD, HONORIFIC, LEGAL_FORM, LEGAL_WORD, TITLE, RoleWord, role_words
from ..text.small_kana import may_be_cut_off
from .routes import Alternative, Link, Route

# A suffix with one of these roles may also be the name's own end (足利尊氏), so both ways are tried.
_DOUBTFUL = (HONORIFIC, TITLE, LEGAL_WORD, FUNCTION_WORD)


class Core(NamedTuple):
    name: Name
    positions: Sequence[int]  # in the whole name, of each of the core's characters

    def span(self, start: int, end: int) -> tuple[int, int]:
        return self.positions[start], self.positions[end - 1] + 1


def cores(name: Name) -> list[Core]:
    """The ways to take a name, the surest first; none if it is its own core. Use `name.derived(cores)`."""
    words, reading = name.derived(role_words), name.reading
    if not (words or reading):
        return []
    legal = [word for word in words if word.role == LEGAL_FORM]
    starts = {token.start for token in name.tokens if not token.glued}
    joined = [word for word in words if word.role in _DOUBTFUL and word.start not in starts]
    core_reading = reading and without_legal_form(Name(reading)).text
    found = [_without(name, legal, core_reading)]
    if joined and joined[-1].end == len(name.chars) and not reading:
        found.append(_without(name, [*legal, joined[-1]], None))
    if reading and may_be_cut_off(reading):  # then the reader's guess must serve for the rest
        found.append(_without(name, legal, None))
    return found if len(found) > 1 or found[0].name is not name else []


def core_of(name: Name) -> Name:
    """`name` with no legal form or joined honorific: ｶ)ﾆﾄﾘ gives ﾆﾄﾘ, and 山田太郎様 gives 山田太郎."""
    found = name.derived(cores)
    return found[0 if name.reading else -1].name if found else name


def without_legal_form(name: Name) -> Name:
    """Its text keeps its length, and so its offsets. A name that is only a legal form stays as it is."""
    return _without(name, [word for word in name.derived(role_words) if word.role == LEGAL_FORM], None).name


def _without(name: Name, words: list[RoleWord], reading: str | None) -> Core:
    """Spaces take the words' places, so that offsets in the text stay as they are."""
    text, positions = name.text, list(range(len(name.chars)))
    for word in sorted(words, reverse=True):
        first, last = name.span(word.start, word.end)
        text = text[:first] + " " * (last - first) + text[last:]
        del positions[word.start : word.end]
    if positions and (words or reading != name.reading):
        core = Name(text, reading)
        if core.chars == "".join([name.chars[at] for at in positions]):
            return Core(core, positions)
    return Core(name, range(len(name.chars)))


def _cores_or_self(name: Name) -> list[Core]:
    return name.derived(cores) or [Core(name, range(len(name.chars)))]


class CoreRoutes:
    """Several routes as one, which gives them the cores of names and reports positions in the whole."""

    def __init__(self, routes: Sequence[Route]) -> None:
        self.routes = routes

    def terms(self, name: Name) -> Iterable[str]:
        return [term for core in _cores_or_self(name) for r in self.routes for term in r.terms(core.name)]

    def alternatives(self, query: Name, vocabulary: Vocabulary | None) -> Iterable[Alternative]:
        if not (found := query.derived(cores)):
            return self._alternatives(query, vocabulary)
        return [
            Alternative(*core.span(start, end), term, odds, source, slot, share)
            for core in found
            for start, end, term, odds, source, slot, share in self._alternatives(core.name, vocabulary)
        ]

    def links(self, a: Name, b: Name) -> Iterable[Link]:
        if not (a.derived(cores) or b.derived(cores)):
            return self._links(a, b)
        return dict.fromkeys(
            Link(*ours.span(a_start, a_end), *theirs.span(b_start, b_end), odds, source)
            for ours in _cores_or_self(a)
            for theirs in _cores_or_self(b)
            for a_start, a_end, b_start, b_end, odds, source in self._links(ours.name, theirs.name)
        )

    def _alternatives(self, query: Name, vocabulary: Vocabulary | None) -> list[Alternative]:
        return [item for route in self.routes for item in route.alternatives(query, vocabulary)]

    def _links(self, a: Name, b: Name) -> list[Link]:
        links: list[Link] = []
        for route in self.routes:
            links += route.links(a, b)
        return links
