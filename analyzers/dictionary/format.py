"""The stored form of a user dictionary: a header, and then one line an entry in the order of the keys.

    {"kind":"dictionary","version":1,"keys":"…"}
    KEY <tab> LOOKUPS <tab> [headwords, spellings, readings, variants, forbidden, different]

The lookups are what `Keys.lookups` gave, so that an edit works out keys for its own entry only. They
are worked out again for all entries when `keys`, the stamp of the tables, is another.
"""

from __future__ import annotations

import json
from collections.abc import Iterable
from typing import NamedTuple

from ..errors import ModelError
from .entries import DictionaryEntry
from .keys import Keys

KIND, VERSION = "dictionary", 1

_encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode


class StoredEntry(NamedTuple):
    key: str
    lookups: str
    entry_json: str

    @classmethod
    def of(cls, entry: DictionaryEntry, keys: Keys) -> StoredEntry:
        return cls(keys.of(entry.headword), " ".join(keys.lookups(entry)), _encode(entry))

    @property
    def entry(self) -> DictionaryEntry:
        return parse_entry(self.entry_json)


def parse_entry(text: str | bytes) -> DictionaryEntry:
    headwords, spellings, readings, variants, forbidden, different = json.loads(text)
    return DictionaryEntry((*headwords,), (*spellings,), (*readings,), (*variants,), (*forbidden,), different)


def dump_records(records: Iterable[StoredEntry], keys: Keys) -> bytes:
    header = _encode({"kind": KIND, "version": VERSION, "keys": keys.stamp})
    return "\n".join([header, *sorted(map("\t".join, records))]).encode()


def load_records(data: bytes, keys: Keys, origin: str) -> list[StoredEntry]:
    """No bytes at all are an empty dictionary."""
    if not data:
        return []
    try:
        first, *lines = data.decode().split("\n")
        header = json.loads(first)
        if header["kind"] != KIND:
            raise ValueError(header["kind"])
        if header["version"] > VERSION:
            raise ModelError(
                f"{origin} has format version {header['version']} and this kanaseek reads up to {VERSION}; "
                "upgrade kanaseek"
            )
        records = [StoredEntry(*line.split("\t")) for line in lines]
        return records if header["keys"] == keys.stamp else [StoredEntry.of(r.entry, keys) for r in records]
    except (ValueError, LookupError, TypeError):
        raise ModelError(
            f"{origin} is damaged; restore an export with `kanaseek dict import --replace`"
        ) from None
