"""What a search asks of an engine, as plain data."""

import math
from collections.abc import Sequence
from typing import NamedTuple


class Group(NamedTuple):
    """The alternatives for one span of the query. A document earns the weight of its best one."""

    text: str  # the span as typed
    start: int  # its offsets in the query
    end: int
    terms: list[tuple[str, float, str]]  # index term, positive weight, source; best first
    rival: int | None = None  # the number of a group that it overlaps, and so competes with


class Plan(NamedTuple):
    """A document must match some group. It earns its groups, the tiebreak, and its best whole."""

    groups: list[Group]
    tiebreak: tuple[str, float] | None = None  # the bonus for having as many words as the query
    wholes: Sequence[tuple[str, float]] = ()  # the bonuses for being the whole query
    covering: float = math.inf  # a document that earns more has something for every word of the query

    def stretches(self) -> list[int]:
        """For each group, a number that it shares with those that it competes with."""
        return [number if group.rival is None else group.rival for number, group in enumerate(self.groups)]
