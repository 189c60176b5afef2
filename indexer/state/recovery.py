"""Work out a head that is damaged, from what else its folder holds. Nothing here writes."""

from __future__ import annotations

import json
import zlib
from contextlib import suppress
from typing import Any

from .catalog import Head, decode_head
from .folder_store import FolderStore
from .term_log import keys_of

_DICTIONARY = b'{"kind":"dictionary"'  # how its record starts; no term does


def recover_head(damaged: bytes, store: FolderStore, generations: dict[str, int]) -> Head | None:
    """The head's spare copy, or what the records show. None if there are no rows to recover.

    `generations` gives the number of rows in each. If the settings are lost, the head's schema has no fields.
    """
    records = store.keys()
    if spare := decode_head(store.read_spare_head() or b""):
        named = {*keys_of(spare.terms), *spare.blobs.values()}
        if spare.generation in generations and named <= set(records):
            return spare
    return _from_records(damaged.decode(errors="replace"), store, records, generations)


def _from_records(text: str, store: FolderStore, keys: list[str], generations: dict[str, int]) -> Head | None:
    """With no spare copy, as in the first release, each record is a dictionary or a part of the term log."""
    if not generations:
        return None
    terms, count, dictionaries = [], 0, []
    for key, record in zip(keys, store.read(keys), strict=True):
        data = b""
        with suppress(zlib.error):  # then the terms are made again from the rows
            data = zlib.decompress(record or b"")
        if data.startswith(_DICTIONARY):
            dictionaries.append(key)
        else:
            terms.append(key)
            count += data.count(b"\n") + 1
    # A killed writer may have left a second of either. What remains of the head knows which one is live.
    dictionaries.sort(key=text.__contains__)
    generation = max(generations, key=lambda key: (f'"generation": "{key}"' in text, generations[key]))
    schema = {key: _value(text, key) for key in ("fields", "id_field", "shards", "replicas")}
    if '"shards"' not in text or not isinstance(schema["fields"], list):
        schema = dict.fromkeys(schema) | {"fields": []}
    blobs = {"dictionary": dictionaries[-1]} if dictionaries else {}
    return Head(generation, schema, _value(text, "stamp") or {}, [[count, terms]] if terms else [], blobs)


def _value(text: str, key: str) -> Any:
    """What follows a key in JSON that may be cut short, or None."""
    try:
        return json.JSONDecoder().raw_decode(text.partition(f'"{key}": ')[2])[0]
    except ValueError:
        return None
