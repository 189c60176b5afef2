"""The steps of a search before and after the engine. The caller does the I/O."""

from __future__ import annotations

import math
from collections.abc import Callable, Container, Iterable, Sequence
from typing import TYPE_CHECKING, Any

from ._results import Expansion, Hit, Hits, Spelling
from .analyzers.chain import load_routes
from .analyzers.errors import InputError, LimitError
from .analyzers.matching.cores import CoreRoutes, cores
from .analyzers.matching.matcher import Adjust, Match, Matcher, Overrides
from .analyzers.matching.whole_names import unspaced
from .analyzers.spellings.typos import LiteralName, allowing
from .analyzers.storage.model import Model
from .analyzers.storage.vocabulary import Vocabulary
from .analyzers.text.limits import MAX_QUERY_CHARS, MAX_QUERY_WORDS, check_length
from .analyzers.text.names import Name
from .indexer.engine.plan import Plan
from .indexer.engine.schema import Field
from .searching.expander import expand
from .searching.ranking import MAX_CANDIDATES, Candidate, Ranking
from .searching.ranking import MAX_DEPTH as MAX_DEPTH
from .searching.ranking import Page as Page
from .searching.rescoring import Rescorer, Scored

if TYPE_CHECKING:
    from .searching.excerpts import Excerpt

# Given the numbers of some queries and a limit, it gives that many of the first candidates of each.
# The flag is `Ranking.is_narrow`.
Fetch = Callable[[list[int], int, bool], Iterable[Iterable[Candidate]]]


class Searcher:
    def __init__(self, model: Model, method: str = "default") -> None:
        self.model = model
        self.routes = model.part(load_routes, method)
        self.matcher = Matcher(self.routes, model)
        self._rescorer, self._same = Rescorer(self._compare), Rescorer(self.matcher.same)

    def plan(
        self,
        query: Name,
        vocabulary: Vocabulary | None,
        overrides: Overrides,
        *,
        size: int = 10,
        max_terms: int = 256,
        uncut: bool = False,
    ) -> Plan:
        """`uncut` is for an index of analysis 1, whose terms were made with legal forms left in."""
        if not query.tokens:
            return Plan([])
        routes = list(self.routes)
        if uncut and query.derived(cores):
            routes += [
                bare for route in self.routes if isinstance(route, CoreRoutes) for bare in route.routes
            ]
        return expand(
            query.derived(self.matcher.wording),
            routes,
            vocabulary,
            extra=overrides.alternatives,
            size=size,
            max_terms=max_terms,
        )

    def search(
        self,
        asked: Sequence[tuple[Name, Overrides]],
        fetch: Fetch,
        fields: Sequence[Field],
        page: Page,
        plans: Sequence[Plan],
        can_narrow: Container[int] = (),
    ) -> list[Hits]:
        """The hits of each query. Most need one `fetch`; those that need more share the further ones.

        A query's plan shows where to look in a long value. `can_narrow` has the numbers of the queries
        for which `fetch` heeds its flag.
        """
        rankings = [
            self._ranking(query, fields, page, overrides, plans[number], number in can_narrow)
            for number, (query, overrides) in enumerate(asked)
        ]
        while wanted := max([(r.limit, r.is_narrow) for r in rankings if r.limit], default=None):
            numbers = [number for number, r in enumerate(rankings) if (r.limit, r.is_narrow) == wanted]
            del numbers[MAX_CANDIDATES // wanted[0] :]  # a batch asks for no more rows than one search may
            for number, candidates in zip(numbers, fetch(numbers, *wanted), strict=True):
                rankings[number].take(candidates)
        return [self._hits(query, ranking, page) for (query, _), ranking in zip(asked, rankings, strict=True)]

    def rank(
        self,
        query: Name,
        rows: Iterable[tuple[str, dict[str, Any]]],
        fields: Sequence[Field],
        page: Page,
        overrides: Overrides,
        plan: Plan | None = None,
    ) -> Hits:
        """Score these (id, row) pairs, as a search scores the rows that it retrieves."""
        ranking = self._ranking(query, fields, page, overrides, plan)
        ranking.take((id, row, math.inf) for id, row in rows)
        return self._hits(query, ranking, page)

    def _compare(self, query: Name, name: Name, adjust: Adjust | None) -> Match:
        """A name that is the query as written scores 1, so that nothing can come before it."""
        match = self.matcher.compare(query, name, adjust)
        is_as_written = query.chars == name.chars and unspaced(query.text) == unspaced(name.text)
        return match._replace(score=1.0) if is_as_written and match.links else match

    def _ranking(
        self,
        query: Name,
        fields: Sequence[Field],
        page: Page,
        overrides: Overrides,
        plan: Plan | None,
        can_narrow: bool = False,
    ) -> Ranking:
        def excerpts(text: str) -> Iterable[Excerpt]:
            from .searching.excerpts import Excerpter

            nonlocal plan
            plan = plan or self.plan(query, None, overrides)
            return Excerpter(self.model, plan.groups).excerpts(text)

        rescorer = self._same if page.same else self._rescorer
        adjust = allowing(query, overrides.adjust)
        wording = query.derived(self.matcher.wording)
        return Ranking(
            wording, plan, page, lambda row: rescorer.score(query, row, fields, adjust, excerpts), can_narrow
        )

    def _hits(self, query: Name, ranking: Ranking, page: Page) -> Hits:
        hits, near_misses = (
            [self._hit(query, ranked.id, ranked.row, ranked.scored, page) for ranked in found]
            for found in (ranking.hits(), ranking.near_misses())
        )
        return Hits(hits, ranking.cut_short, near_misses)

    def _hit(self, query: Name, id: str, row: dict[str, Any], scored: Scored, page: Page) -> Hit:
        explanation = page.explainer(query, scored) if page.explainer else None
        if page.explain:
            from ._explain import explain

            fields = [part.field.path for part in scored.parts]
            explanation = {"fields": fields, **explain(self.model, query, scored.document, scored.match)}
        return Hit(id, scored.score, row, scored.highlights() if page.highlight else None, explanation)


def parse_query(text: str, typos: bool = True) -> Name:
    """Analyze a query, refusing one past the limits."""
    if not isinstance(text, str):
        raise InputError(f"a query must be a str, not {type(text).__name__}")
    check_length(text, MAX_QUERY_CHARS, "the query")
    query = Name(text) if typos else LiteralName(text)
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
