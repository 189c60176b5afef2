"""What each kind of evidence adds to a transliteration's odds, on dev data. Takes about four minutes.

Weights are fitted again for each row, on one half of the examples, and measured on the other.
"""

from collections.abc import Sequence

import numpy as np

from kanaseek.analyzers.methods.registry import load_method
from kanaseek.analyzers.storage.model import shipped_model
from kanaseek.analyzers.transliteration._decoder import EVIDENCE
from kanaseek.analyzers.transliteration.accents import unmarked
from kanaseek.trainers.shipped.transliteration import Tuning, read_sources, tune
from kanaseek.trainers.transliteration.word_odds import Examples, collect_examples, fit_evidence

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


def main() -> None:
    sources = read_sources(data_file("names_train.tsv").parent)
    tuning = tune(sources)
    print_table(["evidence for a word", "MRR@10 among the decoder's spellings"], word_rows(tuning))


if __name__ == "__main__":
    main()
