"""`kanaseek evaluate`."""

from __future__ import annotations

import argparse
from contextlib import nullcontext

from ...analyzers.errors import InputError
from ...jobs.evaluating import PRECISION, Evaluation, advice, measure, shown_points
from ..options import fraction, text
from ..output import Progress, harmless, print_json, print_table
from .options import add_list, add_partners, partners_from, read_list
from .results import check_output, tidy_on_signals, whole_file

_PRINTED_MISSES = 50


def add_evaluate(parser: argparse.ArgumentParser) -> None:
    add_list(parser, "queries with their expected ids", field="query")
    add = parser.add_argument
    add(
        "--expected",
        metavar="COLUMN",
        type=text,
        default="expected",
        help="of the right id, empty for a name that should be absent (default: expected)",
    )
    add(
        "--job", choices=("search", "link"), default="search", help="whose score to measure (default: search)"
    )
    add("--threshold", metavar="S", type=fraction, help="to list the misses at (default: the job's own)")
    add(
        "--precision",
        metavar="P",
        type=fraction,
        default=PRECISION,
        help=f"to find the threshold for (default: {PRECISION})",
    )
    add("--output", metavar="OUT", help="an .html file for the report")
    add_partners(parser)
    parser.set_defaults(run=_evaluate)


def _evaluate(options: argparse.Namespace) -> int:
    options.field = options.field or ["query"]
    if options.output == "-":
        raise InputError("the report needs a file, as in --output report.html; --json prints the figures")
    if options.to and not options.to_id:
        raise InputError("say which column of the --to file holds the expected ids: --to-id COLUMN")
    check_output(options, ("html", "htm"))
    report = whole_file(options.output) if options.output else nullcontext()
    with tidy_on_signals(), report as file, partners_from(options) as to, Progress("evaluating") as bar:
        layout, rows = read_list(options, bar, [options.expected])
        settings = (options.job, options.threshold, options.precision, options.jobs)
        result = measure(rows, layout, options.expected, to, *settings, on_query=bar.advance)
        if file:
            file.write(result.to_html().encode(errors="backslashreplace"))
    if options.json:
        print_json(result.to_dict())
    else:
        _show(result, options.output)
    return 0


def _show(result: Evaluation, report: str | None) -> None:
    mrr = "" if result.mrr is None else f"; MRR@10 {result.mrr:.3f}"
    print(f"{result.queries:,} queries, of which {result.absent:,} should find nothing{mrr}\n")
    points = [(p.threshold, p.precision, p.recall, p.right, p.wrong) for p in shown_points(result)]
    print_table(("threshold", "precision", "recall", "right", "wrong"), points)
    print(f"\n{advice(result)}\n\nmisses at {result.current.threshold:g}: {len(result.misses):,}")
    if misses := result.misses[:_PRINTED_MISSES]:
        rows = [(miss.row, miss.query, miss.expected, miss.kind, miss.reason) for miss in misses]
        print_table(("row", "query", "expected", "kind", "reason"), rows, limit=120)
    if len(result.misses) > len(misses):
        print(f"These are the first {len(misses)}; --output and --json list them all.")
    if report:
        print(harmless(f"wrote {report}"))
