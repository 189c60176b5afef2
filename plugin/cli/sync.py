"""`kanaseek sync`."""

from __future__ import annotations

import argparse
import time
from dataclasses import asdict

from .._existing import ExistingIndex
from .._index import Index
from .._opening import make_index
from ..analyzers.errors import EngineError, InputError, UnavailableError
from ..indexer.engine.reports import SyncReport
from ..indexer.engine.schema import check_same_schema
from .indexing import readings_from
from .location import add_index, connection_from
from .options import add_json, positive, text
from .output import Progress, print_json, warn


def add_sync(parser: argparse.ArgumentParser) -> None:
    add_index(parser)
    parser.add_argument(
        "--field",
        metavar="FIELD",
        type=text,
        action="append",
        help="a text or keyword field, with any boost, as in name^2; repeat it for more (default: as before)",
    )
    parser.add_argument(
        "--reading",
        metavar="[FIELD=]PATH",
        type=text,
        action="append",
        help="where _source has a field's furigana; without FIELD, in the order of the fields",
    )
    parser.add_argument(
        "--full", action="store_true", help="read every document, and not only those written since last time"
    )
    parser.add_argument(
        "--shared",
        action="store_true",
        help="from now on, keep the fields, user dictionary and word list in a side index, for all machines",
    )
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--interval", metavar="SECONDS", type=positive, help="keep syncing, with this pause")
    mode.add_argument(
        "--forget",
        action="store_true",
        help="delete this machine's cache and user dictionary of the index; with --shared, its side index",
    )
    add_json(parser)
    parser.set_defaults(run=_sync)


def _sync(options: argparse.Namespace) -> None:
    with _open(options) as index:
        if options.forget:
            return _forget(index, options)
        _report(index, _first_sync(index, options), options)  # a mistake ends the command
        while options.interval:
            time.sleep(min(options.interval, 1e9))
            try:
                _report(index, index.sync(), options)
            except EngineError as error:  # searches go on with the last vocabulary
                warn(str(error))


def _open(options: argparse.Namespace) -> Index:
    """The index of that name if kanaseek manages or has synced one, or else the server's own."""
    connection = connection_from(options)
    arguments = (options.index, connection, options.home, options.model)
    if connection is None:
        return make_index(*arguments)
    try:
        index = make_index(*arguments)
        if not options.forget or options.shared:
            index._schema()
        return index
    except UnavailableError:
        raise
    except (EngineError, InputError):  # also a 403: the user may have no say over the managed names
        return make_index(*arguments, existing=True)


def _first_sync(index: Index, options: argparse.Namespace) -> SyncReport:
    if not isinstance(index, ExistingIndex):
        stored = index._schema()
        label = index._managed.catalog.label
        check_same_schema(stored, options.field, None, readings_from(options, stored), label)
        return index.sync()
    readings = readings_from(options, index._stored_schema(options.shared))
    fields = (
        index._revised_fields(options.field, readings, options.shared) if options.field or readings else ()
    )
    with Progress("syncing", unit="documents") as bar:
        return index._sync(fields or None, bar.advance, full=options.full, shared=options.shared)


def _report(index: Index, report: SyncReport, options: argparse.Namespace) -> None:
    if report.empty:
        warn(f"{report.empty:,} of the documents read have no name in these fields, or were not enriched")
    if options.json:
        print_json({"index": index.name, "fields": index.fields, **asdict(report)})
    else:
        is_partial = isinstance(index, ExistingIndex) and report.read != report.documents
        read = f" ({report.read:,} new or changed)" if is_partial else ""
        print(
            f"synced {index.name}: {report.documents:,} documents{read}, {report.terms:,} terms", flush=True
        )


def _forget(index: Index, options: argparse.Namespace) -> None:
    synced = index._synced if isinstance(index, ExistingIndex) else None
    if not (synced and (options.shared and synced.side.delete()) | synced.local.forget()):
        raise InputError(f"index {options.index!r} was not synced on this machine; see `kanaseek list`")
    if options.json:
        print_json({"index": options.index, "forgotten": True})
    else:
        print(
            f"forgot {options.index}{' and any side index' * options.shared}; the index itself is untouched"
        )
