"""Cut Japanese text into words and read them, in one search of a lattice (after Fujisaki)."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple

from ..storage.model import Model
from ..storage.tables import Table
from ..text.folding import GAP, fold, origins
from . import table as rt
from ._lattice import Lattice
from .numerals import NUMERALS, count, is_counter, read_number
from .phrases import phrase_features

BEAM = 8 * rt.SCALE
WIDE_BEAM = 12 * rt.SCALE  # for probabilities
_PIECE_CHARS = 1_000  # a longer text is searched in pieces, cut after a full stop where there is one
_NUMBER = re.compile(f"[0-9{NUMERALS}][0-9{NUMERALS},.]*")
_START = itemgetter(2)
_LATER = (rt.ON_LATER, rt.KUN_LATER)


class Word(NamedTuple):
    surface: str
    reading: str  # in hiragana; letters, symbols and unreadable kanji stand for themselves
    start: int
    end: int


_Path = tuple[tuple[Word, int], ...]  # nodes with their classes


class Reader:
    def __init__(self, table: Table) -> None:
        self.table = table
        self.lattice = Lattice(table)

    @cached_property
    def groups(self) -> list[int]:
        """The part of speech of each class."""
        groups: list[int] = self.table.array("groups").tolist()
        return groups

    def read(self, text: str) -> list[Word]:
        """The likeliest words. Their surfaces join up to `text`."""
        return self.classify(text)[0]

    def classify(self, text: str) -> tuple[list[Word], list[int]]:
        """The likeliest words, and the class of each."""
        folded = fold(text)
        if len(folded) == len(text) <= _PIECE_CHARS and GAP not in folded:
            return self._best(folded, text)
        plain, written, places = _without_gaps(text, folded)
        words: list[Word] = []
        classes: list[int] = []
        for first, last in _pieces(plain):
            for word, cls in zip(*self._best(plain[first:last], written[first:last]), strict=True):
                start, end, reading = places[first + word.start], places[first + word.end], word.reading
                if words and words[-1].start == words[-1].end:
                    # ㍿ folds to several words, but is one character.
                    reading = words.pop().reading + reading
                    classes.pop()
                is_plain = reading == word.surface and not "ぁ" <= reading[0] <= "ゖ"
                words.append(Word(text[start:end], text[start:end] if is_plain else reading, start, end))
                classes.append(cls)
        return (words, classes) if words or not text else ([Word(text, text, 0, len(text))], [rt.SYMBOL])

    def _best(self, folded: str, written: str) -> tuple[list[Word], list[int]]:
        words, classes, has_numeral = self.lattice.best(folded, written, BEAM, Word)
        if has_numeral:
            _read_numbers(words, classes, folded)
        return words, classes

    def phrase_starts(self, words: list[Word], classes: list[int]) -> list[bool]:
        """Whether each word of `classify` starts a phrase."""
        weights = self.table.array("phrases").data
        features = phrase_features([word.surface for word in words], classes, self.groups, len(weights))
        return [True, *(sum([weights[number] for number in found]) > 0 for found in features)][: len(words)]

    def alternatives(self, text: str, size: int) -> list[tuple[str, float]]:
        """The likeliest readings of the whole text, each summed over the ways to cut it."""
        plain, written, _ = _without_gaps(text, fold(text))
        best = [("", 1.0)]
        for first, last in _pieces(plain, 100):
            tails = self._alternatives(plain[first:last], written[first:last], size)
            joined = [(a + b, p * q) for a, p in best for b, q in tails]
            best = sorted(joined, key=itemgetter(1), reverse=True)[:size]
        return best

    def _alternatives(self, folded: str, written: str, size: int) -> list[tuple[str, float]]:
        # For each node, its likeliest readings so far: P(reading | node), and one path that has it.
        paths: dict[int, list[tuple[str, float, _Path]]] = {0: [("", 1.0, ())]}
        for node, start, end, cls, reading, _, sources in self.lattice.graph(
            folded, written, WIDE_BEAM, 1e-4
        ):
            shares: dict[str, float] = defaultdict(float)
            examples: dict[str, _Path] = {}
            for source, share in sorted(sources, key=itemgetter(1), reverse=True):
                for before, probability, path in paths[source]:
                    shares[before] += share * probability
                    examples.setdefault(before, path)
            step = (Word(written[start:end], reading, start, end), cls)
            kept = sorted(shares.items(), key=itemgetter(1), reverse=True)[: size + 4]
            paths[node] = [(before + reading, share, (*examples[before], step)) for before, share in kept]
        totals: dict[str, float] = defaultdict(float)
        for _, probability, path in paths[node]:
            words = [word for word, _ in path[:-1]]
            _read_numbers(words, [cls for _, cls in path], folded)
            totals["".join(word.reading for word in words)] += probability
        ranked = sorted(totals.items(), key=itemgetter(1), reverse=True)
        return [(reading, min(probability, 1.0)) for reading, probability in ranked[:size]]

    def likely_words(self, folded: str, floor: float) -> dict[tuple[int, int, str], float]:
        """The probability of each (start, end, reading) that has `floor` or more, in a text without gaps."""
        found: dict[tuple[int, int, str], float] = defaultdict(float)
        for first, last in _pieces(folded):
            piece = folded[first:last]
            for start, end, reading, probability in self._likely_words(piece, floor):
                found[first + start, first + end, reading] += probability
            if _NUMBER.search(piece):
                for word in self._best(piece, piece)[0]:
                    found.setdefault((first + word.start, first + word.end, word.reading), 0.5)
        return {word: min(probability, 1.0) for word, probability in found.items() if probability >= floor}

    def _likely_words(self, folded: str, floor: float) -> Iterator[tuple[int, int, str, float]]:
        nodes = self.lattice.graph(folded, folded, WIDE_BEAM, floor / 4)
        # For each kanji reading: the words that lead up to it, and the share that goes on after it.
        heads: dict[int, list[tuple[int, str, float]]] = {}
        going_on: dict[int, float] = defaultdict(float)
        for node, start, end, cls, reading, probability, sources in nodes:
            if cls in _LATER:
                heads[node] = []
                for source, share in sources:
                    going_on[source] += probability * share
                    heads[node] += [
                        (first, head + reading, share * part)
                        for first, head, part in heads[source]
                        if share * part * probability >= floor / 4
                    ]
            elif cls in (rt.ON_FIRST, rt.KUN_FIRST):
                heads[node] = [(start, reading, 1.0)]
            elif cls != rt.EDGE:
                yield start, end, reading, probability
        for node, _, end, _, _, probability, _ in nodes if heads else ():
            for start, reading, share in heads.get(node, ()):
                yield start, end, reading, share * (probability - going_on[node])


def load_reader(model: Model) -> Reader:
    return Reader(model.table(rt.KIND, rt.VERSION))


def _without_gaps(text: str, folded: str) -> tuple[str, str, list[int]]:
    """The folded text, the same with letters and symbols as typed, and where each position is in `text`."""
    origin = origins(text)
    kept = [index for index, character in enumerate(folded) if character != GAP]
    plain = folded.replace(GAP, "")
    places = [origin[index] for index in kept]
    shared = {a for a, b in pairwise(origin) if a == b}
    written = "".join(c if at in shared else text[at] for c, at in zip(plain, places, strict=True))
    return plain, written, [0, *places[1:], len(text)]


def _pieces(text: str, limit: int = _PIECE_CHARS) -> Iterator[tuple[int, int]]:
    start = 0
    while start < len(text):
        end = start + limit
        if end < len(text):
            cuts = (text.rfind(mark, start, end) + 1 for mark in "。\n、 をは")
            end = next((cut for cut in cuts if cut), end)
        yield start, min(end, len(text))
        start = end


def _read_numbers(words: list[Word], classes: list[int], folded: str) -> None:
    """Give each number its reading, and let it and its counter change each other."""
    for found in _NUMBER.finditer(folded):
        index = bisect_left(words, found.start(), key=_START)
        while index < len(words) and words[index].end <= found.end():
            surface, _, start, end = words[index]
            after = words[index + 1] if index + 1 < len(words) else None
            number, counter = folded[start:end], folded[end : after.end] if after else ""
            if after and is_counter(counter) and (classes[index] == rt.NUMBER or number in NUMERALS[1:13]):
                head, tail = count(number, counter, after_month=folded[start - 1 : start] == "月")
                if tail:
                    words[index : index + 2] = Word(surface, head, start, end), after._replace(reading=tail)
                else:
                    words[index : index + 2] = [Word(surface + after.surface, head, start, after.end)]
                    del classes[index]
            elif classes[index] == rt.NUMBER:
                words[index] = Word(surface, read_number(number), start, end)
            index += 1
