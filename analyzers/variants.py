"""Katakana variants: one key for the spellings of a word, and the odds of those that no key joins."""

from __future__ import annotations

from functools import cached_property, lru_cache

from ._spelling import Rewriter, Speller
from .compounds import Span, Splitter
from .limits import MAX_WORD_CHARS
from .model import Model
from .routes import EXACT_ODDS, FLOOR_ODDS
from .tables import Table
from .variant_lexicon import WORD, Lexicon
from .variant_odds import SpellingOdds, budget

KIND, VERSION = "variants", 1

# With this many letters left, an unknown word is keyed by the deep rules: オーエン and オーウェン stay
# apart, while ハイゼンバーグ and ハイゼンバグ meet.
MIN_DEEP_CHARS = 4
MIN_STEM_CHARS = 4  # プリンター = プリンタ, but コピー is not コピ

KEY_ODDS = 7.0  # the most that two spellings of one key get
LEAST_KEY_ODDS = 4.0
MOST_PENALTY_ODDS = 3.5
RELATED_ODDS = 1.5
LEAST_ODDS = -4.0  # too unlikely even to complete a name
PART_DISCOUNT = 1.5  # a word ranks above a compound that holds it
# Added to the odds of the letters when the keys differ, by how many of the two words are known.
_UNKNOWN_PRIOR, _ONE_KNOWN_PRIOR, _NAME_PRIOR, _WORDS_PRIOR = 1.0, 1.5, -1.0, -4.0
_MOST_WORDS_ODDS = -1.0
_CACHED = 1 << 15


class Variants:
    """All methods take folded katakana words, as in `Token.text`."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.checksum: int = table.checksum
        self.lexicon = Lexicon(table)
        self.speller = Speller(table.array("penalties"))
        self.key = lru_cache(_CACHED)(self._key)
        self.split = lru_cache(_CACHED)(self._split)
        self.odds = lru_cache(_CACHED)(self._odds)
        self._splitter = Splitter(self.lexicon)

    @cached_property
    def light(self) -> Rewriter:
        return Rewriter(self.rules("light"))

    @cached_property
    def deep(self) -> Rewriter:
        return Rewriter(self.rules("deep"))

    @cached_property
    def spelling_odds(self) -> SpellingOdds:
        return SpellingOdds(self.table, self.speller, self.deep)

    def rules(self, name: str) -> dict[str, str]:
        return dict(rule.split(">") for rule in self.table.trie(name).keys())  # noqa: SIM118 - a trie

    def _key(self, word: str) -> str:
        """The usual spelling of a known word, or else what the rules leave. A key is its own key."""
        if len(word) > MAX_WORD_CHARS:
            return word
        if head := self.lexicon.head(word):
            return head
        form = self.deep.apply(word)
        is_long = len(form) >= MIN_DEEP_CHARS
        if known := [other for other in self.lexicon.spellings(form) if self.deep.apply(other) == form]:
            if is_long and len(known) == 1:
                return self.key(known[0])
            odds, nearest = max((self.spelling_odds(word, other), other) for other in known)
            if is_long or odds > 0:
                return self.key(nearest)
        if is_long:
            return form
        form = self.light.apply(word)
        if len(form) >= MIN_STEM_CHARS:
            form = form.removesuffix("ー")
        return word if form == word else self.key(form)

    def _split(self, word: str) -> tuple[Span, ...]:
        """The (start, end) of each part of a compound; nothing for a single word."""
        return self._splitter.split(word) if len(word) <= MAX_WORD_CHARS else ()

    def _odds(self, a: str, b: str) -> float:
        """Natural log odds that `a` and `b` are one word; `FLOOR_ODDS` if they are far apart."""
        if a == b:
            return EXACT_ODDS
        key_a, key_b = self.key(a), self.key(b)
        if key_a == key_b:  # the closer spelling ranks higher
            return max(KEY_ODDS - 0.25 * (self.speller.penalty(a, b) - 1), LEAST_KEY_ODDS)
        if key_b in self.lexicon.related(key_a):
            return RELATED_ODDS
        most = budget(max(a, b, key=len))
        if self.speller.penalty(a, b, most) > most:
            return FLOOR_ODDS
        odds = self.spelling_odds(a, b)
        kind_a, kind_b = self.lexicon.kind(a), self.lexicon.kind(b)
        if kind_a & kind_b & WORD:
            odds = min(odds + _WORDS_PRIOR, _MOST_WORDS_ODDS)
        elif kind_a and kind_b:
            odds += _NAME_PRIOR
        else:
            odds += _ONE_KNOWN_PRIOR if kind_a or kind_b else _UNKNOWN_PRIOR
        return max(min(odds, MOST_PENALTY_ODDS), FLOOR_ODDS)


def load_variants(model: Model) -> Variants:
    return Variants(model.table(KIND, VERSION))
