"""Two tables that lead from our terms to what an index holds, as it is written there.

    `Words`    =h:nomura → 野村, 埜村       dvorak → Dvořák       ~サバ → サーバー
    `Values`   野村 → 野村哲郎, 野村 萬斎

A word is known by its number in one `Words`. Its values may fill any number of `Values`.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import ClassVar, Self

import marisa_trie
import numpy as np

from ...analyzers.matching.routes import PREFIX_MARK
from ...analyzers.storage.files import write_whole
from ...analyzers.storage.tables import Array, Table, open_table, pack_table

VERSION = 1
USUAL = "!"  # after the term of a sound, for the words that are usually read so. No route asks for it.
_MAX_COMPLETIONS = 2_000  # terms of one prefix
_COUNTED_CHARS = 63  # of a value, since they must fit the bits of one number

Held = tuple[int, int, int]  # a word's number, and its start and end among a value's letters


class _Stored:
    KIND: ClassVar[str]

    def __init__(self, table: Table) -> None:
        self._table = table

    @classmethod
    def load(cls, path: Path) -> Self:
        """Raises `ModelError` if the file is missing, damaged or of a newer format."""
        return cls(open_table(path, cls.KIND, VERSION))

    @classmethod
    def of(cls, **sections: object) -> Self:
        return cls(Table(pack_table(cls.KIND, VERSION, sections, {}), cls.KIND, VERSION))

    def save(self, path: Path) -> None:
        write_whole(path, self._table.data)


class Words(_Stored):
    KIND = "words"

    def __init__(self, table: Table) -> None:
        super().__init__(table)
        self.terms = table.trie("terms")
        self._starts, self._words = table.array("starts"), table.array("words")
        self._fields, self._offsets = table.array("fields"), table.array("offsets")
        self._texts = table.array("texts")

    def __len__(self) -> int:
        return len(self._fields)

    def numbers(self, field: int, term: str) -> Array:
        """The words of a field that have a term, shortest first."""
        if term.endswith(PREFIX_MARK):
            ids = [id for _, id in islice(self.terms.iteritems(term[:-1]), _MAX_COMPLETIONS)]
        elif (id := self.terms.get(term)) is None:
            return self._words[:0]
        else:
            ids = [id]
        found: Array = np.concatenate([self._words[:0], *map(self._of_term, ids)])
        found = found[self._fields[found] == field]
        order = np.argsort(self._offsets[found + 1] - self._offsets[found], kind="stable")
        return np.asarray(found[order])

    def word(self, number: int) -> tuple[int, str]:
        """Its field and its text."""
        text = self._texts[self._offsets[number] : self._offsets[number + 1]]
        return int(self._fields[number]), text.tobytes().decode()

    def items(self) -> Iterator[tuple[str, list[int]]]:
        return ((term, self._of_term(id).tolist()) for term, id in self.terms.iteritems())

    def _of_term(self, id: int) -> Array:
        return self._words[self._starts[id] : self._starts[id + 1]]


class Values(_Stored):
    KIND = "values"

    def __init__(self, table: Table) -> None:
        super().__init__(table)
        self.keys, self.lengths = table.trie("keys"), table.array("lengths")
        # One row for each time that a value holds a word, in the order of the words.
        self._words, self._values, self._spans = map(table.array, ("words", "values", "spans"))

    def __len__(self) -> int:
        return len(self.lengths)

    def holding(self, words: Array) -> tuple[Array, Array, Array]:
        """The values that hold each word in turn, each with the word's place, and its span as bits."""
        starts, ends = (np.searchsorted(self._words, words, side) for side in ("left", "right"))
        counts = ends - starts
        places = np.repeat(np.arange(len(words)), counts)
        rows = (ends - np.cumsum(counts))[places] + np.arange(len(places))
        bits = np.uint64(1) << self._spans[rows].astype(np.uint64)
        return self._values[rows], places, bits[:, 1] - bits[:, 0]

    def text(self, value: int) -> str:
        _, length, rest = self.keys.restore_key(value).split(" ", 2)
        return str(rest[: int(length)])

    def items(self) -> Iterable[tuple[str, list[Held]]]:
        held: dict[int, list[Held]] = {}
        for word, value, span in zip(
            *(a.tolist() for a in (self._words, self._values, self._spans)), strict=True
        ):
            held.setdefault(value, []).append((word, *span))
        return ((self.keys.restore_key(value), words) for value, words in held.items())


def value_key(field: int, text: str, reading: str | None) -> str:
    """The same text under other furigana holds other words."""
    return f"{field} {len(text)} {text}{reading or ''}"


class WordsBuilder:
    def __init__(self) -> None:
        self.terms: dict[str, int] = {}
        self._fields, self._texts, self._offsets = array("H"), bytearray(), array("I", [0])
        self._pairs = array("I")  # a term, a word, a term, a word...

    def add(self, field: int, text: str, terms: Iterable[str] = ()) -> int:
        """Returns the new word's number."""
        self._fields.append(field)
        self._texts += text.encode()
        self._offsets.append(len(self._texts))
        self.link(len(self._fields) - 1, terms)
        return len(self._fields) - 1

    def link(self, word: int, terms: Iterable[str]) -> None:
        for term in terms:
            self._pairs.extend((self.terms.setdefault(term, len(self.terms)), word))

    def build(self) -> Words:
        trie = marisa_trie.Trie(self.terms, num_tries=1)
        terms, words = np.frombuffer(self._pairs, np.uint32).reshape(-1, 2).T
        pairs = np.unique(_ids(trie, self.terms)[terms].astype(np.uint64) << np.uint64(32) | words)
        return Words.of(
            terms=trie,
            starts=np.searchsorted(pairs >> np.uint64(32), np.arange(len(trie) + 1, dtype=np.uint64)).astype(
                np.uint32
            ),
            words=pairs.astype(np.uint32),
            fields=np.array(self._fields, np.uint16),
            offsets=np.array(self._offsets, np.uint32),
            texts=np.frombuffer(self._texts, np.uint8),
        )


class ValuesBuilder:
    def __init__(self) -> None:
        self.keys: dict[str, int] = {}
        self._rows = array("I")  # a value, a word, its start, its end, a value...

    def add(self, key: str, words: Iterable[Held]) -> None:
        value = self.keys.setdefault(key, len(self.keys))
        for word in words:
            self._rows.extend((value, *word))

    def build(self) -> Values:
        trie, rows = marisa_trie.Trie(self.keys), np.frombuffer(self._rows, np.uint32).reshape(-1, 4)
        rows = rows[np.argsort(rows[:, 1], kind="stable")]
        values, spans = (
            _ids(trie, self.keys)[rows[:, 0]],
            np.minimum(rows[:, 2:], _COUNTED_CHARS).astype(np.uint8),
        )
        lengths = np.ones(len(trie), np.uint8)
        np.maximum.at(lengths, values, spans[:, 1])
        return Values.of(keys=trie, lengths=lengths, words=rows[:, 1], values=values, spans=spans)


def _ids(trie: marisa_trie.Trie, keys: dict[str, int]) -> Array:
    return np.fromiter(map(trie.key_id, keys), np.uint32, len(keys))
