"""`kanaseek dedupe`."""

from __future__ import annotations

import argparse
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from typing import Any

from ...jobs.deduping import DedupedRow, Deduper
from ...jobs.output import Line
from ...jobs.records import Layout
from ...jobs.verdicts import thresholds
from ..output import Progress
from .options import add_list, add_verdicts, counted, read_list
from .results import Forms, check_output, print_summary, tidy_on_signals, write_results

Result = tuple[DedupedRow, str]  # and its partner's name

_CLUSTER = ("cluster", "cluster_size", "cluster_first")
_VERDICT = ("link_status", "link_score", "link_name", "link_row", "link_reason")


def add_dedupe(parser: argparse.ArgumentParser) -> None:
    add_list(parser, "the rows to find duplicates among")
    add_verdicts(parser)
    parser.set_defaults(run=_dedupe)


def _dedupe(options: argparse.Namespace) -> int:
    limits, statuses, firsts = thresholds(options.sure, options.review), Counter[str](), Counter[bool]()
    check_output(options)
    reading, searching = Progress("indexing"), Progress("comparing")
    with tidy_on_signals(), reading:
        layout, rows = read_list(options, reading)
        deduper = Deduper(layout, limits, options.jobs, options.model, options.method)
        answers = deduper.run(counted(rows, reading), searching.update)

        def results() -> Iterator[Result]:
            with searching:
                for row, name in answers:
                    statuses[row.status] += 1
                    firsts[row.first] += 1
                    yield row, name

        with closing(answers):
            write_results(options, results(), _forms(layout))
    print_summary(options, statuses, clusters=firsts[True], duplicates=firsts[False])
    return 0


def _forms(layout: Layout) -> Forms[Result]:
    def brief(result: Result) -> list[Any]:
        row, name = result
        return [layout.shown(row.source), row.cluster, row.status, name, row.score, row.reason]

    least = Line([{}, dict.fromkeys(_CLUSTER + _VERDICT)])
    header = ["name", "cluster", "status", "partner", "score", "reason"]
    return Forms(lambda result: result[0].to_dict(), _line, least, brief, header)


def _line(result: Result) -> Line:
    row, name = result
    cluster = (row.cluster, row.size, "yes" if row.first else "no")
    verdict = (row.status, row.score and round(row.score, 3), name, row.partner, row.reason)
    added = dict(zip(_CLUSTER + _VERDICT, cluster + verdict, strict=True))
    return Line([row.source, added], row.status == "review")
