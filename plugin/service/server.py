"""Listen on an address, and run the application there with uvicorn."""

from __future__ import annotations

import re
import socket

import h11
import uvicorn
from starlette.types import ASGIApp
from uvicorn.protocols.http.h11_impl import H11Protocol

from ..analyzers.errors import InputError
from .replies import Refusal


class _Protocol(H11Protocol):
    def data_received(self, data: bytes) -> None:
        """curl sends `?q=ピアジェ` as it was typed, which h11 would refuse. Escape it for them."""
        if not data.isascii() and self.conn.their_state is h11.IDLE and not self.conn.trailing_data[0]:
            line, end, rest = data.partition(b"\n")
            data = re.sub(rb"[\x80-\xff]", lambda byte: b"%%%02X" % byte[0][0], line) + end + rest
        super().data_received(data)

    def send_400_response(self, msg: str) -> None:
        """A request that never reaches the application gets its error in JSON too."""
        message = "the request is not valid HTTP, or its head is too long; escape spaces in the URL as %20"
        reply = Refusal(400, "bad_input", message).reply({"Connection": "close"})
        if self.conn.our_state in (h11.IDLE, h11.SEND_RESPONSE):
            head = h11.Response(status_code=400, headers=reply.raw_headers, reason=b"Bad Request")
            self.transport.write(self.conn.send(head) + bytes(reply.body))
        self.transport.close()


def listen(host: str, port: int) -> socket.socket:
    try:
        # IPv4 first: `localhost` has both, and not every client tries both.
        family, _, _, _, address = min(socket.getaddrinfo(host, port, type=socket.SOCK_STREAM))
        listener = socket.create_server(address[:2], family=family, backlog=2048)
    except (OSError, UnicodeError) as error:
        cause = str(getattr(error, "strerror", error)).partition(" (while")[0]
        raise InputError(f"cannot listen on {host} port {port}: {cause}; change --host or --port") from None
    # Connections inherit this. Without it, a body waits 40 ms for the client to acknowledge its head.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def url_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"


def run(app: ASGIApp, listener: socket.socket) -> None:
    """Until SIGINT or SIGTERM, after which running requests may finish."""
    config = uvicorn.Config(
        app,
        http=_Protocol,
        ws="none",
        lifespan="off",
        log_level="warning",
        access_log=False,  # queries are people's names
        server_header=False,
        proxy_headers=False,
        timeout_keep_alive=75,  # longer than the 60 s for which proxies keep a connection
        timeout_graceful_shutdown=10,
    )
    uvicorn.Server(config).run([listener])
