"""Hagiwara and Sekine's evaluation on our data: `python -m benchmarks.origins [--classes | --guess]`.

Five folds. Each Latin word of a fold ranks romanized katakana by the model's own P(t | s), and the
figure is MRR@10. A model's gain over AB comes with its standard error, paired over the queries.
"""

import argparse
import math
import unicodedata
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path
from statistics import fmean, stdev
from typing import Any, NamedTuple

import numpy as np

from kanaseek.analyzers.methods import alpha_beta, class_models, latent
from kanaseek.analyzers.methods.origins import load_origins
from kanaseek.analyzers.storage.model import shipped_model
from kanaseek.analyzers.storage.tables import Array, Table
from kanaseek.analyzers.text.alphabets import is_kana_word, is_latin_word
from kanaseek.analyzers.text.hepburn import romanize
from kanaseek.analyzers.text.names import Name
from kanaseek.trainers.methods.alpha_beta import RewriteCounts, train_ab
from kanaseek.trainers.methods.class_models import train_classes
from kanaseek.trainers.methods.latent import train_latent
from kanaseek.trainers.sources.origins import Triple
from kanaseek.trainers.sources.personal_names import names_by_origin

from .common import print_table, read_tsv, reciprocal_rank, sample

FOLDS = 5
SHORTLIST = 50  # AB scores every candidate, and the other models rank its best
WELL_KNOWN_PEOPLE = Path(__file__).with_suffix(".tsv")  # model-labelled, ten of each origin


class Design(NamedTuple):
    """One of the paper's two data sets."""

    origins: tuple[str, ...]
    pairs: int
    accents: bool
    published: dict[str, float]


DESIGNS = {
    "set 1": Design(
        ("German", "English", "French"), 6_718, True, {"AB": 94.8, "HARD": 90.3, "SOFT": 95.7, "LATENT": 95.8}
    ),
    "set 2": Design(
        ("German", "English", "Spanish", "French", "Italian"),
        11_323,
        False,
        {"AB": 90.9, "HARD": 89.8, "SOFT": 92.4, "LATENT": 92.4},
    ),
}


def with_accents(name: str) -> str:
    """The models take a to z, so an accent becomes a q after its letter: müller is muqller."""
    parts = unicodedata.normalize("NFD", name)
    return Name("".join("q" if unicodedata.combining(part) else part for part in parts)).chars


def data_set(design: Design) -> tuple[list[Triple], list[Triple]]:
    """Equally many names of each origin with Wikidata's katakana, shuffled; and the names left over.

    A name that two of the origins list is left out, as nothing says whose reading its katakana is.
    """
    files = ("names_train.tsv", "names_dev.tsv", "names_test.tsv")
    readings = {row["latin"]: row["katakana"] for file in files for row in read_tsv(file)}
    lists = names_by_origin()
    spelled: dict[str, list[Triple]] = {}
    for origin in design.origins:
        for name in lists[origin]:
            latin = with_accents(name) if design.accents else Name(name).chars
            kana = Name(readings.get(name, "")).chars
            spelled.setdefault(latin, []).append((latin, kana, origin))
    groups: dict[str, list[Triple]] = {origin: [] for origin in design.origins}
    for triples in spelled.values():
        usable = [triple for triple in triples if is_latin_word(triple[0]) and is_kana_word(triple[1])]
        if usable and len({origin for _, _, origin in triples}) == 1:
            groups[usable[0][2]].append(usable[0])  # one pair a spelling, so no query is trained on
    size = min(map(len, groups.values()))
    chosen = [triple for group in groups.values() for triple in sample(group, size)]
    others = sorted(set().union(*groups.values()) - set(chosen))
    return sample(chosen, len(chosen)), sample(others, len(others))


class Fold:
    """The queries of one fold, each with the candidates that AB ranks first."""

    def __init__(self, train: list[Triple], test: list[Triple], candidates: Sequence[str]) -> None:
        self.train, self.test = train, test
        self.pairs = [(latin, kana) for latin, kana, _ in train]
        table = Table(train_ab(self.pairs, calibrate=False), alpha_beta.KIND, alpha_beta.VERSION)
        self.ab = alpha_beta.AlphaBeta(table)
        self._shortlists = [
            _best(candidates, self.ab.by_class(candidates, [latin] * len(candidates))[:, 0], SHORTLIST)
            for latin, _, _ in test
        ]

    def train_latent(self, classes: int, **options: Any) -> latent.Latent:
        data = train_latent(self.pairs, classes, calibrate=False, **options)
        return latent.Latent(Table(data, latent.KIND, latent.VERSION))

    def ranks(self, model: alpha_beta.AlphaBeta, told: Callable[[str], int] | None = None) -> list[float]:
        """The reciprocal rank of each query. `told` gives the model the class of the true origin."""
        ranks = []
        for (latin, kana, origin), shortlist in zip(self.test, self._shortlists, strict=True):
            sources = [latin] * len(shortlist)
            by_class = model.by_class(shortlist, sources)
            scores = by_class[:, told(origin)] if told else model.mix(by_class, sources)
            ranks.append(reciprocal_rank(_best(shortlist, scores, 10), romanize(kana)))
        return ranks

    def purity(self, model: latent.Latent) -> float:
        """The share of the training pairs that are of the commonest origin of their class."""
        counts = Counter(
            (np.argmax(model.classes(kana, latin)), origin) for latin, kana, origin in self.train
        )
        largest = {cluster: count for (cluster, _), count in reversed(counts.most_common())}
        return sum(largest.values()) / len(self.train)


def _best(candidates: Sequence[str], scores: Array, count: int) -> list[str]:
    return [candidates[place] for place in np.argsort(-scores, kind="stable")[:count]]


def measure(fold: Fold, other_classes: Sequence[int]) -> tuple[dict[str, list[float]], dict[str, float]]:
    """The reciprocal ranks of each model, and some shares that say how well the origins were told apart."""
    classes = Table(train_classes(fold.train, calibrate=False), class_models.KIND, class_models.VERSION)
    hard = class_models.Hard(classes)
    origins = hard.origins.names
    ours = fold.train_latent(len(origins))
    plain = fold.train_latent(len(origins), spellings=False)
    as_published = {"spellings": False, "m_step": RewriteCounts.joint_probabilities}
    papers = fold.train_latent(len(origins), **as_published)
    one_class = fold.train_latent(1, iterations=1, **as_published)
    ranks = {
        "AB": fold.ranks(fold.ab),
        "HARD": fold.ranks(hard),
        "SOFT": fold.ranks(class_models.Soft(classes)),
        "LATENT": fold.ranks(ours),
        "LATENT with no letter models": fold.ranks(plain),
        "and with the paper's M-step": fold.ranks(papers),
        "and with one class": fold.ranks(one_class),
        "HARD, told the true origin": fold.ranks(hard, told=origins.index),
    } | {f"LATENT, K = {count}": fold.ranks(fold.train_latent(count)) for count in other_classes}
    guesses = hard.origins.log_posteriors([latin for latin, _, _ in fold.test]).argmax(axis=1)
    return ranks, {
        "origin guessed right": fmean(origins[n] == t[2] for n, t in zip(guesses, fold.test, strict=True)),
        "purity of LATENT's classes": fold.purity(ours),
        "with no letter models": fold.purity(plain),
        "and the paper's M-step": fold.purity(papers),
        "purity by chance": 1 / len(origins),
    }


def cross_validate(design: Design, other_classes: Sequence[int]) -> dict[str, str]:
    """One column of the table."""
    triples, others = data_set(design)
    ranks: dict[str, list[float]] = {}
    shares: dict[str, list[float]] = {}
    for number in range(FOLDS):
        test = triples[number::FOLDS]
        train = [triple for place, triple in enumerate(triples) if place % FOLDS != number]
        # Our folds are smaller than the paper's, so names left over bring the candidates up to its number.
        candidates = sorted({romanize(kana) for _, kana, _ in (test + others)[: design.pairs // FOLDS]})
        fold_ranks, fold_shares = measure(Fold(train, test, candidates), other_classes)
        for name, values in fold_ranks.items():
            ranks.setdefault(name, []).extend(values)
        for name, share in fold_shares.items():
            shares.setdefault(name, []).append(share)
    column = {"pairs": f"{len(triples):,} ({design.pairs:,})"}
    for name, values in ranks.items():
        column[name] = f"{100 * fmean(values):.1f}"
        if name in design.published:
            column[name] += f" ({design.published[name]})"
        if name != "AB":
            gains = [100 * (ours - plain) for ours, plain in zip(values, ranks["AB"], strict=True)]
            column[name] += f", {fmean(gains):+.2f} ± {stdev(gains) / math.sqrt(len(gains)):.2f}"
    return column | {name: f"{100 * fmean(values):.1f}" for name, values in shares.items()}


def print_guesses() -> None:
    """How often the shipped classifier, which explanations use, names the origin of a full name."""
    classifier = shipped_model().part(load_origins)
    people = [line.split("\t") for line in WELL_KNOWN_PEOPLE.read_text("utf-8").splitlines()[1:]]
    wrong = []
    for name, origin in people:
        guess = next(iter(classifier.probabilities(*(token.text for token in Name(name).tokens))))
        if guess != origin:
            wrong.append([name, origin, guess])
    print_table(["name", "origin", "guess"], wrong)
    print(f"{len(people) - len(wrong)} of {len(people)} right")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--classes", action="store_true", help="also try K from 2 to 7 on set 2")
    parser.add_argument("--guess", action="store_true", help="only test the shipped guess of an origin")
    options = parser.parse_args()
    if options.guess:
        return print_guesses()
    first = cross_validate(DESIGNS["set 1"], ())
    second = cross_validate(DESIGNS["set 2"], range(2, 8) if options.classes else ())
    rows = [[name, first.get(name, ""), cell] for name, cell in second.items()]
    print_table(["% (the paper's), gain over AB", *DESIGNS], rows)


if __name__ == "__main__":
    main()
