"""Suggestions while a name is typed: how often the right row is among five, and how long each key takes.

python -m benchmarks.typing_names [--dev] [--size N]        accuracy, beside `search`
python -m benchmarks.typing_names --time ROWS [--url URL]   time, beside `search`
"""

import argparse
import random
import statistics
import time
from collections import defaultdict
from collections.abc import Callable, Iterator

import kanaseek

from . import kanji_search, made_people, scale, tasks
from .common import QUERIES, indexed, print_table, read_tsv, sample

SHOWN = 5
Pairs = list[tasks.Pair]  # what is typed, and its document
Task = tuple[Pairs, Pairs]  # those to type, and all that are indexed


def _people(dev: bool) -> Task:
    if not dev:
        return tasks.pairs_of("people"), tasks.pairs_of("people", "things")
    words, chance = tasks.pairs_of("names_dev"), random.Random(0)
    names = [(words[int(2_000 * chance.random() ** 2)], chance.choice(words)) for _ in range(4_000)]
    pairs = [(f"{given[0]}・{family[0]}", f"{given[1]} {family[1]}".title()) for given, family in names]
    return pairs, pairs


def _kanji_people(dev: bool, spell: Callable[[str], str]) -> Task:
    if dev:
        people = sample(kanji_search.dev_people(), 500)
    else:
        people = [(row["kanji"].replace(" ", ""), row["kana"]) for row in read_tsv("kanji_people.tsv")]
    pairs = [(spell(kana), kanji) for kanji, kana in people]
    return pairs, pairs


def _each(task: Task, change: Callable[[str, str], tasks.Pair]) -> Task:
    return [change(*pair) for pair in task[0]], [change(*pair) for pair in task[1]]


TASKS: dict[str, Callable[[bool], Task]] = {
    "people by katakana": _people,
    "people by katakana, joined": lambda dev: _each(_people(dev), lambda a, b: (a.replace("・", ""), b)),
    "people in katakana by Latin": lambda dev: _each(_people(dev), lambda a, b: (b, a)),
    "kanji people by hiragana": lambda dev: _kanji_people(dev, str),
    "kanji people by hiragana, joined": lambda dev: _kanji_people(dev, lambda kana: kana.replace(" ", "")),
    "kanji people by romaji": lambda dev: _kanji_people(dev, kanji_search.passport),
}
GUARDED = ("people by katakana", "people in katakana by Latin", "kanji people by hiragana")


def measure(
    task: str, size: int = QUERIES, *, dev: bool = False, by_search: bool = False
) -> dict[str, float]:
    """Over each prefix from half of a query to all of it: the share that offers the right row.

    And of the keys that are pressed while it is offered, the share after which it still is.
    """
    asked, known = TASKS[task](dev)
    right = defaultdict(set)
    for query, document in known:
        right[query].add(document)
    offered, kept = [], []
    with indexed(sorted({document for _, document in known})) as open_index:
        index = open_index()
        for query, document in sample(asked, size):
            before = False
            for length in range((len(query) + 1) // 2, len(query) + 1):
                text, shown = query[:length], SHOWN + len(right[query]) - 1
                hits = index.search(text, size=shown) if by_search else index.suggest(text, size=shown)
                offered.append(any(hit.source["name"] == document for hit in hits))
                kept += offered[-1:] * before
                before = offered[-1]
                if dev and not before and size <= 100:
                    print(text, query, document, [hit.source["name"] for hit in hits], sep=" | ")
    return {"offered": statistics.fmean(offered), "kept": statistics.fmean(kept)}


def _times(rows: int, url: str | None, names: int) -> Iterator[tuple[object, ...]]:
    """Each name is typed from its second character on. Suggestions and searches take turns."""
    scale.build(rows, url)
    people = list(made_people.people(2 * names))
    for script, side in (("katakana", 0), ("Latin", 1)):
        seconds: dict[str, list[float]] = defaultdict(list)
        # Each has its own handle, so that none finds its work in another's cache.
        indexes = [kanaseek.open_index(scale.index_name(rows), url=url, home=scale.HOME) for _ in range(3)]
        suggest, search, search_whole = indexes[0].suggest, indexes[1].search, indexes[2].search
        for number, person in enumerate(people):
            if number == names // 4:  # warmed up
                seconds.clear()
            name = person[side]
            calls = [("whole", search_whole, name), ("first", suggest, name[0])]
            for length in range(2, len(name) + 1) if number < names + names // 4 else ():
                calls += [("suggest", suggest, name[:length]), ("search", search, name[:length])]
            for kind, call, text in calls:
                started = time.perf_counter()
                call(text)
                seconds[kind].append(time.perf_counter() - started)
        for index in indexes:
            index.close()
        for measure, cut in (("median", 49), ("99th percentile", 98)):
            ms = {kind: 1000 * statistics.quantiles(times, n=100)[cut] for kind, times in seconds.items()}
            ratios = ms["suggest"] / ms["search"], ms["suggest"] / ms["whole"]
            yield script, measure, ms["suggest"], ms["search"], ms["whole"], *ratios, ms["first"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tasks", nargs="*", metavar="TASK", help="the start of a task's name")
    parser.add_argument("--dev", action="store_true", help="names for tuning; up to 100, print the misses")
    parser.add_argument("--size", type=int, help="names to type (default: 1,000, or 200 with --time)")
    parser.add_argument("--search", action="store_true", help="measure `search` in place of `suggest`")
    parser.add_argument("--time", type=int, metavar="ROWS", help="time each key over this many names")
    parser.add_argument("--url")
    options = parser.parse_args()
    if options.time:
        header = ("suggest, ms", "search of the same text", "search of the whole name")
        header += ("ratio to the first", "ratio to the second", "one character, ms")
        print_table(("typed in", "measure", *header), _times(options.time, options.url, options.size or 200))
        return
    rows = (
        (task, *measure(task, options.size or QUERIES, dev=options.dev, by_search=options.search).values())
        for task in TASKS
        if task.startswith(tuple(options.tasks) or "")
    )
    print_table(("task", "offered", "kept"), rows)


if __name__ == "__main__":
    main()
