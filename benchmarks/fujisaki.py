"""Fujisaki's method alone, a part at a time: no lexicon and no learned costs, only counted probabilities.

Each reader is a table for the product's own lattice, counted from KANJIDIC2 and the training sentences.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby, pairwise

import numpy as np

from kanaseek.analyzers.reader import table as rt
from kanaseek.analyzers.reader.reader import Reader
from kanaseek.analyzers.storage.tables import Table
from kanaseek.trainers.reader.corpus import AnnotatedSentence
from kanaseek.trainers.reader.kanji import KanjiDictionary, count_kana_trigrams, trigram_costs
from kanaseek.trainers.reader.layout import FeatureLayout
from kanaseek.trainers.reader.sources import Pair, Sentence, pair_of, spelling_of
from kanaseek.trainers.sources.edrdg import DEBIAN_FOLDER
from kanaseek.trainers.sources.kanjidic import read_kanjidic, usual_forms

_TYPES = np.full(rt.FIXED_CLASSES, rt.S)
_TYPES[[rt.HIRAGANA, rt.KATAKANA]] = rt.H, rt.N
_TYPES[[rt.ON_FIRST, rt.ON_LATER]], _TYPES[[rt.KUN_FIRST, rt.KUN_LATER]] = rt.O, rt.K


def _kind(character: str) -> int:
    if "ぁ" <= character <= "ー":
        return rt.HIRAGANA if character < "ァ" else rt.KATAKANA
    return rt.DIGIT if character.isdigit() else rt.LETTER if character.isalpha() else rt.SYMBOL


def _classes(sentence: Sentence, kanji: KanjiDictionary) -> list[int]:
    """A class for each kanji, and one for each run of other characters."""
    classes = []
    for spelling, reading in sentence:
        parts = kanji.align(spelling, reading) if reading else None
        before = None
        for character, unit in zip(
            spelling, kanji.units_of(spelling, parts) if parts else [None] * len(spelling), strict=True
        ):
            ways = (rt.ON_FIRST, rt.ON_LATER) if unit and unit.is_on else (rt.KUN_FIRST, rt.KUN_LATER)
            classes.append(ways[before is not None] if unit else _kind(character))
            before = unit
    runs = (list(same) for _, same in groupby(classes))
    return [cls for run in runs for cls in (run if run[0] >= rt.ON_FIRST else run[:1])]


def _with_particle(pair: Pair) -> Pair:
    """The kanji dictionary counts only within longer words, and here no lexicon has the rest."""
    return (pair[0] + "の", pair[1] + "の") if len(pair[0]) == 1 else pair


def readers(corpus: list[AnnotatedSentence]) -> Iterator[tuple[str, Reader]]:
    entries = read_kanjidic(DEBIAN_FOLDER / "kanjidic2.xml.gz")
    forms = usual_forms(entries)
    text = [
        [pair_of(*word[:2], forms) or (spelling_of(word.surface, forms), "") for word in example.words]
        for example in corpus
    ]
    words = [pair for sentence in text for pair in sentence if pair[1]]
    kanji = KanjiDictionary(entries, forms)
    kanji.learn(Counter(map(_with_particle, words)))
    bigrams, trigrams = np.ones((rt.FIXED_CLASSES,) * 2), np.zeros((rt.TYPES,) * 3, int)
    for sentence in text:
        classes = [rt.EDGE, *_classes(sentence, kanji), rt.EDGE]
        for before, cls in pairwise(classes):
            bigrams[cls, before] += 1
        types = [rt.S, *_TYPES[classes]]
        np.add.at(trigrams, (types[:-2], types[1:-1], types[2:]), 1)

    layout = FeatureLayout([], kanji.units, forms, _TYPES, np.arange(rt.FIXED_CLASSES))
    scores = layout.blank_scores()
    scores.costs[: layout.first_run] = [rt.SCALE * cost for u in layout.units for cost in (u.first, u.later)]
    stems = (kanji.align(*pair) or () for pair in words)
    steps = {
        "the kanji dictionary": {},
        "and type trigrams": {
            "connections": -rt.SCALE * np.log(bigrams / bigrams.sum(axis=0)),
            "type_trigrams": trigram_costs(trigrams, 1, beside_bigram=True),
        },
        "and kana trigrams: the paper's method": {
            "kana_trigrams": trigram_costs(count_kana_trigrams(map("".join, stems)), 1, beside_bigram=False)
        },
    }
    for name, added in steps.items():
        scores = scores._replace(**added)
        yield name, Reader(Table(layout.pack(scores), rt.KIND, rt.VERSION))
