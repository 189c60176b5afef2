"""The paper's probabilistic kanji dictionary and kana trigrams, learned by aligning words."""

from __future__ import annotations

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...analyzers.reader.sound_changes import changed_forms
from ...analyzers.reader.table import KANA_CODES, SCALE, kana_code
from ...analyzers.storage.tables import Array
from ...analyzers.text.folding import to_hiragana
from ..sources.kanjidic import Kanji
from .sources import HAS_KANJI, IS_READING, Pair

_NOUN_ENDINGS = str.maketrans("うくぐすつぬぶむる", "いきぎしちにびみり")  # う.る -> うり, as in 売場
_SYLLABLES = re.compile("(?![ぁぃぅぇぉゃゅょっんー])[ぁ-ゖ]{1,4}")
_MIN_SIGHTINGS = 3  # of a reading that KANJIDIC2 does not list
_UNSEEN = 0.2  # the count of a listed reading that no word has


class Unit(NamedTuple):
    reading: str
    is_on: bool
    first: float  # -ln P(reading | kanji) at the start of a word
    later: float
    anywhere: float


class KanjiDictionary:
    def __init__(self, kanji: dict[str, Kanji], forms: dict[int, int]) -> None:
        self._is_on: dict[str, dict[str, bool]] = defaultdict(dict)
        self._listed: set[Pair] = set()
        for character, entry in kanji.items():
            usual = character.translate(forms)
            for reading, is_on in _listed_readings(entry):
                self._listed.add((usual, reading))
                for form in (reading, *changed_forms(reading)):
                    self._is_on[usual].setdefault(form, is_on)
        self._is_on["ヶ"] = dict.fromkeys(("が", "か", "こ"), False)
        self._is_on = dict(self._is_on)
        self.units: dict[str, list[Unit]] = {}
        self._by_reading: dict[Pair, Unit] = {}

    def is_on(self, character: str, reading: str) -> bool:
        return self._is_on.get(character, {}).get(reading, False)

    def align(self, spelling: str, reading: str) -> list[str] | None:
        """The reading of each character, if the word's reading can be made of them."""
        return self._align(_repeated(spelling), 0, reading)

    def _align(self, spelling: str, index: int, reading: str) -> list[str] | None:
        known = self._is_on.get(spelling[index]) or (to_hiragana(spelling[index]),)
        if index == len(spelling) - 1:
            return [reading] if reading in known else None
        for length in range(min(len(reading) - 1, 5), 0, -1):
            if reading[:length] in known and (rest := self._align(spelling, index + 1, reading[length:])):
                return [reading[:length], *rest]
        return None

    def learn(self, weights: dict[Pair, float]) -> dict[Pair, list[str] | None]:
        """Count the readings in these words. Returns their alignments."""
        aligned = {pair: self.align(*pair) for pair in weights}
        failed = [pair for pair, parts in aligned.items() if parts is None]
        guesses = Counter(guess for pair in failed for guess in self._guesses(*pair))
        for (character, reading), count in sorted(guesses.items()):
            if count >= _MIN_SIGHTINGS:
                self._is_on.setdefault(character, {}).setdefault(reading, False)
        aligned |= {pair: self.align(*pair) for pair in failed}

        counts: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(lambda: [0.0, 0.0]))
        for character, reading in sorted(self._listed):
            counts[character][reading][0] += _UNSEEN * (1 + self._is_on[character][reading])
        for pair, parts in aligned.items():
            if parts and len(parts) > 1:
                for index, (character, reading) in enumerate(zip(_repeated(pair[0]), parts, strict=True)):
                    if character in self._is_on:
                        counts[character][reading][index > 0] += weights[pair]
        for character, readings in counts.items():
            self.units[character] = _units(readings, self._is_on[character])
            self._by_reading |= {(character, unit.reading): unit for unit in self.units[character]}
        return aligned

    def _guesses(self, spelling: str, reading: str) -> Iterator[Pair]:
        """Where one of two kanji has a known reading, the other must have the rest."""
        if len(spelling) == 2 and all(map(HAS_KANJI.match, spelling)):
            first, second = tuple(_repeated(spelling))
            for cut in range(1, len(reading)):
                head, tail = reading[:cut], reading[cut:]
                if (first, head) in self._listed and _SYLLABLES.fullmatch(tail):
                    yield second, tail
                if (second, tail) in self._listed and _SYLLABLES.fullmatch(head):
                    yield first, head

    def units_of(self, spelling: str, parts: Sequence[str]) -> list[Unit | None]:
        return [self._by_reading.get(pair) for pair in zip(_repeated(spelling), parts, strict=True)]

    def cost(self, spelling: str, parts: Sequence[str]) -> float:
        """-ln P(reading | spelling), kanji by kanji."""
        units = self.units_of(spelling, parts)
        return sum(unit.later if index else unit.first for index, unit in enumerate(units) if unit)


def _repeated(spelling: str) -> str:
    return re.sub("(.)々", r"\1\1", spelling) if "々" in spelling else spelling


def _listed_readings(entry: Kanji) -> Iterator[tuple[str, bool]]:
    readings = [(reading, True) for reading in entry.on]
    for reading in (*entry.kun, *entry.names):
        stem, _, ending = reading.partition(".")
        readings.append((stem, False))
        if ending:
            noun = ending[:-1] if re.search(".る$", ending) else ending.translate(_NOUN_ENDINGS)
            readings.append((stem + noun, False))
    return (item for item in readings if IS_READING.fullmatch(item[0]))


def _units(counts: dict[str, list[float]], is_on: dict[str, bool]) -> list[Unit]:
    totals = [sum(count[place] for count in counts.values()) for place in (0, 1)]
    units = []
    for reading, count in counts.items():
        share = sum(count) / sum(totals)
        first, later = ((count[place] + share) / (totals[place] + 1) for place in (0, 1))
        costs = (round(-math.log(probability), 2) for probability in (first, later, share))
        units.append(Unit(reading, is_on[reading], *costs))
    return sorted(units, key=lambda unit: (unit.anywhere, unit.reading))


def trigram_costs(counts: Array, weight: float, *, beside_bigram: bool) -> Array:
    """What two symbols of history add to the cost of the next, beside one symbol or none.

    The learned costs of the lattice already hold the shorter history. The mean is taken off, or every
    word made of single kanji would get a discount over the lexicon: 西洋画 would be にしようが.
    """
    smoothing = 5
    single = counts.sum(axis=(0, 1)) + 1
    single = single / single.sum()
    pairs = counts.sum(axis=0)
    bigram = (pairs + smoothing * single) / (pairs.sum(axis=1, keepdims=True) + smoothing)
    trigram = (counts + smoothing * bigram) / (counts.sum(axis=2, keepdims=True) + smoothing)
    added = np.rint(-weight * SCALE * np.log(trigram / (bigram if beside_bigram else single)))
    costs: Array = added - np.rint((added * counts).sum() / max(counts.sum(), 1))
    return costs.clip(-127, 127)


def count_kana_trigrams(readings: Iterable[str]) -> Array:
    text = "".join(f"  {reading} " for reading in readings)
    codes = np.frombuffer(
        text.translate({ord(c): kana_code(c) * (c != " ") for c in set(text)}).encode(), "u1"
    )
    cells = (codes[:-2].astype(np.int64) * KANA_CODES + codes[1:-1]) * KANA_CODES + codes[2:]
    inside = (codes[1:-1] > 0) | (codes[2:] > 0)
    return np.bincount(cells[inside], minlength=KANA_CODES**3).reshape((KANA_CODES,) * 3)
