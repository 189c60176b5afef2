"""What a search asks of an engine, as plain data."""

from typing import NamedTuple


class Group(NamedTuple):
    """The alternatives for one span of the query. A document earns the weight of its best one."""

    text: str  # the span as typed
    start: int  # its offsets in the query
    end: int
    terms: list[tuple[str, float, str]]  # index term, positive weight, source; best first


class Plan(NamedTuple):
    """A document must match some group. Its groups add up, and so does `tiebreak` if it has that term."""

    groups: list[Group]
    tiebreak: tuple[str, float] | None = None
