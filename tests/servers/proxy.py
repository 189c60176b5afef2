"""A loopback proxy to a real server. It records requests, and fails those that a test chooses."""

import contextlib
import http.client
import json
import threading
from dataclasses import dataclass
from email.message import Message
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple
from urllib.parse import urlsplit

_NOT_FORWARDED = {"connection", "content-length", "transfer-encoding", "host", "accept-encoding"}


class Request(NamedTuple):
    method: str
    path: str
    headers: Message  # looks names up in any case
    body: bytes


@dataclass
class Fault:
    path: str
    times: float
    skip: int
    status: int | None = None
    delay: float = 0.0
    drop: bool = False
    forward: bool = True
    edit: object = None
    reason: str = "injected by the test proxy"
    method: str = ""
    hits: int = 0


class FaultProxy:
    """Each fault meets requests whose path holds `path`: `times` of them, after the first `skip`."""

    def __init__(self, target):
        self.target = urlsplit(target)
        self.requests = []
        self.closing = threading.Event()
        self._faults = []
        self._lock = threading.Lock()
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        self._server.proxy = self
        self.url = f"http://127.0.0.1:{self._server.server_port}"

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=(0.02,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.closing.set()
        self._server.shutdown()
        self._server.server_close()

    def reject(self, path="", *, status=429, times=1, skip=0, **details):
        """Answer with an error. The server never sees the request. `details` are `reason` and `method`."""
        return self._add(Fault(path, times, skip, status=status, forward=False, **details))

    def delay(self, path="", *, seconds, times=1, skip=0):
        """Let the server do the work, and hold back its answer."""
        return self._add(Fault(path, times, skip, delay=seconds))

    def drop(self, path="", *, forward=True, times=1, skip=0):
        """Close the connection with no answer: after the server did the work, unless not `forward`."""
        return self._add(Fault(path, times, skip, drop=True, forward=forward))

    def rewrite(self, path, edit, *, times=1, skip=0):
        """Let `edit` change the server's JSON answer in place."""
        return self._add(Fault(path, times, skip, edit=edit))

    def heal(self):
        with self._lock:
            self._faults.clear()

    def _add(self, fault):
        with self._lock:
            self._faults.append(fault)
        return fault

    def fault_for(self, request):
        with self._lock:
            self.requests.append(request)
            for fault in self._faults:
                if fault.path in request.path and fault.method in request.method and fault.hits < fault.times:
                    if fault.skip:
                        fault.skip -= 1
                        continue
                    fault.hits += 1
                    return fault
        return Fault("", 0, 0)


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def handle(self):
        with contextlib.suppress(OSError, http.client.HTTPException):  # either side may hang up
            super().handle()

    def relay(self):
        proxy = self.server.proxy
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        request = Request(self.command, self.path, self.headers, body)
        fault = proxy.fault_for(request)
        status, headers, body = (
            _forward(proxy.target, request) if fault.forward else _refusal(fault.status, fault.reason)
        )
        if fault.edit:
            answer = json.loads(body)
            fault.edit(answer)
            body = json.dumps(answer).encode()
        if proxy.closing.wait(fault.delay) or fault.drop:
            self.close_connection = True
            return
        self.send_response_only(status)
        for name, value in (*headers, ("Content-Length", len(body))):
            self.send_header(name, value)
        self.end_headers()
        if self.command != "HEAD":
            self.wfile.write(body)

    do_GET = do_HEAD = do_POST = do_PUT = do_DELETE = relay


def _forward(target, request):
    with contextlib.closing(http.client.HTTPConnection(target.hostname, target.port, timeout=120)) as server:
        server.request(request.method, request.path, request.body or None, dict(_kept(request.headers)))
        response = server.getresponse()
        return response.status, _kept(response.headers), response.read()


def _kept(headers):
    return [(name, value) for name, value in headers.items() if name.lower() not in _NOT_FORWARDED]


def _refusal(status, reason):
    kind = "es_rejected_execution_exception" if status == 429 else "injected_exception"
    cause = {"type": kind, "reason": reason}
    body = json.dumps({"error": {"root_cause": [cause], **cause}, "status": status}).encode()
    return status, [("Content-Type", "application/json"), ("X-Elastic-Product", "Elasticsearch")], body
