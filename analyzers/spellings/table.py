"""The spellings table: rewrites for each alphabet, how common each word is, and known pairs of words."""

from __future__ import annotations

import math
from functools import cached_property, lru_cache
from itertools import groupby
from operator import mul
from typing import NamedTuple

from ..storage.model import Model
from ..storage.tables import Array, Table
from ..storage.word_trie import build_word_trie
from ..text.alphabets import LATIN_ALPHABET
from ..text.numbers import ROMAN
from ._rewrites import LONGEST_WORD, Rewrites
from .other_names import are_pinyin, differ_in_gender
from .romanization import CYRILLIC, GREEK, LATIN_WORDS

KIND, VERSION = "spellings", 1
REWRITE_ARRAYS = ("contexts", "firsts", "options", "trigrams")
COUNT_STEPS = 16  # of a stored count, in a nat

IMPOSSIBLE = -20.0
_BEST_RESPELLED, _BEST_ROMANIZED = 6.5, 8.0  # odds approach these, so that the exact spelling leads
_BEND = 3.0  # from here up

# The rest is chosen, since the lists hold too few of these cases to fit them.
_SHORT = 3  # letters; BP is not BD, so words this short meet only as an attested pair, like Li and Lee
_ATTESTED, _LEAST_ATTESTED = 1.5, 1.0  # for two words that the training data shows to be one name
_ANOTHER_NAME = 1.3  # for each nat of `common`: aliases swap common names more freely than people do
_MOST_CHANCE = 21.0  # a longer word says no more, since long words share stems: Gazprombank, Gazpromneft
_FEMININE = 7.0  # lost by a man's name and a woman's
# Lost where any change makes another name: in romaji (Yuko, Yoko), in pinyin, and in a consonant between
# words with at least this `common` (Hernandez, Fernandez).
_TWO_NAMES, _COMMON = 5.0, 1.5

_CONSONANTS = str.maketrans("cqgzd", "kkkst", "aeiouyhw")


class _Traits(NamedTuple):
    chance: float
    consonants: str
    kept: float = 0.0  # the cost of rewriting the word as itself
    commonness: float = 0.0


class Evidence(NamedTuple):
    """What the odds of two spellings are fitted on. It is the same either way round."""

    bias: float
    change: float  # the cost of the rewrites, as the mean of the two directions
    log_change: float
    chance: float  # the cost of meeting such words by chance
    log_chance: float
    common: float  # the log count of the rarer word: Maria is a name by itself, and Mozrat is not
    is_slip: float  # one is a known word and the other is not
    same_consonants: float
    common_with_same_consonants: float  # Yunus and Younes are one name; Hernandez and Fernandez are two


class Transducer(NamedTuple):
    """The rewrites between one alphabet, romanized, and words as they are spelled in a to z."""

    to_latin: Rewrites
    from_latin: Rewrites
    weights: list[float]  # of `Evidence`


class Spellings:
    def __init__(self, table: Table) -> None:
        self._table = table
        self._words, self._counts = table.trie("words"), table.array("counts").data
        self._attested, self._nicknames = table.trie("attested"), table.trie("nicknames")
        self.japanese = table.trie("japanese")  # the words of Japanese names, in romaji
        self.transducers = {alphabet: self._transducer(alphabet) for alphabet in table.meta["weights"]}
        self.transducers[GREEK] = self.transducers[CYRILLIC]  # both spell foreign names by their sound
        self.odds = lru_cache(1 << 15)(self._odds)
        self._traits = lru_cache(1 << 14)(self._traits_of)
        self.nicknames = lru_cache(1 << 12)(self._nicknames_of)

    def _transducer(self, alphabet: str) -> Transducer:
        def rewrites(source: str, target: str) -> Rewrites:
            contexts, firsts, options, trigrams = (
                self._table.array(f"{source} to {target}: {name}") for name in REWRITE_ARRAYS
            )
            return Rewrites(contexts, firsts, options, trigrams, *self._table.meta["typos"][alphabet])

        weights = self._table.meta["weights"][alphabet]
        return Transducer(rewrites(alphabet, LATIN_WORDS), rewrites(LATIN_WORDS, alphabet), weights)

    @cached_property
    def japanese_trie(self) -> Array:
        return build_word_trie(sorted(self.japanese), LATIN_ALPHABET)

    def commonness(self, word: str) -> float:
        """The log of the number of times that the word was seen; 0 for once or never."""
        index = self._words.get(word)
        return 0.0 if index is None else self._counts[index] / COUNT_STEPS

    def is_attested(self, alphabet: str, word: str, latin: str) -> bool:
        return attested_key(alphabet, word, latin) in self._attested

    def are_two_names(self, one: str, other: str) -> bool:
        """A quick test for most of the Latin pairs whose odds are below 0: both are common, and no pair."""
        return (
            self.commonness(other) > _COMMON
            and self.commonness(one) > _COMMON
            and not self.is_attested(LATIN_WORDS, one, other)
        )

    def _nicknames_of(self, word: str) -> dict[str, float]:
        """The names that `word` is short for, and its own short forms, each with its odds."""
        entries = (key.split() for key in self._nicknames.keys(word + " "))
        return {other: float(odds) for _, other, odds in entries}

    def _traits_of(self, alphabet: str, word: str, is_latin: bool) -> _Traits:
        to_latin, from_latin, _ = self.transducers[alphabet]
        if alphabet != LATIN_WORDS:
            return _Traits((to_latin if is_latin else from_latin).chance(word), _consonants(word))
        return _Traits(
            to_latin.chance(word), _consonants(word), to_latin.cost(word, word), self.commonness(word)
        )

    def evidence(self, alphabet: str, word: str, latin: str) -> Evidence:
        """`word` is romanized from `alphabet`, and `latin` is a word in a to z."""
        to_latin, from_latin, _ = self.transducers[alphabet]
        chance, consonants, kept, common = self._traits(alphabet, word, alphabet == LATIN_WORDS)
        its_chance, its_consonants, its_kept, its_common = self._traits(alphabet, latin, True)
        cost = (to_latin.cost(word, latin) + from_latin.cost(latin, word)) / 2
        change, chance = max(cost - (kept + its_kept) / 2, 0.0), (chance + its_chance) / 2
        if alphabet == LATIN_WORDS:
            chance = min(chance, _MOST_CHANCE)
        is_slip = (common == 0) != (its_common == 0)
        common = min(common, its_common)
        if common and self.is_attested(alphabet, word, latin):
            common = 0.0
        same = consonants == its_consonants
        costs = change, math.log1p(change), chance, math.log(chance)
        return Evidence(1, *costs, common, is_slip, same, common * same)

    def _odds(self, alphabet: str, word: str, latin: str) -> float:
        """The log odds that two spellings are one word."""
        if (word in ROMAN and latin in ROMAN) or not 1 < len(word) <= LONGEST_WORD >= len(latin) > 1:
            return IMPOSSIBLE
        is_attested = self.is_attested(alphabet, word, latin)
        if alphabet == LATIN_WORDS and max(len(word), len(latin)) <= _SHORT and not is_attested:
            return IMPOSSIBLE
        evidence = self.evidence(alphabet, word, latin)
        odds: float = sum(map(mul, self.transducers[alphabet].weights, evidence))
        odds -= _ANOTHER_NAME * evidence.common
        if is_attested:
            odds = max(odds + _ATTESTED, _LEAST_ATTESTED)
        if alphabet == LATIN_WORDS and (
            (word in self.japanese and latin in self.japanese)
            or are_pinyin(word, latin)
            or (evidence.common > _COMMON and not evidence.same_consonants)
        ):
            odds -= _TWO_NAMES
        if odds > _BEND:
            room = (_BEST_RESPELLED if alphabet == LATIN_WORDS else _BEST_ROMANIZED) - _BEND
            odds = _BEND + room * math.tanh((odds - _BEND) / room)
        return min(odds, _BEND) - _FEMININE if differ_in_gender(word, latin) else odds


def attested_key(alphabet: str, word: str, latin: str) -> str:
    return " ".join(sorted((word, latin)) if alphabet == LATIN_WORDS else (alphabet, word, latin))


def _consonants(word: str) -> str:
    """Those that romanizations agree on, each once: Qadhafi and Gaddafi both give ktf."""
    return "".join([letter for letter, _ in groupby(word.replace("ph", "f").translate(_CONSONANTS))])


def load_spellings(model: Model) -> Spellings:
    return Spellings(model.table(KIND, VERSION))
