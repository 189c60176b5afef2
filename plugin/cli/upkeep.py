"""`kanaseek list`, `kanaseek delete` and `kanaseek drop`."""

from __future__ import annotations

import argparse
from typing import Any

from .._answers import index_json
from .._opening import make_index
from ..analyzers.errors import IndexNotFoundError, InputError, KanaseekError
from ..indexer.locations import find_home, index_names
from .answering import input_batches
from .location import add_index, add_location, connection_from, index_from
from .options import add_encoding, add_json, text
from .output import print_json, print_table, warn


def add_list(parser: argparse.ArgumentParser) -> None:
    add_location(parser)
    add_json(parser)
    parser.set_defaults(run=_list)


def add_delete(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "ids", metavar="ID", type=text, nargs="+", help="or - for one a line from standard input"
    )
    add_index(parser, model=False)
    add_encoding(parser)
    add_json(parser)
    parser.set_defaults(run=_delete)


def add_drop(parser: argparse.ArgumentParser) -> None:
    add_index(parser, model=False)
    add_json(parser)
    parser.set_defaults(run=_drop)


def _list(options: argparse.Namespace) -> int:
    connection, home, status = connection_from(options), find_home(options.home), 0
    indexes: list[dict[str, Any]] = []
    for name in index_names(connection, home):
        try:
            indexes.append(index_json(make_index(name, connection, home)))
        except IndexNotFoundError:  # dropped just now, or still being created
            continue
        except KanaseekError as error:  # one damaged index does not hide the others
            warn(str(error))
            status = 1
    if connection:
        connection.close()
    if options.json:
        print_json({"indexes": indexes})
    elif indexes:
        keys = ("name", "count", "fields", "id_field")
        print_table(
            ("name", "rows", "fields", "id"), [[index[key] for key in keys] for index in indexes], limit=None
        )
    else:
        print("no indexes")
    return status


def _delete(options: argparse.Namespace) -> None:
    ids = options.ids
    if ids == ["-"]:
        ids = []
        for [(_, line)] in input_batches(1, options.encoding):
            if isinstance(line, InputError):
                raise line
            ids += [line] if line.strip() else []
    with index_from(options) as index:
        deleted = index.delete(ids)
    missing = len(set(ids)) - deleted
    if options.json:
        print_json({"index": options.index, "deleted": deleted, "missing": missing})
    else:
        print(f"deleted {deleted:,} from {options.index}" + (f"; {missing:,} not found" if missing else ""))


def _drop(options: argparse.Namespace) -> None:
    with index_from(options) as index:
        index.drop()
    if options.json:
        print_json({"index": options.index, "dropped": True})
    else:
        print(f"dropped {options.index}")
