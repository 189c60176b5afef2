"""Learn, from an index's documents, which of its own words or values hold each of our terms."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any

from ...analyzers.chain import Analyzer
from ...analyzers.matching.routes import LENGTH_MARK
from ...analyzers.text.limits import MAX_FIELD_CHARS, MAX_NAME_CHARS
from ...analyzers.text.names import HAN, Name
from ..engine.filters import well_formed
from ..engine.schema import Field, Row, names_at, values_at
from .fields import ENRICHED, KEYWORD, Target
from .probing import Prober, SourceDocument
from .surfaces import MAX_SURFACE_CHARS, Surface

_CACHED = 200_000
_AFFIX_CHARS = 3  # of a family or given name in kanji


class FieldLearner:
    """Collects the terms of one field, and the (term, surface) pairs that lead to them."""

    def __init__(
        self, field: Field, target: Target, analyzer: Analyzer, exists: Callable[[dict[str, Any]], bool]
    ) -> None:
        self.terms: set[str] = set()
        self._surfaces: set[tuple[str, Surface]] = set()
        self._field, self._target, self._analyzer = field._replace(path=target.source), target, analyzer
        self._prober = Prober(target, exists)
        self._chunks: dict[str, list[str]] = {}
        self._analyze = lru_cache(_CACHED)(self._analyzed)

    @property
    def target(self) -> Target:
        return self._target._replace(folds_case=self._prober.folds_case)

    def surfaces(self) -> Iterator[tuple[str, Surface]]:
        lower = self._prober.folds_case
        for term, (words, text) in self._surfaces:
            yield term, (words, text.lower() if lower and text.isascii() else text)

    def learn(self, id: str, source: Row) -> bool:
        """Returns whether the document has anything in this field."""
        if self._target.kind == ENRICHED:
            terms = [term for term in values_at(source, self._target.name) if isinstance(term, str)]
            self.terms.update(terms)
            return bool(terms)
        names = [
            (_encodable(text[:MAX_FIELD_CHARS]), reading)
            for text, reading in names_at(source, self._field)
            if text.strip()
        ]
        example = SourceDocument(id, [text for text, _ in names])
        for text, reading in names:
            covered: set[str] = set()
            if self._target.kind != KEYWORD:
                chunks = self._prober.chunks(text, example)
                for chunk in chunks:
                    covered.update(self._learn_chunk(chunk, example))
                if len(text) > MAX_NAME_CHARS or (chunks == [text] and not reading):
                    continue
            if len(text) <= MAX_SURFACE_CHARS:  # some terms come from furigana, or from words together
                words, terms_of_whole = self._analyzed(text, reading)
                self._note([term for term in terms_of_whole if term not in covered], (words, text))
        return bool(names)

    def _learn_chunk(self, chunk: str, example: SourceDocument) -> list[str]:
        if (known := self._chunks.get(chunk)) is not None:
            return known
        found: list[str] = []
        for piece in self._prober.pieces(chunk, example):
            words, terms = self._analyze(piece)
            found += terms
            if len(piece) > 2 and not piece.isascii() and self._splits_kanji(piece, example):
                terms = self._note_parts(piece, terms)
            self._note(terms, (words, piece))
        if len(chunk) <= MAX_NAME_CHARS:
            if not (chunk.isascii() and chunk.isalpha()):  # ジョン・スミス may also be one word
                words, terms = self._analyze(chunk)
                self._note([term for term in terms if term not in found], (words, chunk))
                found += terms
            if len(self._chunks) >= _CACHED:
                self._chunks.clear()
            self._chunks[chunk] = found
        return found

    def _splits_kanji(self, piece: str, example: SourceDocument) -> bool:
        return Name(piece).scripts == HAN and self._prober.cuts("kanji", piece[0], piece[-1], example)

    def _note_parts(self, piece: str, terms: list[str]) -> list[str]:
        """One surface, 田中, then stands for 田中太郎 and every other Tanaka. Returns the terms left."""
        left = set(terms)
        sizes = range(1, min(len(piece), _AFFIX_CHARS + 1))
        for part in [affix for size in sizes for affix in (piece[:size], piece[-size:])]:
            shared = left.intersection(self._analyze(part)[1])
            self._note(shared, (1, part))
            left -= shared
        for term in [term for term in left if term in piece]:
            self._note([term], (1, term))
            left.remove(term)
        return list(left)

    def _note(self, terms: Iterable[str], surface: Surface) -> None:
        if len(surface[1]) <= MAX_SURFACE_CHARS:
            for term in terms:
                self.terms.add(term)
                self._surfaces.add((term, surface))

    def _analyzed(self, text: str, reading: str | None = None) -> tuple[int, list[str]]:
        name = Name(text, reading)
        return len(name.tokens), [term for term in self._analyzer.terms(name) if term[0] != LENGTH_MARK]


def source_paths(fields: Sequence[Field], targets: Sequence[Target]) -> list[str]:
    """The parts of `_source` that learning reads."""
    readings = [field.reading for field in fields if field.reading]
    return sorted({target.source for target in targets}.union(readings))


def _encodable(text: str) -> str:
    """The server indexes a lone surrogate as U+FFFD."""
    if text.isascii() or well_formed(text) == text:
        return text
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
