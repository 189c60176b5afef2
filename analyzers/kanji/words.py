"""Where the words of a name with kanji begin and end, and every way that its parts can be read."""

from __future__ import annotations

import math
import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property, lru_cache
from operator import itemgetter
from typing import NamedTuple

from ..reader import table as rt
from ..reader.reader import Reader, load_reader
from ..reader.sound_changes import changed_forms
from ..storage.model import Model
from ..text.folding import to_hiragana
from ..text.names import DIGITS, HAN, KANA, Name
from ..text.romaji import kana_sound
from .sounds import is_hiragana

# The ways to read one part of a name: for each key, its spellings in letters, each with a cost.
# A cost is about 0.4 x -ln P(reading), since a searcher's reading is better evidence than a guess.
Pronunciations = dict[str, dict[str, float]]

FLOOR = 0.02  # the least probability of a likely word
LISTED_FLOOR = 0.05  # and of a spelling whose other readings count too
NO_CUT = math.inf
_TRUST = 0.4
_SPELLED_OUT, _CHANGED = 0.8, 1.0  # the costs of reading a kanji outside any word, and of a new sound change
_MAX_CACHED_CHARS = 32
_PARTICLES = {"は": "わ", "へ": "え"}
_KATAKANA_WORD = re.compile("([ァ-ヴ][ァ-ヴー]+)")
_UNREAD = re.compile("[^ぁ-ゖー]")


class Likely(NamedTuple):
    start: int
    end: int
    reading: str
    probability: float


def pronunciations_of(readings: Iterable[tuple[str, float]]) -> Pronunciations:
    pronunciations: Pronunciations = {}
    for reading, cost in readings:
        letters, key = kana_sound(reading)
        known = pronunciations.setdefault(key, {})
        known[letters] = min(cost, known.get(letters, cost))
    return pronunciations


class KanjiRun:
    """Japanese text with no separator in it. Names share runs, such as a family name, so they are cached."""

    def __init__(self, text: str, lookup: ReadingLookup) -> None:
        self.text, self._lookup = text, lookup

    @cached_property
    def words(self) -> list[Likely]:
        likely = self._lookup.reader.likely_words
        found = likely(self.text, FLOOR)
        for start, end, _ in list(found) if _KATAKANA_WORD.search(self.text) else ():
            # The lexicon lists 神姫バス whole, but a user may spell 神姫 and translate バス.
            pieces = _KATAKANA_WORD.split(self.text[start:end])
            for piece in filter(None, pieces) if any(pieces[::2]) and len(pieces) > 1 else ():
                for (first, last, reading), share in likely(piece, FLOOR).items():
                    found.setdefault((start + first, start + last, reading), share / 2)
                start += len(piece)
        return [Likely(*word, share) for word, share in found.items()]

    @cached_property
    def cuts(self) -> list[float]:
        """For each position, the odds lost by cutting there; `NO_CUT` inside a word."""
        shares = [0.0] * len(self.text)
        for word in self.words:
            shares[word.start] += word.probability
        return [0.0, *(max(-0.7 * math.log(2 * share), 0) if share else NO_CUT for share in shares[1:]), 0.0]

    @cached_property
    def parts(self) -> list[list[tuple[int, Pronunciations]]]:
        """For each position, the length and the readings of each part that starts there."""
        text, lookup = self.text, self._lookup
        parts = []
        for start, character in enumerate(text):
            found = [
                (end - start, lookup.word(node)) for end, node in lookup.reader.lattice.spellings(text, start)
            ]
            found.append((1, lookup.character(text[start - 1] if character == "々" and start else character)))
            if text[start + 1 : start + 2] in ("ゃ", "ゅ", "ょ", "ャ", "ュ", "ョ"):
                found.append((2, pronunciations_of([(text[start : start + 2], 0)])))
            parts.append(found)
        for start, end, reading, probability in self.words:
            if not _UNREAD.search(reading):
                parts[start].append(
                    (end - start, pronunciations_of([(reading, -_TRUST * math.log(probability))]))
                )
        return parts

    def readings(self, *, all_listed: bool) -> dict[tuple[int, int], dict[str, float]]:
        """The likely words, each with the cost of each key. A word may add all that the lexicon lists."""
        found: dict[tuple[int, int], dict[str, float]] = defaultdict(dict)
        shares: dict[tuple[int, int], float] = defaultdict(float)
        for start, end, reading, probability in self.words:
            if not _UNREAD.search(reading):
                key, cost = kana_sound(reading)[1], -_TRUST * math.log(probability)
                found[start, end][key] = min(cost, found[start, end].get(key, cost))
            shares[start, end] += probability
        for (start, end), share in shares.items() if all_listed else ():
            if share < LISTED_FLOOR:
                continue
            for last, node in self._lookup.reader.lattice.spellings(self.text, start):
                for key, spellings in self._lookup.word(node).items() if last == end else ():
                    found[start, end].setdefault(
                        key, min(spellings.values()) - _TRUST * math.log(min(share, 1))
                    )
        return found


class ReadingLookup:
    """The reader's words and kanji as `Pronunciations`, with bounded caches."""

    def __init__(self, reader: Reader) -> None:
        self.reader = reader
        connections = reader.table.array("connections")
        self._alone: list[int] = (
            (connections[rt.EDGE].astype(int) + connections[:, rt.EDGE]) * rt.COST_STEP
        ).tolist()
        self.word = lru_cache(maxsize=1 << 14)(self._word)
        self.character = lru_cache(maxsize=1 << 13)(self._character)
        self._run = lru_cache(maxsize=1 << 13)(lambda text: KanjiRun(text, self))

    def _word(self, node: int) -> Pronunciations:
        words = [
            (text, cost + self._alone[cls]) for text, cls, cost in self.reader.lattice.words(node) if text
        ]
        least = min((cost for _, cost in words), default=0)
        return pronunciations_of(
            (text, _TRUST * min((cost - least) / rt.SCALE, 7) + 0.2) for text, cost in words
        )

    def _character(self, character: str) -> Pronunciations:
        if "ぁ" <= character < "ヶ":
            return pronunciations_of([(character, 0), (_PARTICLES.get(character, character), 0)])
        if character == "ー":
            return {vowel: {vowel: 0} for vowel in "aiueo"}
        listed = [(text, _SPELLED_OUT + _TRUST * cost) for text, cost in self.reader.lattice.kanji(character)]
        common = listed[: rt.LATTICE_UNITS]
        changed = [(form, cost + _CHANGED) for text, cost in common for form in changed_forms(text)]
        joined = [(text + "の", cost + 2 * _CHANGED) for text, cost in common]  # 源頼朝, みなもとのよりとも
        return pronunciations_of([*listed, *changed, *joined])

    def runs(self, name: Name) -> list[tuple[int, KanjiRun]]:
        """Each run of a name that has a kanji, with its position."""
        return [
            (start, self._run(text) if len(text) <= _MAX_CACHED_CHARS else KanjiRun(text, self))
            for start, text in _runs(name)
        ]

    def cuts(self, name: Name) -> Cuts:
        return Cuts(name, name.derived(self.runs))


class Cuts(dict[int, float]):
    """The odds lost by cutting at each position of a name. Only the runs asked about are read."""

    def __init__(self, name: Name, runs: list[tuple[int, KanjiRun]]) -> None:
        self._edges = {len(name.chars), *(token.start for token in name.tokens)}
        self._runs = runs

    def __missing__(self, position: int) -> float:
        cut = 0.0 if position in self._edges else NO_CUT
        if index := bisect_left(self._runs, position, key=itemgetter(0)):
            start, run = self._runs[index - 1]
            if position < start + len(run.text):
                cut = run.cuts[position - start]
        self[position] = cut
        return cut


def load_reading_lookup(model: Model) -> ReadingLookup:
    return ReadingLookup(model.part(load_reader))


def _runs(name: Name) -> Iterator[tuple[int, str]]:
    start, texts, scripts = 0, [""], 0
    for token in name.tokens:
        is_japanese = token.script & (HAN | KANA | DIGITS)
        if not (is_japanese and token.glued and scripts):
            if scripts & HAN:
                yield start, "".join(texts)
            start, texts, scripts = token.start, [], 0
        if is_japanese:
            texts.append(to_hiragana(token.text) if is_hiragana(name, token) else token.text)
            scripts |= token.script
    if scripts & HAN:
        yield start, "".join(texts)
