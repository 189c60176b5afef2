"""Weigh the evidence about a word pair, on held-out pairs and the decoder's own wrong answers."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...analyzers.storage.tables import Array
from ...analyzers.storage.vocabulary import Vocabulary
from ...analyzers.transliteration._decoder import EVIDENCE
from ...analyzers.transliteration.accents import unmarked
from ...analyzers.transliteration.decoder import JOINT_WEIGHTS, Decoder
from .alignment import Pair
from .logistic import fit_weights

# Odds are for a query whose word is there, in an index of this many words. With more, a short
# name such as リー could never be likelier than not to be Lee.
_INDEX_WORDS = 400
_CANDIDATES = 16


class Trial(NamedTuple):
    """Search for each of `pairs`, both ways, among the words of `among`."""

    pairs: Sequence[Pair]
    among: Sequence[Pair]
    importance: float = 1.0


class Examples(NamedTuple):
    pairs: list[Pair]  # list by list, with the right one first
    evidence: Array
    lists: Array
    importance: Array
    list_importance: Array


def candidate_lists(decoder: Decoder, trial: Trial) -> Iterator[tuple[bool, list[Pair], bool]]:
    """For each query: whether it is Latin, the right pair and its rivals, and whether it was found."""
    partners, forms = defaultdict(set), defaultdict(set)
    for latin, kana in trial.among:
        partners[latin].add(kana)
        partners[kana].add(latin)
        forms[unmarked(latin)].add(latin)
        forms[kana].add(kana)
    vocabulary = Vocabulary.of(forms)
    for pair in trial.pairs:
        for to_kana in (False, True):
            query, answer = pair if to_kana else pair[::-1]
            spellings = decoder.in_vocabulary(unmarked(query), to_kana, vocabulary, _CANDIDATES)
            words = [word for spelling in spellings for word in sorted(forms[spelling[2]])]
            rivals = [(query, w) if to_kana else (w, query) for w in words if w not in partners[query]]
            yield to_kana, [pair, *rivals], answer in words


def collect_examples(decoder: Decoder, trials: Sequence[Trial]) -> Examples:
    pairs: list[Pair] = []
    sizes, importance, list_importance = [], [], []
    for trial in trials:
        rival = min(1.0, _INDEX_WORDS / len(trial.among))
        for _, listed, found in candidate_lists(decoder, trial):
            if found:  # the rest are mostly wrong pairs in the data
                pairs += listed
                sizes.append(len(listed))
                importance += [trial.importance] + [trial.importance * rival] * (len(listed) - 1)
                list_importance.append(trial.importance)
    evidence = np.array([decoder.kernel.evidence(kana, latin) for latin, kana in pairs]).reshape(
        -1, len(EVIDENCE)
    )
    lists = np.repeat(np.arange(len(sizes)), sizes)
    return Examples(pairs, evidence, lists, np.array(importance), np.array(list_importance))


def fit_evidence(examples: Examples, prior: Sequence[float]) -> list[float]:
    labels = (np.diff(examples.lists, prepend=-1) != 0).astype(np.float64)
    return fit_weights(
        examples.evidence, labels, examples.importance, prior, 3.0, examples.lists, examples.list_importance
    )


def fit_word_odds(decoder: Decoder, trials: Sequence[Trial]) -> dict[str, float]:
    examples = collect_examples(decoder, trials)
    if not examples.pairs:
        return JOINT_WEIGHTS
    weights = fit_evidence(examples, [JOINT_WEIGHTS.get(name, 0.0) for name in EVIDENCE])
    return dict(zip(EVIDENCE, weights, strict=True))
