"""What searches return."""

from __future__ import annotations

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

    def __repr__(self) -> str:
        shown = self.to_dict() | {"score": round(self.score, 3)}
        return f"Hit({', '.join(f'{key}={value!r}' for key, value in shown.items())})"

    def to_dict(self) -> dict[str, Any]:
        """The hit as `kanaseek search --json` prints it."""
        hit = {"id": self.id, "score": self.score, "source": self.source}
        if self.highlights is not None:
            hit["highlights"] = [asdict(highlight) for highlight in self.highlights]
        if self.explanation is not None:
            hit["explanation"] = self.explanation
        return hit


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
