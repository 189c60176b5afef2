"""Katakana variants: one key for the spellings of a word, and the odds of those that no key joins."""

from __future__ import annotations

from functools import cached_property, lru_cache

from ..matching.routes import EXACT_ODDS, FLOOR_ODDS
from ..storage.model import Model
from ..storage.tables import Table
from ..text.limits import MAX_WORD_CHARS
from ..text.small_kana import ENLARGED, with_small_kana
from ._spelling import EditPenalties, Rewriter
from .compounds import CompoundSplitter, Span
from .known_words import WORD, KnownWords
from .odds import SpellingOdds, budget

KIND, VERSION = "variants", 1

# With this many letters left, an unknown word is keyed by the deep rules: オーエン and オーウェン stay
# apart, while ハイゼンバーグ and ハイゼンバグ meet.
MIN_DEEP_CHARS = 5
MIN_STEM_CHARS = 5  # ミキサー keeps its ー, since ホッケー (hockey) is not ホッケ (a fish)
JOINING_ODDS = 1.0
_SAFE_CHARS, _ODDS_PER_MISSING_LETTER = 6, 2.0

KEY_ODDS = 7.0  # the most that two spellings of one key get
LEAST_KEY_ODDS = 4.0
MOST_PENALTY_ODDS = 3.5
RELATED_ODDS = 1.5
_MIN_RELATED_CHARS = 3  # two letters spell so many words that a sense in common is often chance
LEAST_ODDS = -4.0  # too unlikely even to complete a name
PART_DISCOUNT = 1.5  # a word ranks above a compound that holds it
# Added to the odds of the letters when the keys differ, by how many of the two words are known.
_UNKNOWN_PRIOR, _ONE_KNOWN_PRIOR, _NAME_PRIOR, _WORDS_PRIOR = 1.0, 1.5, -1.0, -4.0
_MOST_WORDS_ODDS = -1.0
_CACHED = 1 << 15
_RECENT = 64  # a word, its light form and its stem are looked up in turn, and share a deep form


def joining_odds(a: str, b: str) -> float:
    """The odds at which an unknown word takes the key of a known one.

    Ranking cannot undo a wrong key, and short words are most at risk: バッタ (locust), バッター (batter).
    """
    if len(a) >= MIN_STEM_CHARS and a.translate(ENLARGED) == b.translate(ENLARGED):
        return LEAST_ODDS  # キヤツシユ is キャッシュ with no small kana
    return JOINING_ODDS + _ODDS_PER_MISSING_LETTER * max(_SAFE_CHARS - min(len(a), len(b)), 0)


class Variants:
    """All methods take folded katakana words, as in `Token.text`."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.checksum: int = table.checksum
        self.lexicon = KnownWords(table)
        self.speller = EditPenalties(table.array("penalties"))
        self.key = lru_cache(_CACHED)(self._key)
        self.split = lru_cache(_CACHED)(self._split)
        self.odds = lru_cache(_CACHED)(self._odds)
        self._known = lru_cache(_RECENT)(self._known_by_form)
        self._splitter = CompoundSplitter(self.lexicon)

    @cached_property
    def light(self) -> Rewriter:
        return Rewriter(self.rules("light"))

    @cached_property
    def deep(self) -> Rewriter:
        return Rewriter(self.rules("deep"))

    @cached_property
    def loose(self) -> Rewriter:
        return Rewriter(self.rules("loose"))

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
        small = with_small_kana(word, sure=True) if len(word) >= MIN_STEM_CHARS else word
        if small != word and (head := self.lexicon.head(small)):
            return head  # スパゲテイ
        deep = self.deep.apply(word)
        odds, nearest = self.nearest(word, deep)
        if odds > LEAST_ODDS and odds + self._allowance(word, nearest) > joining_odds(word, nearest):
            return self.key(nearest)
        # A shortened form will do only if it does not itself lead to another word.
        if len(deep) >= MIN_DEEP_CHARS and (deep == word or self.key(deep) == deep):
            return deep
        if (light := self.light.apply(word)) != word:
            return self.key(light)
        stem = word.removesuffix("ー")
        return stem if MIN_STEM_CHARS <= len(word) > len(stem) and self.key(stem) == stem else word

    def possible_keys(self, word: str) -> set[str]:
        """What another table may make the key: any listed spelling, or the rules' form of an unknown word."""
        light = self.light.apply(word)
        by_rule = {word, self.deep.apply(word), light, light.removesuffix("ー")}
        return by_rule.union(self.lexicon.other_spellings(self.key(word)))

    def _allowance(self, word: str, known: str) -> float:
        """Short words are safer if only the light rules part them: ソウセイジ, ソーセージ (sausage)."""
        is_short = min(len(word), len(known)) < _SAFE_CHARS
        return _ODDS_PER_MISSING_LETTER * (is_short and self.light.apply(word) == self.light.apply(known))

    def _known_by_form(self, deep: str) -> list[tuple[str, str]]:
        """Known words that may spell a word of this deep form, each with its own."""
        return [(other, self.deep.apply(other)) for other in self.lexicon.spellings(self.loose.apply(deep))]

    def nearest(self, word: str, deep: str, but: str = "") -> tuple[float, str]:
        """The other known word that `word`, whose deep form is `deep`, most likely spells; and the odds.

        Words whose key is `but` are passed over.
        """
        best = (FLOOR_ODDS, word)
        most = budget(word)
        for other, form in self._known(deep):
            if other == word or (but and self.lexicon.head(other) == but):
                continue
            if form == deep or self.speller.penalty(word, other, most) <= most:
                best = max(best, (self.spelling_odds(word, other), other))
        return best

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
        if key_b in self.lexicon.related(key_a) and (
            min(len(a), len(b)) >= _MIN_RELATED_CHARS or self.light.apply(a) == self.light.apply(b)
        ):
            return RELATED_ODDS
        if a.removesuffix("ー") == b.removesuffix("ー") and max(len(a), len(b)) >= MIN_STEM_CHARS:
            return RELATED_ODDS  # アレスタ and アレスター (arrester), which a dictionary lists apart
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
