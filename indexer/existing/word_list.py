"""What a machine knows of an index's contents: files that never change, and a record that names them.

A full sync makes one part and one vocabulary segment. Each later sync adds small ones, which merge as they
grow, so that its cost follows what is new.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from ...analyzers.storage.vocabulary import Segment, Vocabulary
from ..state.catalog import new_key
from .fields import is_japanese
from .postings import Values, ValuesBuilder, Words, WordsBuilder

_KINDS: dict[str, type[Segment | Words | Values]] = {"terms": Segment, "words": Words, "values": Values}
_GROWTH = 4  # a file merges with the one before it once it is a quarter of its size
_MAX_MERGED = 50_000  # terms, or words and values: merging as many takes about a second


class Shelf:
    """The files since one full sync, each mapped once. What cannot be written is kept in memory."""

    def __init__(self, folder: Path, generation: str) -> None:
        self.folder, self.generation = folder, generation
        self.unsaved: dict[str, str] = {}  # and why
        self._open: dict[str, Any] = {}

    def __getitem__(self, name: str) -> Any:
        if (item := self._open.get(name)) is None:
            item = self._open[name] = _KINDS[name.rpartition(".")[2]].load(self.folder / name)
        return item

    def put(self, item: Segment | Words | Values) -> str:
        suffix = next(suffix for suffix, kind in _KINDS.items() if isinstance(item, kind))
        name = f"{self.generation}-{new_key()}.{suffix}"
        try:
            item.save(self.folder / name)
        except OSError as error:
            self.unsaved[name], self._open[name] = error.strerror or str(error), item
        return name

    def names(self, *, own: bool) -> set[str]:
        """The files of this generation, or those of all others, with the `surfaces` of format 1."""
        names = (path.name for suffix in (*_KINDS, "surfaces") for path in self.folder.glob(f"*.{suffix}"))
        return {name for name in names if name.startswith(f"{self.generation}-") == own}

    def delete(self, names: Collection[str]) -> None:
        for name in names:
            self._open.pop(name, None)
            with suppress(OSError):  # a process that has it mapped keeps it
                (self.folder / name).unlink()

    def close_all_but(self, names: Collection[str]) -> None:
        self._open = {
            name: item for name, item in self._open.copy().items() if name in names or name in self.unsaved
        }


class Part(NamedTuple):
    words: Words
    values: Sequence[Values]

    @property
    def size(self) -> int:
        return len(self.words) + sum(map(len, self.values))


class WordList:
    def __init__(
        self, shelf: Shelf, segments: Sequence[str] = (), parts: Sequence[Sequence[str]] = ()
    ) -> None:
        """Each of `parts` names a `Words`, and then its `Values`. Raises `ModelError` if a file is bad."""
        self.shelf = shelf
        self.record = {"segments": list(segments), "parts": list(map(list, parts))}
        self._segment_names, self._part_names = segments, parts
        self.vocabulary = Vocabulary([shelf[name] for name in segments])
        self.parts = list(map(self._part, parts))

    @property
    def files(self) -> set[str]:
        return files_of(self.record)

    @property
    def terms(self) -> int:
        return sum(map(len, self.vocabulary.segments))

    def spellings(self, field: int, term: str, limit: int, japanese_limit: int) -> list[str]:
        """How a field writes the words that have a term: the shortest few of each part."""
        found = []
        for words, _ in self.parts:
            for place, number in enumerate(words.numbers(field, term)[:limit].tolist()):
                if is_japanese(text := words.word(number)[1]) and place >= japanese_limit:
                    break
                found.append(text)
        return sorted(dict.fromkeys(found), key=len)

    def extended(self, terms: Collection[str], part: Sequence[str]) -> WordList:
        """With more terms, and another part unless it is empty."""
        if not (terms or part):
            return self
        shelf, segments, parts = self.shelf, list(self._segment_names), list(self._part_names)
        if new := [term for term in terms if term not in self.vocabulary]:
            while segments and _should_merge(len(shelf[segments[-1]]), len(new)):
                new += shelf[segments.pop()]
            segments.append(shelf.put(Segment.build(new)))
        while part and parts and _should_merge(self._part(parts[-1]).size, self._part(part).size):
            words, values = _merged([self._part(parts.pop()), self._part(part)])
            shelf.delete(part)
            part = [shelf.put(words), shelf.put(values)]
        return WordList(shelf, segments, [*parts, part] if part else parts)

    def _part(self, names: Sequence[str]) -> Part:
        return Part(self.shelf[names[0]], [self.shelf[name] for name in names[1:]])


def files_of(record: dict[str, Any]) -> set[str]:
    return {*record["segments"], *(name for part in record["parts"] for name in part)}


def _should_merge(earlier: int, later: int) -> bool:
    return later * _GROWTH > earlier and earlier + later <= _MAX_MERGED


def _merged(parts: Sequence[Part]) -> tuple[Words, Values]:
    """Words stay apart though their texts are equal, if their terms differ: furigana can make them so."""
    words, values, numbers = WordsBuilder(), ValuesBuilder(), dict[Any, int]()
    for part in parts:
        terms: list[list[str]] = [[] for _ in range(len(part.words))]
        for term, holders in part.words.items():
            for number in holders:
                terms[number].append(term)
        renumbered = []
        for number, own in enumerate(terms):
            if (key := (*part.words.word(number), frozenset(own))) not in numbers:
                numbers[key] = words.add(*key)
            renumbered.append(numbers[key])
        for block in part.values:
            for value, held in block.items():
                values.add(value, [(renumbered[number], start, end) for number, start, end in held])
    return words.build(), values.build()
