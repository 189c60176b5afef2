"""`kanaseek serve`: the HTTP service and its page."""

from __future__ import annotations

import argparse
import os
import re
import socket
from contextlib import closing, nullcontext
from functools import partial
from pathlib import Path

from ..analyzers.errors import InputError, KanaseekError
from ..indexer.workers import MAX_JOBS
from .location import add_location, connection_from
from .options import add_method, add_model, load_model, positive, text
from .output import warn

_MAKE_TOKEN = "`openssl rand -hex 24` makes one"


def add_serve(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--host",
        default="127.0.0.1",
        help="to listen on; any but loopback needs a token (default: 127.0.0.1)",
    )
    add("--port", type=_port, default=8000, help="0 picks a free one (default: 8000)")
    add("--token-file", metavar="FILE", help="holds the token that clients send (default: KANASEEK_TOKEN)")
    add("--index", metavar="NAME", type=text, action="append", help="serve only this one; may be repeated")
    add("--workers", metavar="N", type=positive, default=1, help="processes to answer with (default: 1)")
    add(
        "--allow-origin",
        metavar="ORIGIN",
        type=text,
        action="append",
        default=[],
        help="let this site's pages call the routes that only read: https://shop.example; may be repeated",
    )
    add(
        "--public",
        metavar="NAME",
        type=text,
        action="append",
        default=[],
        help="let anyone search this index and get suggestions, with no token; may be repeated",
    )
    changes = parser.add_mutually_exclusive_group().add_argument
    changes("--read-only", action="store_true", help="refuse changes to the user dictionaries")
    changes("--allow-writes", action="store_true", help="turn on the routes that put, get and delete rows")
    add_location(parser)
    add_model(parser)
    add_method(parser)
    parser.set_defaults(run=_serve)


def _port(value: str) -> int:
    if not re.fullmatch("[0-9]{1,5}", value) or int(value) > 65_535:
        raise argparse.ArgumentTypeError(f"{value!r} is not a port from 0 to 65535")
    return int(value)


def _token(file: str | None) -> str | None:
    """Not an argument, since every user of a machine can read those."""
    if file is None:
        token = os.environ.get("KANASEEK_TOKEN", "").strip()
        if not token:
            return None
    else:
        with Path(file).open(encoding="utf-8-sig", errors="replace") as opened:
            token = opened.read(4_096).strip()
    if not re.fullmatch("[!-~]{16,1024}", token):
        raise InputError(
            f"the token must be 16 to 1,024 ASCII characters with no space, in UTF-8; {_MAKE_TOKEN}"
        )
    return token


def _serve(options: argparse.Namespace) -> None:
    try:
        from ..service import app, server, workers  # noqa: F401 - a missing package shows now, and once
        from ..service.origins import parse_origin
    except ModuleNotFoundError as error:
        if error.name not in ("fastapi", "h11", "pydantic", "starlette", "uvicorn"):
            raise
        raise KanaseekError(
            "the service needs the extra `serve`; run `pip install 'kanaseek[serve]'`"
        ) from None
    from .._searcher import Searcher

    options.host, token = options.host.strip("[]"), _token(options.token_file)
    options.allow_origin = set(map(parse_origin, options.allow_origin))
    _check_access(options, token)
    Searcher(load_model(options), options.method)  # a wrong option fails now, not in each request
    if connection := connection_from(options):
        connection.close()
    with server.listen(options.host, options.port) as listener:
        warn(f"serving on {server.url_of(listener)} (Ctrl-C stops it)")
        answer = partial(_answer, options, token, listener)
        if options.workers == 1:
            answer()
        else:
            workers.supervise(answer, min(options.workers, MAX_JOBS), warn)


def _check_access(options: argparse.Namespace, token: str | None) -> None:
    from ..service.guard import is_loopback
    from ..service.origins import ANY_ORIGIN

    risks = {
        f"other machines could reach {options.host or 'every address'}": not is_loopback(options.host),
        "with --allow-writes, any program could change rows": options.allow_writes,
        "with --allow-origin '*', any web page could read every index": ANY_ORIGIN in options.allow_origin,
    }
    for risk, is_there in risks.items():
        if is_there and not token:
            raise InputError(
                f"{risk}, so a token is required; set KANASEEK_TOKEN or give --token-file ({_MAKE_TOKEN})"
            )
    for name in options.public:
        if options.index and name not in options.index:
            raise InputError(f"--public names {name!r}, which is not served; give --index for it too")


def _answer(options: argparse.Namespace, token: str | None, listener: socket.socket) -> None:
    """What one process does. Each has a connection of its own."""
    from ..service import server
    from ..service.app import create_app
    from ..service.indexes import Indexes

    connection = connection_from(options)
    indexes = Indexes(connection, options.home, options.model, options.method, options.index or ())
    with closing(connection) if connection else nullcontext(), indexes.keeping_up():
        app = create_app(
            indexes,
            token=token,
            read_only=options.read_only,
            allow_writes=options.allow_writes,
            origins=options.allow_origin,
            public_indexes=options.public,
        )
        server.run(app, listener)
