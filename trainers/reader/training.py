"""Train the reader: from a corpus and the dictionaries, or by adapting a table to a small corpus.

Costs are those of a conditional random field over the lattice. A word's counts in the corpus are
features, so each sentence sees the counts of the other folds only: otherwise every right word would
look familiar, and the reader would never learn what to do with a new one.
"""

from __future__ import annotations

import random
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence

import numpy as np

from ...analyzers.errors import InputError
from ...analyzers.reader import table as rt
from ...analyzers.reader.reader import Reader
from ...analyzers.storage.tables import Array, Table
from ._crf import Field
from .corpus import AnnotatedSentence
from .everyday import drill_sentences, unidic_cost
from .features import Features
from .kanji import KanjiDictionary, count_kana_trigrams, trigram_costs
from .lattices import ANY_READING, Lattices
from .layout import FeatureLayout, LexiconWord, Scores, unpack
from .listed_words import let_listed_words_win
from .phrases import train_phrases
from .sources import (
    COMMON,
    HAS_KANJI,
    IS_READING,
    NAMES,
    NOUN,
    Dictionaries,
    Pair,
    Sentence,
    Source,
    spelling_of,
)

FOLDS, EPOCHS, RATE = 8, 5, 0.3
OWN_CLASSES = 750  # the commonest words, and common ones with two readings, each get a class
NAME_SENTENCES = 6_000
KANA_WEIGHT, TYPE_WEIGHT = 0.2, 0.3
EVERYDAY_WEIGHT = 3  # how often an everyday sentence counts, as they are few beside the corpus; tuned
_TEXT, _NAMES, _DRILLS = range(3)  # the genres of training sentences
_FORBIDDEN = 1_000.0
_NOT_A_WORD = re.compile("[0-9a-z]|[〇一二三四五六七八九十百千万億兆]{2,}$| |[^\0-\U000323af]")

Report = Callable[[str], object]


def train(
    corpus: Sequence[AnnotatedSentence],
    dictionaries: Dictionaries,
    forms: dict[int, int],
    report: Report = str,
    everyday: Sequence[AnnotatedSentence] = (),
) -> bytes:
    """A whole new table. `everyday` teaches readings beside the corpus, but no phrase boundaries."""
    text, documents = _sentences([*corpus, *list(everyday) * EVERYDAY_WEIGHT], forms)
    people = dictionaries.people
    uses = Counter(pair for sentence in text for pair in sentence if _is_word(pair))
    words = {pair: {_guess_part(pair): Source(0)} for pair in uses} | dictionaries.words

    report("aligning kanji with their readings")
    kanji = KanjiDictionary(dictionaries.kanji, forms)
    name_uses = Counter(pair for person in people for pair in person)
    aligned = kanji.learn(
        {
            pair: _weight(parts) + min(uses[pair] + name_uses[pair], 20)
            for pair, parts in words.items()
            if pair[1]
        }
    )

    drills = drill_sentences(dictionaries)
    for pair in [pair for pair in aligned if len(pair[0]) == 1]:
        # The paper's rule of thumb: a kanji takes its on reading in a compound, and its kun reading alone.
        kind = "on" if kanji.is_on(*pair) else "kun"
        words[pair] = {
            part if part in NAMES else f"{part}, {kind}": found for part, found in words[pair].items()
        }

    report("building lattices")
    sources, types, groups, parts = _classify(words, uses)
    names = [number for number, part in enumerate(parts) if part in NAMES]
    layout = FeatureLayout(list(sources), kanji.units, forms, types, groups)
    spelled = {pair: kanji.cost(pair[0], found) if found else -1 for pair, found in aligned.items()}
    found_in, ipadic_costs = np.array([sources[entry] for entry in layout.entries]).T
    features = Features(
        layout,
        found_in,
        ipadic_costs,
        np.array(
            [unidic_cost(dictionaries, *entry[:2], parts[groups[entry[2]]]) for entry in layout.entries]
        ),
        np.array([spelled.get(entry[:2], 0) for entry in layout.entries]),
        np.isin(groups[layout.classes[: layout.first_unit]], names),
    )
    sentences = [*text, *people, *drills]
    genres = np.repeat([_TEXT, _NAMES, _DRILLS], [len(text), len(people), len(drills)])
    folds = np.array([*documents, *range(len(people) + len(drills))]) % FOLDS
    lattices = Lattices(layout, sentences)
    counts = _count(layout, lattices, sentences, folds, genres)
    totals = counts.sum(axis=0)
    others = totals - counts
    is_listed = np.ones(len(layout.classes), bool)
    is_listed[: layout.first_unit] = [sources[entry].found_in > 0 for entry in layout.entries]
    is_chosen = genres != _NAMES
    is_chosen[len(text) :: len(people) // NAME_SENTENCES + 1] = True
    is_known = is_listed | (others[:, 0] > 0)
    lattices.keep(is_chosen[lattices.sentence] & is_known[folds[lattices.sentence], lattices.candidate])

    keys = lattices.candidate.astype(np.int64) * FOLDS + folds[lattices.sentence]
    items, rows = np.unique(keys, return_inverse=True)
    candidates = items // FOLDS
    described = features.describe(candidates, others[items % FOLDS, :, candidates].T)
    weights, squares = np.zeros(features.size), np.ones(features.size)
    edges = np.stack(
        [lattices.start, lattices.end, rows, lattices.right_edges(kanji.align)], 1, dtype=np.intc
    )
    base = _forbid(np.zeros((len(groups),) * 2))
    offsets, classes = np.zeros(len(items), np.float32), layout.classes[candidates]
    field = Field(
        edges, lattices.firsts(), *described, offsets, classes, groups, base, weights, squares, rt.EDGE
    )
    weights = _learn(field, weights, np.flatnonzero(is_chosen).tolist(), EPOCHS, RATE, report)

    numbers, values = features.describe(np.arange(len(layout.classes)), totals)
    costs = sum(weights[numbers[:, column]] * values[:, column] for column in range(numbers.shape[1]))
    links = weights[: features.first].reshape(base.shape)
    links = links + links[:, groups] + links[groups] + links[groups][:, groups]
    kana = count_kana_trigrams(pair[1] for pair, parts in aligned.items() if parts and len(parts) > 1)
    kinds = _count_types(
        text, layout, kanji, {pair for pair in uses if uses[pair] == 1} - {*dictionaries.words}
    )
    scores = Scores(
        np.rint(costs * rt.SCALE),
        np.rint(links * rt.SCALE),
        trigram_costs(kinds, TYPE_WEIGHT, beside_bigram=True),
        trigram_costs(kana, KANA_WEIGHT, beside_bigram=False),
        np.zeros(1),
    )
    report("making listed words win")
    layout, scores = let_listed_words_win(layout, scores, sources, parts, dictionaries.reserve)
    report("learning phrase boundaries")
    reader = Reader(Table(layout.pack(scores), rt.KIND, rt.VERSION))
    return layout.pack(scores._replace(phrases=train_phrases(reader, corpus)))


def adapt(
    corpus: Sequence[AnnotatedSentence], table: Table, forms: dict[int, int], report: Report = str
) -> bytes:
    """`table` with the corpus's words added, and with word costs that favour its readings."""
    text, _ = _sentences(corpus, forms)
    report("unpacking the base table")
    words, units, scores = unpack(table)
    types, groups = table.array("types"), table.array("groups").astype(np.intc)
    wanted = {pair for sentence in text for pair in sentence if _is_word(pair)}
    spellings = {spelling for spelling, _ in wanted}
    kin: dict[str, tuple[int, int]] = {}  # a new reading takes after the likeliest word spelled so
    for (spelling, reading, cls), cost in words.items():
        if spelling in spellings:
            wanted.discard((spelling, reading))
            kin.setdefault(spelling, (int(groups[cls]), cost))
    usual = (rt.FIXED_CLASSES, int(np.median(list(words.values()))))  # the first learned class is the noun
    for spelling, reading in sorted(wanted):
        cls, cost = kin.get(spelling, usual)
        words[spelling, reading, cls] = cost

    report("building lattices")
    layout = FeatureLayout(list(words), units, forms, types, groups)
    costs = np.concatenate([[words[entry] for entry in layout.entries], scores.costs]) / rt.SCALE
    lattices = Lattices(layout, text)
    right = lattices.right_edges(lambda spelling, reading: None)
    edges = np.stack([lattices.start, lattices.end, lattices.candidate, right], 1, dtype=np.intc)
    first = len(groups) ** 2
    weights, squares = np.zeros(first + len(costs)), np.ones(first + len(costs))
    # A few sentences must not move what all text depends on.
    squares[:first] = squares[first + layout.first_unit :] = np.inf
    own = np.arange(first, len(weights), dtype=np.intc)[:, None]
    described = (own, np.ones(own.shape, np.float32), costs.astype(np.float32), layout.classes)
    base = _forbid(scores.connections / rt.SCALE)
    field = Field(edges, lattices.firsts(), *described, groups, base, weights, squares, rt.EDGE)
    weights = _learn(field, weights, list(range(len(text))), 12, 1.5, report)
    return layout.pack(scores._replace(costs=np.rint((costs + weights[first:]) * rt.SCALE)))


def _sentences(
    corpus: Sequence[AnnotatedSentence], forms: dict[int, int]
) -> tuple[list[Sentence], list[int]]:
    """The corpus as the lattice sees it, and the number of each sentence's document."""
    sentences, documents = [], []
    numbers: dict[str, int] = {}
    for example in corpus:
        sentence = []
        for word in example.words:
            if spelling := spelling_of(word.surface, forms):
                reading = word.reading if IS_READING.fullmatch(word.reading) else ANY_READING
                sentence.append((spelling, reading if HAS_KANJI.search(spelling) else ""))
        if sentence:
            sentences.append(sentence)
            documents.append(numbers.setdefault(example.document, len(numbers)))
    if not any(_is_word(pair) and pair[1] for sentence in sentences for pair in sentence):
        raise InputError(
            "the corpus has no kanji word with a reading in kana; write words like 東京/とうきょう"
        )
    return sentences, documents


def _is_word(pair: Pair) -> bool:
    return pair[1] != ANY_READING and not _NOT_A_WORD.match(pair[0])


def _weight(parts: dict[str, Source]) -> float:
    """How much a word says about its kanji. Each verb has a dozen forms, and names are legion."""
    if any(source.found_in & COMMON for source in parts.values()):
        return 4
    return 1 if NOUN in parts else 0.25


def _guess_part(pair: Pair) -> str:
    """A part of speech for a word that only the corpus has."""
    last = pair[0][-1]
    if last in "たてでなにのるい":
        return f"ending in {last}"
    return "ending in kana" if "ぁ" <= last <= "ゖ" else NOUN if last.isalpha() else "記号 一般"


def _classify(
    words: dict[Pair, dict[str, Source]], uses: Counter[Pair]
) -> tuple[dict[LexiconWord, Source], Array, Array, list[str]]:
    """Give each word its classes. Also returns each class's type and group, and each group's name."""
    parts = [NOUN, *sorted({part for found in words.values() for part in found} - {NOUN})]
    numbers = {part: number for number, part in enumerate(parts, rt.FIXED_CLASSES)}
    readings = Counter(spelling for (spelling, _), count in uses.items() if count >= 3)
    ranked = sorted(uses, key=lambda pair: (-uses[pair] * (4 if readings[pair[0]] > 1 else 1), pair))
    own = {pair: None for pair in ranked[:OWN_CLASSES] if uses[pair] >= 5}
    groups = list(range(rt.FIXED_CLASSES + len(parts)))
    entries: dict[LexiconWord, Source] = {}
    for pair in own:
        part = min(words[pair], key=lambda p: (p in NAMES, words[pair][p].cost or 99_999, p))
        entries[*pair, len(groups)] = words[pair][part]
        groups.append(numbers[part])
    for pair, found in words.items():
        for part, source in found.items():
            if pair not in own or (part in NAMES and len(found) > 1 and part != NAMES[-1]):
                entries[*pair, numbers[part]] = source

    votes: dict[int, Counter[int]] = defaultdict(Counter)
    for spelling, reading, cls in entries:
        kind = rt.W if reading else rt.N if spelling >= "ァ" else rt.H if spelling >= "ぁ" else rt.S
        votes[cls][kind if spelling.isalpha() else rt.S] += 1
    types = np.full(len(groups), rt.S)
    types[[rt.HIRAGANA, rt.KATAKANA, rt.KANJI]] = rt.H, rt.N, rt.W
    types[[rt.ON_FIRST, rt.ON_LATER]], types[[rt.KUN_FIRST, rt.KUN_LATER]] = rt.O, rt.K
    for cls, kinds in votes.items():
        types[cls] = kinds.most_common(1)[0][0]
    return entries, types, np.array(groups, np.intc), [""] * rt.FIXED_CLASSES + parts


def _count(
    layout: FeatureLayout, lattices: Lattices, sentences: list[Sentence], folds: Array, genres: Array
) -> Array:
    """By fold, the four rows of counts that `Features.describe` takes."""
    counts = np.zeros((FOLDS, 6, len(layout.classes)), np.intc)
    used = {pair for sentence in sentences for pair in sentence}
    numbers = defaultdict(list)
    for number, entry in enumerate(layout.entries):
        if entry[:2] in used:
            numbers[entry[:2]].append(number)
    rows = folds * 6 + genres * 2
    size = len(layout.classes)
    cells = [
        row * size + number
        for sentence, row in zip(sentences, rows.tolist(), strict=True)
        for pair in sentence
        for number in numbers.get(pair, ())
    ]
    np.add.at(counts.reshape(-1), cells, 1)
    np.add.at(counts.reshape(-1), (rows[lattices.sentence] + 1) * size + lattices.candidate, 1)
    counts[:, :, layout.first_unit :] = 0
    return counts[:, : 2 * _DRILLS]  # a drill says nothing of how common its word is


def _count_types(
    text: list[Sentence], layout: FeatureLayout, kanji: KanjiDictionary, rare: set[Pair]
) -> Array:
    """Trigrams of the paper's types. Rare words stand for unknown ones, and are counted kanji by kanji."""
    used = {pair for sentence in text for pair in sentence}
    types = {entry[:2]: layout.types[entry[2]] for entry in layout.entries if entry[:2] in used}
    counts = np.zeros((rt.TYPES,) * 3, np.int64)
    for sentence in text:
        kinds = [rt.S, rt.S]
        for pair in sentence:
            if pair in rare and (parts := kanji.align(*pair)):
                kinds += [(rt.O if u.is_on else rt.K) if u else rt.H for u in kanji.units_of(pair[0], parts)]
            else:
                kinds.append(types.get(pair, rt.S))
        np.add.at(counts, (kinds[:-1], kinds[1:], [*kinds[2:], rt.S]), 1)
    return counts


def _forbid(connections: Array) -> Array:
    """Only a kanji reading can be continued."""
    connections[rt.ON_LATER : rt.KUN_LATER + 1, : rt.ON_FIRST] = _FORBIDDEN
    connections[rt.ON_LATER : rt.KUN_LATER + 1, rt.KUN_LATER + 1 :] = _FORBIDDEN
    return connections


def _learn(
    field: Field, weights: Array, sentences: list[int], epochs: int, rate: float, report: Report
) -> Array:
    """The mean of the weights after each of the later passes."""
    shuffler, total = random.Random(0), np.zeros(len(weights))
    for epoch in range(epochs):
        report(f"learning costs, pass {epoch + 1} of {epochs}")
        order = sorted(sentences, key=lambda _: shuffler.random())
        field.learn(np.array(order, np.longlong), rate)
        if epoch >= epochs // 2:
            total += weights
    return total / (epochs - epochs // 2)
