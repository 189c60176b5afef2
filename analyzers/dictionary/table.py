"""A user dictionary compiled for searching: memory-mapped, so that its size costs a search nothing."""

from __future__ import annotations

import itertools
from bisect import bisect_left
from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache

import marisa_trie
import numpy as np

from ..storage.tables import Array, Table, pack_table
from ..text.romaji import WEAK_PAIRS
from ._bloom_filter import BloomFilter, Folding, add_texts
from .format import IN_BASE, StoredEntry
from .keys import AS_TYPED, BY_KANA, BY_ROMAJI, MAX_PARTS, OUTLINE, OUTLINE_LETTERS, Group, groups

KIND, VERSION = "dictionary_lookups", 2
_BLOOM_FILTER_BITS = 32  # for each text
_OUTLINES = Folding(1, OUTLINE_LETTERS)
_SOUNDS = Folding(2, {ord("N"): ord("n")}, WEAK_PAIRS)


def compile_records(records: Iterable[StoredEntry]) -> bytes:
    """A posting is `group * 4 + role`, where a group is `entry * MAX_PARTS + part`."""
    records = sorted(records)
    texts, postings, outlines = _lookups_of(records)
    trie = marisa_trie.Trie(texts, num_tries=1)
    ids = np.array([trie[text] for text in texts], dtype=np.int64)
    entries = [f"{record.key}\t{record.entry_json}".encode() for record in records]
    bits = (len({*outlines}) + len(_sounds(texts))) * _BLOOM_FILTER_BITS
    sections = {
        "lookups": trie,
        "outlines": marisa_trie.Trie(outlines, num_tries=1),
        "bloom_filter": _with_texts(np.zeros(bits // 64 + 1, dtype="<u8"), texts, outlines),
        "postings": np.array(postings, dtype="<u4")[np.argsort(ids, kind="stable")],
        "starts": np.cumsum([0, *np.bincount(ids).tolist()]).astype("<u4"),
        "entries": np.frombuffer(b"".join(entries), dtype=np.uint8),
        "offsets": np.array([0, *itertools.accumulate(map(len, entries))], dtype="<u4"),
    }
    ways = {text[0] for text in texts}
    return pack_table(KIND, VERSION, sections, {"typed": AS_TYPED in ways, "readings": BY_KANA in ways})


def _lookups_of(records: Iterable[StoredEntry], first: int = 0) -> tuple[list[str], list[int], list[str]]:
    """The texts to look up, each one's posting, and the outlines. Entries are numbered from `first`."""
    texts, postings, outlines = [], [], []
    for number, record in enumerate(records, first):
        for lookup in record.lookups.split(" "):
            code, _, text = lookup.partition(":")
            if text[0] == OUTLINE:
                outlines.append(text[1:])
            else:
                texts.append(text)
                postings.append(number * MAX_PARTS * 4 + int(code))
    return texts, postings, outlines


def _sounds(texts: list[str]) -> set[str]:
    return {text[1:] for text in texts if text[0] in (BY_KANA, BY_ROMAJI)}


def _with_texts(bloom_filter: Array, texts: list[str], outlines: list[str]) -> Array:
    add_texts(bloom_filter, _OUTLINES, outlines)
    add_texts(bloom_filter, _SOUNDS, _sounds(texts))
    return bloom_filter


class UserTable:
    def __init__(self, table: Table) -> None:
        self._table = table
        self.has_typed: bool = table.meta["typed"]
        self.has_readings: bool = table.meta["readings"]
        self._outlines, self._lookups = table.trie("outlines"), table.trie("lookups")
        self._postings, self._starts, self._entries, self._offsets = (
            table.array(name).data for name in ("postings", "starts", "entries", "offsets")
        )
        self._use_filter(table.array("bloom_filter"))
        self.group = lru_cache(4096)(self._group)

    def __len__(self) -> int:
        return len(self._offsets) - 1

    def has_outline(self, text: str) -> bool:
        return text in self._outlines

    def outlines_starting(self, text: str) -> list[str]:
        """Those that `text` starts with."""
        found: list[str] = self._outlines.prefixes(text)
        return found

    def postings(self, lookup: str) -> list[int]:
        if lookup not in self._lookups:
            return []
        id = self._lookups[lookup]
        return self._postings[self._starts[id] : self._starts[id + 1]].tolist()

    def lookups_starting(self, prefix: str, limit: int) -> list[str]:
        """At most `limit` of them. Some may have no postings left."""
        return list(itertools.islice(self._lookups.iterkeys(prefix), limit))

    def under(self, key: str) -> dict[StoredEntry, int]:
        """The entries of a key, with their numbers."""
        first = bisect_left(range(len(self)), key, key=lambda number: self._record(number).key)
        records = map(self._record, range(first, len(self)))
        return dict(
            zip(itertools.takewhile(lambda record: record.key == key, records), itertools.count(first))
        )

    def _use_filter(self, words: Array) -> None:
        self.outline_bloom_filter = BloomFilter(words, _OUTLINES)
        self.sound_bloom_filter = BloomFilter(words, _SOUNDS)

    def _record(self, number: int) -> StoredEntry:
        line = str(self._entries[self._offsets[number] : self._offsets[number + 1]], "utf-8")
        key, _, entry_json = line.partition("\t")
        return StoredEntry(key, IN_BASE, entry_json)

    def _group(self, group: int) -> Group:
        number, part = divmod(group, MAX_PARTS)
        return groups(self._record(number).entry)[part]


class PatchedTable(UserTable):
    """A large table with the few entries that were added or removed since it was compiled."""

    def __init__(self, table: Table, added: Sequence[StoredEntry], removed: Collection[StoredEntry]) -> None:
        super().__init__(table)
        self._added = added
        self._removed = {
            number for record in removed for same, number in self.under(record.key).items() if same == record
        }
        self._added_postings: dict[str, list[int]] = {}
        texts, postings, outlines = _lookups_of(added, first=len(self))
        for text, posting in zip(texts, postings, strict=True):
            self._added_postings.setdefault(text, []).append(posting)
        self._added_outlines = marisa_trie.Trie(outlines, num_tries=1)
        self.has_typed |= any(text[0] == AS_TYPED for text in texts)
        self.has_readings |= any(text[0] == BY_KANA for text in texts)
        self._use_filter(_with_texts(table.array("bloom_filter").copy(), texts, outlines))

    def has_outline(self, text: str) -> bool:
        return text in self._outlines or text in self._added_outlines

    def outlines_starting(self, text: str) -> list[str]:
        found: list[str] = self._outlines.prefixes(text)
        added = self._added_outlines.prefixes(text)
        return sorted({*found, *added}) if added else found

    def lookups_starting(self, prefix: str, limit: int) -> list[str]:
        added = [lookup for lookup in self._added_postings if lookup.startswith(prefix)]
        return (added + super().lookups_starting(prefix, limit))[:limit]

    def postings(self, lookup: str) -> list[int]:
        found = super().postings(lookup)
        if found and self._removed:
            found = [posting for posting in found if posting // (4 * MAX_PARTS) not in self._removed]
        return self._added_postings.get(lookup, []) + found  # first, since only so many are used

    def _record(self, number: int) -> StoredEntry:
        return super()._record(number) if number < len(self) else self._added[number - len(self)]
