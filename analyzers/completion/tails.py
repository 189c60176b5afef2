"""What the ways of completing have in common.

A *tail* is the unfinished end of what has been typed. A *loss* says how much worse than the very letters
a way of reading it is, in nats; losses add up, and 0 is the best.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple, Protocol

from ..matching.routes import EXACT, PREFIX_MARK
from ..storage.vocabulary import Vocabulary
from ..text.names import Name

OTHER_SPELLING = 0.3  # the least loss of anything but the typed letters, so that those come first
MOST_LOSS = 9.0  # a worse row is not offered
RUN_ON = 0.3  # for each word that ends with no separator
_GOOD_ODDS, _PER_ODDS = 4.0, 0.5  # a link with these odds is as good as any; one with less loses this much
_POOR_ODDS = -3.0  # and under these, twice as much
_FEW_TERMS = 4  # an engine finds this many terms sooner than their prefix


class Tail(NamedTuple):
    name: Name
    pending: str = ""  # keys after it that an IME has yet to turn into kana


class Completion(NamedTuple):
    """An index term that a tail may be the start of, or a prefix of many with `PREFIX_MARK` after it."""

    term: str
    loss: float


class Begun(NamedTuple):
    """The span of a document's name that a tail has typed."""

    start: int
    end: int
    loss: float


class Completer(Protocol):
    """The counterpart of a route, for a word that is not finished. It indexes nothing of its own."""

    def completions(self, tail: Tail, vocabulary: Vocabulary) -> Iterable[Completion]:
        """What to ask the engine for."""

    def spans(self, tail: Tail, document: Name) -> Iterable[Begun]:
        """Each place where the document starts as the tail does."""


def link_loss(odds: float, source: str) -> float:
    """The loss of a finished word, from a route's link or alternative."""
    doubt = max(_GOOD_ODDS - odds, 0) + max(_POOR_ODDS - odds, 0)
    return OTHER_SPELLING * (source != EXACT) + _PER_ODDS * doubt


def completions_of(prefix: str, loss: float, vocabulary: Vocabulary) -> list[Completion]:
    """The terms that start with `prefix`: by name if they are few."""
    terms = vocabulary.starting(prefix, _FEW_TERMS + 1)
    return [Completion(term, loss) for term in ([prefix + PREFIX_MARK] if terms[_FEW_TERMS:] else terms)]
