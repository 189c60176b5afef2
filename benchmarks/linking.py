"""Precision and recall of `link` and `dedupe` at their default settings. Only sure matches count.

python -m benchmarks.linking [--split dev] [--size N] [--misses] [--sweep] [TASK ...]

A TASK is the start of a name in `TASKS`. In a `link` task, half of the left rows have no partner.
"""

import argparse
import random
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from functools import cache, partial
from math import comb

import kanaseek
from kanaseek.trainers.sources.edrdg import DEBIAN_FOLDER, read_entries

from .common import QUERIES, print_table, read_tsv, sample
from .kanji_search import dev_people, passport, turned
from .tasks import Pair, pairs_of

Figures = dict[str, float]
Person = tuple[str, str]  # kanji and kana, each with a space after the family name

SWEPT = (0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.95)
_OLD_KANJI = str.maketrans(
    "辺沢斎高崎浜広国島恵徳竜真桜栄滝条実寿学蔵豊礼亜", "邊澤齋髙﨑濱廣國嶋惠德龍眞櫻榮瀧條實壽學藏豐禮亞"
)
_DEV_PEOPLE = 2_000  # as many as `people.tsv` has
_RELATIVES = 3  # of each person


def foreign_people(split: str) -> tuple[list[Pair], list[Pair]]:
    """The pairs to ask by, and all of them."""
    if split == "test":
        return (pairs := pairs_of("people")), pairs
    entries = read_entries(DEBIAN_FOLDER / "enamdict", r"[ァ-ー]+(・[ァ-ー]+)+ /\(h\)")
    return (pairs := sample([(e.headword, e.glosses[0].text) for e in entries], _DEV_PEOPLE)), pairs


def companies(asked: str, split: str) -> tuple[list[Pair], list[Pair]]:
    rows = [row for row in read_tsv("lists/companies.tsv") if row["japanese"]]
    known = [(row[asked], row["japanese"]) for row in rows]
    return [pair for pair, row in zip(known, rows, strict=True) if pair[0] and row["split"] == split], known


@cache
def kanji_people(split: str) -> list[Person]:
    """For tuning, those of ENAMDICT's people whose family name it also lists by itself."""
    if split == "test":
        return [(row["kanji"], row["kana"]) for row in read_tsv("kanji_people.tsv") if " " in row["kanji"]]
    entries = read_entries(DEBIAN_FOLDER / "enamdict", r"[一-鿿々]{1,3} \[[ぁ-ゖ]+\] /\((\w+,)*s")
    families = {(entry.headword, entry.reading) for entry in entries}
    people = []
    for kanji, kana in sample(dev_people(), 400):
        if cuts := [n for n in range(1, len(kanji)) if (kanji[:n], kana.split()[0]) in families]:
            people.append((f"{kanji[: cuts[-1]]} {kanji[cuts[-1] :]}", kana))
    return people


def with_relatives(people: list[Person]) -> list[Person]:
    """Each person, and some with that family name and another's given name. No two sound the same."""
    chance, found = random.Random(0), {kana: kanji for kanji, kana in people}
    for kanji, kana in people:
        for other in chance.sample(people, _RELATIVES):
            written, said = (
                f"{a.split()[0]} {b.split()[-1]}" for a, b in zip((kanji, kana), other, strict=True)
            )
            found.setdefault(said, written)
    return list({kanji: kana for kana, kanji in found.items()}.items())


def relatives(spell: Callable[[str], str], split: str) -> tuple[list[Pair], list[Pair]]:
    return (pairs := [(spell(kana), kanji) for kanji, kana in with_relatives(kanji_people(split))]), pairs


def linking(
    read: Callable[[str], tuple[list[Pair], list[Pair]]],
    split: str = "test",
    size: int = QUERIES,
    misses: bool = False,
    sure: float | None = None,
    furigana: bool = False,
) -> Figures:
    """With `furigana`, the list of companies has its column of readings."""
    asked, known = read(split)
    partners = defaultdict(set)
    for query, name in known:
        partners[query].add(name)
    queries = sample(list(dict.fromkeys(query for query, _ in asked)), size)
    left_out = set().union(*(partners[query] for query in queries[::2]))
    readings = (
        {row["japanese"]: row["reading"] for row in read_tsv("lists/companies.tsv")} if furigana else {}
    )
    to = [
        {"name": name, "kana": readings.get(name)} for name in sorted({name for _, name in known} - left_out)
    ]
    rows = ({"name": query} for query in queries)
    counts = Counter[str]()
    for row in kanaseek.link(rows, to, fields="name", to_readings={"name": "kana"}, sure=sure):
        query, hits = row.source["name"], [(hit.source["name"], hit.score) for hit in row.hits]
        wanted = partners[query] - left_out
        is_right = row.status == "match" and hits[0][0] in wanted
        is_seen = row.status != "none" and any(name in wanted for name, _ in hits)
        counts.update({row.status: 1, "right": is_right, "wanted": bool(wanted), "seen": is_seen})
        if misses and not is_right and (wanted or row.status == "match"):
            shown = (f"{name} {score:.2f}" for name, score in hits[:2])
            print(
                row.status, query, f"wanted {min(wanted, default='nothing')}", *shown, row.reason, sep=" | "
            )
    return {
        "precision": counts["right"] / max(counts["match"], 1),
        "recall": counts["right"] / counts["wanted"],
        "recall with review": counts["seen"] / counts["wanted"],
        "to review": counts["review"] / len(queries),
    }


def deduping(
    split: str = "test", size: int = QUERIES, misses: bool = False, sure: float | None = None
) -> Figures:
    """People among their relatives. Each has a chance of a copy in kana, in old kanji, and with 様."""
    chance, rows = random.Random(1), []
    for person, (kanji, kana) in enumerate(with_relatives(kanji_people(split)[: size // (1 + _RELATIVES)])):
        copies = {kana, kanji.translate(_OLD_KANJI), f"{kanji.replace(' ', '')}様"} - {kanji}
        names = [kanji, *(copy for copy in sorted(copies) if chance.random() < 0.4)]
        rows += [{"person": person, "name": name} for name in names]
    chance.shuffle(rows)
    found = list(kanaseek.dedupe(rows, fields="name", sure=sure))
    right = _pairs((row.cluster, row.source["person"]) for row in found)
    joined, wanted = _pairs(row.cluster for row in found), _pairs(row["person"] for row in rows)
    if misses:
        _print_mixed("split", found, lambda row: row.source["person"], lambda row: row.cluster)
        _print_mixed("joined", found, lambda row: row.cluster, lambda row: row.source["person"])
    return {
        "precision": right / max(joined, 1),
        "recall": right / wanted,
        "F1": 2 * right / (joined + wanted),
    }


def _pairs(labels: Iterable[object]) -> int:
    return sum(comb(count, 2) for count in Counter(labels).values())


def _print_mixed(
    word: str, rows: list[kanaseek.DedupedRow], *keys: Callable[[kanaseek.DedupedRow], int]
) -> None:
    """The groups by the first key that differ in the second."""
    groups = defaultdict(list)
    for row in rows:
        groups[keys[0](row)].append(row)
    for group in groups.values():
        if len(set(map(keys[1], group))) > 1:
            print(
                word,
                *(f"{r.source['name']} #{r.cluster} {r.score or 0:.2f} {r.reason}" for r in group),
                sep=" | ",
            )


TASKS: dict[str, Callable[..., Figures]] = {
    "link people": partial(linking, foreign_people),
    "link relatives in kanji by kana": partial(linking, partial(relatives, str)),
    "link relatives in kanji by romaji": partial(
        linking, partial(relatives, lambda kana: turned(passport(kana)))
    ),
    "link companies by transfer kana": partial(linking, partial(companies, "transfer")),
    "link companies with furigana by transfer kana": partial(
        linking, partial(companies, "transfer"), furigana=True
    ),
    "link companies by English name": partial(linking, partial(companies, "english")),
    "dedupe kanji people": deduping,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("tasks", nargs="*", metavar="TASK")
    parser.add_argument("--split", choices=("train", "dev", "test"), default="test")
    parser.add_argument("--size", type=int, default=QUERIES, help="left rows, or people, for each task")
    parser.add_argument("--misses", action="store_true", help="print what goes wrong; never on test rows")
    parser.add_argument(
        "--sweep", action="store_true", help="try several values of --sure; never on test rows"
    )
    options = parser.parse_args()
    if (options.misses or options.sweep) and options.split == "test":
        parser.error("--misses and --sweep are for tuning, so they need --split dev or --split train")
    measures = ("precision", "recall", "F1", "recall with review", "to review")
    results = (
        (f"{task}, at {sure}" if sure else task, measure(options.split, options.size, options.misses, sure))
        for task, measure in TASKS.items()
        if task.startswith(tuple(options.tasks) or "")
        for sure in (SWEPT if options.sweep else [None])
    )
    print_table(
        ("task", *measures), ((task, *(found.get(m, "") for m in measures)) for task, found in results)
    )


if __name__ == "__main__":
    main()
