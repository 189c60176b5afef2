"""Score a row against a query: by its best name, or by several of its columns read as one name."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from .._results import Highlight
from ..analyzers.matching.matcher import DEFAULT_THRESHOLD, Adjust, Match
from ..analyzers.matching.routes import EXACT, EXACT_ODDS
from ..analyzers.text.limits import MAX_FIELD_CHARS, MAX_NAME_CHARS
from ..analyzers.text.names import Name
from ..indexer.engine.schema import Field, Row, names_at

if TYPE_CHECKING:
    from .excerpts import Excerpt

_CACHED_NAMES = 8_192
_LONG = 300  # characters. A longer value is scored only around the places that may hold the query.

Excerpts = Callable[[str], Iterable["Excerpt"]]


class ColumnName(NamedTuple):
    field: Field
    name: Name
    excerpt: Excerpt | None = None  # where the name was cut from, if the value is long

    def highlights(self, start: int, end: int) -> Iterator[Highlight]:
        if not self.excerpt:
            yield Highlight(self.field.path, self.name.text, start, end)
            return
        for span in self.excerpt.in_whole(start, end):
            yield Highlight(self.field.path, self.excerpt.whole, *span)


class Scored(NamedTuple):
    score: float  # of `match`, after the boost
    match: Match
    document: Name  # the parts, joined by spaces
    parts: Sequence[ColumnName]

    def highlights(self) -> list[Highlight]:
        spans = sorted(
            {self.document.span(k.b_start, k.b_end) for k in self.match.links if k.b_start < k.b_end}
        )
        highlights: list[Highlight] = []
        offset = 0
        for part in self.parts:
            for start, end in spans:
                start, end = max(start - offset, 0), min(end - offset, len(part.name.text))
                if start < end:
                    highlights += part.highlights(start, end)
            offset += len(part.name.text) + 1
        return highlights


class Rescorer:
    def __init__(self, compare: Callable[[Name, Name, Adjust | None], Match]) -> None:
        self._compare = compare
        self._cached_name = lru_cache(_CACHED_NAMES)(Name)  # with what the routes worked out about each

    def score(
        self, query: Name, row: Row, fields: Sequence[Field], adjust: Adjust | None, excerpts: Excerpts
    ) -> Scored | None:
        """None if nothing in the row corresponds to the query."""
        found: list[Scored] = []
        for field in fields:
            best = None
            for text, reading in names_at(row, field):
                for excerpt in excerpts(text) if len(text) > _LONG and not reading else (None,):
                    name = self._name(excerpt.text if excerpt else text, reading)
                    if name.tokens:
                        match = self._compare(query, name, adjust)
                        if best is None or match.score > best.score:
                            best = Scored(match.score, match, name, (ColumnName(field, name, excerpt),))
                        if not excerpt or _is_convincing(match):
                            break
            if best:
                found.append(best)
        if len(fields) > 1 and found:
            if joined := self._joined(query, found, adjust):
                found.append(joined)
            top = max(field.boost for field in fields)
            found = [max((_boosted(scored, top) for scored in found), key=lambda scored: scored.score)]
        return found[0] if found and found[0].score > 0 else None

    def _name(self, text: str, reading: str | None) -> Name:
        if len(text) <= MAX_NAME_CHARS and not text.isascii():  # plain letters are quicker analyzed than kept
            return self._cached_name(text, reading)
        return Name(text[:MAX_FIELD_CHARS], reading)

    def _joined(self, query: Name, singles: list[Scored], adjust: Adjust | None) -> Scored | None:
        """ジョン・スミス against first_name John and last_name Smith, but not against the city as well."""
        short = [single for single in singles if len(single.document.text) <= MAX_NAME_CHARS]
        parts = [single.parts[0] for single in short]
        if len(parts) < 2:
            return None
        joined = self._compare_joined(query, parts, adjust)
        linked, start = [], 0
        for part in parts:
            end = start + len(part.name.chars)
            if any(link.b_start < end and start < link.b_end for link in joined.match.links):
                linked.append(part)
            start = end
        if len(linked) < 2:
            return None
        return joined if len(linked) == len(parts) else self._compare_joined(query, linked, adjust)

    def _compare_joined(self, query: Name, parts: list[ColumnName], adjust: Adjust | None) -> Scored:
        readings = [part.name.reading for part in parts if part.name.reading]
        reading = " ".join(readings) if len(readings) == len(parts) else None
        document = self._name(" ".join([part.name.text for part in parts]), reading)
        match = self._compare(query, document, adjust)
        return Scored(match.score, match, document, parts)


def _is_convincing(match: Match) -> bool:
    """Whether to look no further in a text. 京都 passes inside 東京都, but may also stand by itself."""
    is_fragment = any(link.source == EXACT and link.odds < EXACT_ODDS for link in match.links)
    return match.score >= DEFAULT_THRESHOLD and not is_fragment


def _boosted(scored: Scored, top: float) -> Scored:
    """A lower boost shrinks only the margin over the default threshold: it reorders hits but loses none."""
    share = sum(part.field.boost for part in scored.parts) / len(scored.parts) / top
    if share >= 1 or scored.score <= DEFAULT_THRESHOLD:
        return scored
    return scored._replace(score=DEFAULT_THRESHOLD + (scored.score - DEFAULT_THRESHOLD) * share)
