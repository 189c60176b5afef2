"""Run searches on any Elasticsearch index, and never pass off part of an answer as the whole."""

from __future__ import annotations

import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any
from urllib.parse import quote

from ...analyzers.errors import EngineError, UnavailableError
from .connection import READ_PATIENCE, Connection, backoff, describe, encode_json

_PAGE = 2_000


def run_searches(connection: Connection, index: str, bodies: Sequence[Mapping[str, Any]]) -> list[Any]:
    """The complete answer to each search, from one request: `_search` for one and `_msearch` for more."""
    if not bodies:
        return []
    waits = backoff(READ_PATIENCE)
    while True:
        if len(bodies) == 1:
            answers = [connection.request("POST", f"/{quote(index)}/_search", bodies[0])]
        else:
            lines = "".join([f"{{}}\n{encode_json(body)}\n" for body in bodies])
            answers = connection.request("POST", f"/{quote(index)}/_msearch", lines.encode())["responses"]
        try:
            return [check_complete(connection, answer) for answer in answers]
        except UnavailableError:  # a replica may be taking over
            if (wait := next(waits, None)) is None:
                raise
            time.sleep(wait)


def scroll(connection: Connection, index: str, source: Sequence[str]) -> Iterator[Any]:
    """Every hit of an index, with these parts of its `_source`."""
    request = connection.request
    body = {"size": _PAGE, "sort": ["_doc"], "_source": source, "track_total_hits": True}
    answer = request("POST", f"/{quote(index)}/_search", body, {"scroll": "5m"})
    left = answer["hits"]["total"]["value"]
    try:
        while hits := check_complete(connection, answer)["hits"]["hits"]:
            left -= len(hits)
            yield from hits
            answer = request("POST", "/_search/scroll", {"scroll": "5m", "scroll_id": answer["_scroll_id"]})
    finally:
        with suppress(EngineError, KeyError):
            request("DELETE", "/_search/scroll", {"scroll_id": answer["_scroll_id"]}, patience=0)
    if left:  # a page whose answer was lost cannot be asked for again
        raise UnavailableError(f"{connection.address} left out {left:,} rows of a scan; retry")


def check_complete(connection: Connection, answer: Any, *, every_shard: bool = True) -> Any:
    """Return `answer`, unless it is an error, ran out of time or lacks a shard."""
    if "error" in answer:
        raise connection.error(answer.get("status", 500), answer)
    if answer.get("timed_out") or answer.get("terminated_early"):
        raise UnavailableError(
            f"a search on {connection.address} timed out, so its hits are incomplete; retry"
        )
    shards = answer.get("_shards", {})
    missing = shards.get("total", 0) - shards.get("successful", 0) if every_shard else 0
    if failed := max(shards.get("failed", 0), missing):
        reason = describe((shards.get("failures") or [{}])[0].get("reason", "not available"))
        raise UnavailableError(
            f"{failed} of {shards['total']} shards failed on {connection.address} ({reason}), so the answer "
            "is incomplete; check the cluster's health and retry"
        )
    return answer
