"""The Elasticsearch and OpenSearch engine.

The index `people` is an alias of its live generation, `people.ks-<key>`; `people.ks-state` holds its
records. Only keyword fields and the `whitespace` analyzer are used, so the cluster needs no plugin.
"""

from __future__ import annotations

import re
import shutil
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Any
from urllib.parse import quote

from ...analyzers.errors import ConflictError, EngineError, IndexNotFoundError, InputError, UnavailableError
from ..engine.interface import Document, Found, Reject, Store, Stored
from ..engine.queries import ORDER, ROW, TAGS, TERMS, Query, to_dsl
from ..engine.schema import OWN_MARK, Schema
from .bulk import delete_action, send_actions, send_documents
from .connection import WRITE_PATIENCE, Connection, NotThereError
from .search import check_complete, run_searches, scroll
from .store import STATE, WRITE_ALIAS, ElasticStore, create_own_index, delete_own_index, find_indexes

MAPPINGS = {
    "dynamic": False,
    "properties": {
        **{
            field: {"type": "text", "analyzer": "whitespace", "index_options": "docs", "norms": False}
            for field in TERMS
        },
        TAGS: {"type": "keyword", "doc_values": False},
        ORDER: {"type": "integer", "index": False},
    },
}
_PAGE = 2_000
_WINDOW = 10_000  # the usual one, which deep pages need and an index template may lower


def elastic_names(connection: Connection) -> list[str]:
    try:
        found = find_indexes(connection, f"*{STATE}")
    except UnavailableError:
        raise
    except EngineError:  # a user with only `read` cannot see our mark, so the names must do
        answer = connection.request("GET", f"/*{STATE}/_field_caps", params={"fields": "_id"})
        found = dict.fromkeys(answer["indices"], True)
    return sorted(index.removesuffix(STATE) for index, ours in found.items() if ours)


class ElasticEngine:
    atomic = False

    def __init__(self, name: str, connection: Connection, home: Path) -> None:
        if name != name.lower():
            raise InputError(f"Elasticsearch takes index names in lower case only; use {name.lower()!r}")
        self.name = name
        self.place = f"at {connection.address}"
        self._connection = connection
        cache = home / "cache" / f"{zlib.crc32(connection.address.encode()):08x}" / name
        self._store = ElasticStore(f"{name}{STATE}", connection, cache)
        self.store: Store = self._store

    def prepare(self) -> None:
        self._refuse_foreign("index the rows under another name, or search it as it is with `kanaseek sync`")
        self._store.create()

    def lock(self, wait: bool = True) -> AbstractContextManager[None]:
        return nullcontext()

    def create(self, generation: str, schema: Schema) -> None:
        settings: dict[str, Any] = {"number_of_shards": schema.shards or 1, "max_result_window": _WINDOW}
        if schema.replicas is None:
            settings["auto_expand_replicas"] = "0-1"
        else:
            settings["number_of_replicas"] = schema.replicas
        create_own_index(self._connection, self._index(generation), settings, MAPPINGS)

    def publish(self, generation: str) -> None:
        actions = [
            {"remove": {"index": self._index("*"), "alias": self.name}},
            {"add": {"index": self._index(generation), "alias": self.name}},
        ]
        self._connection.request("POST", "/_aliases", {"actions": actions}, patience=WRITE_PATIENCE)

    def generations(self) -> list[str]:
        prefix = self._index("")
        found = find_indexes(self._connection, f"{prefix}*")
        keys = [index.removeprefix(prefix) for index, ours in found.items() if ours]
        return [key for key in keys if re.fullmatch("[0-9a-f]+", key)]

    def discard(self, generation: str) -> None:
        delete_own_index(self._connection, self._index(generation))

    def destroy(self) -> None:
        generations = self.generations()
        if not self._store.delete() and not generations:
            self._refuse_foreign("it is left as it is")
            raise IndexNotFoundError(f"there is no index {self.name!r} {self.place}; see `kanaseek list`")
        for generation in generations:
            self.discard(generation)
        shutil.rmtree(self.store.cache, ignore_errors=True)

    def write(self, generation: str, batches: Iterable[list[Document]], reject: Reject) -> None:
        send_documents(self._connection, self._index(generation) + WRITE_ALIAS, batches, reject)
        self._refresh(generation)

    def delete(self, generation: str, ids: Sequence[str]) -> int:
        alias, found = self._index(generation) + WRITE_ALIAS, 0
        for start in range(0, len(ids), _PAGE):
            actions = list(map(delete_action, ids[start : start + _PAGE]))
            for result in send_actions(self._connection, alias, actions):
                if "error" in result:
                    raise self._connection.error(result["status"], result)
                found += result["status"] == 200
        self._refresh(generation)
        return found

    def get(self, generation: str, id: str) -> tuple[str, Any] | None:
        # In the body, since a path cannot carry ids such as "..".
        [answer] = self._connection.request("POST", f"{self._path(generation)}/_mget", {"ids": [id]})["docs"]
        if "error" in answer:
            raise self._connection.error(404 if "index_not_found" in str(answer["error"]) else 503, answer)
        if not answer["found"]:
            return None
        return answer["_source"][ROW], (answer["_seq_no"], answer["_primary_term"])

    def find_tagged(self, generation: str, start: str) -> str | None:
        tagged = {"range": {TAGS: {"gte": start, "lt": start + chr(0x10FFFF)}}}
        body = {"query": tagged if start else {"match_all": {}}, "size": 1, "track_total_hits": False}
        [answer] = run_searches(self._connection, self._index(generation), [body])
        return next((hit["_source"][ROW] for hit in answer["hits"]["hits"]), None)

    def count(self, generation: str) -> int:
        body = {"size": 0, "track_total_hits": True}
        [answer] = run_searches(self._connection, self._index(generation), [body])
        return int(answer["hits"]["total"]["value"])

    def scan(self, generation: str) -> Iterator[Stored]:
        self._refresh(generation)
        for hit in scroll(self._connection, self._index(generation), [ROW]):
            yield hit["_id"], hit["_source"][ROW]

    def search(self, generation: str, queries: Sequence[Query], limit: int) -> list[list[Found]]:
        options = {"size": limit, "track_total_hits": False, "sort": ["_score", {ORDER: "desc"}]}
        bodies = [{"query": to_dsl(query), **options} for query in queries if query.groups]
        answers = iter(run_searches(self._connection, self._index(generation), bodies))
        return [
            [
                (hit["_id"], hit["_source"][ROW], hit["sort"][0] / query.covering)
                for hit in next(answers)["hits"]["hits"]
            ]
            if query.groups
            else []
            for query in queries
        ]

    def close(self) -> None:
        self._connection.close()

    def _index(self, generation: str) -> str:
        return f"{self.name}{OWN_MARK}{generation}"

    def _path(self, generation: str) -> str:
        return f"/{quote(self._index(generation))}"

    def _refresh(self, generation: str) -> None:
        path = f"{self._path(generation)}/_refresh"
        try:
            answer = self._connection.request("POST", path, patience=WRITE_PATIENCE)
        except NotThereError:  # Amazon's serverless offering refreshes only by itself
            return
        check_complete(self._connection, answer, every_shard=False)  # a replica may be unassigned

    def _refuse_foreign(self, advice: str) -> None:
        found = find_indexes(self._connection, self.name)
        if not all(ours and index.startswith(self._index("")) for index, ours in found.items()):
            raise ConflictError(f"index {self.name!r} {self.place} is not managed by kanaseek; {advice}")
