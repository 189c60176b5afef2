"""Requests to Elasticsearch or OpenSearch through its official client, with our errors and retries."""

from __future__ import annotations

import json
import os
import threading
import time
from collections.abc import Callable, Collection, Iterator, Mapping
from typing import Any

from ...analyzers.errors import EngineError, IndexNotFoundError, UnavailableError
from .clients import ElasticsearchClient, NotElasticsearchError, OpenSearchClient, Request, adopt
from .credentials import Endpoint

READ_PATIENCE = 1.0  # for how many seconds a busy or absent server is tried again
WRITE_PATIENCE = 90.0  # long enough for a node to restart
BUSY = frozenset({408, 429, 502, 503, 504})

encode_json = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), check_circular=False).encode


class NotThereError(EngineError):
    """A 404 that is not about an index: the server lacks the API, or has let a scroll expire."""


class DeniedError(EngineError):
    """A 403: the user lacks a privilege."""


class Connection:
    """Makes a client for `endpoint`, or wraps the caller's `client`, which it never closes."""

    def __init__(self, endpoint: Endpoint | None = None, client: Any = None) -> None:
        self._endpoint = endpoint
        self._sender = ElasticsearchClient.to(endpoint) if endpoint else adopt(client)
        self._lock = threading.Lock()
        self.address = self._sender.address

    @property
    def client(self) -> Any:
        return self._sender.client

    def request(
        self,
        method: str,
        path: str,
        body: Mapping[str, Any] | bytes | None = None,
        params: Mapping[str, str] | None = None,
        *,
        allow: Collection[int] = (),
        patience: float = READ_PATIENCE,
    ) -> Any:
        """The answer's JSON. A `bytes` body is NDJSON. A status in `allow` is an answer, not an error.

        The request must be safe to repeat.
        """
        kind = "application/x-ndjson" if isinstance(body, bytes) else "application/json"
        data = body if body is None or isinstance(body, bytes) else encode_json(body).encode()
        headers = {"accept": "application/json"} | ({} if data is None else {"content-type": kind})
        request, waits = Request(method, path, dict(params or {}), headers, data), backoff(patience)
        while True:
            try:
                status, answer = self._send(request)
                if (status < 300 or status in allow) and isinstance(answer, dict):
                    return answer
                if status == 413 and status in allow:  # it comes with no body
                    return {}
                raise self.error(status, answer)
            except UnavailableError:
                if (wait := next(waits, None)) is None:
                    raise
                time.sleep(wait)

    def error(self, status: int, answer: Any) -> EngineError:
        """Our error for a failed request, or for one failed item of a batch."""
        found = answer.get("error", answer) if isinstance(answer, dict) else "not a JSON answer"
        reason = describe(found, self._endpoint.hide if self._endpoint else str)
        if status in BUSY:
            return UnavailableError(f"{self.address} is busy or not ready ({status} {reason}); retry later")
        if status == 401:
            return EngineError(
                f"{self.address} denied access ({reason}); check the credentials: KANASEEK_API_KEY, or "
                "KANASEEK_USER and KANASEEK_PASSWORD"
            )
        if status == 403:
            return DeniedError(f"{self.address} denied access ({reason}); check credentials and privileges")
        kind = NotThereError if status == 404 else EngineError
        kind = IndexNotFoundError if "index_not_found" in reason else kind
        return kind(f"{self.address} refused a request ({status} {reason})")

    def close(self) -> None:
        if self._endpoint:
            self.client.close()

    def _send(self, request: Request) -> tuple[int, Any]:
        try:
            return self._sender.send(request)
        except NotElasticsearchError:
            if not self._endpoint:
                raise EngineError(
                    f"{self.address} is not Elasticsearch; if it is OpenSearch, give an OpenSearch client"
                ) from None
        with self._lock:
            if isinstance(self._sender, ElasticsearchClient):
                former, self._sender = self.client, OpenSearchClient.to(self._endpoint)
                former.close()
        return self._sender.send(request)


def backoff(patience: float) -> Iterator[float]:
    """Growing waits with jitter, until `patience` seconds after the first is asked for."""
    deadline, wait = time.monotonic() + patience, 0.1
    while (left := deadline - time.monotonic()) > 0:
        yield min(wait * (0.5 + os.urandom(1)[0] / 510), left)
        wait = min(2 * wait, 5.0)


def describe(error: Any, hide: Callable[[str], str] = str) -> str:
    """An error from the server, on one line."""
    if isinstance(error, dict):
        error = (error.get("root_cause") or [error])[0]
        error = f"{error.get('type', 'error')}: {error.get('reason', 'no reason given')}"
    return " ".join(hide(str(error)).split())[:300]
