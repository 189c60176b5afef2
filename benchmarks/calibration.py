"""How often a hit with a given score is right, on each real list.

python -m benchmarks.calibration [--split dev] [--plot] [TASK ...]

Every hit of every query counts, with the right rows in the index. `--plot` draws docs/calibration.png.
"""

import argparse
from itertools import pairwise
from statistics import mean

from .common import QUERIES, ROOT, print_table
from .lists import TASKS, answers, read_task

_EDGES = (0.1, 0.3, 0.5, 0.7, 0.9, 1.01)
_LEAST_HITS = 30  # with fewer, a share is uncertain by more than the gaps of interest

Bin = tuple[float, float, int]  # the mean score, the share that is right, and the number of hits


def bins(task: str, split: str, size: int) -> list[Bin]:
    documents, pairs, right = read_task(task, split, size)
    queries = [query for query, _ in pairs]
    found = answers(documents, queries, min_score=_EDGES[0])
    hits = [
        (score, name in right[query])
        for query, own in zip(queries, found, strict=True)
        for name, score in own
    ]
    groups = [[hit for hit in hits if low <= hit[0] < high] for low, high in pairwise(_EDGES)]
    return [(*map(mean, zip(*group, strict=True)), len(group)) if group else (0, 0, 0) for group in groups]


def mean_gap(found: list[Bin]) -> float:
    """Between score and share, over all hits: the expected calibration error."""
    return sum(abs(score - share) * count for score, share, count in found) / sum(
        count for *_, count in found
    )


def worst_gap(found: list[Bin]) -> float:
    return max(abs(score - share) for score, share, count in found if count >= _LEAST_HITS)


def plot(results: dict[str, list[Bin]]) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 4.6), layout="constrained")
    axes = figure.subplots()
    axes.plot([0, 1], [0, 1], ":", color="gray")
    for number, (task, found) in enumerate(results.items()):
        points = [(score, share) for score, share, count in found if count >= _LEAST_HITS]
        axes.plot(*zip(*points, strict=True), "o-" if number < 10 else "s--", label=task, markersize=3)
    axes.set(xlabel="score", ylabel="share of hits that are right")
    figure.legend(loc="outside right upper", fontsize=8)
    figure.savefig(ROOT / "docs" / "calibration.png", dpi=100)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tasks", nargs="*", default=TASKS, metavar="TASK")
    parser.add_argument("--split", choices=("dev", "test"), default="test")
    parser.add_argument("--size", type=int, default=QUERIES, help="queries for each task")
    parser.add_argument("--plot", action="store_true")
    options = parser.parse_args()
    results = {task: bins(task, options.split, options.size) for task in options.tasks}
    print_table(
        ("task", *(f"from {edge}" for edge in _EDGES[:-1]), "mean gap", "worst gap"),
        (
            (
                task,
                *(f"{share:.2f} of {count}" for _, share, count in found),
                mean_gap(found),
                worst_gap(found),
            )
            for task, found in results.items()
        ),
    )
    if options.plot:
        plot(results)


if __name__ == "__main__":
    main()
