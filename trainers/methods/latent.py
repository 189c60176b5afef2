"""Train LATENT by expectation-maximization (Hagiwara and Sekine, equations 4 to 6)."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from ...analyzers.errors import InputError
from ...analyzers.methods.latent import KIND, VERSION, Latent
from ...analyzers.methods.origins import spelling_steps
from ...analyzers.methods.rewrites import STEPS_PER_NAT, Rewrites
from ...analyzers.storage.tables import Array
from .alpha_beta import Contents, RewriteCounts, class_costs, pack_with_odds, to_steps
from .letters import LetterCounts

CLASSES, MAX_CLASSES = 5, 32
ITERATIONS = 40
_NOISE = 0.2  # the deviation of the starting noise, as a share of each probability
_SMOOTHING = 40.0  # of 2, 10, 40 and 100, the best on names_dev.tsv
_EM_ORDER = 2  # letter trigrams learn each word by heart, so that EM cannot move it to another class
_NEGLIGIBLE = 40 * STEPS_PER_NAT


def conditional_step(counts: RewriteCounts, shares: Array) -> Array:
    """The M-step that ships: a rewrite's count over the occurrences of its α, smoothed towards AB."""
    return counts.probabilities(shares, _SMOOTHING)


def train_latent(
    pairs: Sequence[tuple[str, str]],
    classes: int = CLASSES,
    *,
    iterations: int = ITERATIONS,
    seed: int = 0,
    calibrate: bool = True,
    spellings: bool = True,
    m_step: Callable[[RewriteCounts, Array], Array] = conditional_step,
) -> bytes:
    """The table of LATENT with K = `classes`, from (latin, kana) word pairs.

    The last two arguments undo our departures from the paper, for `benchmarks/origins.py`. `spellings`
    gives each class a model of its letters, P(s | z); without one, the classes do not follow origins.
    `m_step` estimates a class from each pair's share in it; the paper's is
    `RewriteCounts.joint_probabilities`.
    """
    if not 1 <= classes <= MAX_CLASSES:
        raise InputError(f"K is {classes}; give a number of classes from 1 to {MAX_CLASSES}")
    if iterations < 1:
        raise InputError(f"EM cannot run {iterations} times; give 1 or more iterations")
    if not 0 <= seed < 2**32:
        raise InputError(f"the seed is {seed}; give a number from 0 to {2**32 - 1}")

    def estimate(part: Sequence[tuple[str, str]]) -> Contents:
        counts = RewriteCounts(part)
        letters = LetterCounts(counts.sources)

        def letter_costs(shares: Array, order: int) -> Array:
            return np.column_stack([to_steps(letters.witten_bell(share, order)) for share in shares])

        noise = np.random.RandomState(seed).normal(1, _NOISE, (classes, len(counts.keys)))
        models, priors = list(counts.pooled * np.maximum(noise, _NOISE)), np.full(classes, 1 / classes)
        spelling: Array | int = 0
        for _ in range(iterations):
            steps = Rewrites(counts.keys, class_costs(models)).steps(counts.sources, counts.targets)
            shares = _responsibilities(steps + spelling, priors)
            priors = np.array([max(math.fsum(share.tolist()) / len(part), 1e-6) for share in shares])
            models = [m_step(counts, share) for share in shares]
            if spellings:
                spelling = spelling_steps(letter_costs(shares, _EM_ORDER), counts.sources)
        sections = counts.sections(models) | ({"trigrams": letter_costs(shares, 3)} if spellings else {})
        return sections, {"priors": [round(prior, 6) for prior in priors.tolist()]}

    return pack_with_odds(KIND, VERSION, [Latent], pairs, estimate, calibrate)


def _responsibilities(steps: Array, priors: Array) -> Array:
    """γ, with a row for each class. A table of powers gives the same result on every processor."""
    powers = np.array([round(math.exp(-step / STEPS_PER_NAT), 12) for step in range(_NEGLIGIBLE + 1)])
    joint = (powers[np.minimum(steps - steps.min(axis=1, keepdims=True), _NEGLIGIBLE)] * priors).T
    shares: Array = np.ascontiguousarray(joint / sum(joint))
    return shares
