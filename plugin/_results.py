"""What searches return."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from typing import Any


@dataclass(frozen=True, slots=True)
class Highlight:
    """A matched span: `text[start:end]`, where `text` is a value of `field` exactly as it was given."""

    field: str
    text: str
    start: int
    end: int


@dataclass(frozen=True, slots=True)
class Hit:
    """One row that a search found. `highlights` and `explanation` are None unless asked for."""

    id: str
    score: float  # from 0 to 1
    source: dict[str, Any]  # the row as given
    highlights: list[Highlight] | None = None
    explanation: dict[str, Any] | None = None
    index: str | None = None  # the server's `_index`, if an existing index is an alias or a pattern

    def __repr__(self) -> str:
        shown = self.to_dict() | {"score": round(self.score, 3)}
        return f"Hit({', '.join(f'{key}={value!r}' for key, value in shown.items())})"

    def to_dict(self) -> dict[str, Any]:
        """The hit as `kanaseek search --json` prints it."""
        hit = {"id": self.id, "score": self.score, "source": self.source}
        if self.index is not None:
            hit["index"] = self.index
        if self.highlights is not None:
            hit["highlights"] = [asdict(highlight) for highlight in self.highlights]
        if self.explanation is not None:
            hit["explanation"] = self.explanation
        return hit


class Hits(list[Hit]):
    """A page of hits, best first: a list that also says what it leaves out.

    `cut_short` is true if the cap on candidates ended the search, so that a better row may be unseen. A
    longer query, a filter or a larger `size` looks further. If no row passes the threshold, `near_misses`
    has the few that came closest.
    """

    def __init__(self, hits: Iterable[Hit] = (), cut_short: bool = False, near_misses: Iterable[Hit] = ()):
        super().__init__(hits)
        self.cut_short = cut_short
        self.near_misses = list(near_misses)


@dataclass(frozen=True, slots=True)
class Spelling:
    """An index term that `query[start:end]`, which is `text`, could be."""

    text: str
    start: int
    end: int
    term: str
    weight: float
    source: str  # "exact", "transliteration", "dictionary", ...


@dataclass(frozen=True, slots=True)
class Expansion:
    """What a search would ask the engine for."""

    dsl: dict[str, Any]  # plain Query DSL
    alternatives: list[Spelling]

    def to_dict(self) -> dict[str, Any]:
        """The expansion as `kanaseek expand --json` prints it."""
        return {"dsl": self.dsl, "alternatives": [asdict(spelling) for spelling in self.alternatives]}
