"""`kanaseek read`: the words of a text, and their readings."""

from __future__ import annotations

import argparse
from typing import Any

from .._answers import read_json
from .answering import answer
from .options import add_model, add_text, positive
from .output import harmless, print_table


def add_read(parser: argparse.ArgumentParser) -> None:
    add_text(parser)
    add = parser.add_argument
    add(
        "--alternatives",
        type=positive,
        default=3,
        metavar="N",
        help="readings of the whole text (default: 3)",
    )
    add("--phrases", action="store_true", help="print the text with | between phrases")
    add("--romaji", action="store_true", help="print the reading in Hepburn romaji")
    add("--ruby", action="store_true", help="print HTML with the readings over the kanji")
    add_model(parser)
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> int:
    from .._reading import read

    def compute(text: str) -> dict[str, Any]:
        forms = {"phrases": options.phrases, "romaji": options.romaji, "ruby": options.ruby}
        return read_json(read(text, model=options.model), options.alternatives, **forms)

    compute("")  # a bad option is one error, not one a line
    return answer(options.text, compute, _show, as_json=options.json, encoding=options.encoding)


def _show(result: dict[str, Any]) -> None:
    lines = ["|".join(result["phrases"])] if "phrases" in result else []
    lines += [result[form] for form in ("romaji", "ruby") if form in result]
    if lines:
        print("\n".join(harmless(part) for line in lines for part in line.split("\n")))
        return
    print_table(("surface", "reading", "start", "end"), [list(word.values()) for word in result["words"]])
    if len(result["alternatives"]) > 1:
        print()
        rows = [(item["probability"], item["reading"]) for item in result["alternatives"]]
        print_table(("probability", "reading"), rows, limit=None)
