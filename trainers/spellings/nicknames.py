"""Nicknames, each with the odds that it stands for a given name."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from itertools import pairwise
from pathlib import Path

from ...analyzers.errors import InputError
from ...analyzers.spellings.other_names import differ_in_gender
from .word_pairs import Pair

_ODDS = 3.0  # of a nickname that is short for one name only
_TRUST = 0.7  # in the counts, which come from names of all times and places


def read_nicknames() -> list[Pair]:
    """(name, nickname): the English ones of the `nicknames` package, and those of `nicknames.tsv`."""
    try:
        from nicknames import NickNamer
    except ImportError:
        raise InputError("the nicknames package is not installed; pip install nicknames") from None
    listed = {(name, short) for name, shorts in NickNamer().nickname_lookup.items() for short in shorts}
    lines = Path(__file__).with_suffix(".tsv").read_text("utf-8").splitlines()
    _, *rows = (line.split("\t") for line in lines if not line.startswith("#"))
    own = {(name, short) for names, shorts in rows for name in names.split() for short in shorts.split()}
    return sorted(own | {pair for pair in listed if _is_plausible(*pair)})


def _is_plausible(name: str, short: str) -> bool:
    """The package comes from genealogy, and has a few pairs such as Robert and Bill."""
    is_alike = name[0] == short[0] or not set(pairwise(name)).isdisjoint(pairwise(short))
    return (name + short).isalpha() and is_alike and not differ_in_gender(name, short)


def nickname_odds(nicknames: list[Pair], counts: Counter[str]) -> dict[Pair, float]:
    """Either way round. Bill is nearly always William; Al is short for many names, and says less of each."""
    names = defaultdict(list)
    for name, short in nicknames:
        if name != short and counts[name] > 1:
            names[short].append(name)
    odds: dict[Pair, float] = {}
    for short, full in names.items():
        total = sum(counts[name] for name in full)
        for name in full:
            if (share := _ODDS + _TRUST * math.log(counts[name] / total)) > odds.get((name, short), 0):
                odds[name, short] = odds[short, name] = share
    return odds
