"""How often a person who is not in the index gets a hit, as the index grows.

python -m benchmarks.strangers [--dev] [--sizes 1000 100000 1000000]
"""

import argparse
import random
from collections.abc import Callable
from statistics import mean

from . import made_people
from .common import QUERIES, indexed, print_table, read_tsv, sample
from .kanji_search import dev_people, passport


def strangers(people: list[tuple[str, str]], size: int = QUERIES, spell: Callable[[str], str] = str) -> float:
    """Ask for one person's family name with another's given name, where no row sounds like that.

    `people` are kanji with kana, which has a space after the family name.
    """
    chance, known = random.Random(0), {passport(kana.replace(" ", "")) for _, kana in people}
    parts = [kana.split() for _, kana in people if len(kana.split()) == 2]
    asked = (f"{chance.choice(parts)[0]} {chance.choice(parts)[1]}" for _ in range(2 * size))
    queries = [spell(kana) for kana in asked if passport(kana.replace(" ", "")) not in known][:size]
    with indexed([kanji for kanji, _ in people]) as open_index:
        return mean(map(bool, open_index().search_many(queries))) + 0.0


def councillors() -> list[tuple[str, str]]:
    return [(row["kanji"], row["kana"]) for row in read_tsv("kanji_people.tsv")]


def absent_among(size: int) -> tuple[float, float]:
    """Found and false alarms among `size` recombined foreign names, asked for in katakana."""
    everyone = list(made_people.people(size + QUERIES))
    held = {kana for kana, _ in everyone[:size]}
    absent = [kana for kana, _ in everyone[size:] if kana not in held]
    with indexed([latin for _, latin in everyone[:size]]) as open_index:
        index, present = open_index(), sample(everyone[:size])
        answers = index.search_many(kana for kana, _ in present)
        found = [
            latin in [hit.source["name"] for hit in hits]
            for (_, latin), hits in zip(present, answers, strict=True)
        ]
        return mean(found) + 0.0, mean(map(bool, index.search_many(absent))) + 0.0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--dev", action="store_true", help="people from ENAMDICT, for tuning")
    parser.add_argument("--sizes", type=int, nargs="*", default=[1_000, 100_000, 1_000_000])
    options = parser.parse_args()
    people = sample(dev_people(), 2_000) if options.dev else councillors()
    print_table(
        ("strangers", "get a hit"),
        [("in kana", strangers(people)), ("in romaji", strangers(people, spell=passport))],
    )
    print()
    print_table(
        ("rows", "found", "false alarms"), ((f"{size:,}", *absent_among(size)) for size in options.sizes)
    )


if __name__ == "__main__":
    main()
