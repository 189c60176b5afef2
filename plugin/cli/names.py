"""`kanaseek match` and `kanaseek transliterate`."""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from typing import Any

from .._answers import match_json, transliterate_json
from .._names import match, transliterate
from ..analyzers.errors import InputError
from .answering import answer, answer_lines
from .explanations import print_explanation
from .options import add_json, add_method, add_model, add_text, add_typos, positive, text
from .output import print_json, print_table, warn
from .tables import add_table_options, table_rows

_ALIASES = {"a": ("latin", "name1", "left", "query"), "b": ("katakana", "kana", "name2", "right", "document")}


def add_match(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "a",
        metavar="A",
        type=text,
        nargs="?",
        help="a name, or - for a pair a line from standard input, split by a tab",
    )
    parser.add_argument("b", metavar="B", type=text, nargs="?", help="another name")
    parser.add_argument("--file", metavar="FILE", help="score each row of a table of pairs")
    parser.add_argument(
        "--columns",
        metavar=("A", "B"),
        type=text,
        nargs=2,
        help="the two columns of --file (default: a and b)",
    )
    parser.add_argument(
        "--explain", action="store_true", help="show the aligned pieces and a guess at the origin"
    )
    for add in (add_typos, add_method, add_model, add_json):
        add(parser)
    add_table_options(parser, lists=False)
    parser.set_defaults(run=_match)


def add_transliterate(parser: argparse.ArgumentParser) -> None:
    add_text(parser, help="a name in kana or in the alphabet")
    parser.add_argument(
        "--size", metavar="N", type=positive, default=10, help="spellings to give (default: 10)"
    )
    add_method(parser)
    add_model(parser)
    parser.set_defaults(run=_transliterate)


def _match(options: argparse.Namespace) -> int:
    def score(a: str, b: str) -> dict[str, Any]:
        chosen = {name: getattr(options, name) for name in ("model", "method", "explain", "typos")}
        return match_json(match(a, b, **chosen))

    def score_line(line: str) -> dict[str, Any]:
        if line.count("\t") != 1:
            raise InputError("a line needs two names with one tab between them")
        return score(*line.split("\t"))

    score("", "")  # a bad option is one error, not one a row
    if options.a == "-" and options.b is None and not options.file:
        return answer_lines(score_line, encoding=options.encoding)
    if options.a is not None if options.file else options.b is None:
        raise InputError(
            "give two names, or --file with a table of pairs, or - to read pairs from standard input"
        )
    shown: list[dict[str, Any]] = []
    failed = False
    for place, a, b in _pairs(options):
        try:
            (print_json if options.json else shown.append)(score(a, b))
        except InputError as error:
            if not options.file:
                raise
            failed = True
            warn(f"{place}: {error}")
    if not options.json:
        print_table(["score", "a", "b"], [[pair["score"], pair["a"], pair["b"]] for pair in shown])
        for pair in shown if options.explain else ():
            print_explanation(f"{pair['a']} ↔ {pair['b']}", pair["explanation"])
    return int(failed)


def _pairs(options: argparse.Namespace) -> Iterator[tuple[str, str, str]]:
    if not options.file:
        yield "", options.a, options.b
        return
    from ..indexer.files import file_name

    columns = options.columns or list(_ALIASES)
    rows = empty = 0
    for row in table_rows(
        options,
        options.file,
        columns,
        aliases=None if options.columns else _ALIASES,
        headerless=not options.columns,
    ):
        a, b = ("" if row.values.get(column) is None else str(row.values[column]) for column in columns)
        rows += 1
        empty += not (a.strip() and b.strip())
        yield f"{file_name(options.file)}, line {row.line}", a, b
    if not rows:
        warn(f"{file_name(options.file)} holds no pairs")
    elif empty:
        warn(f"{file_name(options.file)}: a name is empty in {empty:,} of {rows:,} pairs, which score 0")


def _transliterate(options: argparse.Namespace) -> int:
    def compute(text: str) -> dict[str, Any]:
        spellings = transliterate(text, size=options.size, model=options.model, method=options.method)
        return transliterate_json(text, spellings)

    def show(result: dict[str, Any]) -> None:
        if result["spellings"]:
            print_table(
                ["probability", "spelling"], [[s["probability"], s["text"]] for s in result["spellings"]]
            )
        else:
            print("no spellings: give kana or letters of the alphabet")

    compute("")
    return answer(options.text, compute, show, as_json=options.json, encoding=options.encoding)
