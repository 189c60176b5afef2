"""Draw docs/calibration.png: how often a hit with a given score is right."""

from collections.abc import Sequence

import numpy as np

from kanaseek.analyzers.matching.matcher import Matcher
from kanaseek.analyzers.matching.shapes import shape_of
from kanaseek.trainers.transliteration.ranking import LabelledPair, fit_ranking

from .common import ROOT, indexed
from .tasks import pairs_of

_EDGES = np.array([0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.97, 1.01])


def _dev_hits(examples: Sequence[LabelledPair]) -> list[tuple[float, bool, float]]:
    aligner = Matcher([], fit_ranking(examples)).aligner
    return [
        (aligner.align(shape_of(e.query), shape_of(e.document), e.links)[0], e.right, e.importance)
        for e in examples
    ]


def _people_hits() -> list[tuple[float, bool, float]]:
    people = pairs_of("people")
    with indexed([latin for _, latin in people[::2]]) as open_index:
        answers = open_index().search_many((kana for kana, _ in people), min_score=0)
    return [
        (hit.score, hit.source["name"] == latin, 1.0)
        for (_, latin), hits in zip(people, answers, strict=True)
        for hit in hits
    ]


def plot_calibration(examples: Sequence[LabelledPair]) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(5.5, 4.6), layout="constrained")
    axes = figure.subplots()
    axes.plot([0, 1], [0, 1], ":", color="gray")
    for label, hits in (
        ("dev names (fitted on these)", _dev_hits(examples)),
        ("absent names task (test)", _people_hits()),
    ):
        scores, right, weights = np.array(hits, float).T
        bins = [inside for n in range(1, len(_EDGES)) if (inside := np.digitize(scores, _EDGES) == n).any()]
        points = [
            [np.average(values[inside], weights=weights[inside]) for values in (scores, right)]
            for inside in bins
        ]
        (line,) = axes.plot(*zip(*points, strict=True), "o-", label=label)
        for point, inside in zip(points, bins, strict=True):
            axes.annotate(
                inside.sum(), point, (5, -9), textcoords="offset points", size=7, color=line.get_color()
            )
    axes.set(xlabel="score (the small figures count hits)", ylabel="share of hits that are right")
    axes.legend()
    figure.savefig(ROOT / "docs" / "calibration.png", dpi=110)
