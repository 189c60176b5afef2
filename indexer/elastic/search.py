"""Run searches on any Elasticsearch index, and never pass off part of an answer as the whole."""

from __future__ import annotations

import re
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any
from urllib.parse import quote

from ...analyzers.errors import EngineError, UnavailableError
from .connection import READ_PATIENCE, Connection, NotThereError, backoff, describe, encode_json

_PAGE = 2_000
_KEEP_SCROLL = "30m"  # between two pages


def run_searches(
    connection: Connection,
    index: str,
    bodies: Sequence[Mapping[str, Any]],
    options: Sequence[Mapping[str, str]] | None = None,
) -> list[Any]:
    """The complete answer to each search, from one request: `_search` for one and `_msearch` for more.

    `options` has each search's parameters, such as `preference`.
    """
    if not bodies:
        return []
    waits, options = backoff(READ_PATIENCE), options or [{}] * len(bodies)
    while True:
        if len(bodies) == 1:
            answers = [connection.request("POST", f"/{quote(index)}/_search", bodies[0], options[0])]
        else:
            lines = "".join(
                [f"{encode_json(a)}\n{encode_json(b)}\n" for a, b in zip(options, bodies, strict=True)]
            )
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
    path, keep = f"/{quote(index)}/_search", {"scroll": _KEEP_SCROLL}
    try:
        answer = request("POST", path, body, keep)
    except EngineError as error:
        if not (window := result_window(error)):
            raise
        answer = request("POST", path, body | {"size": window}, keep)
    left, first = answer["hits"]["total"]["value"], answer
    try:
        while hits := check_complete(connection, answer)["hits"]["hits"]:
            left -= len(hits)
            yield from hits
            answer = request("POST", "/_search/scroll", {**keep, "scroll_id": answer["_scroll_id"]})
    except NotThereError as error:
        if answer is first and "context" not in str(error):  # Amazon's serverless offering has no scroll
            with suppress(EngineError):
                yield from _in_order_of_id(connection, index, source, first["hits"]["hits"])
                return
        raise EngineError(
            f"{connection.address} ended a scan of {index!r} early: a node restarted, a page took over "
            f"{_KEEP_SCROLL}, or the server has no scroll API; retry"
        ) from None
    finally:
        with suppress(EngineError, KeyError):
            request("DELETE", "/_search/scroll", {"scroll_id": answer["_scroll_id"]}, patience=0)
    if left:  # a page whose answer was lost cannot be asked for again
        raise UnavailableError(f"{connection.address} left out {left:,} rows of a scan; retry")


def _in_order_of_id(
    connection: Connection, index: str, source: Sequence[str], given: list[Any]
) -> Iterator[Any]:
    """Every hit but those of the page `given`. Only OpenSearch sorts by `_id`."""
    seen = {(hit["_index"], hit["_id"]) for hit in given}
    body = {"size": len(given), "sort": ["_id", "_index"], "_source": source}
    while hits := run_searches(connection, index, [body])[0]["hits"]["hits"]:
        yield from (hit for hit in hits if (hit["_index"], hit["_id"]) not in seen)
        body["search_after"] = hits[-1]["sort"]


def result_window(error: EngineError) -> int | None:
    """The index's `max_result_window`, if a search failed for passing it. Reading the setting needs more."""
    found = re.search(r"(?:Result window|Batch size) is too large.*?equal to: \[(\d+)\]", str(error))
    return int(found[1]) if found else None


def check_complete(connection: Connection, answer: Any, *, every_shard: bool = True) -> Any:
    """Return `answer`, unless it is an error, ran out of time or lacks a shard."""
    if "error" in answer:
        raise connection.error(answer.get("status", 500), answer)
    if answer.get("timed_out"):  # not `terminated_early`, which OpenSearch 3 sets on complete answers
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
