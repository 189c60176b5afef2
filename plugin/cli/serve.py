"""`kanaseek serve`: the HTTP service and its page."""

from __future__ import annotations

import argparse
import os
import re
from contextlib import closing, nullcontext
from pathlib import Path

from ..analyzers.errors import InputError, KanaseekError
from .location import add_location, connection_from
from .options import add_method, add_model, load_model, text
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
    add("--read-only", action="store_true", help="refuse changes to the user dictionaries")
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
        from ..service import server
        from ..service.app import create_app
        from ..service.guard import is_loopback
        from ..service.indexes import Indexes
    except ModuleNotFoundError as error:
        if error.name not in ("fastapi", "h11", "pydantic", "starlette", "uvicorn"):
            raise
        raise KanaseekError(
            "the service needs the extra `serve`; run `pip install 'kanaseek[serve]'`"
        ) from None
    from .._searcher import Searcher

    host, token = options.host.strip("[]"), _token(options.token_file)
    if not token and not is_loopback(host):
        raise InputError(
            f"other machines could reach {host or 'every address'}, so a token is required; "
            f"set KANASEEK_TOKEN or give --token-file ({_MAKE_TOKEN})"
        )
    Searcher(load_model(options), options.method)  # a wrong option fails now, not in each request
    connection = connection_from(options)
    with closing(connection) if connection else nullcontext(), server.listen(host, options.port) as listener:
        indexes = Indexes(connection, options.home, options.model, options.method, options.index or ())
        app = create_app(indexes, token=token, read_only=options.read_only)
        warn(f"serving on {server.url_of(listener)} (Ctrl-C stops it)")
        server.run(app, listener)
