"""The records of an index on Elasticsearch: documents in a small index beside it."""

from __future__ import annotations

from base64 import b64decode, b64encode
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any
from urllib.parse import quote

from ...analyzers.errors import ConflictError, IndexNotFoundError
from ..engine.schema import OWN_MARK
from .bulk import delete_action, send_actions
from .connection import READ_PATIENCE, WRITE_PATIENCE, Connection

STATE = f"{OWN_MARK}state"
# Writes go through an alias with `require_alias`, so a late one cannot make a deleted index anew.
WRITE_ALIAS = ".w"
OWNER = {"managed_by": "kanaseek"}
_PART_BYTES = 3_000_000  # some hosted clusters take at most 10 MB in a request


class ElasticStore:
    lease = 0.5

    def __init__(self, index: str, connection: Connection, cache: Path) -> None:
        self.index, self.cache = index, cache
        self._connection = connection
        self._path = f"/{quote(self.index)}"

    def create(self) -> None:
        settings = {"number_of_shards": 1, "auto_expand_replicas": "0-2"}
        create_own_index(self._connection, self.index, settings, {"enabled": False})

    def delete(self) -> bool:
        return delete_own_index(self._connection, self.index)

    def read_head(self, patient: bool = False) -> tuple[bytes, Any] | None:
        patience = WRITE_PATIENCE if patient else READ_PATIENCE
        answer = self._connection.request("GET", f"{self._path}/_doc/head", allow=[404], patience=patience)
        if not answer.get("found"):
            return None
        version = {"if_seq_no": str(answer["_seq_no"]), "if_primary_term": str(answer["_primary_term"])}
        return str(answer["_source"].get("data")).encode(), version

    def swap_head(self, data: bytes, version: Any) -> bool:
        answer = self._connection.request(
            "PUT",
            f"{self._path}{WRITE_ALIAS}/_doc/head",
            {"data": data.decode()},
            {"require_alias": "true", **(version or {"op_type": "create"})},
            allow=[409],
            patience=WRITE_PATIENCE,
        )
        return "error" not in answer

    def read(self, keys: Sequence[str]) -> list[bytes | None]:
        records: list[bytes | None] = []
        for key, first in zip(keys, self._get(keys), strict=True):
            parts = [first, *self._get(_later_parts(key, first))]
            try:
                records.append(b"".join(b64decode(part["data"]) for part in parts))
            except (KeyError, ValueError):
                records.append(None)
        return records

    def write(self, key: str, data: bytes) -> None:
        starts = range(0, len(data) or 1, _PART_BYTES)
        for id, start in zip([key, *_later_parts(key, {"parts": len(starts)})], starts, strict=True):
            body = {"parts": len(starts), "data": b64encode(data[start : start + _PART_BYTES]).decode()}
            path = f"{self._path}{WRITE_ALIAS}/_doc/{id}"
            self._connection.request("PUT", path, body, {"require_alias": "true"}, patience=WRITE_PATIENCE)

    def remove(self, keys: Sequence[str]) -> None:
        firsts = self._get(keys, {"_source_includes": "parts"})
        ids = [id for key, first in zip(keys, firsts, strict=True) for id in (key, *_later_parts(key, first))]
        send_actions(self._connection, f"{self.index}{WRITE_ALIAS}", list(map(delete_action, ids)))

    def _get(self, ids: Sequence[str], params: Mapping[str, str] | None = None) -> list[dict[str, Any]]:
        if not ids:
            return []
        documents = self._connection.request("POST", f"{self._path}/_mget", {"ids": ids}, params)["docs"]
        for document in documents:
            if "error" in document and "index_not_found" not in str(document["error"]):
                raise self._connection.error(503, document)
        return [document.get("_source", {}) for document in documents]


def _later_parts(key: str, first: Mapping[str, Any]) -> list[str]:
    return [f"{key}.{number}" for number in range(1, first.get("parts", 1))]


def create_own_index(
    connection: Connection, index: str, settings: Mapping[str, Any], mappings: Mapping[str, Any]
) -> None:
    """Create an index with our mark and its write alias. It is no error if we have already."""
    body = {
        "settings": settings,
        "mappings": {**mappings, "_meta": OWNER},
        "aliases": {f"{index}{WRITE_ALIAS}": {}},
    }
    path = f"/{quote(index)}"
    answer = connection.request("PUT", path, body, allow=[400], patience=WRITE_PATIENCE)
    if "serverless" in str(answer.get("error")):  # which chooses shards and replicas by itself
        answer = connection.request(
            "PUT", path, body | {"settings": {}}, allow=[400], patience=WRITE_PATIENCE
        )
    if "error" in answer:
        if "already_exists" not in str(answer["error"]):
            raise connection.error(400, answer)
        if not find_indexes(connection, index).get(index):
            raise ConflictError(f"{connection.address} has an index {index!r} that is not kanaseek's")


def delete_own_index(connection: Connection, index: str) -> bool:
    """False if there is no such index with our mark."""
    ours = find_indexes(connection, index).get(index, False)
    if ours:
        connection.request("DELETE", f"/{quote(index)}", allow=[404], patience=WRITE_PATIENCE)
    return ours


def find_indexes(connection: Connection, pattern: str) -> dict[str, bool]:
    """The indexes that a name, an alias or a pattern stands for, and whether each has our mark."""
    try:
        answer = connection.request("GET", f"/{quote(pattern, safe='*')}/_mapping")
    except IndexNotFoundError:
        return {}
    # The server merges an index template's `_meta` into ours.
    return {
        index: OWNER.items() <= about["mappings"].get("_meta", {}).items() for index, about in answer.items()
    }
