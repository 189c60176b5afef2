"""`kanaseek search`, `kanaseek suggest` and `kanaseek expand`."""

from __future__ import annotations

import argparse
import gc
from functools import partial
from typing import TYPE_CHECKING, Any

from .._answers import expand_json, search_json
from .._filter_text import filters_from_text
from ..analyzers.errors import InputError
from .answering import Answers, Lines, answer, answer_each, input_batches, print_answers
from .explanations import print_explanation
from .location import add_index, index_from, natural
from .options import add_method, add_text, add_typos, fraction, positive, text
from .output import harmless, print_json, print_table

if TYPE_CHECKING:
    from .._index import Index

_TABLE_COLUMNS = 6
# At Python's own 700, the garbage collector walks a batch's names again and again, for a tenth of the time.
_YOUNG_OBJECTS = 50_000


def add_search(parser: argparse.ArgumentParser) -> None:
    _add_query(parser)
    parser.add_argument("--offset", metavar="N", type=natural, default=0, help="hits to skip, for paging")
    parser.add_argument("--min-score", metavar="S", type=fraction, help="from 0 to 1 (default: 0.5)")
    parser.add_argument("--explain", action="store_true", help="say why each hit matched")
    parser.add_argument("--highlight", action="store_true", help="give the offsets of what matched")
    parser.add_argument("--why", metavar="ID", type=text, help="say why the row with this id is not a hit")
    add_typos(parser)
    parser.add_argument("--jobs", metavar="N", type=positive, default=1, help="processes to answer - with")
    parser.set_defaults(run=_search)


def add_suggest(parser: argparse.ArgumentParser) -> None:
    _add_query(parser, "the start of a name, in any script")
    parser.add_argument("--order-by", metavar="COLUMN", type=text, help="of numbers; the highest come first")
    parser.add_argument(
        "--highlight",
        action=argparse.BooleanOptionalAction,
        default=True,
        help="give the offsets of what has been typed (the default)",
    )
    add_typos(parser)
    parser.set_defaults(run=_suggest)


def add_expand(parser: argparse.ArgumentParser) -> None:
    _add_query(parser)
    parser.add_argument("--dsl", action="store_true", help="print only the Query DSL")
    parser.set_defaults(run=_expand)


def _add_query(parser: argparse.ArgumentParser, meaning: str = "a name in any script") -> None:
    add_text(parser, "query", meaning)
    add_index(parser)
    parser.add_argument("--size", metavar="N", type=positive, default=10, help="hits to find (default: 10)")
    parser.add_argument(
        "--filter",
        metavar="COLUMN=VALUE",
        type=text,
        action="append",
        default=[],
        help="keep only such rows; also >, >=, < and <=; repeat a column to allow several values",
    )
    add_method(parser)


def search_arguments(options: argparse.Namespace) -> dict[str, Any]:
    names = ("size", "offset", "min_score", "highlight", "explain", "typos")
    return {name: getattr(options, name) for name in names} | {"filters": filters_from_text(options.filter)}


def _search(options: argparse.Namespace) -> int:
    if options.why is not None:
        return _search_and_say_why(options)
    if options.query == "-" and options.jobs > 1:
        from .search_jobs import search_in_parallel

        return search_in_parallel(options)
    arguments = search_arguments(options)
    with index_from(options) as index:
        if options.query == "-":
            from .._index import BATCH_QUERIES

            prepare_for_lines(index, arguments)
            batches = input_batches(BATCH_QUERIES, options.encoding)
            return print_answers(search_lines(index, lines, arguments) for lines in batches)
        return answer(
            options.query,
            lambda query: search_json(query, index.search(query, **arguments)),
            lambda result: _show_answer(index, result),
            as_json=options.json,
        )


def _search_and_say_why(options: argparse.Namespace) -> int:
    from .._searcher import Page, parse_query
    from ..searching.why import why

    arguments = search_arguments(options)
    page = Page(**{name: value for name, value in arguments.items() if name not in ("filters", "typos")})
    with index_from(options) as index:

        def compute(query: str) -> dict[str, Any]:
            result = search_json(query, index.search(query, **arguments))
            name = parse_query(query, options.typos)
            return result | {"why": why(index, name, options.why, page, arguments["filters"])}

        show = partial(_show_answer, index)
        return answer(options.query, compute, show, as_json=options.json, encoding=options.encoding)


def prepare_for_lines(index: Index, arguments: dict[str, Any]) -> None:
    index.search("", **arguments)  # a missing index or a bad option is one error, not one a line
    gc.set_threshold(_YOUNG_OBJECTS)


def search_lines(index: Index, lines: Lines, arguments: dict[str, Any]) -> Answers:
    """Search for the lines together: in one request to a server, and a tenth faster even without one."""
    from .._searcher import parse_query

    def search_json_of(query: str) -> dict[str, Any]:
        if query in refused:
            raise refused[query]
        return search_json(query, next(hits))

    queries, refused = [line for _, line in lines if isinstance(line, str)], {}
    for query in queries:
        try:
            parse_query(query)
        except InputError as error:
            refused[query] = error
    hits = iter(index.search_many([query for query in queries if query not in refused], **arguments))
    return answer_each(search_json_of, lines)


def _show_answer(index: Index, result: dict[str, Any]) -> None:
    _show_hits(index, result["hits"])
    if near_misses := result.get("near_misses"):
        print("\nnearest misses, which score too low to be hits:")
        _show_hits(index, near_misses)
    if result.get("cut_short"):
        print("\ncut short: too many rows are alike to score them all; a longer query or a filter helps")
    if why := result.get("why"):
        title = f"id {why['id']}, {why['status']}: {why['reason']}"
        if "explanation" in why:
            print_explanation(title, why["explanation"])
        else:
            print("\n" + harmless(title))


def _show_hits(index: Index, hits: list[dict[str, Any]]) -> None:
    from ..indexer.engine.schema import split_boost, values_at

    if not hits:
        print("no hits")
        return
    paths = [split_boost(field)[0] for field in index.fields]
    hidden = {index.id_field, *paths, *(path.partition(".")[0] for path in paths)}
    others = [key for key in dict.fromkeys(key for hit in hits for key in hit["source"]) if key not in hidden]
    columns = paths + others[: max(_TABLE_COLUMNS - len(paths), 0)]
    header = ["score", "id", *columns]
    rows = [[hit["score"], hit["id"], *(values_at(hit["source"], c) for c in columns)] for hit in hits]
    if any("index" in hit for hit in hits):
        header.insert(1, "index")
        for row, hit in zip(rows, hits, strict=True):
            row.insert(1, hit.get("index", index.name))
    if "highlights" in hits[0]:
        header.append("matched")
        for row, hit in zip(rows, hits, strict=True):
            row.append([part["text"][part["start"] : part["end"]] for part in hit["highlights"]])
    print_table(header, rows)
    for hit in hits:
        if "explanation" in hit:
            print_explanation(f"id {hit['id']}", hit["explanation"])


def _suggest(options: argparse.Namespace) -> int:
    arguments = {name: getattr(options, name) for name in ("size", "order_by", "highlight", "typos")}
    arguments["filters"] = filters_from_text(options.filter)
    with index_from(options) as index:
        index.suggest("", **arguments)  # a missing index or a bad option is one error, not one a line
        return answer(
            options.query,
            lambda typed: search_json(typed, index.suggest(typed, **arguments)),
            lambda result: _show_hits(index, result["hits"]),
            as_json=options.json,
            encoding=options.encoding,
        )


def _expand(options: argparse.Namespace) -> int:
    filters = filters_from_text(options.filter)
    with index_from(options) as index:
        index.expand("", size=options.size, filters=filters)

        def compute(query: str) -> dict[str, Any]:
            expansion = index.expand(query, size=options.size, filters=filters)
            return expansion.dsl if options.dsl else expand_json(query, expansion)

        show = print_json if options.dsl else _show_expansion
        return answer(options.query, compute, show, as_json=options.json, encoding=options.encoding)


def _show_expansion(result: dict[str, Any]) -> None:
    keys = ("text", "term", "weight", "source")
    if result["alternatives"]:
        print_table(keys, [[spelling[key] for key in keys] for spelling in result["alternatives"]])
    else:
        print("no spelling of it is in the index")
