"""The options that say where an index is, and opening it from them."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING, Any

from .options import add_model, positive, text

if TYPE_CHECKING:
    from .._index import Index
    from ..indexer.elastic.connection import Connection

_CREDENTIALS = {
    "cloud_id": ("ID", "of an Elastic Cloud deployment, instead of --url"),
    "api_key": ("KEY", "encoded, or as id:key"),
    "user": ("NAME", "to sign in as"),
    "password": ("TEXT", "of that user"),
    "ca_certs": ("FILE", "the PEM certificate of the CA that signed the server's"),
}


def natural(value: str) -> int:
    return 0 if value == "0" else positive(value)


def add_location(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--home", metavar="DIR", help="of embedded indexes and caches (default: KANASEEK_HOME)"
    )
    server = parser.add_argument_group(
        "server",
        "Each defaults to the environment, as in KANASEEK_URL or KANASEEK_API_KEY. Keep secrets there: "
        "other users of this machine can see a command line. With no server, the index is embedded.",
    )
    server.add_argument("--url", help="of Elasticsearch or OpenSearch; commas separate nodes")
    for name, (metavar, help) in _CREDENTIALS.items():
        server.add_argument(f"--{name.replace('_', '-')}", metavar=metavar, help=help)


def add_index(parser: argparse.ArgumentParser, *, model: bool = True) -> None:
    parser.add_argument("--index", metavar="NAME", type=text, required=True, help="the name of the index")
    add_location(parser)
    if model:
        add_model(parser)


def credentials_from(options: argparse.Namespace) -> dict[str, Any]:
    """The keyword arguments of `open_index` that the options give, besides `url`."""
    return {name: value for name in _CREDENTIALS if (value := getattr(options, name, None)) is not None}


def connection_from(options: argparse.Namespace) -> Connection | None:
    from .._opening import connect

    return connect(options.url, **credentials_from(options))


def index_from(options: argparse.Namespace) -> Index:
    """A handle on the index that the options name. Its first use fails if there is none."""
    from .._opening import make_index

    model, method = getattr(options, "model", None), getattr(options, "method", "default")
    return make_index(options.index, connection_from(options), options.home, model, method)
