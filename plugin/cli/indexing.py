"""`kanaseek index` and `kanaseek rebuild`."""

from __future__ import annotations

import argparse
import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict
from itertools import chain, islice

from .._index import Index
from .._opening import ensure_index
from ..analyzers.errors import IndexNotFoundError, InputError, KanaseekError
from ..indexer.engine.reports import AddReport, Rejection
from ..indexer.engine.schema import Schema, check_same_schema, revised_schema, split_boost
from ..indexer.files import file_name
from ..indexer.managed.loading import Item
from .location import add_index, index_from, natural
from .options import add_json, positive, text
from .output import Progress, print_json, warn
from .tables import add_table_options, table_rows

_SHOWN_REJECTIONS = 1_000
_MOST_JOBS = 8  # by default; the process that reads and sends the rows keeps up with no more


def add_index_command(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a table of rows, or - for standard input")
    _add_settings(parser)
    parser.set_defaults(run=_index)


def add_rebuild(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", nargs="?", help="replaces the rows (default: keep them)")
    _add_settings(parser)
    parser.set_defaults(run=_rebuild)


def _add_settings(parser: argparse.ArgumentParser) -> None:
    add_index(parser)
    parser.add_argument(
        "--field",
        metavar="COLUMN",
        type=text,
        action="append",
        help="a column or dotted path to search, with any boost, as in name^2; repeat it for more",
    )
    parser.add_argument("--id", metavar="COLUMN", type=text, help="of the ids (default: a hash of each row)")
    parser.add_argument(
        "--reading",
        metavar="[FIELD=]COLUMN",
        type=text,
        action="append",
        help="the column of a field's furigana; without FIELD, in the order of the fields",
    )
    parser.add_argument("--shards", metavar="N", type=positive, help="on Elasticsearch (default: 1)")
    parser.add_argument(
        "--replicas", metavar="N", type=natural, help="on Elasticsearch (default: 1 if it fits)"
    )
    parser.add_argument(
        "--jobs", metavar="N", type=positive, help="the most processes to analyze with (default: one a core)"
    )
    add_table_options(parser)
    add_json(parser)


def _index(options: argparse.Namespace) -> int:
    with index_from(options) as index, Progress("indexing") as bar:
        try:
            stored = index._schema()
        except IndexNotFoundError:
            stored = None
        if not (stored or options.field):
            raise InputError(f"index {options.index!r} is new, so say which column to search: --field COLUMN")
        readings = readings_from(options, stored)
        settings = (options.field, options.id, readings, options.shards, options.replicas)
        if stored:
            check_same_schema(stored, *settings[:3], index._managed.catalog.label)
        schema = stored or revised_schema(None, *settings)
        items = _read(options, schema, bar)
        first = list(islice(items, 1))  # a missing file or column shows before anything is created
        created = ensure_index(index, *settings)
        try:
            report = index._add(chain(first, items), _Reporter(options.file), _jobs(options))
        except (InputError, KeyboardInterrupt):
            if created:
                _drop_if_empty(index)
            raise
    return _finish(options, report, schema)


def _rebuild(options: argparse.Namespace) -> int:
    with index_from(options) as index, Progress("rebuilding") as bar:
        stored = index._schema()
        readings = readings_from(options, stored)
        schema = revised_schema(stored, options.field, options.id, readings, options.shards, options.replicas)
        items = None if options.file is None else _read(options, schema, bar)
        report = index._rebuild(
            items, schema, _Reporter(options.file), strict=True, on_row=bar.advance, jobs=_jobs(options)
        )
    return _finish(options, report, schema)


def readings_from(options: argparse.Namespace, stored: Schema | None) -> dict[str, str] | None:
    if not options.reading:
        return None
    paths = [split_boost(spec)[0] for spec in options.field or map(str, stored.fields if stored else ())]
    readings = {}
    for place, spec in enumerate(options.reading):
        path, _, column = spec.partition("=")
        if not column:
            if place >= len(paths):
                raise InputError(f"--reading {spec} has no field to go with; write it as FIELD={spec}")
            path, column = paths[place], spec
        readings[path] = column
    return readings


def _read(options: argparse.Namespace, schema: Schema, bar: Progress) -> Iterator[Item]:
    """The file's rows. It must have the columns that the options name; a later file may lack others."""
    named = [split_boost(spec)[0] for spec in options.field or ()]
    fields = [field for field in schema.fields if field.path in named or len(schema.fields) == 1]
    required = [field.path for field in fields] + ([schema.id_field] if schema.id_field else [])
    required += [field.reading for field in fields if field.reading and options.reading]
    optional = [column for field in schema.fields for column in (field.path, field.reading) if column]
    for line, row in table_rows(options, options.file, required, optional=optional, progress=bar.update):
        bar.count += 1
        yield row, line, None


def _jobs(options: argparse.Namespace) -> int:
    """Workers read ahead, which would hold back the rows of a slow pipe."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return options.jobs or (1 if options.file == "-" else min(cores, _MOST_JOBS))


def _drop_if_empty(index: Index) -> None:
    """So that a first run that failed on its input does not fix the index's settings."""
    with suppress(KanaseekError):
        if not index._managed.catalog.head(fresh=True).terms and not index.count():
            index.drop()


class _Reporter:
    def __init__(self, file: str | None) -> None:
        self._where = "stored row" if file is None else f"{file_name(file)}, line"
        self._count = 0

    def __call__(self, rejection: Rejection) -> None:
        self._count += 1
        id = "" if rejection.id is None else f" (id {rejection.id!r})"
        if self._count <= _SHOWN_REJECTIONS:
            warn(f"{self._where} {rejection.row}{id} is rejected: {rejection.reason}")
        elif self._count == _SHOWN_REJECTIONS + 1:
            warn("further rejected rows are only counted")


def _finish(options: argparse.Namespace, report: AddReport, schema: Schema) -> int:
    if report.empty:
        warn(f"{_rows(report.empty)} had an empty name: stored, but no search finds them")
    if report.duplicates:
        has_ids, unit = bool(schema.id_field), "stored row" if options.file is None else "line"
        shown = [
            f"{f'id {id[:40]!r} on ' * has_ids}{unit} {earlier} and {unit} {later}"
            for id, earlier, later in report.repeats
        ]
        which = "; ".join(shown + ["..."] * (report.duplicates > len(shown)))
        what = "had a duplicate id" if has_ids else "duplicated a whole row"
        warn(f"{_rows(report.duplicates)} {what}: the last is kept ({which})")
    if options.json:
        print_json(
            {
                "index": options.index,
                **{key: value for key, value in asdict(report).items() if key != "repeats"},
            }
        )
    else:
        rejected = f"; {_rows(report.rejected)} rejected" if report.rejected else ""
        print(f"indexed {_rows(report.indexed)} into {options.index}{rejected}")
    return 1 if report.rejected else 0


def _rows(count: int) -> str:
    return f"{count:,} row{'s' * (count != 1)}"
