"""Send `_bulk` requests. Every action has an id, so sending it again makes no duplicate."""

from __future__ import annotations

import threading
import time
from collections.abc import Iterable, Sequence
from json.encoder import encode_basestring as quoted
from typing import Any
from urllib.parse import quote

from ...analyzers.errors import EngineError
from ..engine.interface import Document, Reject, VersionConflictError
from ..engine.queries import ORDER, ROW, TAGS, TERMS, order_of
from . import connection as connections
from .connection import BUSY, Connection, backoff, describe

_PARAMS = {"require_alias": "true", "filter_path": "errors,items.*.status,items.*.error"}


def index_action(document: Document) -> str:
    """The two lines of NDJSON, written by hand because `json.dumps` takes four times as long."""
    id, row, terms, tags, _, length, version = document
    condition = f',"if_seq_no":{version[0]},"if_primary_term":{version[1]}' if version else ""
    fields = "".join([f'"{TERMS[tier]}":{quoted(text)},' for tier, text in enumerate(terms)])
    return (
        f'{{"index":{{"_id":{quoted(id)}{condition}}}}}\n'
        f'{{{fields}"{TAGS}":[{",".join(map(quoted, tags))}],'
        f'"{ORDER}":{order_of(id, length)},"{ROW}":{quoted(row)}}}\n'
    )


def delete_action(id: str) -> str:
    return f'{{"delete":{{"_id":{quoted(id)}}}}}\n'


def send_documents(
    connection: Connection, alias: str, batches: Iterable[list[Document]], reject: Reject
) -> None:
    """Send each batch while the next is made. One is in flight at a time, which keeps them in order."""
    sending = None
    try:
        for batch in batches:
            previous, sending = sending, _Sending(connection, alias, batch)
            if previous:
                previous.settle(reject)
            sending.start()
    except Exception:
        if sending and sending.is_alive():  # so that nothing is written after the caller sees the error
            sending.join()
        raise
    if sending:
        sending.settle(reject)


class _Sending(threading.Thread):
    """One batch on its way. A daemon, so that Ctrl-C does not wait for an absent server."""

    def __init__(self, connection: Connection, alias: str, batch: list[Document]) -> None:
        super().__init__(daemon=True)
        self._request = (connection, alias, list(map(index_action, batch)))
        self._batch = batch
        self._outcome: list[dict[str, Any]] | Exception = []

    def run(self) -> None:
        try:
            self._outcome = send_actions(*self._request)
        except Exception as error:
            self._outcome = error

    def settle(self, reject: Reject) -> None:
        self.join()
        if isinstance(self._outcome, Exception):
            raise self._outcome
        for document, result in zip(self._batch, self._outcome, strict=True):
            if result["status"] == 409 and document.version:
                raise VersionConflictError
            if "error" in result:
                reject(document, f"the server refused it ({describe(result['error'])})")


def send_actions(connection: Connection, alias: str, actions: Sequence[str]) -> list[dict[str, Any]]:
    """The result of each action. Those that the server was too busy for are sent again, with back-off."""
    results: list[dict[str, Any]] = [{}] * len(actions)
    pending: Sequence[int] = range(len(actions))
    waits = backoff(connections.WRITE_PATIENCE)
    while pending:
        for place, result in zip(
            pending, _post(connection, alias, [actions[p] for p in pending]), strict=True
        ):
            results[place] = result
            # A missing index or privilege, or a block, is not the fault of a row.
            if "error" in result and result["status"] in (401, 403, 404):
                raise connection.error(result["status"], result)
        before = len(pending)
        pending = [
            place for place in pending if results[place]["status"] in BUSY or results[place]["status"] >= 500
        ]
        if 0 < len(pending) < before:
            waits = backoff(connections.WRITE_PATIENCE)
        if pending:
            if (wait := next(waits, None)) is None:
                raise connection.error(results[pending[0]]["status"], results[pending[0]])
            time.sleep(wait)
    return results


def _post(connection: Connection, alias: str, actions: list[str]) -> list[dict[str, Any]]:
    path, body = f"/{quote(alias)}/_bulk", "".join(actions).encode()
    answer = connection.request("POST", path, body, _PARAMS, allow=[413], patience=connections.WRITE_PATIENCE)
    if "items" in answer:
        if len(answer["items"]) != len(actions):
            raise EngineError(f"{connection.address} answered for only part of a batch; run it again")
        return [result for item in answer["items"] for result in item.values()]
    if len(actions) == 1:
        return [{"status": 413, "error": "it is larger than the server's http.max_content_length"}]
    half = len(actions) // 2
    return _post(connection, alias, actions[:half]) + _post(connection, alias, actions[half:])
