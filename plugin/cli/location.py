"""The options that say where an index is, and opening it from them."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

from .options import add_model, positive, text

if TYPE_CHECKING:
    from .._index import Index
    from ..indexer.connection import Connection


def natural(value: str) -> int:
    return 0 if value == "0" else positive(value)


def add_location(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--url", help="of Elasticsearch or OpenSearch; commas separate nodes (default: the embedded engine)"
    )
    parser.add_argument(
        "--home", metavar="DIR", help="of embedded indexes and caches (default: KANASEEK_HOME)"
    )


def add_index(parser: argparse.ArgumentParser, *, model: bool = True) -> None:
    parser.add_argument("--index", metavar="NAME", type=text, required=True, help="the name of the index")
    add_location(parser)
    if model:
        add_model(parser)


def connection_from(options: argparse.Namespace) -> Connection | None:
    from .._opening import connect

    return connect(options.url)


def index_from(options: argparse.Namespace) -> Index:
    """A handle on the index that the options name. Its first use fails if there is none."""
    from .._opening import make_index

    model, method = getattr(options, "model", None), getattr(options, "method", "default")
    return make_index(options.index, connection_from(options), options.home, model, method)
