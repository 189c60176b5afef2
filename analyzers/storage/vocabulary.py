"""The terms that an index holds, in the forms that the routes search."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import Any, TypeVar, cast

import marisa_trie

from ..text.alphabets import KANA_ALPHABET, LATIN_ALPHABET, is_kana_word, is_latin_word
from .files import write_whole
from .tables import Array, Table, open_table, pack_table
from .word_trie import build_word_trie

KIND, VERSION = "vocabulary", 1
Result = TypeVar("Result")

_MOST_REMEMBERED = 8_192
_WORDS = {"latin": (is_latin_word, LATIN_ALPHABET), "kana": (is_kana_word, KANA_ALPHABET)}


class Segment:
    """An immutable set of terms. It does not depend on any model."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self.terms = table.trie("terms")  # a marisa_trie.Trie
        self.latin: Array = table.array("latin")  # tries that the decoder walks node by node
        self.kana: Array = table.array("kana")

    @classmethod
    def build(cls, terms: Iterable[str]) -> Segment:
        ordered = sorted(set(terms))
        sections = {"terms": marisa_trie.Trie(ordered, num_tries=1)}
        for script, (is_word, alphabet) in _WORDS.items():
            sections[script] = build_word_trie(list(filter(is_word, ordered)), alphabet)
        return cls(Table(pack_table(KIND, VERSION, sections, {}), KIND, VERSION))

    @classmethod
    def load(cls, path: Path) -> Segment:
        """Memory-map a saved segment. Raises `ModelError` if it is missing or damaged."""
        return cls(open_table(path, KIND, VERSION))

    def save(self, path: Path) -> None:
        write_whole(path, self._table.data)

    def __len__(self) -> int:
        return len(self.terms)

    def __iter__(self) -> Iterator[str]:
        yield from self.terms


class Vocabulary:
    """A few segments searched as one, so that new words need only a small new segment."""

    def __init__(self, segments: Sequence[Segment]) -> None:
        self.segments = tuple(segments)
        self._remembered: dict[Hashable, Any] = {}
        self._tries = (
            [segment.latin for segment in self.segments if len(segment.latin) > 1],
            [segment.kana for segment in self.segments if len(segment.kana) > 1],
        )

    @classmethod
    def of(cls, terms: Iterable[str]) -> Vocabulary:
        return cls([Segment.build(terms)])

    def __contains__(self, term: str) -> bool:
        for segment in self.segments:  # noqa: SIM110 - twice as fast as any()
            if term in segment.terms:
                return True
        return False

    def prefixes(self, text: str) -> set[str]:
        """The terms that `text` starts with."""
        return {term for segment in self.segments for term in segment.terms.prefixes(text)}

    def has_prefix(self, prefix: str) -> bool:
        """Whether any term starts with `prefix`."""
        return any(next(segment.terms.iterkeys(prefix), None) is not None for segment in self.segments)

    def starting(self, prefix: str, limit: int) -> list[str]:
        """At most `limit` of the terms that start with `prefix`, in no order."""
        found = (term for segment in self.segments for term in segment.terms.iterkeys(prefix))
        return list(islice(found, limit))

    def tries(self, kana: bool) -> list[Array]:
        """The tries of the kana words, or of the Latin words, that are not empty."""
        return self._tries[kana]

    def remember(self, key: Hashable, work: Callable[..., Result], *arguments: object) -> Result:
        """`work(*arguments)`, kept under `key` for the next search."""
        if (result := self._remembered.get(key)) is None:
            if len(self._remembered) >= _MOST_REMEMBERED:
                self._remembered.clear()
            result = self._remembered[key] = work(*arguments)
        return cast("Result", result)

    @cached_property
    def has_latin(self) -> bool:
        return bool(self.tries(kana=False))

    @cached_property
    def has_japanese(self) -> bool:
        return self.has_kana or self.has_prefix("[")  # which starts the term of a whole word of kanji

    @cached_property
    def has_kana(self) -> bool:
        return bool(self.tries(kana=True))
