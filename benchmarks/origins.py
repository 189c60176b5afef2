"""Hagiwara and Sekine's evaluation on our data: `python -m benchmarks.origins [--classes]`.

Five folds. Each Latin word of a fold ranks the romanized katakana of that fold by the model's own
P(t | s), and the figure is MRR@10. `--classes` also varies K, as the paper's figure 2 does.
"""

import argparse
from collections import Counter
from collections.abc import Iterator, Sequence
from statistics import fmean

import numpy as np

from kanaseek.analyzers.methods import alpha_beta, class_models, latent
from kanaseek.analyzers.storage.tables import Table
from kanaseek.analyzers.text.hepburn import romanize
from kanaseek.trainers.methods.alpha_beta import train_ab
from kanaseek.trainers.methods.class_models import train_classes
from kanaseek.trainers.methods.latent import train_latent
from kanaseek.trainers.sources.origins import Triple, english_loanwords, labelled_pairs

from .common import print_table, reciprocal_rank, sample

FOLDS = 5
SHORTLIST = 50  # AB scores every candidate, and the other models rank its best
# The languages and the number of pairs of the paper's two sets.
SETS = {
    "set 1": (("German", "English", "French"), 6_718),
    "set 2": (("German", "English", "Spanish", "French", "Italian"), 11_323),
}
PAPER = {"AB": (94.8, 90.9), "HARD": (90.3, 89.8), "SOFT": (95.7, 92.4), "LATENT": (95.8, 92.4)}


def data_sets() -> dict[str, list[Triple]]:
    """The paper's two, filled up to their size with English loanwords; and every tagged pair."""
    tagged = labelled_pairs()
    spelled = {latin for latin, _, _ in tagged}
    english = [triple for triple in english_loanwords() if triple[0] not in spelled]
    sets = {}
    for name, (languages, size) in SETS.items():
        chosen = [triple for triple in tagged if triple[2] in languages]
        sets[name] = chosen + sample(english, size - len(chosen))
    return sets | {"all tags": tagged}


def folds(triples: Sequence[Triple]) -> Iterator[tuple[list[Triple], list[Triple]]]:
    """All the pairs of one spelling fall in one fold, so that no query was seen in training."""
    spellings = sorted({latin for latin, _, _ in triples})
    fold_of = {latin: place % FOLDS for place, latin in enumerate(sample(spellings, len(spellings)))}
    for fold in range(FOLDS):
        yield [t for t in triples if fold_of[t[0]] != fold], [t for t in triples if fold_of[t[0]] == fold]


def evaluate(train: list[Triple], test: list[Triple], other_classes: Sequence[int]) -> dict[str, float]:
    pairs = [(latin, kana) for latin, kana, _ in train]
    classes = Table(train_classes(train, calibrate=False), class_models.KIND, class_models.VERSION)
    plain = alpha_beta.AlphaBeta(Table(train_ab(pairs, calibrate=False), alpha_beta.KIND, alpha_beta.VERSION))
    hard = class_models.Hard(classes)

    def with_classes(count: int) -> latent.Latent:
        return latent.Latent(Table(train_latent(pairs, count, calibrate=False), latent.KIND, latent.VERSION))

    unlabelled = with_classes(len(hard.origins.names))
    models = {"AB": plain, "HARD": hard, "SOFT": class_models.Soft(classes), "LATENT": unlabelled}
    models |= {f"LATENT, K = {count}": with_classes(count) for count in other_classes}

    answers: dict[str, set[str]] = {}
    for latin, kana, _ in test:
        answers.setdefault(latin, set()).add(romanize(kana))
    candidates = sorted(set().union(*answers.values()))
    ranks: dict[str, list[float]] = {name: [] for name in models}
    for latin, right in answers.items():
        scores = plain.by_class(candidates, [latin] * len(candidates))[:, 0]
        shortlist = [candidates[n] for n in np.argsort(-scores, kind="stable")[:SHORTLIST]]
        sources = [latin] * len(shortlist)
        for name, model in models.items():
            order = np.argsort(-model.mix(model.by_class(shortlist, sources), sources), kind="stable")
            ranks[name].append(max(reciprocal_rank([shortlist[n] for n in order[:10]], one) for one in right))

    clusters = Counter((np.argmax(unlabelled.classes(kana, latin)), origin) for latin, kana, origin in train)
    largest = {cluster: count for (cluster, _), count in reversed(clusters.most_common())}
    guesses = hard.origins.log_posteriors([latin for latin, _, _ in test]).argmax(axis=1)
    return {name: fmean(values) for name, values in ranks.items()} | {
        "origin guessed": fmean(hard.origins.names[n] == t[2] for n, t in zip(guesses, test, strict=True)),
        "cluster purity": sum(largest.values()) / len(train),
        "largest origin": max(Counter(origin for _, _, origin in train).values()) / len(train),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--classes", action="store_true", help="also try K from 2 to 7 on set 2")
    vary = parser.parse_args().classes
    sets = data_sets()
    results = [
        [evaluate(*fold, range(2, 8) if vary and name == "set 2" else ()) for fold in folds(triples)]
        for name, triples in sets.items()
    ]
    rows: list[list[str]] = [["pairs", *(f"{len(triples):,}" for triples in sets.values())]]
    for name in results[1][0]:
        cells = [
            f"{100 * fmean(f[name] for f in result):.1f}" if name in result[0] else "" for result in results
        ]
        for column, figure in enumerate(PAPER.get(name, ())):
            cells[column] += f" ({figure})"
        rows.append([name, *cells])
    print_table(["% (the paper's)", *sets], rows)


if __name__ == "__main__":
    main()
