"""Train HARD and SOFT, and the character-trigram classifier that guesses a word's origin for them."""

from collections.abc import Iterable, Sequence

import numpy as np

from ...analyzers.errors import InputError, LimitError
from ...analyzers.methods import origins
from ...analyzers.methods.class_models import KIND, VERSION, Hard, Soft
from ...analyzers.storage.tables import pack_table
from .alpha_beta import Contents, RewriteCounts, pack_with_odds, to_steps
from .letters import LetterCounts
from .odds import distinct_words

MAX_ORIGINS = 32
_SMOOTHING = 40.0  # the same as LATENT has, so that the two can be compared


def train_classes(triples: Sequence[tuple[str, str, str]], *, calibrate: bool = True) -> bytes:
    """The table of both HARD and SOFT, from (latin, kana, origin).

    A pair whose origin is empty helps only the pooled model, towards which each origin is smoothed.
    """
    labelled = [(latin, origin) for latin, _, origin in distinct_words(triples) if origin]
    classifier, meta = _classifier(labelled)

    def estimate(part: Sequence[tuple[str, str, str]]) -> Contents:
        counts = RewriteCounts(part)
        members = [np.array([triple[2] == name for triple in part], float) for name in meta["origins"]]
        return counts.sections([counts.probabilities(row, _SMOOTHING) for row in members]) | classifier, meta

    return pack_with_odds(KIND, VERSION, [Hard, Soft], triples, estimate, calibrate)


def train_origins(labelled: Iterable[tuple[str, str]]) -> bytes:
    """The table of the classifier alone, from (latin, origin).

    All origins are equally likely at first: how long a list of names is says nothing about a user's name.
    """
    sections, meta = _classifier(labelled)
    count = len(meta["origins"])
    return pack_table(origins.KIND, origins.VERSION, sections, meta | {"origin_priors": [1 / count] * count})


def _classifier(labelled: Iterable[tuple[str, str]]) -> Contents:
    words: dict[str, list[str]] = {}
    for origin, latin in sorted({(origin, latin) for latin, origin in labelled}):
        words.setdefault(origin, []).append(latin)
    if not words:
        raise InputError("no pair has an origin; label some, or train `latent`, which needs no labels")
    if len(words) > MAX_ORIGINS:
        raise LimitError(f"there are {len(words):,} origins and the limit is {MAX_ORIGINS}; merge some")
    total = sum(map(len, words.values()))
    costs = np.column_stack([to_steps(LetterCounts(group).witten_bell()) for group in words.values()])
    priors = [len(group) / total for group in words.values()]
    return {"trigrams": costs}, {"origins": list(words), "origin_priors": priors}
