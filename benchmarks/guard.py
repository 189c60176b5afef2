"""The accuracy guard: a quick sample of every task, held against `floors.tsv`. `make accuracy` runs it.

python -m benchmarks.guard [--record] [TASK ...]

A TASK is the start of a name in the first column of `floors.tsv`. The samples are small and use the
shipped model, so the figures show a change; those to quote come from the full benchmarks.
"""

import argparse
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from statistics import mean

import kanaseek
from kanaseek.trainers.reader.corpus import parse_sentence

from . import (
    accuracy,
    cases,
    kanji_search,
    linking,
    lists,
    readings,
    strangers,
    tasks,
    typing_names,
    variants,
)
from .common import indexed, print_table, read_tsv, reciprocal_rank, sample

FLOORS = Path(__file__).with_name("floors.tsv")
SAMPLE = 300
TYPED_SAMPLE = 100  # each name is asked for after about seven keys
SLACK = 0.005  # how far `--record` sets a floor below the measured figure
LOWER_IS_BETTER = {"false alarms", "merged", "look-alikes"}

Figures = dict[str, float]


def _transliteration(name: str) -> Figures:
    task = next(task for task in tasks.data_tasks() if task.name == name)
    with indexed(task.documents) as open_index:
        return {"MRR@10": accuracy.measure(task, accuracy.searching(open_index()))}


def _kanji(file: str, spell: Callable[[str], str]) -> Figures:
    rows = read_tsv(f"{file}.tsv")
    pairs = [(spell(row["kana"]), row["kanji"].replace(" ", "")) for row in rows]
    asked = sample(pairs, SAMPLE)
    found = lists.answers(sorted({kanji for _, kanji in pairs}), [query for query, _ in asked])
    ranks, passed = [], []
    for (query, kanji), hits in zip(asked, found, strict=True):
        ranks.append(reciprocal_rank(dict(hits), kanji, {other for said, other in pairs if said == query}))
        passed.append(dict(hits).get(kanji, 0) >= lists.THRESHOLD)
    return {"MRR@10": mean(ranks), "found": mean(passed)}


def _variants() -> Figures:
    joined, merged = variants.shares_with_one_key(kanaseek.normalize)
    found, look_alikes = variants.shares_found()
    return {"joined": joined, "merged": merged, "found": found, "look-alikes": look_alikes}


def _reading() -> Figures:
    corpus = [parse_sentence(row["sentence"]) for row in read_tsv("sentences_test.tsv")]
    return {"right": readings.reading_accuracy(corpus, lambda text: kanaseek.read(text).words)}


def _job(task: str) -> Figures:
    figures = linking.TASKS[task](size=400)  # half of them have no partner
    return {measure: figures[measure] for measure in ("precision", "recall")}


def _cases(group: str) -> Figures:
    failed, count = cases.failures(group)
    return {"hold": 1 - len(failed) / count}


TASKS: dict[str, Callable[[], Figures]] = {
    **{name: partial(_transliteration, name) for name in tasks.DATA_TASKS},
    "absent names": lambda: dict(zip(("found", "false alarms"), accuracy.absent_names(None), strict=True)),
    "strangers": lambda: {"false alarms": strangers.strangers(strangers.councillors())},
    "variants": _variants,
    "reading": _reading,
    **{
        f"{file.replace('_', ' ')}, {script}": partial(_kanji, file, spell)
        for file in ("kanji_people", "kanji_places")
        for script, spell in (("kana", str), ("romaji", kanji_search.passport))
    },
    **{f"typing: {task}": partial(typing_names.measure, task, TYPED_SAMPLE) for task in typing_names.GUARDED},
    **{task: partial(lists.measure, task, size=SAMPLE) for task in lists.TASKS},
    **{task: partial(_job, task) for task in linking.TASKS},
    **{
        f"cases: {group}": partial(_cases, group)
        for group in ("basics", "score", "organizations", "spellings", "suggestions")
    },
}


def _run(task: str) -> Figures:
    return TASKS[task]()


def read_floors() -> dict[tuple[str, str], float]:
    rows = (line.split("\t") for line in FLOORS.read_text("utf-8").splitlines()[1:])
    return {(task, measure): float(floor) for task, measure, floor in rows}


def holds(measure: str, figure: float, floor: float | None) -> bool:
    """A figure with no floor fails, so that no task is measured in vain."""
    return floor is not None and (figure <= floor if measure in LOWER_IS_BETTER else figure >= floor)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tasks", nargs="*", metavar="TASK")
    parser.add_argument("--record", action="store_true", help="set these tasks' floors from what is measured")
    options = parser.parse_args()
    chosen = [task for task in TASKS if task.startswith(tuple(options.tasks) or "")]
    if not chosen:
        parser.error(f"no such task; choose from {', '.join(TASKS)}")
    with ProcessPoolExecutor(2) as pool:
        measured = {
            (task, measure): float(figure)
            for task, figures in zip(chosen, pool.map(_run, chosen), strict=True)
            for measure, figure in figures.items()
        }
    floors = read_floors()
    failed = {key for key, figure in measured.items() if not holds(key[1], figure, floors.get(key))}
    print_table(
        ("task", "measure", "figure", "floor", ""),
        [(*key, figure, floors.get(key), "FAILS" * (key in failed)) for key, figure in measured.items()],
    )
    if options.record:
        for key, figure in measured.items():
            floors[key] = figure + SLACK if key[1] in LOWER_IS_BETTER else max(figure - SLACK, 0)
        lines = [f"{task}\t{measure}\t{floor:.3f}\n" for (task, measure), floor in floors.items()]
        FLOORS.write_text("task\tmeasure\tfloor\n" + "".join(lines), "utf-8")
    elif failed:
        sys.exit(f"{len(failed)} of {len(measured)} figures are past their floors in {FLOORS.name}")


if __name__ == "__main__":
    main()
