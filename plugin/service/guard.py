"""What every request passes before a route sees it: who is asking, and how much they send."""

from __future__ import annotations

import asyncio
import hmac
import ipaddress
import re
from collections.abc import Collection
from urllib.parse import unquote_to_bytes

from starlette.datastructures import Headers
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from .limits import BODY_SECONDS, MAX_BODY_BYTES, MAX_FILE_BYTES, MAX_REQUESTS
from .origins import ROWS, cors_headers, is_preflight, is_reading
from .replies import Refusal

_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"
)
_IMPORT = re.compile("/indexes/[^/]+/dictionary/import")
_HEADERS = [
    (b"content-security-policy", _POLICY.encode()),
    (b"cross-origin-resource-policy", b"same-origin"),
    (b"cross-origin-opener-policy", b"same-origin"),
    (b"x-content-type-options", b"nosniff"),
    (b"referrer-policy", b"same-origin"),
    (b"cache-control", b"no-store"),
]


def is_loopback(host: str) -> bool:
    """By its spelling alone: what another name resolves to is for that name's owner to say."""
    try:
        return host.lower() == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


class Guard:
    """ASGI middleware. The `public` paths need no token, and pages of `origins` may read."""

    def __init__(
        self, app: ASGIApp, token: str | None, public: Collection[str], origins: Collection[str]
    ) -> None:
        self._app, self._token, self._public, self._origins = app, token, public, origins
        self._running = 0

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                shared = [(name.lower().encode(), value.encode("latin-1")) for name, value in cors.items()]
                message["headers"] = [*message["headers"], *_HEADERS, *shared]
            await send(message)

        async def receive_again() -> Message:
            return unread.pop() if unread else await receive()

        cors = cors_headers(scope, self._origins)
        self._running += 1
        try:
            self._check_site(scope, is_allowed=bool(cors))
            if cors and is_preflight(scope):  # a browser sends no token with it
                return await Response(status_code=204)(scope, receive, send_guarded)
            self._admit(scope)
            unread: list[Message] = [{"type": "http.request", "body": await _read_body(scope, receive)}]
            await self._app(scope, receive_again, send_guarded)
        except Refusal as refusal:
            await refusal.reply()(scope, receive, send_guarded)
        finally:
            self._running -= 1

    def _check_site(self, scope: Scope, is_allowed: bool) -> None:
        headers = Headers(scope=scope)
        # DNS rebinding makes another site's page same-origin with us, but Host still names that site.
        host = re.sub(r":\d*$", "", headers.get("host", "")).strip("[]")
        if not self._token and not is_loopback(host):
            message = "with no token the service answers only as localhost; use that, or set KANASEEK_TOKEN"
            raise Refusal(403, "other_host", message)
        if scope["path"] == "/" or not _is_from_another_site(headers):  # anybody may link to the page
            return
        if not is_reading(scope):
            raise Refusal(403, "other_site", "another site's page may not call this; call it from a server")
        if not is_allowed:
            message = "another site's page may not call this; start the service with --allow-origin for it"
            raise Refusal(403, "other_site", message)

    def _admit(self, scope: Scope) -> None:
        if self._token and scope["path"] not in self._public:
            scheme, _, given = Headers(scope=scope).get("authorization", "").partition(" ")
            if not (
                scheme.lower() == "bearer"
                and hmac.compare_digest(given.strip().encode(), self._token.encode())
            ):
                raise Refusal(401, "token", "the token is missing or wrong; send Authorization: Bearer TOKEN")
        if self._running > MAX_REQUESTS:
            raise Refusal(503, "unavailable", f"{MAX_REQUESTS} requests are waiting already; retry later")
        try:  # Starlette would search for replacement characters instead
            unquote_to_bytes(scope["query_string"]).decode()
        except UnicodeError:
            raise Refusal(400, "bad_input", "the query string is not UTF-8; encode it as UTF-8") from None


def _is_from_another_site(headers: Headers) -> bool:
    """Browsers send Sec-Fetch-Site to loopback and over TLS; it holds even if a proxy rewrites Host."""
    if site := headers.get("sec-fetch-site"):
        return site not in ("same-origin", "none")  # "same-site" is another port of this host
    origin = headers.get("origin")
    return origin is not None and origin.partition("://")[2].lower() != headers.get("host", "").lower()


async def _read_body(scope: Scope, receive: Receive) -> bytes:
    if scope["method"] != "POST" and not (scope["method"] == "PUT" and ROWS.fullmatch(scope["path"])):
        return b""
    headers, is_file = Headers(scope=scope), bool(_IMPORT.fullmatch(scope["path"]))
    # No form can send either type, and another site's script must ask first, by a preflight.
    kind = "application/octet-stream" if is_file else "application/json"
    if headers.get("content-type", "").partition(";")[0].strip().lower() != kind:
        raise Refusal(415, "bad_type", f"send the body with Content-Type: {kind}")
    limit = MAX_FILE_BYTES if is_file or ROWS.fullmatch(scope["path"]) else MAX_BODY_BYTES
    body, more, promised = bytearray(), True, int(headers.get("content-length", 0))
    while more and max(promised, len(body)) <= limit:
        try:
            message = await asyncio.wait_for(receive(), BODY_SECONDS)
        except TimeoutError:
            message = {}
        if message.get("type") != "http.request":  # half a file must not be imported
            raise Refusal(408, "timeout", "the body stopped before its end; send it again")
        body += message.get("body", b"")
        more = message.get("more_body", False)
    if max(promised, len(body)) > limit:
        raise Refusal(413, "too_large", f"the body is over the limit of {limit >> 20} MB; split it")
    return bytes(body)
