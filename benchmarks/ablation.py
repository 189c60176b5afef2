"""What each kind of evidence adds, on dev data, and the calibration plot. Takes about five minutes.

Weights are fitted again for each row, on one half of the examples, and measured on the other.
"""

import tempfile
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from kanaseek.analyzers.matching._aligner import FEATURES
from kanaseek.analyzers.matching.matcher import Matcher
from kanaseek.analyzers.matching.shapes import shape_of
from kanaseek.analyzers.methods.registry import load_method
from kanaseek.analyzers.storage.model import shipped_model
from kanaseek.analyzers.text.names import KANA
from kanaseek.analyzers.transliteration._decoder import EVIDENCE
from kanaseek.analyzers.transliteration.accents import unmarked
from kanaseek.trainers.shipped.transliteration import Tuning, name_examples, read_sources, tune
from kanaseek.trainers.transliteration import ranking
from kanaseek.trainers.transliteration.word_odds import Examples, collect_examples, fit_evidence

from .calibration import plot_calibration
from .common import data_file, print_table, sample

WORD_GROUPS = {
    "the joint n-gram": ["joint cost", "graphone gain"],
    "the network from Latin": ["cost from latin", "log cost from latin"],
    "the network from kana": ["cost from kana", "log cost from kana"],
    "both networks": [name for name in EVIDENCE if "from" in name],
    "rarity": ["latin cost", "kana cost", "known latin", "known kana"],
    "the lexicon": ["in lexicon"],
    "lengths": ["letters", "units", "graphones"],
}
NAME_GROUPS = {
    "what is unmatched in the query": [
        n for n in FEATURES if "query" in n or "missing" in n or "differ" in n
    ],
    "what is unmatched in the document": [name for name in FEATURES if "document" in name],
    "the number of links, and the weakest": [
        "several links",
        "odds of several",
        "weakest link",
        "more links",
    ],
    "word order": ["order swapped"],
}


def word_rows(tuning: Tuning) -> list[list[str]]:
    halves = [
        collect_examples(
            tuning.decoder, [t._replace(pairs=sample(t.pairs[half::2], 2_500)) for t in tuning.trials]
        )
        for half in (0, 1)
    ]

    def measure(without: Sequence[str] = (), method: str | None = None) -> str:
        fit, held = (_changed(half, without, method) for half in halves)
        odds = held.evidence @ fit_evidence(fit, [0.0] * fit.evidence.shape[1])
        firsts = np.flatnonzero(np.diff(held.lists, prepend=-1))
        ranks = np.add.reduceat((odds >= odds[firsts][held.lists]).astype(int), firsts)
        return f"{np.mean((ranks <= 10) / ranks):.4f}"

    return [
        ["all that is kept", measure()],
        *([f"without {group}", measure(names)] for group, names in WORD_GROUPS.items()),
        *([f"with {method} added", measure(method=method)] for method in ("rules", "latent")),
    ]


def _changed(examples: Examples, without: Sequence[str], method: str | None) -> Examples:
    columns = examples.evidence[:, [name not in without for name in EVIDENCE]]
    if method:
        odds = load_method(shipped_model(), method).odds
        added = np.array([odds(kana, unmarked(latin)) for latin, kana in examples.pairs])
        columns = np.column_stack([columns, np.maximum(added, -12), np.isinf(added)])
    return examples._replace(evidence=columns)


def name_rows(examples: list[ranking.LabelledPair]) -> list[list[str]]:
    rows = ranking.describe(examples, ranking.fit_ranking(examples))
    labels, importance = np.array([(e.right, e.importance) for e in examples], float).T
    middle = len(examples) // 4
    held = (np.arange(len(examples)) // middle) % 2 == 1  # whole queries, in both directions

    def measure(without: Sequence[str] = (), added: np.ndarray | None = None) -> str:
        columns = rows[:, [True, *(name not in without for name in FEATURES)]]
        columns = columns if added is None else np.column_stack([columns, added])
        fitted = [example for example, is_held in zip(examples, held, strict=True) if not is_held]
        odds = columns[held] @ [
            1,
            *ranking.fit_features(fitted, columns[~held], [0.0] * (columns.shape[1] - 1)),
        ]
        return f"{importance[held] @ (np.logaddexp(0, odds) - labels[held] * odds) / labels[held].sum():.4f}"

    return [
        ["all that is kept", measure()],
        *([f"without {group}", measure(names)] for group, names in NAME_GROUPS.items()),
        ["with a shared latent origin added", measure(added=np.array([_shared_origin(e) for e in examples]))],
    ]


def _shared_origin(example: ranking.LabelledPair) -> float:
    """The log of how much likelier the linked words are to have one latent class than to be independent."""
    latent = load_method(shipped_model(), "latent")
    pairs = [
        (example.query.chars[link.a_start : link.a_end], example.document.chars[link.b_start : link.b_end])
        for link in Matcher([], ranking.PRIOR).aligner.align(
            shape_of(example.query), shape_of(example.document), example.links
        )[1]
        if link.source == "transliteration"
    ]
    if len(pairs) < 2:
        return 0.0
    priors = np.array(latent.classes("", ""))
    classes = np.array(
        [latent.classes(*(pair if example.query.scripts & KANA else pair[::-1])) for pair in pairs]
    )
    return float(np.log(priors @ np.prod(classes / priors, 0) + 1e-9))


def main() -> None:
    sources = read_sources(data_file("names_train.tsv").parent)
    tuning = tune(sources)
    print_table(["evidence for a word", "MRR@10 among the decoder's spellings"], word_rows(tuning))
    with tempfile.TemporaryDirectory() as folder:
        examples = name_examples(sources, tuning, Path(folder))
    print()
    print_table(["evidence for a name", "log loss for each query"], name_rows(examples))
    plot_calibration(examples)


if __name__ == "__main__":
    main()
