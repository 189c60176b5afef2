"""A user dictionary compiled for searching: memory-mapped, so that its size costs a search nothing."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from functools import lru_cache

import marisa_trie
import numpy as np

from ..storage.tables import Array, Table, pack_table
from ..text.romaji import WEAK_PAIRS
from ._bloom_filter import BloomFilter, Folding, add_texts
from .entries import DictionaryEntry
from .format import StoredEntry, parse_entry
from .keys import AS_TYPED, BY_KANA, BY_ROMAJI, MAX_PARTS, OUTLINE, OUTLINE_LETTERS, Group, groups

KIND, VERSION = "dictionary_lookups", 1
BLOOM_FILTER = "sieve"  # a cache that lacks this section is compiled again
_BLOOM_FILTER_BITS = 32  # for each text
_OUTLINES = Folding(1, OUTLINE_LETTERS)
_SOUNDS = Folding(2, {ord("N"): ord("n")}, WEAK_PAIRS)


def compile_records(records: Sequence[StoredEntry]) -> bytes:
    """A posting is `group * 4 + role`, where a group is `entry * MAX_PARTS + part`."""
    texts, postings, outlines = [], [], []
    for number, record in enumerate(records):
        for lookup in record.lookups.split(" "):
            code, _, text = lookup.partition(":")
            if text[0] == OUTLINE:
                outlines.append(text[1:])
            else:
                texts.append(text)
                postings.append(number * MAX_PARTS * 4 + int(code))
    trie = marisa_trie.Trie(texts, num_tries=1)
    ids = np.array([trie[text] for text in texts], dtype=np.int64)
    entries = [record.entry_json.encode() for record in records]
    sections = {
        "lookups": trie,
        "outlines": marisa_trie.Trie(outlines, num_tries=1),
        BLOOM_FILTER: _bloom_filter(
            set(outlines), {text[1:] for text in texts if text[0] in (BY_KANA, BY_ROMAJI)}
        ),
        "postings": np.array(postings, dtype="<u4")[np.argsort(ids, kind="stable")],
        "starts": np.cumsum([0, *np.bincount(ids).tolist()]).astype("<u4"),
        "entries": np.frombuffer(b"".join(entries), dtype=np.uint8),
        "offsets": np.array([0, *itertools.accumulate(map(len, entries))], dtype="<u4"),
    }
    ways = {text[0] for text in texts}
    return pack_table(KIND, VERSION, sections, {"typed": AS_TYPED in ways, "readings": BY_KANA in ways})


def _bloom_filter(outlines: set[str], sounds: set[str]) -> Array:
    words = np.zeros((len(outlines) + len(sounds)) * _BLOOM_FILTER_BITS // 64 + 1, dtype="<u8")
    add_texts(words, _OUTLINES, outlines)
    add_texts(words, _SOUNDS, sounds)
    return words


class UserTable:
    def __init__(self, table: Table) -> None:
        self._table = table
        self.has_typed: bool = table.meta["typed"]
        self.has_readings: bool = table.meta["readings"]
        self.outlines = table.trie("outlines")
        self.outline_bloom_filter = BloomFilter(table.array(BLOOM_FILTER), _OUTLINES)
        self.sound_bloom_filter = BloomFilter(table.array(BLOOM_FILTER), _SOUNDS)
        self._lookups = table.trie("lookups")
        self._postings, self._starts, self._entries, self._offsets = (
            table.array(name) for name in ("postings", "starts", "entries", "offsets")
        )
        self.group = lru_cache(4096)(self._group)

    def __len__(self) -> int:
        return len(self._offsets) - 1

    def postings(self, lookup: str) -> Sequence[int]:
        if lookup not in self._lookups:
            return ()
        id = self._lookups[lookup]
        found: list[int] = self._postings[self._starts.item(id) : self._starts.item(id + 1)].tolist()
        return found

    def entry(self, number: int) -> DictionaryEntry:
        return parse_entry(
            self._entries[self._offsets.item(number) : self._offsets.item(number + 1)].tobytes()
        )

    def _group(self, group: int) -> Group:
        number, part = divmod(group, MAX_PARTS)
        return groups(self.entry(number))[part]
