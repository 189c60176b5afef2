"""Calibrate the score of whole names, on held-out names and the wrong ones that they retrieve."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...analyzers.chain import Analyzer, load_routes
from ...analyzers.matching._aligner import FEATURES
from ...analyzers.matching.matcher import KIND, VERSION, Matcher
from ...analyzers.matching.routes import Link
from ...analyzers.matching.shapes import shape_of
from ...analyzers.storage.model import Model
from ...analyzers.storage.tables import Array, pack_table
from ...analyzers.storage.vocabulary import Vocabulary
from ...analyzers.text.names import Name
from .logistic import fit_weights
from .made_names import MadeName

# Where fitting starts, and what it falls back on for a feature that the examples seldom show.
PRIOR = {
    **{"several links": 2.0, "weakest link": -0.5, "order swapped": -1.0, "initials": -1.0},
    **{"query word missing": -4.0, "odds with a word missing": -0.7, "share of query missing": -4.0},
    **{"query middle missing": -2.0, "query minor missing": -0.7, "query scraps": -4.0},
    **{"document scraps": -5.0, "document cut": -2.0, "document goes on": -1.0, "document middle": -1.0},
    **{"middles differ": -4.0, "minor differs": -3.0, "query middle cut": -2.0},
}
_RIVALS = 12
_INDEX_NAMES = 3_000  # wrong names count as in an index of this size, half of whose queries are absent
_PULL = 4.0


class LabelledPair(NamedTuple):
    query: Name
    document: Name
    links: list[Link]
    right: bool
    importance: float


def retrieve(model: Model, records: Sequence[MadeName], queries: int) -> Iterator[LabelledPair]:
    """Search `queries` of the records among them all, by kana and by Latin in turn."""
    routes, analyzer = load_routes(model), Analyzer(model)
    matcher, rival = Matcher(routes, PRIOR), min(2 * _INDEX_NAMES / len(records), 2.0)
    for side in (0, 1):
        documents = [Name((record.latin, record.kana)[side]) for record in records]
        postings = defaultdict(list)
        for index, document in enumerate(documents):
            for term in analyzer.terms(document):
                postings[term].append(index)
        vocabulary = Vocabulary.of(postings)
        for own in range(side, len(records), max(2, 2 * (len(records) // queries))):
            query, weights = (
                Name((records[own].kana, records[own].latin)[side]),
                defaultdict[int, float](float),
            )
            spans: dict[tuple[int, ...], float] = {}
            for item in (item for route in routes for item in route.alternatives(query, vocabulary)):
                for index in postings.get(item.term, ()):
                    key = (index, item.start, item.end)
                    spans[key] = max(spans.get(key, 0), (item.odds + 12) * (item.end - item.start))
            for (index, _, _), weight in spans.items():
                weights[index] += weight
            for index in sorted(weights, key=lambda index: (-weights[index], index))[:_RIVALS]:
                if index == own or not _may_be_same(records[own], records[index]):
                    links = matcher.links(query, documents[index])
                    yield LabelledPair(
                        query, documents[index], links, index == own, 1.0 if index == own else rival
                    )


def _may_be_same(asked: MadeName, other: MadeName) -> bool:
    """A name that holds all the query's words is an answer too, so it is no example of a wrong one.

    Middle names tell two people apart only where both are written out.
    """
    held = {word for part in other.parts for word in part}
    has_middles = all(len(re.findall(r"[^ .]{2,}", side)) > 2 for side in (asked.latin, other.latin))
    has_middles &= all(part[1] in record.kana for record in (asked, other) for part in record.parts)
    needed = asked.parts if has_middles else (asked.parts[0], asked.parts[-1])
    return all(latin in held or kana in held for latin, kana in needed)


def describe(examples: Sequence[LabelledPair], weights: Mapping[str, float]) -> Array:
    """For each example its mean odds, then `FEATURES`. One with no link gets the lowest odds."""
    aligner = Matcher([], weights).aligner
    rows = []
    for query, document, links, _, _ in examples:
        rows.append([-16.0] + [0.0] * len(FEATURES))
        aligner.align(shape_of(query), shape_of(document), links, rows[-1])
    return np.array(rows)


def fit_features(examples: Sequence[LabelledPair], rows: Array, prior: Sequence[float]) -> list[float]:
    """The weight of the first column, the mean odds, stays 1: each route calibrates its own links."""
    labels, importance = np.array([(example.right, example.importance) for example in examples], float).T
    pull = np.array([1e9] + [_PULL] * len(prior))
    return fit_weights(rows, labels, importance, [1.0, *prior], pull)[1:]


def fit_ranking(examples: Sequence[LabelledPair]) -> dict[str, float]:
    weights = PRIOR
    for _ in range(2):  # the weights decide which doubtful links are kept
        fitted = fit_features(
            examples, describe(examples, weights), [PRIOR.get(name, 0.0) for name in FEATURES]
        )
        weights = dict(zip(FEATURES, fitted, strict=True))
    return weights


def compile_ranking(weights: Mapping[str, float]) -> bytes:
    return pack_table(KIND, VERSION, {}, {"weights": weights})
