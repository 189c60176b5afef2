"""What a plan needs besides, when the vocabulary was learned word by word and may be a moment old."""

from __future__ import annotations

from collections.abc import Iterator

from ...analyzers.kanji.route import KanjiRoute
from ...analyzers.matching.routes import EXACT, EXACT_ODDS, Alternative
from ...analyzers.storage.model import Model
from ...analyzers.storage.vocabulary import Vocabulary
from ...analyzers.text.names import HAN, Name
from ..engine.plan import Plan

_LONGEST_WORD = 4  # in kanji. A longer one is found by its pairs.


def kanji_words(query: Name, vocabulary: Vocabulary, model: Model) -> Iterator[Alternative]:
    """The index's words inside the query's kanji. A pair across two may not be in the vocabulary."""
    route = KanjiRoute(model)
    for _, script, first, last, *_ in query.tokens:
        for start in range(first, last) if script == HAN else ():
            for end in range(start + 1, min(start + _LONGEST_WORD, last) + 1):
                for term in route.terms(Name(query.chars[start:end])):
                    if term[0] == "[" and term in vocabulary:
                        yield Alternative(start, end, term, EXACT_ODDS, EXACT)


def with_guesses(plan: Plan, guessed: Plan, vocabulary: Vocabulary) -> Plan:
    """`plan`, and after its terms those of a plan made with no vocabulary, for documents not yet read.

    They are planned apart, or eight guesses at カルミコフ would crowd out the Kalmykov that is there.
    """
    groups = [group._replace(terms=list(group.terms)) for group in plan.groups]
    planned = {term[0] for group in groups for term in group.terms}
    unmet = {(group.start, group.end): group for group in reversed(groups)}
    for guess in guessed.groups:
        terms = [term for term in guess.terms if term[0] not in planned and term[0] not in vocabulary]
        if group := unmet.pop((guess.start, guess.end), None):
            group.terms.extend(terms)
        elif terms:
            groups.append(guess._replace(terms=terms, rival=None))
    return plan._replace(groups=groups)
