"""The steps of a search before and after the engine. Neither does any I/O."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from ._expander import expand
from ._rescoring import Rescorer, Scored
from ._results import Expansion, Hit, Spelling
from .analyzers.chain import load_routes
from .analyzers.errors import InputError, LimitError
from .analyzers.matching.matcher import DEFAULT_THRESHOLD, Matcher, Overrides, load_ranking
from .analyzers.storage.model import Model
from .analyzers.storage.vocabulary import Vocabulary
from .analyzers.text.limits import MAX_QUERY_CHARS, MAX_QUERY_WORDS, check_length
from .analyzers.text.names import HAN, Name
from .indexer.engine.plan import Plan
from .indexer.engine.schema import Field

MAX_DEPTH = 5_000  # offset + size; twice this is the 10,000 hits that Elasticsearch gives
MIN_CANDIDATES = 20

# After ジョン・スミス has found John Smith, the engine goes on with other Johns. Rescoring stops at a run
# of such plain misses: over 100,000 full names it then scored 6 candidates of 20, and lost no first hit
# and 0.8% of the others. Queries with no separator lost 16%, so they are rescored in full.
_SURE, _MISS, _MISSES = 0.75, 0.1, 3


@dataclass(slots=True)
class Page:
    """Which hits are wanted, and with what."""

    size: int = 10
    offset: int = 0
    min_score: float | None = None
    highlight: bool = False
    explain: bool = False

    def __post_init__(self) -> None:
        for name, value in (("size", self.size), ("offset", self.offset)):
            if not isinstance(value, int) or value < 0:
                raise InputError(f"{name} must be a whole number of 0 or more, not {value!r}")
        if self.offset + self.size > MAX_DEPTH:
            raise LimitError(f"offset + size is over the limit of {MAX_DEPTH:,}; narrow the search instead")
        score = self.min_score
        if score is not None and not (isinstance(score, int | float) and 0 <= score <= 1):
            raise InputError(f"min_score must be a number from 0 to 1, not {score!r}")

    @property
    def candidates(self) -> int:
        """How many documents to ask the engine for."""
        return _window(self.offset + self.size)


class Searcher:
    def __init__(self, model: Model, method: str = "default") -> None:
        self.model = model
        self.routes = model.part(load_routes, method)
        self.matcher = Matcher(self.routes, model.part(load_ranking))
        self._rescorer = Rescorer(self.matcher)

    def plan(
        self,
        query: Name,
        vocabulary: Vocabulary | None,
        overrides: Overrides,
        *,
        size: int = 10,
        max_terms: int = 256,
    ) -> Plan:
        if not query.tokens:
            return Plan([])
        extra = overrides.alternatives
        return expand(query, self.routes, vocabulary, extra=extra, size=max(size, 1), max_terms=max_terms)

    def rank(
        self,
        query: Name,
        candidates: Iterable[tuple[str, dict[str, Any]]],
        fields: Sequence[Field],
        page: Page,
        overrides: Overrides,
    ) -> list[Hit]:
        """Rescore (id, row) pairs. Equal scores keep the engine's order, which is the same everywhere."""
        threshold = DEFAULT_THRESHOLD if page.min_score is None else page.min_score
        may_stop = threshold >= DEFAULT_THRESHOLD and len(query.tokens) > 1 and not query.scripts & HAN
        passed, best, misses = [], 0.0, 0
        for place, (id, row) in enumerate(candidates):
            scored = self._rescorer.score(query, row, fields, overrides.adjust)
            if scored and scored.score >= threshold:
                passed.append((-scored.score, place, id, row, scored))
                best = max(best, scored.score)
            misses = misses + 1 if scored and scored.score < _MISS else 0
            if may_stop and misses >= _MISSES and best >= _SURE:
                break
        passed.sort()
        # Each earlier page saw fewer candidates. Take out what it showed, so that none is shown twice.
        for shown in range(
            page.offset % page.size if page.size else 0, page.offset + 1, page.size or MAX_DEPTH
        ):
            window = _window(shown)
            earlier = set([entry[1] for entry in passed if entry[1] < window][: min(shown, page.size)])
            passed = [entry for entry in passed if entry[1] not in earlier] if earlier else passed
        return [self._hit(query, id, row, scored, page) for _, _, id, row, scored in passed[: page.size]]

    def _hit(self, query: Name, id: str, row: dict[str, Any], scored: Scored, page: Page) -> Hit:
        explanation = None
        if page.explain:
            from ._explain import explain

            fields = [part.field.path for part in scored.parts]
            explanation = {"fields": fields, **explain(self.model, query, scored.document, scored.match)}
        return Hit(id, scored.score, row, scored.highlights() if page.highlight else None, explanation)


def parse_query(text: str) -> Name:
    """Analyze a query, refusing one past the limits."""
    if not isinstance(text, str):
        raise InputError(f"a query must be a str, not {type(text).__name__}")
    check_length(text, MAX_QUERY_CHARS, "the query")
    query = Name(text)
    check_length(query.chars, MAX_QUERY_CHARS, "the query, with signs such as ㍿ written out,")
    if len(query.tokens) > MAX_QUERY_WORDS:
        raise LimitError(
            f"the query has {len(query.tokens)} words and the limit is {MAX_QUERY_WORDS}; shorten it"
        )
    return query


def expansion_of(plan: Plan, dsl: dict[str, Any]) -> Expansion:
    spellings = [
        Spelling(group.text, group.start, group.end, term, round(weight, 3), source)
        for group in plan.groups
        for term, weight, source in group.terms
    ]
    return Expansion(dsl, spellings)


def _window(hits: int) -> int:
    return max(2 * hits, MIN_CANDIDATES)
