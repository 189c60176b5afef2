"""`kanaseek normalize`: the key that all spellings of a text share."""

from __future__ import annotations

import argparse
from typing import Any

from .options import add_model, add_text, load_model
from .output import answer, print_table


def add_normalize(parser: argparse.ArgumentParser) -> None:
    add_text(parser)
    parser.add_argument(
        "--offsets", action="store_true", help="also show what each piece of the key stands for"
    )
    add_model(parser)
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> int:
    from .._normalize import normalize

    load_model(options)  # a wrong folder fails before any input is read
    model = options.model or None

    def compute(text: str) -> dict[str, Any]:
        result: dict[str, Any] = {"input": text, "key": normalize(text, model=model)}
        if options.offsets:
            pieces = normalize(text, offsets=True, model=model)
            result["pieces"] = [{"key": key, "start": start, "end": end} for key, start, end in pieces]
        return result

    return answer(options.text, compute, _show, as_json=options.json, encoding=options.encoding)


def _show(result: dict[str, Any]) -> None:
    text = result["input"]
    if "pieces" in result:
        rows = [(text[p["start"] : p["end"]], p["key"], p["start"], p["end"]) for p in result["pieces"]]
        print_table(("input", "key", "start", "end"), rows, limit=None)
    else:
        print_table(("input", "key"), [(text, result["key"])], limit=None)
