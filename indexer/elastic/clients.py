"""The official clients behind one call: send a request, and get a status and a body or a reason why not."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from ...analyzers.errors import EngineError, InputError, UnavailableError
from .credentials import Endpoint, plain_url

TIMEOUT = 30.0  # for one request of a client that we made
# Servers 8 and 9 both take version 8's media types. Client 9 would ask for 9's, which server 8 refuses.
_MEDIA_TYPES = {
    f"application/{kind}": f"application/vnd.elasticsearch+{kind}; compatible-with=8"
    for kind in ("json", "x-ndjson")
}


class Request(NamedTuple):
    method: str
    path: str
    params: dict[str, str]
    headers: dict[str, str]
    data: bytes | None


class Awaited(NamedTuple):
    """An async client, and a function that blocks a worker thread until the client's loop has an answer."""

    client: Any
    wait: Callable[[Any], Any]


class NotElasticsearchError(Exception):
    """The server sent no product header, or refused the client's media types, as OpenSearch does."""


class ElasticsearchClient:
    def __init__(self, client: Any, wait: Callable[[Any], Any] = lambda answer: answer) -> None:
        self.client, self._wait = client, wait
        nodes = [node.config for node in client.transport.node_pool.all()]
        self.address = min(_address(n.scheme, n.host, n.port, n.path_prefix) for n in nodes)

    @classmethod
    def to(cls, endpoint: Endpoint) -> ElasticsearchClient:
        from elasticsearch import Elasticsearch

        try:
            return cls(Elasticsearch(endpoint.urls, request_timeout=TIMEOUT, **_options(endpoint)))
        except ValueError:
            raise InputError("the URLs cannot be used; give each as in http://localhost:9200") from None

    def send(self, request: Request) -> tuple[int, Any]:
        import elasticsearch

        method, path, params, headers, data = request
        headers = {name: _MEDIA_TYPES.get(value, value) for name, value in headers.items()}
        try:
            call = self.client.perform_request(method, path, params=params, headers=headers, body=data)
            response = self._wait(call)
            return response.meta.status, response.body
        except elasticsearch.ApiError as error:
            if isinstance(error, elasticsearch.UnsupportedProductError) or error.meta.status == 406:
                raise NotElasticsearchError from None
            return error.meta.status, error.body
        except elasticsearch.SerializationError:
            return 502, None
        except elasticsearch.TransportError as error:
            raise _unreachable(self.address, error) from None


class OpenSearchClient:
    def __init__(self, client: Any, wait: Callable[[Any], Any] = lambda answer: answer) -> None:
        self.client, self._wait = client, wait
        self.address = min(  # the async client has no connections until its first request
            _address(
                "https" if host.get("use_ssl") or client.transport.kwargs.get("use_ssl") else "http",
                host.get("host", "localhost"),
                host.get("port", 9200),
                host.get("url_prefix", ""),
            )
            for host in client.transport.hosts
        )

    @classmethod
    def to(cls, endpoint: Endpoint) -> OpenSearchClient:
        try:
            from opensearchpy import OpenSearch
        except ImportError:
            raise EngineError(
                f"{min(endpoint.urls)} is not Elasticsearch; if it is OpenSearch, "
                "run `pip install 'kanaseek[opensearch]'`"
            ) from None
        return cls(OpenSearch(endpoint.urls, timeout=TIMEOUT, pool_maxsize=10, **_options(endpoint)))

    def send(self, request: Request) -> tuple[int, Any]:
        import opensearchpy

        method, path, params, headers, data = request
        try:
            call = self.client.transport.perform_request(method, path, dict(params), data, headers=headers)
            return 200, self._wait(call)
        except opensearchpy.ConnectionError as error:
            raise _unreachable(self.address, error) from None
        except opensearchpy.TransportError as error:
            return int(error.status_code), error.info or error.error
        except opensearchpy.SerializationError:
            return 200, None


def adopt(client: Any) -> ElasticsearchClient | OpenSearchClient:
    """Wrap the caller's own client."""
    own = client.client if isinstance(client, Awaited) else client
    packages = {kind.__module__.partition(".")[0] for kind in type(own).__mro__}
    if not (packages & {"elasticsearch", "opensearchpy"} and hasattr(own, "transport")):
        raise InputError(f"client must be an Elasticsearch or OpenSearch, not {type(own).__name__}")
    if own is client and is_async(own):
        raise InputError(f"client is an {type(own).__name__}; give it to open_async_index")
    kind = OpenSearchClient if "opensearchpy" in packages else ElasticsearchClient
    return kind(own) if own is client else kind(own, client.wait)


def is_async(client: Any) -> bool:
    return hasattr(client, "__aenter__")


def _options(endpoint: Endpoint) -> dict[str, Any]:
    """Each node is tried once; waiting and trying again is left to `Connection`."""
    options = {"headers": endpoint.headers, "retry_on_status": (), "max_retries": len(endpoint.urls) - 1}
    return options | ({"ca_certs": endpoint.ca_certs} if endpoint.ca_certs else {})


def _address(scheme: str, host: str, port: int, prefix: str) -> str:
    return plain_url(f"{scheme}://{f'[{host}]' if ':' in host else host}:{port}/{prefix.strip('/')}")


def _unreachable(address: str, error: Exception) -> EngineError:
    kind, detail = type(error).__name__, f"{error} {getattr(error, 'message', '')}".lower()
    if "certificate" in detail:
        return EngineError(
            f"cannot trust the certificate of {address}; give its CA with --ca-certs or KANASEEK_CA_CERTS, "
            "and a host name that the certificate lists"
        )
    if "wrong_version_number" in detail or "record layer failure" in detail:
        return EngineError(f"{address} does not speak TLS; start the URL with http://")
    cause = "it did not answer in time" if "Timeout" in kind else "the connection failed"
    tls = " (a server with TLS needs https://)" if address.startswith("http:") else ""
    return UnavailableError(f"cannot reach {address}: {cause}; check the URL{tls} and that the server is up")
