"""The characters table: how Chinese and Korean names are read, and simplified forms.

A *syllable* is toneless pinyin or one Hangul block, so it also tells the language. A *spelling* is a
syllable or a name in the alphabet, in katakana or in Hangul. It costs 0 if it is the standard one.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property, lru_cache
from itertools import product
from typing import NamedTuple

from ..storage.model import Model
from ..storage.tables import Table
from .hangul import as_said, as_written, is_hangul

KIND, VERSION = "characters", 1
CHINESE, KOREAN = "chinese", "korean"

Syllables = tuple[str, ...]

_LONGEST_SYLLABLE = 7  # letters


class Family(NamedTuple):
    text: str  # a spelling of the family name asked about, or a family name of the spelling asked about
    language: str
    cost: float


def language_of(syllable: str) -> str:
    return CHINESE if syllable.isascii() else KOREAN


class Characters:
    def __init__(self, table: Table) -> None:
        self._table = table
        names = ("readings", "characters", "spellings", "syllables", "family spellings", "families")
        self._tries = {name: table.trie(name) for name in names}
        self.distinct = table.trie("distinct")  # family names that begin few Japanese words
        self.japanese = table.trie("japanese")  # words of two kanji that begin as a family name does: 高橋
        self.only_simplified = frozenset(table.meta["only simplified"])  # which Japanese never uses
        self._look_up = lru_cache(1 << 13)(self._entries)
        self.given_spellings = lru_cache(1 << 9)(self._given_spellings)

    def _entries(self, trie: str, key: str) -> list[list[str]]:
        return [entry.split()[1:] for entry in sorted(self._tries[trie].keys(key + " "))]

    def family_spellings(self, name: str) -> list[Family]:
        """None if `name` is no family name."""
        return [Family(text, own, float(cost)) for text, own, cost in self._look_up("family spellings", name)]

    def families(self, spelling: str) -> list[Family]:
        return [Family(name, own, float(cost)) for name, own, cost in self._look_up("families", spelling)]

    def readings(self, character: str, language: str) -> list[str]:
        if is_hangul(character):
            return [character] if language == KOREAN and self._look_up("spellings", character) else []
        return [found for (found,) in self._look_up("readings", character) if language_of(found) == language]

    def read_as(self, syllable: str) -> str:
        """The characters that have this reading."""
        return "".join([character for (character,) in self._look_up("characters", syllable)])

    def _given_spellings(self, name: str, language: str) -> dict[str, float]:
        """The spellings of a given name of one or two characters, each as one word."""
        found: dict[str, float] = {}
        for written in product(*(self.readings(character, language) for character in name)):
            for syllables in (written, *(as_said(*written) if _may_carry(written) else ())):
                for parts in product(*(self._look_up("spellings", syllable) for syllable in syllables)):
                    if _script(parts[0][0]) == _script(parts[-1][0]):
                        text, cost = "".join([text for text, _ in parts]), sum([float(c) for _, c in parts])
                        found[text] = min(cost, found.get(text, cost))
        return found

    def given_syllables(self, spelling: str, language: str) -> Iterator[tuple[Syllables, float]]:
        """The ways to read a word as a given name of one or two syllables."""
        for cut in range(1, min(len(spelling), _LONGEST_SYLLABLE) + 1):
            parts = filter(None, (spelling[:cut], spelling[cut:]))
            for read in product(*(self._look_up("syllables", part) for part in parts)):
                if all(language_of(syllable) == language for syllable, _ in read):
                    said, cost = tuple([s for s, _ in read]), sum([float(cost) for _, cost in read])
                    yield said, cost
                    yield from (
                        (written, cost) for written in (as_written(*said) if _may_carry(said) else ())
                    )

    @cached_property
    def traditional(self) -> dict[str, list[str]]:
        """The Japanese and traditional forms of each simplified character."""
        forms = defaultdict(list)
        for simple, form in self._pairs():
            forms[simple].append(form)
        return dict(forms)

    @cached_property
    def to_simplified(self) -> dict[int, str]:
        """A table for `str.translate`."""
        return {ord(form): simple for simple, form in self._pairs()}

    def _pairs(self) -> Iterable[tuple[str, str]]:
        return zip(self._table.meta["simplified"], self._table.meta["traditional"], strict=True)


def _may_carry(syllables: Syllables) -> bool:
    return len(syllables) == 2 and is_hangul(syllables[0])


def _script(spelling: str) -> tuple[bool, bool]:
    return spelling.isascii(), is_hangul(spelling)


def load_characters(model: Model) -> Characters:
    return Characters(model.table(KIND, VERSION))
