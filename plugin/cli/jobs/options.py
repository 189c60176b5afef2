"""The options that the jobs share, and the lists that they name."""

from __future__ import annotations

import argparse
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING, Any

from ...analyzers.errors import InputError
from ...indexer.engine.schema import Row, split_boost
from ...jobs.finder import Target
from ...jobs.partners import Rows
from ...jobs.records import Fields, Layout, find_layout
from ...jobs.verdicts import REVIEW, SURE
from ..indexing import readings_from
from ..location import add_location, index_from
from ..options import add_json, add_method, add_model, fraction, positive, text
from ..output import Progress, warn
from ..tables import add_table_options, table_rows

if TYPE_CHECKING:
    from ...indexer.files import FilePath


def add_list(parser: argparse.ArgumentParser, what: str, field: str | None = None) -> None:
    """The first list. With a default `field`, --field may be left out."""
    parser.add_argument("file", metavar="FILE", help=f"{what}, or - for standard input")
    _add_name(parser, "--", field, required=not field)
    parser.add_argument(
        "--agree",
        metavar="COLUMN[=THEIRS]",
        type=text,
        action="append",
        help="a column that must be equal in a match, such as a birth date; repeat it for more",
    )
    parser.add_argument("--jobs", metavar="N", type=positive, default=1, help="processes to search with")
    add_json(parser)
    add_model(parser)
    add_method(parser)
    add_table_options(parser)


def add_partners(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("the list to look in")
    either = group.add_mutually_exclusive_group(required=True)
    either.add_argument("--to", metavar="FILE", help="a second table, which is indexed only for this run")
    either.add_argument("--index", metavar="NAME", type=text, help="an index, embedded or on a server")
    _add_name(group, "--to-", "as --field", required=False)
    group.add_argument("--to-id", metavar="COLUMN", type=text, help="of its ids (default: the row's number)")
    add_table_options(parser, "to")
    add_location(parser)


def add_verdicts(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--output", metavar="OUT", help=".xlsx, .csv, .tsv or .jsonl, or - (default: print a table)")
    add("--sure", metavar="S", type=fraction, help=f"the least score of a match (default: {SURE})")
    add("--review", metavar="S", type=fraction, help=f"and of a row to review (default: {REVIEW})")


def _add_name(parser: Any, flag: str, default: str | None, *, required: bool) -> None:
    add = partial(parser.add_argument, type=text, action="append")
    help = "of the name; repeat it for its parts or for other names"
    add(
        f"{flag}field",
        metavar="COLUMN",
        required=required,
        help=f"{help} (default: {default})" if default else help,
    )
    add(
        f"{flag}reading",
        metavar="[FIELD=]COLUMN",
        help="of a field's furigana; without FIELD, in their order",
    )
    parser.add_argument(
        f"{flag}join", action="store_true", help="the fields are parts of one name, whatever they look like"
    )


def agreeing(options: argparse.Namespace) -> tuple[list[str], list[str]]:
    """The columns of the first list, and those of the second."""
    pairs = [spec.partition("=") for spec in options.agree or ()]
    if not all(ours for ours, _, _ in pairs):
        raise InputError("--agree needs a column, as in --agree born or --agree born=birthday")
    return [ours for ours, _, _ in pairs], [theirs or ours for ours, _, theirs in pairs]


def read_list(
    options: argparse.Namespace, bar: Progress, others: Sequence[str] = ()
) -> tuple[Layout, Iterator[Row]]:
    """The first list. Its first rows are read now, so that a missing column shows at once."""
    return _read(options, options.file, "", options.field, agreeing(options)[0], others, bar)


@contextmanager
def partners_from(options: argparse.Namespace) -> Iterator[Rows | Target]:
    agree = agreeing(options)[1]
    if options.to is None:
        for option in ("to_field", "to_reading", "to_id", "to_join"):
            if getattr(options, option):
                raise InputError(f"an index has its own columns; leave out --{option.replace('_', '-')}")
        with index_from(options) as index:
            index._schema()  # a missing index is one error, before any work
            yield Target(index, partial(index_from, options), agree)
        return
    if options.file == options.to == "-":
        raise InputError("only one of the two lists can come from standard input; give the other as a file")
    with Progress("indexing") as bar:
        fields, ids = options.to_field or options.field, [options.to_id] if options.to_id else []
        layout, rows = _read(options, options.to, "to", fields, agree, ids, bar)
        if (first := next(rows, None)) is None:
            warn(f"{options.to} has no rows, so nothing can match")
        rows = counted(chain([] if first is None else [first], rows), bar)
        yield Rows(rows, layout, options.to_id, options.model, options.method, list(first or ()))


def counted(rows: Iterator[Row], bar: Progress) -> Iterator[Row]:
    for row in rows:
        bar.advance()
        yield row


def _read(
    options: argparse.Namespace,
    path: FilePath,
    prefix: str,
    fields: list[str],
    agree: list[str],
    others: Sequence[str],
    bar: Progress,
) -> tuple[Layout, Iterator[Row]]:
    def given(name: str) -> Any:
        return getattr(options, f"{prefix}_{name}" if prefix else name)

    readings = readings_from(argparse.Namespace(field=fields, reading=given("reading")), None) or {}
    columns = [*(split_boost(spec)[0] for spec in fields), *readings.values(), *agree, *others]
    table = table_rows(options, path, list(dict.fromkeys(columns)), prefix=prefix, progress=bar.update)
    grouped: Fields = [tuple(fields)] if given("join") else fields
    layout, rows = find_layout((row.values for row in table), grouped, readings, agree)
    if len(fields) > 1 and not given("join"):
        warn(f"the name in {'standard input' if path == '-' else path} is read as {layout}")
    return layout, rows
