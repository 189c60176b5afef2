"""Let the pages of chosen sites call the routes that change nothing (CORS)."""

from __future__ import annotations

import re
from collections.abc import Collection
from urllib.parse import urlsplit

from starlette.datastructures import Headers
from starlette.types import Scope

from ..analyzers.errors import InputError

ANY_ORIGIN = "*"
_USUAL_PORTS = {"http": 80, "https": 443}
_HOST = re.compile(r"[a-z0-9_.-]+|[0-9a-f:]+")
# These take POST only to carry a batch. A new route is closed to other sites until it is named here.
_BATCH_READS = re.compile("/(match|transliterate|normalize|read|indexes/[^/]+/search)")
ROWS = re.compile("/indexes/[^/]+/rows(/.*)?", re.DOTALL)
_PREFLIGHT = {
    "Access-Control-Allow-Methods": "GET, POST",
    "Access-Control-Allow-Headers": "Authorization, Content-Type",
    "Access-Control-Allow-Private-Network": "true",
    "Access-Control-Max-Age": "600",
}


def parse_origin(text: str) -> str:
    """An origin as browsers send it: `https://Example.com:443/` is `https://example.com`."""
    if text == ANY_ORIGIN:
        return text
    try:
        url = urlsplit(text.strip())
        host, port = (url.hostname or "").encode("idna").decode(), url.port
        is_bare = url.path in ("", "/") and not (url.query or url.fragment or "@" in url.netloc)
        if url.scheme and is_bare and _HOST.fullmatch(host):
            origin = f"{url.scheme}://[{host}]" if ":" in host else f"{url.scheme}://{host}"
            return origin if port in (None, _USUAL_PORTS.get(url.scheme)) else f"{origin}:{port}"
    except ValueError:
        pass
    raise InputError(f"{text!r} is not an origin; give a scheme and a host only, as in https://shop.example")


def is_preflight(scope: Scope) -> bool:
    """Whether a browser is asking what it may send."""
    return scope["method"] == "OPTIONS" and "access-control-request-method" in Headers(scope=scope)


def is_reading(scope: Scope) -> bool:
    """Whether the request, or the one that it asks about, is of a kind that other sites may make."""
    method = Headers(scope=scope)["access-control-request-method"] if is_preflight(scope) else scope["method"]
    if method == "POST":
        return bool(_BATCH_READS.fullmatch(scope["path"]))
    return method in ("GET", "HEAD") and not ROWS.fullmatch(scope["path"])


def cors_headers(scope: Scope, allowed: Collection[str]) -> dict[str, str]:
    """The headers that let a page read the answer; none unless its origin is allowed."""
    origin = Headers(scope=scope).get("origin")
    if origin is None or not (origin in allowed or ANY_ORIGIN in allowed):
        return {}
    if is_preflight(scope) and not is_reading(scope):
        return {}
    headers = {"Access-Control-Allow-Origin": origin, "Vary": "Origin"}
    return headers | _PREFLIGHT if is_preflight(scope) else headers
