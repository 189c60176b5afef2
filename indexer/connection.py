"""Requests to Elasticsearch or OpenSearch through its official client, with our errors and retries."""

from __future__ import annotations

import json
import os
import re
import time
from collections.abc import Collection, Iterator, Mapping
from typing import Any

from ..analyzers.errors import EngineError, IndexNotFoundError, InputError, UnavailableError

TIMEOUT = 30.0  # for one request of a client that we made
READ_PATIENCE = 1.0  # for how many seconds a busy or absent server is tried again
WRITE_PATIENCE = 90.0  # long enough for a node to restart
BUSY = frozenset({408, 429, 502, 503, 504})

encode_json = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), check_circular=False).encode


class Connection:
    """Wraps the caller's `client`, which it never closes, or makes one for `url`."""

    def __init__(self, url: str | None = None, client: Any = None) -> None:
        if url is not None and client is not None:
            raise InputError("give either url or client, not both")
        self._urls = [] if url is None else [part.strip() for part in url.split(",")]
        self._client = _elasticsearch_client(self._urls) if client is None else client
        self._is_opensearch = any(c.__module__.startswith("opensearchpy") for c in type(self._client).__mro__)
        if not hasattr(self._client, "transport") or "Async" in type(self._client).__name__:
            raise InputError(f"client must be an Elasticsearch or OpenSearch, not {type(client).__name__}")
        self.address = re.sub(r"//.*@", "//", self._urls[0]) if self._urls else self._client_address()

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
        waits = backoff(patience)
        while True:
            try:
                status, answer = self._send(method, path, data, kind, dict(params or {}))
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
        reason = describe(answer.get("error", answer) if isinstance(answer, dict) else "not a JSON answer")
        if status in BUSY:
            return UnavailableError(f"{self.address} is busy or not ready ({status} {reason}); retry later")
        if status in (401, 403):
            return EngineError(f"{self.address} denied access ({reason}); check credentials and privileges")
        kind = IndexNotFoundError if "index_not_found" in reason else EngineError
        return kind(f"{self.address} refused a request ({status} {reason})")

    def close(self) -> None:
        if self._urls:
            self._client.close()

    def _send(
        self, method: str, path: str, data: bytes | None, kind: str, params: dict[str, str]
    ) -> tuple[int, Any]:
        headers = {"accept": "application/json"} | ({} if data is None else {"content-type": kind})
        if self._is_opensearch:
            return self._send_to_opensearch(method, path, data, headers, params)
        import elasticsearch

        try:
            response = self._client.perform_request(method, path, params=params, headers=headers, body=data)
            return response.meta.status, response.body
        except elasticsearch.ApiError as error:
            # OpenSearch sends no product header, and answers 406 to the client's media types.
            foreign = isinstance(error, elasticsearch.UnsupportedProductError) or error.meta.status == 406
            if not (foreign and self._urls):
                return error.meta.status, error.body
        except elasticsearch.SerializationError:
            return 502, None
        except elasticsearch.TransportError as error:
            raise self._unreachable(error) from None
        self._client, self._is_opensearch = _opensearch_client(self._urls, self.address), True
        return self._send_to_opensearch(method, path, data, headers, params)

    def _send_to_opensearch(
        self, method: str, path: str, data: bytes | None, headers: dict[str, str], params: dict[str, str]
    ) -> tuple[int, Any]:
        import opensearchpy

        try:
            return 200, self._client.transport.perform_request(method, path, params, data, headers=headers)
        except opensearchpy.ConnectionError as error:
            raise self._unreachable(error) from None
        except opensearchpy.TransportError as error:
            return int(error.status_code), error.info
        except opensearchpy.SerializationError:
            return 200, None

    def _unreachable(self, error: Exception) -> UnavailableError:
        cause = "it did not answer in time" if "Timeout" in type(error).__name__ else "the connection failed"
        return UnavailableError(
            f"cannot reach {self.address}: {cause}; check the URL and that the server is up"
        )

    def _client_address(self) -> str:
        if self._is_opensearch:
            return str(self._client.transport.get_connection().host)
        return str(min(node.base_url for node in self._client.transport.node_pool.all()))


def backoff(patience: float) -> Iterator[float]:
    """Growing waits with jitter, until `patience` seconds after the first is asked for."""
    deadline, wait = time.monotonic() + patience, 0.1
    while (left := deadline - time.monotonic()) > 0:
        yield min(wait * (0.5 + os.urandom(1)[0] / 510), left)
        wait = min(2 * wait, 5.0)


def describe(error: Any) -> str:
    """An error from the server, on one line."""
    if isinstance(error, dict):
        error = (error.get("root_cause") or [error])[0]
        error = f"{error.get('type', 'error')}: {error.get('reason', 'no reason given')}"
    return " ".join(str(error).split())[:300]


def _elasticsearch_client(urls: list[str]) -> Any:
    from elasticsearch import Elasticsearch

    try:
        return Elasticsearch(urls, request_timeout=TIMEOUT, retry_on_status=(), max_retries=len(urls) - 1)
    except ValueError:
        raise InputError("the URL needs a scheme, a host and a port, as in http://localhost:9200") from None


def _opensearch_client(urls: list[str], address: str) -> Any:
    try:
        from opensearchpy import OpenSearch
    except ImportError:
        raise EngineError(
            f"{address} is not Elasticsearch; if it is OpenSearch, run `pip install 'kanaseek[opensearch]'`"
        ) from None
    return OpenSearch(urls, timeout=TIMEOUT, retry_on_status=(), max_retries=len(urls) - 1)
