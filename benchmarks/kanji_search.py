"""Find names written in kanji by their kana and their romaji, and the other way round.

python -m benchmarks.kanji_search [--url URL] [--dev] [--crowd N] [--only people|places]
"""

import argparse
import re
import tempfile
import time
import uuid
from collections import defaultdict
from collections.abc import Callable, Iterator
from statistics import mean, median

import kanaseek
from kanaseek.analyzers.text.hepburn import hepburn
from kanaseek.analyzers.text.romaji import key_of, spell_kana, spell_romaji
from kanaseek.trainers.sources.edrdg import DEBIAN_FOLDER, read_entries

from .common import print_table, read_tsv, reciprocal_rank, sample

Names = list[tuple[str, str]]  # kanji, and kana with a space between words
DEV_STEP = 20


def passport(kana: str) -> str:
    """Hepburn as most people write it: no long vowels, m before b and p, capitals."""
    text = re.sub("o[ou]", "o", hepburn(kana)).replace("uu", "u").replace("'", "")
    return re.sub("n(?=[bp])", "m", text).title()


def kunrei(kana: str) -> str:
    words = (spell_kana(word).letters.lower() for word in kana.split())
    return re.sub("q(.)", r"\1\1", " ".join(words))


def turned(text: str) -> str:
    return " ".join(reversed(text.split()))


def dev_people() -> Names:
    """ENAMDICT's full names, cut where their romaji is."""
    people = []
    for entry in read_entries(DEBIAN_FOLDER / "enamdict", r"[一-鿿々]+ \[[ぁ-ゖ]+\] /\(h\)"):
        words, kana = entry.glosses[0].text.lower().split(), entry.reading or ""
        if len(words) == 2 and (ways := spell_romaji(words[0].replace("'", ""))):
            cuts = [n for n in range(1, len(kana)) if key_of(spell_kana(kana[:n]).letters) == ways[0].key]
            if cuts:
                people.append((entry.headword, f"{kana[: cuts[-1]]} {kana[cuts[-1] :]}"))
    return people


def dev_places() -> Names:
    """Long place names of ENAMDICT, which the reader's lexicon leaves out."""
    entries = read_entries(DEBIAN_FOLDER / "enamdict", r"[一-鿿々ヶ]{4,6} \[[ぁ-ゖ]+\] /\(p\)")
    return [
        (entry.headword, entry.reading or "") for entry in entries if entry.headword[-1] not in "市区村郡"
    ]


def measure(
    documents: list[str], tasks: dict[str, list[tuple[str, str]]], options: argparse.Namespace
) -> Iterator[tuple[str, float, float, float, float]]:
    """Each task has (query, wanted document) pairs."""
    with tempfile.TemporaryDirectory() as home:
        name = f"benchmark-{uuid.uuid4().hex[:8]}"
        index = kanaseek.open_index(name, fields=["name"], url=options.url, home=home, model=options.model)
        try:
            index.add({"name": text} for text in dict.fromkeys(documents))
            for task, pairs in tasks.items():
                answers = defaultdict(set)
                for query, wanted in pairs:
                    answers[query].add(wanted)
                ranks, passed, seconds = [], [], []
                for query, wanted in sample(pairs):
                    started = time.perf_counter()
                    hits = index.search(query, size=10 + min(len(answers[query]) - 1, 20), min_score=0)
                    seconds.append(time.perf_counter() - started)
                    ranks.append(
                        reciprocal_rank([hit.source["name"] for hit in hits], wanted, answers[query])
                    )
                    passed.append(any(hit.source["name"] == wanted and hit.score >= 0.5 for hit in hits))
                    if options.dev and options.misses and ranks[-1] < 1:
                        print(query, wanted, [(hit.source["name"], round(hit.score, 2)) for hit in hits[:3]])
                yield (
                    task,
                    mean(ranks),
                    mean(r > 0 for r in ranks) + 0.0,
                    mean(passed) + 0.0,
                    1000 * median(seconds),
                )
        finally:
            index.drop()
            index.close()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--url")
    parser.add_argument("--model")
    parser.add_argument("--dev", action="store_true", help="names from ENAMDICT, for tuning")
    parser.add_argument("--misses", action="store_true", help="print what --dev misses")
    parser.add_argument("--crowd", type=int, default=0, metavar="N", help="add N other people to the index")
    parser.add_argument("--only", choices=("people", "places"))
    options = parser.parse_args()
    if options.dev:
        people, places = sample(dev_people()[::DEV_STEP], 500), sample(dev_places(), 500)
    else:
        people = [(row["kanji"].replace(" ", ""), row["kana"]) for row in read_tsv("kanji_people.tsv")]
        places = [(row["kanji"], row["kana"]) for row in read_tsv("kanji_places.tsv")]
    crowd = [kanji for kanji, _ in sample(dev_people(), options.crowd)] if options.crowd else []

    rows = []
    for kind, names in (("people", people), ("places", places)):
        if options.only not in (None, kind):
            continue
        styles: dict[str, Callable[[str], str]] = {"kana": str, "Hepburn": passport, "Kunrei": kunrei}
        if kind == "people":
            styles["kana, joined"] = lambda kana: kana.replace(" ", "")
            styles["Hepburn, given name first"] = lambda kana: turned(passport(kana))
        tasks = {
            f"{kind} by {style}": [(spell(kana), kanji) for kanji, kana in names]
            for style, spell in styles.items()
        }
        rows += measure([kanji for kanji, _ in names] + crowd, tasks, options)
        for style in ("kana", "Hepburn"):
            pairs = [(kanji, styles[style](kana)) for kanji, kana in names]
            rows += measure([text for _, text in pairs], {f"{kind} in {style}, by kanji": pairs}, options)
    print_table(("task", "MRR@10", "recall@10", "found at the default threshold", "median ms"), rows)


if __name__ == "__main__":
    main()
