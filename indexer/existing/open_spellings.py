"""Guess how a document might spell a term, if it was written since we last looked."""

from __future__ import annotations

from itertools import product

from ...analyzers.matching.routes import KEY_MARK, PREFIX_MARK
from ..engine.filters import well_formed
from ..engine.plan import Group, Plan

_JOINED_WORDS = _JOINED_SPELLINGS = 3


def open_spellings(group: Group, term: str, source: str) -> list[str]:
    if term[-1] == PREFIX_MARK:
        return []
    bare = [term.removeprefix(KEY_MARK)] if term[0].isalnum() or term[0] == KEY_MARK else []
    typed = [well_formed(group.text)] if source == "exact" else []
    return list(dict.fromkeys(bare + typed))


def joined_spellings(plan: Plan) -> dict[str, list[str]]:
    """For each term, the whole values that it would make with the likeliest spellings of the other words."""
    words, end = [], 0
    for group in sorted(plan.groups, key=lambda group: (group.start, group.end)):
        terms = sorted(group.terms, key=lambda term: -term[1])
        spelled = [(t, text) for t, _, source in terms for text in open_spellings(group, t, source)]
        if spelled and group.start >= end:
            latin = [pair for pair in spelled if pair[0].isascii()]
            words.append((latin or spelled)[:_JOINED_SPELLINGS])
            end = group.end
    joined: dict[str, list[str]] = {}
    for choice in product(*words) if 1 < len(words) <= _JOINED_WORDS else ():
        for term, _ in choice:
            separators = " " if term.isascii() else " ・"
            joined.setdefault(term, []).extend(s.join([text for _, text in choice]) for s in separators)
    return joined
