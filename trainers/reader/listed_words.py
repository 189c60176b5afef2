"""Make a listed word beat a reading that is pieced together: 小鳥遊 is たかなし, not おどり and ゆう.

The corpus cuts 管理人 in two, so training learns to pass over such a word, and with it its reading.
Here each word is read back, and one that comes out as no dictionary has it is made cheaper until it wins.
A word whose pieces read rightly stays in pieces, which a search can find one by one.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from ...analyzers.reader import table as rt
from ...analyzers.reader.numerals import NUMERALS, is_counter
from ...analyzers.reader.reader import Reader
from ...analyzers.storage.tables import Table
from .layout import FeatureLayout, LexiconWord, Scores
from .sources import COMMON, FAMILY, IPADIC, JUMAN, NAMES, NOUN, PROPER, Pair, Source

_STEP, _MOST_STEPS = rt.SCALE, 16  # a nat at a time
_RESERVE_COST = 6 * rt.SCALE  # dear enough to lose at first
_PARTICLES = tuple("はがのにをともでへかや")  # 今日は is listed as こんにちは, but is mostly two words

_FRAMES = (("その", "を"), ("から", "に"), ("は", "の"), ("", "なら"))  # what stands before and after a noun


class _Trial(NamedTuple):
    """A spelling is right if it has one of these readings between `before` and `after`."""

    spelling: str
    readings: set[str]
    entries: list[LexiconWord]  # to make cheaper if it is not
    before: str = ""
    after: str = ""
    whole: Collection[str] = ()  # rarer readings, which are right only from the listed word itself

    def fails(self, reader: Reader) -> bool:
        words = reader.read(self.before + self.spelling + self.after)
        if self.whole and any(word.surface == self.spelling and word.reading in self.whole for word in words):
            return False
        said = "".join([word.reading for word in words])
        return said[len(self.before) : len(said) - len(self.after)] not in self.readings


def let_listed_words_win(
    layout: FeatureLayout,
    scores: Scores,
    sources: Mapping[LexiconWord, Source],
    parts: list[str],
    reserve: Mapping[Pair, str],
) -> tuple[FeatureLayout, Scores]:
    """The layout with the reserve's misread words, and its scores. `parts` names each group."""
    readings: dict[str, set[str]] = defaultdict(set)
    for spelling, reading in (*(entry[:2] for entry in sources), *reserve):
        readings[spelling].add(reading)
    spelled: dict[str, list[LexiconWord]] = defaultdict(list)
    for entry in sources:
        if entry[1] and _may_win(entry[0], parts[layout.groups[entry[2]]]):
            spelled[entry[0]].append(entry)
    trials = [
        trial
        for spelling, entries in spelled.items()
        for trial in _trials(
            {entry: parts[layout.groups[entry[2]]] for entry in entries}, sources, readings[spelling]
        )
    ]
    reader = _cheapen(layout, scores, trials)

    costs = dict(zip(layout.entries, scores.costs.tolist(), strict=False))
    tried, trials = {entry[0] for entry in sources}, []
    for (spelling, reading), part in reserve.items():
        if spelling not in tried and _may_win(spelling, part) and part in parts:
            tried.add(spelling)
            trial = _Trial(spelling, readings[spelling], [(spelling, reading, parts.index(part))])
            if trial.fails(reader):
                costs[trial.entries[0]] = _RESERVE_COST
                trials += [trial, trial._replace(before=_FRAMES[0][0], after=_FRAMES[0][1])][
                    : 1 + _is_noun(part)
                ]
    wider = layout.with_entries(list(costs))
    listed = [costs[entry] for entry in wider.entries]
    scores = scores._replace(costs=np.concatenate([listed, scores.costs[layout.first_unit :]]))
    _cheapen(wider, scores, trials)
    return wider, scores


def _trials(
    kinds: dict[LexiconWord, str], sources: Mapping[LexiconWord, Source], readings: set[str]
) -> Iterator[_Trial]:
    """What one spelling must pass. `kinds` has its entries, each with its part of speech."""
    spelling = next(iter(kinds))[0]
    words = [entry for entry, part in kinds.items() if part not in (*NAMES, PROPER)]
    known_names = [
        entry for entry, part in kinds.items() if part in NAMES and sources[entry].found_in & IPADIC
    ]
    family = [entry for entry in known_names if kinds[entry] == FAMILY]
    if family and not any(sources[entry].found_in & COMMON for entry in words):
        # By itself, 高木 is Takagi far more often than こうぼく (a tall tree).
        yield _Trial(spelling, {entry[1] for entry in known_names}, family)
        return
    basic = [entry for entry in words if sources[entry].found_in & (COMMON | JUMAN)]
    usual = {entry[1] for entry in basic} or readings  # 我が家 is わがや, though わがいえ is listed
    yield _Trial(spelling, usual, basic or list(kinds), whole=readings)
    if not family and (nouns := [entry for entry in basic or words if _is_noun(kinds[entry])]):
        # In a sentence, a word must also beat the rare names that are spelled like it.
        for before, after in _FRAMES if basic else _FRAMES[:1]:
            yield _Trial(spelling, usual, nouns, before, after, {entry[1] for entry in words})


def _is_noun(part: str) -> bool:
    return part.startswith((NOUN, "サ変接続", "副詞可能"))


def _may_win(spelling: str, part: str) -> bool:
    """Not a single kanji, a number with its counter, or what may be a word with its particle."""
    if len(spelling) < 2 or (spelling[0] in NUMERALS and is_counter(spelling.lstrip(NUMERALS))):
        return False
    return part.startswith(("動詞", "形容")) or not spelling.endswith(_PARTICLES)


def _cheapen(layout: FeatureLayout, scores: Scores, trials: list[_Trial]) -> Reader:
    """Lower `scores.costs` until the trials pass, and return the reader that results."""
    numbers = {entry: number for number, entry in enumerate(layout.entries)}
    for step in range(_MOST_STEPS + 1):
        reader = Reader(Table(layout.pack(scores), rt.KIND, rt.VERSION))
        trials = [trial for trial in trials if trial.fails(reader)]
        if not trials or step == _MOST_STEPS:
            break
        scores.costs[[numbers[entry] for trial in trials for entry in trial.entries]] -= _STEP
    return reader
