"""`kanaseek normalize`: the key that all spellings of a text share."""

from __future__ import annotations

import argparse
from functools import partial
from typing import Any

from .._answers import normalize_json
from .answering import answer
from .options import add_model, add_text, load_model
from .output import print_table


def add_normalize(parser: argparse.ArgumentParser) -> None:
    add_text(parser)
    parser.add_argument(
        "--offsets", action="store_true", help="also show what each piece of the key stands for"
    )
    parser.add_argument(
        "--organization", action="store_true", help="leave out a legal form, such as 株式会社 or Ltd."
    )
    add_model(parser)
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> int:
    load_model(options)  # a wrong folder fails before any input is read
    compute = partial(
        normalize_json, model=options.model, offsets=options.offsets, organization=options.organization
    )
    return answer(options.text, compute, _show, as_json=options.json, encoding=options.encoding)


def _show(result: dict[str, Any]) -> None:
    text = result["input"]
    if "pieces" in result:
        rows = [(text[p["start"] : p["end"]], p["key"], p["start"], p["end"]) for p in result["pieces"]]
        print_table(("input", "key", "start", "end"), rows, limit=None)
    else:
        print_table(("input", "key"), [(text, result["key"])], limit=None)
