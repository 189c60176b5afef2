"""Learn what each letter of a word becomes in its other spelling, given the letters around it.

Pairs are aligned by hard EM, so that each letter has a chunk of up to four letters. The chunks are
counted in a tree of ever wider contexts, and smoothed towards the narrower by Witten-Bell.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import groupby

import numpy as np

from ...analyzers.spellings._rewrites import CONTEXT, COST_STEPS
from ...analyzers.storage.tables import Array
from ...analyzers.text.alphabets import LATIN_ALPHABET

Pairs = Mapping[tuple[str, str], float]  # a word, its other spelling, and how much the pair counts
Chances = dict[str, float]  # of the chunks that a letter may become

_LETTERS = LATIN_ALPHABET.letters
_LONGEST_CHUNK = 4
_ROUNDS = 4
_LEAST_SEEN = 8.0  # times, for a context to get a node
_LEAST_GAIN = 2.0  # nats by which a node must explain its counts better than the narrower one
_SMOOTHING = 3.0  # the counts that a narrower context is worth, for each distinct chunk of the wider
_DEAREST = 9.0  # nats; a dearer option is left to the kernel's stray letters
_NEVER = math.exp(-_DEAREST - 1)
_KEYBOARD = ("qwertyuiop", "asdfghjkl", "zxcvbnm")
# The chances of typos at each letter, beside what is learned. Chosen: no list of real typos is at hand.
_DROPPED, _DOUBLED, _NEXT_KEY = 0.01, 0.004, 0.001


def learn_rewrites(pairs: Pairs, typos: float) -> dict[str, Array]:
    """The arrays of a `Rewrites` kernel. `typos` scales the chances of typos."""
    counts: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for (source, target), chunks in align(list(pairs)).items():
        padded, weight = f"\0\0{source}\0\0", pairs[source, target]
        for at, chunk in enumerate(chunks, 2):
            context = ""
            for offset in CONTEXT:
                context += padded[at + offset]
                counts[context][chunk] += weight
    nodes: dict[str, Chances] = {"": {}}
    for context in sorted({*counts, *_LETTERS}, key=lambda context: (len(context), context)):
        if len(context) == 1:
            nodes[context] = _smoothed(counts[context], {context: 1.0}, 1 / len(_LETTERS))
        elif sum(counts[context].values()) >= _LEAST_SEEN:
            nodes[context] = _smoothed(counts[context], nodes[context[:-1]], _SMOOTHING)
    _prune(nodes, counts)
    numbers = {context: number for number, context in enumerate(nodes)}
    contexts = np.zeros((len(nodes), LATIN_ALPHABET.size), "<u2")
    options: list[list[int]] = [[]]
    for context in list(nodes)[1:]:
        contexts[numbers[context[:-1]], LATIN_ALPHABET.encode(context[-1])[0]] = numbers[context]
        options.append(_pack(nodes[context], _typos(context[0], typos)))
    return {
        "contexts": contexts,
        "firsts": np.cumsum([0, *map(len, options)]).astype("<u4"),
        "options": np.array([option for node in options for option in node], "<u4"),
        "trigrams": _trigrams({target for _, target in pairs}),
    }


def _prune(nodes: dict[str, Chances], counts: Mapping[str, Mapping[str, float]]) -> None:
    """Drop the contexts that say little, from the widest down."""
    parents = {"", *_LETTERS}
    for context in reversed(list(nodes)):
        own, narrower = nodes[context], nodes[context[:-1]]
        gain = sum(
            count * math.log(own.get(chunk, _NEVER) / narrower.get(chunk, _NEVER))
            for chunk, count in counts[context].items()
        )
        if context in parents or gain >= _LEAST_GAIN:
            parents.add(context[:-1])
        else:
            del nodes[context]


def _smoothed(counts: Mapping[str, float], narrower: Chances, smoothing: float) -> Chances:
    prior = smoothing * max(sum(min(count, 1) for count in counts.values()), 1)
    total = sum(counts.values()) + prior
    chances = {chunk: chance * prior / total for chunk, chance in narrower.items()}
    for chunk, count in counts.items():
        chances[chunk] = chances.get(chunk, 0) + count / total
    return {chunk: chance for chunk, chance in chances.items() if chance > _NEVER}


def next_keys(letter: str) -> str:
    """The keys beside this one."""
    row = next(row for row in _KEYBOARD if letter in row)
    at = row.index(letter)
    return row[max(at - 1, 0) : at] + row[at + 1 : at + 2]


def _typos(letter: str, scale: float) -> Chances:
    typos = {"": _DROPPED, letter * 2: _DOUBLED, **dict.fromkeys(next_keys(letter), _NEXT_KEY)}
    return {letter: 0.01, **{chunk: scale * chance for chunk, chance in typos.items()}}


def _pack(learned: Chances, floors: Chances) -> list[int]:
    packed = []
    for chunk in {*learned, *floors}:
        cost = -math.log(max(learned.get(chunk, 0), floors.get(chunk, 0), 1e-9))
        if cost <= _DEAREST:
            letters = sum(code << 5 * at for at, code in enumerate(LATIN_ALPHABET.encode(chunk)))
            packed.append(round(cost * COST_STEPS) << 23 | len(chunk) << 20 | letters)
    return sorted(packed)


def _trigrams(words: Iterable[str]) -> Array:
    size = LATIN_ALPHABET.size
    text = np.frombuffer(LATIN_ALPHABET.encode("\0\0" + "\0\0".join(words) + "\0"), np.uint8).astype(int)
    keys = (text[:-2] * size + text[1:-1]) * size + text[2:]
    counts = np.bincount(keys[(text[1:-1] > 0) | (text[2:] > 0)], minlength=size**3).reshape(size, size, size)
    chances: Array = np.full(size, 1 / size)
    for seen in (counts.sum((0, 1)), counts.sum(0), counts):
        prior = _SMOOTHING * np.count_nonzero(seen, axis=-1, keepdims=True) + 1
        chances = (seen + prior * chances) / (seen.sum(-1, keepdims=True) + prior)
    costs: Array = np.rint(-np.log(chances) * COST_STEPS).astype("<u2")
    return costs


def align(pairs: list[tuple[str, str]]) -> dict[tuple[str, str], list[str]]:
    """The chunk of the second word for each letter of the first. A pair that has none is left out."""
    pairs = sorted((p for p in pairs if len(p[1]) <= _LONGEST_CHUNK * len(p[0])), key=_lengths)
    sizes = range(_LONGEST_CHUNK + 1)
    chunks = sorted({word[at : at + size] for _, word in pairs for at in range(len(word)) for size in sizes})
    numbers = {chunk: number for number, chunk in enumerate(chunks)}
    groups = [_Group(list(group), numbers) for _, group in groupby(pairs, _lengths)]
    # To begin with, a letter likes a chunk that holds it, or else one of its own kind.
    prior = np.array([[0.0] * len(chunks), *([_first_cost(x, chunk) for chunk in chunks] for x in _LETTERS)])
    costs, paths = prior, []
    for _ in range(_ROUNDS):
        paths = [group.cheapest(np.rint(costs * COST_STEPS).astype(np.int32)) for group in groups]
        counts = 20 * np.exp(-prior)
        for group, path in zip(groups, paths, strict=True):
            np.add.at(counts, (group.letters, path), 1)
        costs = -np.log(counts / counts.sum(1, keepdims=True))
    return {
        pair: [chunks[number] for number in row]
        for group, path in zip(groups, paths, strict=True)
        for pair, row in zip(group.pairs, path.tolist(), strict=True)
    }


def _lengths(pair: tuple[str, str]) -> tuple[int, int]:
    return len(pair[0]), len(pair[1])


def _first_cost(letter: str, chunk: str) -> float:
    if not chunk:
        return 4.0
    alike = (letter in "aeiouy") == (chunk[0] in "aeiouy")
    return 4.0 * (len(chunk) - 1) + (
        0 if letter == chunk[0] else 0.5 if letter in chunk else 4.5 if alike else 7
    )


class _Group:
    """Pairs of the same two lengths, aligned all at once."""

    def __init__(self, pairs: list[tuple[str, str]], numbers: Mapping[str, int]) -> None:
        self.pairs, width = pairs, len(pairs[0][1]) + 1
        self.letters = np.array([list(LATIN_ALPHABET.encode(source)) for source, _ in pairs])
        # By pair, length and place: the number of the chunk that ends there.
        self._chunks = np.array(
            [
                [
                    [numbers[word[max(end - size, 0) : end]] for end in range(width)]
                    for size in range(_LONGEST_CHUNK + 1)
                ]
                for _, word in pairs
            ]
        )

    def cheapest(self, costs: Array) -> Array:
        count, sizes, width = self._chunks.shape
        never, rows = 1 << 24, np.arange(count)
        best = np.full((count, width), never)
        best[:, 0] = 0
        choices = []
        for letters in self.letters.T:
            ways = np.full((count, sizes, width), never)
            for size in range(min(sizes, width)):
                ways[:, size, size:] = (
                    best[:, : width - size] + costs[letters[:, None], self._chunks[:, size, size:]]
                )
            choices.append(ways.argmin(1))
            best = ways.min(1)
        path, ends = [], np.full(count, width - 1)
        for choice in reversed(choices):
            path.append(self._chunks[rows, choice[rows, ends], ends])
            ends = ends - choice[rows, ends]
        return np.stack(path[::-1], 1)
