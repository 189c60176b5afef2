"""`kanaseek link`."""

from __future__ import annotations

import argparse
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing
from typing import Any

from ...jobs.linking import SIZE, LinkedRow, check_size, found_for, linked_row
from ...jobs.output import Line
from ...jobs.partners import Rows
from ...jobs.records import Layout
from ...jobs.verdicts import Candidate, thresholds
from ..options import positive
from ..output import Progress, warn
from .options import add_list, add_partners, add_verdicts, partners_from, read_list
from .results import Forms, check_output, print_summary, tidy_on_signals, write_results

Result = tuple[LinkedRow, Sequence[Candidate]]

_VERDICT = ("link_status", "link_score", "link_name", "link_id", "link_reason")
_NEXT = ("next_score", "next_name", "next_id")


def add_link(parser: argparse.ArgumentParser) -> None:
    add_list(parser, "the rows to find partners for")
    add_verdicts(parser)
    parser.add_argument("--one-to-one", action="store_true", help="no partner is the match of two rows")
    help = f"hits a row, in JSON Lines (default: {SIZE})"
    parser.add_argument("--size", metavar="N", type=positive, default=SIZE, help=help)
    add_partners(parser)
    parser.set_defaults(run=_link)


def _link(options: argparse.Namespace) -> int:
    limits, statuses = thresholds(options.sure, options.review), Counter[str]()
    check_size(options.size)
    check_output(options)
    bar, dropped = Progress("linking"), Counter[str]()
    with tidy_on_signals(), partners_from(options) as to:
        layout, rows = read_list(options, bar)
        answers = found_for(
            rows, layout, to, limits, one_to_one=options.one_to_one, size=options.size, jobs=options.jobs
        )

        def results() -> Iterator[Result]:
            with bar:
                for row, found in answers:
                    linked = linked_row(row, found, limits, options.size)
                    statuses[linked.status] += 1
                    if found.differs and not found.candidates:
                        dropped[found.differs] += 1
                    bar.advance()
                    yield linked, found.candidates

        with closing(answers):
            write_results(options, results(), _forms(layout, to.columns if isinstance(to, Rows) else ()))
    for column, count in dropped.items():
        if count > statuses["match"]:  # 02/01/1980 against 1980-01-02, say
            warn(
                f"more rows lost their partner over {column!r} ({count:,}) than have a match; check that "
                "both lists write it alike, and dates with the year first"
            )
    print_summary(options, statuses)
    return 0


def _forms(layout: Layout, their_columns: Sequence[str]) -> Forms[Result]:
    def brief(result: Result) -> list[Any]:
        linked, candidates = result
        score, name, _ = _cells(candidates[:1])
        return [layout.shown(linked.source), linked.status, name, score, linked.reason]

    theirs = dict.fromkeys(f"to_{column}" for column in their_columns)
    least = Line([{}, dict.fromkeys(_VERDICT), theirs, dict.fromkeys(_NEXT)])
    header = ["name", "status", "partner", "score", "reason"]
    return Forms(lambda result: result[0].to_dict(), _line, least, brief, header)


def _line(result: Result) -> Line:
    """The user's row, the verdict, the partner's row and, for a review, the next candidate."""
    linked, candidates = result
    is_review = linked.status == "review"
    verdict = dict(zip(_VERDICT, (linked.status, *_cells(candidates[:1]), linked.reason), strict=True))
    theirs = {f"to_{column}": value for best in candidates[:1] for column, value in best.source.items()}
    following = dict(zip(_NEXT, _cells(candidates[1:2] if is_review else ()), strict=True))
    return Line([linked.source, verdict, theirs, following], is_review)


def _cells(candidates: Sequence[Candidate]) -> tuple[Any, Any, Any]:
    return next(((round(c.score, 3), c.name, c.id) for c in candidates), (None, None, None))
