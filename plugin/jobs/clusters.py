"""Join names into clusters, strongest link first, without chaining two that differ.

サトウユウコ is as good a match for 佐藤裕子 as for 佐藤優子, yet those are two people. So a cluster keeps
its fullest name in each script, and two clusters join only if these are sure matches too. A name that two
such clusters both want goes to neither.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import NamedTuple

from ..analyzers.text.names import HAN, Name
from .clashes import Same, any_same, by_script
from .records import Keys, Record
from .verdicts import Candidate, Thresholds, beats

_CACHED = 16_384


class Profile(NamedTuple):
    """What stands for a cluster."""

    names: dict[int, tuple[str, ...]]  # by script; several if one row gave them as aliases
    keys: Keys


class Clusters:
    """Members are numbered from 0. `same` scores two names."""

    def __init__(self, count: int, record: Callable[[int], Record], same: Same, limits: Thresholds) -> None:
        self._parents = array("q", range(count))
        self._joined: dict[int, Profile] = {}
        self._alone = lru_cache(_CACHED)(lambda member: _profile(record(member)))
        self._same = same
        self._limits = limits

    def root(self, member: int) -> int:
        parents = self._parents
        while parents[member] != member:
            parents[member] = member = parents[parents[member]]
        return member

    def join(self, a: int, b: int, link: Candidate, candidates: Callable[[int], Iterable[Candidate]]) -> bool:
        """Join the clusters of `a` and `b`, which `link` ties, unless they differ or another has a claim."""
        ours, theirs = self.root(a), self.root(b)
        if ours == theirs or not self._fit(ours, theirs):
            return False
        for member, own, other in ((a, ours, theirs), (b, theirs, ours)):
            rivals = {self.root(int(c.id)) for c in candidates(member) if not beats(link, c)} - {own, other}
            if any(not self._fit(rival, other) and self._fit(rival, own) for rival in rivals):
                return False
        self._joined[ours] = _merged(self._profile(ours), self._profile(theirs))
        self._joined.pop(theirs, None)
        self._parents[theirs] = ours
        return True

    def may_be_one(self, a: int, b: int) -> bool:
        """Whether two clusters that stayed apart are close enough for a person to look at."""
        return self._agree(self.root(a), self.root(b), self._limits.review)

    def _fit(self, a: int, b: int) -> bool:
        return self._agree(a, b, self._limits.sure)

    def _agree(self, a: int, b: int, least: float) -> bool:
        ours, theirs = self._profile(a), self._profile(b)
        if any(x and y and not {*x} & {*y} for x, y in zip(ours.keys, theirs.keys, strict=True)):
            return False
        return all(
            any_same(ours.names[script], theirs.names[script], self._same, least)
            for script in ours.names.keys() & theirs.names.keys()
        )

    def _profile(self, root: int) -> Profile:
        return self._joined.get(root) or self._alone(root)


def _profile(record: Record) -> Profile:
    return Profile(by_script(text for written in record.names for text in written if text), record.keys)


def _merged(a: Profile, b: Profile) -> Profile:
    names = a.names | b.names
    for script in a.names.keys() & b.names.keys():
        names[script] = max(a.names[script], b.names[script], key=_fullness)
    return Profile(names, tuple([tuple(sorted({*x} & {*y})) for x, y in zip(a.keys, b.keys, strict=True)]))


def _fullness(texts: tuple[str, ...]) -> tuple[int, int, int]:
    """佐藤裕子 says more than 佐藤ゆうこ, and John Smith more than J. Smith."""
    tokens = Name(" ".join(texts)).tokens
    return len(texts), sum(len(t.text) for t in tokens if t.script == HAN), sum(len(t.text) for t in tokens)
