"""An evaluation as one HTML page, with no script and nothing to load."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from html import escape

from .evaluating import Evaluation, ThresholdPoint, advice, shown_points

_SIDE, _LEFT, _TOP = 300, 46, 12  # of a chart's square, in its own pixels
_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #1d2330; background: #fff; max-width: 62rem;
  margin: 2rem auto; padding: 0 1rem }
h1 { font-size: 1.5rem; margin-bottom: .2rem } h2 { font-size: 1.15rem; margin: 2rem 0 .5rem }
.figures, .charts { display: flex; flex-wrap: wrap; gap: 1rem 3rem; margin: 1.2rem 0 }
dt, figcaption, .note { color: #566072 } dd { margin: 0; font-size: 1.7rem; font-weight: 600 }
.advice { background: #eef3fa; border-left: 4px solid #1f5fa8; padding: .7rem 1rem }
figure { margin: 0; width: 26rem; max-width: 100% } svg { width: 100%; font-size: 12px; fill: #566072 }
polyline { fill: none; stroke-width: 2 } line { stroke: #e1e5ec }
.precision { stroke: #1f5fa8; color: #1f5fa8 }
.recall { stroke: #b85400; color: #b85400; stroke-dasharray: 6 3 }
.chosen { stroke: #1d2330; stroke-dasharray: 2 3 } circle { fill: #1d2330 }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { text-align: left; vertical-align: top; padding: .25rem 1.2rem .25rem 0;
  border-bottom: 1px solid #e1e5ec; overflow-wrap: break-word; max-width: 32rem; unicode-bidi: isolate }
.numbers th, .numbers td { text-align: right }
"""


def report_html(result: Evaluation) -> str:
    current = result.current
    figures = {
        "MRR@10": result.mrr,
        f"precision at {current.threshold:g}": current.precision,
        f"recall at {current.threshold:g}": current.recall,
    }
    headlines = "".join(f"<div><dt>{k}</dt><dd>{_figure(v)}</dd></div>" for k, v in figures.items())
    points = [
        (f"{p.threshold:.3f}", _figure(p.precision), _figure(p.recall), p.right, p.wrong)
        for p in shown_points(result)
    ]
    kinds = ", ".join(f"{kind}: {n:,}" for kind, n in Counter(m.kind for m in result.misses).most_common())
    misses = [(m.row, m.query, "; ".join(m.expected) or "(absent)", m.kind, m.reason) for m in result.misses]
    return f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>kanaseek evaluation</title>
<style>{_STYLE}</style>
<h1>How well <code>kanaseek {result.job}</code> does</h1>
<p class="note">{result.queries:,} queries, of which {result.absent:,} should find nothing.</p>
<dl class="figures">{headlines}</dl>
<p class="advice">{escape(advice(result))}</p>
<div class="charts">{_by_threshold(result)}{_by_recall(result)}</div>
<h2>By threshold</h2>
<p class="note">A query's answer is its first hit, if that reaches the threshold. Precision is the share of
the answers that are right. Recall is the share of the queries with an expected id that get it.</p>
{_table(("threshold", "precision", "recall", "right", "wrong"), points, "numbers")}
<h2>Misses at {current.threshold:g}: {len(misses):,}</h2>
<p class="note">{kinds or "Every query came out right."}</p>
{_table(("row", "query", "expected", "kind", "reason"), misses, "misses") if misses else ""}
</html>
"""


def _figure(value: float | None) -> str:
    return "–" if value is None else f"{value:.3f}"


def _table(header: Sequence[str], rows: Iterable[Sequence[object]], kind: str) -> str:
    def row(tag: str, cells: Sequence[object]) -> str:
        return f"<tr>{''.join(f'<{tag}>{escape(str(cell))}</{tag}>' for cell in cells)}</tr>\n"

    return f'<table class="{kind}">{row("th", header)}{"".join(row("td", cells) for cells in rows)}</table>'


def _by_threshold(result: Evaluation) -> str:
    marks = _line("precision", [(p.threshold, p.precision) for p in result.curve])
    marks += _line("recall", [(p.threshold, p.recall) for p in result.curve])
    caption = '<b class="precision">Precision</b> (solid) and <b class="recall">recall</b> (dashed).'
    if result.recommended:
        x = _x(result.recommended.threshold)
        marks += f'<line class="chosen" x1="{x}" x2="{x}" y1="{_y(0)}" y2="{_y(1)}"/>'
        caption += " The dotted line is the advised threshold."
    return _chart("threshold", "share", marks, caption)


def _by_recall(result: Evaluation) -> str:
    marks = _line("precision", [(p.recall, p.precision) for p in result.curve])
    caption = "What more recall costs in precision."
    if result.recommended:
        marks += _dot(result.recommended)
        caption += " The dot is the advised threshold."
    return _chart("recall", "precision", marks, caption)


def _chart(across: str, up: str, marks: str, caption: str) -> str:
    grid = ""
    for tick in (step / 5 for step in range(6)):
        x, y = _x(tick), _y(tick)
        grid += (
            f'<line x1="{x}" x2="{x}" y1="{_y(0)}" y2="{_y(1)}"/>'
            f'<line x1="{_x(0)}" x2="{_x(1)}" y1="{y}" y2="{y}"/>'
            f'<text x="{x}" y="{_y(0) + 16}" text-anchor="middle">{tick:g}</text>'
            f'<text x="{_x(0) - 6}" y="{y + 4}" text-anchor="end">{tick:g}</text>'
        )
    return (
        f'<figure><svg viewBox="0 0 {_x(1) + 12} {_y(0) + 38}" role="img" aria-label="{up} by {across}">'
        f'{grid}<text x="{_x(0.5)}" y="{_y(0) + 33}" text-anchor="middle">{across}</text>'
        f'<text transform="translate(12 {_y(0.5)}) rotate(-90)" text-anchor="middle">{up}</text>'
        f"{marks}</svg><figcaption>{caption}</figcaption></figure>"
    )


def _line(kind: str, points: Iterable[tuple[float | None, float | None]]) -> str:
    drawn = " ".join(f"{_x(x)},{_y(y)}" for x, y in points if x is not None and y is not None)
    return f'<polyline class="{kind}" points="{drawn}"/>'


def _dot(point: ThresholdPoint) -> str:
    return f'<circle cx="{_x(point.recall or 0)}" cy="{_y(point.precision or 0)}" r="4"/>'


def _x(share: float) -> float:
    return round(_LEFT + _SIDE * share, 1)


def _y(share: float) -> float:
    return round(_TOP + _SIDE * (1 - share), 1)
