"""The stored form of a user dictionary: a header, and then one line an entry in the order of the keys.

    {"kind":"dictionary","version":1,"keys":"…"}
    KEY <tab> LOOKUPS <tab> [headwords, spellings, readings, variants, forbidden, different]

The lookups are what `Keys.lookups` gave, so that an edit works out keys for its own entry only. They
are worked out again for all entries when `keys`, the stamp of the tables, is another.

Version 2 is a patch. Its header names a "base", which is a record of version 1. Its lines are the entries
added since, and those removed, which have `-` for lookups.
"""

from __future__ import annotations

import json
import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from ..errors import ModelError
from .entries import DictionaryEntry
from .keys import Keys

KIND, VERSION = "dictionary", 2
IN_BASE = "-"  # in place of the lookups of an entry that a patch only refers to

_decode = json.JSONDecoder().raw_decode
_encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode


class StoredEntry(NamedTuple):
    key: str
    lookups: str
    entry_json: str

    @classmethod
    def of(cls, entry: DictionaryEntry, keys: Keys) -> StoredEntry:
        return cls(keys.of(entry.headword), " ".join(keys.lookups(entry)), _encode(entry))

    @property
    def is_in_base(self) -> bool:
        return self.lookups == IN_BASE

    @property
    def entry(self) -> DictionaryEntry:
        return parse_entry(self.entry_json)


def parse_entry(text: str) -> DictionaryEntry:
    headwords, spellings, readings, variants, forbidden, different = _decode(text)[0]
    return DictionaryEntry((*headwords,), (*spellings,), (*readings,), (*variants,), (*forbidden,), different)


class Stored(NamedTuple):
    """A whole dictionary or, with a `base`, a patch on one."""

    records: Sequence[StoredEntry] = ()
    base: str | None = None  # the key of the record that holds the whole dictionary
    removed: Collection[StoredEntry] = ()  # from the base


def dump_stored(stored: Stored, keys: Keys) -> bytes:
    patch = {"version": VERSION, "base": stored.base} if stored.base else {}
    header = _encode({"kind": KIND, "version": 1, "keys": keys.stamp} | patch)
    return "\n".join([header, *sorted(map("\t".join, [*stored.records, *stored.removed]))]).encode()


def load_stored(data: bytes, keys: Keys, origin: str) -> Stored:
    """No bytes at all are an empty dictionary."""
    if not data:
        return Stored()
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
        if not re.fullmatch("[0-9a-f]*", base := header.get("base", "")):  # it may become a file's name
            raise ValueError(base)
        found = [StoredEntry(*line.split("\t")) for line in lines]
        records, removed = [r for r in found if not r.is_in_base], [r for r in found if r.is_in_base]
        if header["keys"] != keys.stamp:
            records = [StoredEntry.of(record.entry, keys) for record in records]
            removed = [record._replace(key=keys.of(record.entry.headword)) for record in removed]
        return Stored(records, base or None, removed)
    except (ValueError, LookupError, TypeError):
        raise damaged(origin) from None


def damaged(origin: str) -> ModelError:
    return ModelError(f"{origin} is damaged; restore an export with `kanaseek dict import --replace`")
