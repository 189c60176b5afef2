"""What can be asked about names with no index: how they may be spelled, and whether two match."""

from __future__ import annotations

import heapq
import math
import os
from dataclasses import dataclass
from typing import Any

from ._searcher import parse_query
from .analyzers.chain import load_routes
from .analyzers.errors import InputError, LimitError
from .analyzers.matching.matcher import Matcher
from .analyzers.methods.registry import METHODS, load_method
from .analyzers.spellings.typos import allowing
from .analyzers.storage.model import Model, open_model
from .analyzers.text.limits import MAX_WORD_CHARS
from .analyzers.text.names import KANA, LATIN, Name, Token
from .analyzers.transliteration.decoder import load_decoder

MAX_SPELLINGS = 100


@dataclass(frozen=True, slots=True)
class PairScore:
    a: str
    b: str
    score: float  # 0 to 1; from 0.5 the two are likelier than not to be one name
    explanation: dict[str, Any] | None = None  # its "query" is `a`, and its "document" is `b`


@dataclass(frozen=True, slots=True)
class Transliteration:
    text: str
    probability: float


def match(
    a: str,
    b: str,
    *,
    model: str | os.PathLike[str] | None = None,
    method: str = "default",
    explain: bool = False,
    typos: bool = True,
) -> PairScore:
    """How likely two names are the same, whichever scripts they are in. The order does not matter."""
    loaded = open_model(model)
    matcher = loaded.part(_load_matcher, method)
    first, second = parse_query(a, typos), parse_query(b, typos)
    found = matcher.same(first, second, allowing(first, None))
    explanation = None
    if explain:
        from ._explain import explain as describe

        explanation = describe(loaded, first, second, found)
    return PairScore(a, b, found.score, explanation)


def _load_matcher(model: Model, method: str) -> Matcher:
    return Matcher(model.part(load_routes, method), model)


def transliterate(
    text: str, *, size: int = 10, model: str | os.PathLike[str] | None = None, method: str = "default"
) -> list[Transliteration]:
    """The likeliest spellings of kana in the alphabet, or of the alphabet in katakana, best first.

    A text with any kana goes to the alphabet. Words in other scripts stay as they are.
    """
    if not isinstance(size, int) or size < 0:
        raise InputError(f"size must be a whole number of 0 or more, not {size!r}")
    if size > MAX_SPELLINGS:
        raise LimitError(f"size is over the limit of {MAX_SPELLINGS} spellings; ask for fewer")
    loaded, name = open_model(model), parse_query(text)
    loaded.part(load_routes, method)  # refuses an unknown method
    if not name.scripts & (KANA | LATIN):
        return []
    to_kana = not name.scripts & KANA
    best = [(1.0, "")]
    for token in name.tokens:
        gap = "" if token is name.tokens[0] else "・" if to_kana else " "
        options = _spellings(loaded, method, name, token, to_kana, size)
        longer = [(chance * share, head + gap + word) for chance, head in best for word, share in options]
        best = heapq.nlargest(size, longer, key=lambda option: option[0])
    return [Transliteration(spelling, chance) for chance, spelling in best]


def _spellings(
    model: Model, method: str, name: Name, token: Token, to_kana: bool, size: int
) -> list[tuple[str, float]]:
    if token.script != (LATIN if to_kana else KANA):
        return [(name.surface(token.start, token.end), 1.0)]
    if len(token.text) > MAX_WORD_CHARS:
        raise LimitError(
            f"a word has {len(token.text)} characters and the limit is {MAX_WORD_CHARS}; split it"
        )
    if method not in METHODS:
        return model.part(load_decoder, method).in_the_open(token.text, to_kana, size)
    published = load_method(model, method)
    found = (published.to_kana if to_kana else published.to_latin)(token.text, None, max(size, 10))
    chances = [math.exp(odds - found[0][1]) for _, odds in found]
    return [(word, chance / sum(chances)) for (word, _), chance in zip(found, chances, strict=True)]
