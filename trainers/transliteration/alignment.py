"""Learn graphones by EM: which chunks of letters stand for which kana.

A graphone pairs one kana unit (a kana, with its small kana if it has one) with up to four letters.
Either side may be empty: ー often has no letter, and a silent letter has no kana.
"""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from ...analyzers.storage.tables import Array
from ...analyzers.text.alphabets import KANA_ALPHABET, LATIN_ALPHABET
from ...analyzers.transliteration.accents import unmarked
from ._alignment import expect

Pair = tuple[str, str]  # a folded Latin word, which may be marked with accents, and its katakana

LONGEST_CHUNK = 4
ROUNDS = 10
_MOST_UNITS = 255
_JOINED = re.compile("[^ァィゥェォャュョヮーッン][ァィゥェォャュョヮ]")
# Left alone, EM lets a unit swallow its neighbours' letters. These favour short chunks.
_CHUNK_PRIOR = np.array([0.3, 1.0, 1.0, 0.5, 0.15], np.float32)
_NOISE_FROM_ROUND = 3  # before that, no pair is explained well enough to judge the others


def learn_graphones(pairs: Sequence[Pair]) -> dict[str, Array]:
    """The arrays of the graphone inventory, as `analyzers/_graphones.pxi` reads them."""
    pairs = [(unmarked(latin), kana) for latin, kana in pairs]
    unit_names = _unit_names([kana for _, kana in pairs])
    units, unit_starts = _number_units([kana for _, kana in pairs], unit_names)
    letters = np.frombuffer(LATIN_ALPHABET.encode("".join(latin for latin, _ in pairs)), np.uint8)
    letter_starts = np.cumsum([0, *(len(latin) for latin, _ in pairs)])
    large = len(pairs) >= 5_000
    chunks, chunk_codes = _number_chunks(letters, letter_starts, least=4 if large else 1)
    lengths = sum((chunk_codes >> 8 * n) > 0 for n in range(LONGEST_CHUNK))
    prior = _CHUNK_PRIOR[lengths][:, None]

    unit_costs, letter_costs = _costs(units, len(unit_names)), _costs(letters, LATIN_ALPHABET.size)
    unrelated = np.exp(
        -np.add.reduceat(unit_costs[units], unit_starts[:-1])
        - np.add.reduceat(letter_costs[letters], letter_starts[:-1])
    )
    chance = np.repeat(prior**2, len(unit_names), axis=1) / 20
    chance[:, 0] *= 0.1
    for round_ in range(ROUNDS):
        counts = np.zeros(chance.shape)
        noise = unrelated * (0.1 if large and round_ >= _NOISE_FROM_ROUND else 0)
        expect(units, unit_starts, chunks, letter_starts, chance, noise, counts)
        counts[counts < (0.02 * round_ if large else 1e-6)] = 0
        chance = (counts / counts.sum()).astype(np.float32) * prior

    counts[counts < (1.8 if large else 0.2)] = 0
    # Any unit or letter can be dropped, at a price, so that every pair has an alignment.
    floor = min(0.5, counts.sum() * 1e-5)
    counts[0, 1:] = np.maximum(counts[0, 1:], floor)
    counts[lengths == 1, 0] = np.maximum(counts[lengths == 1, 0], floor)
    used_units, used_chunks = np.nonzero(counts.T)
    codes = chunk_codes[used_chunks]
    gains = (
        np.log(counts[used_chunks, used_units] / counts.sum() * prior[used_chunks, 0])
        + unit_costs[used_units]
        + sum(letter_costs[codes >> 8 * n & 255] for n in range(LONGEST_CHUNK))
    )
    return _compile(unit_names, used_units, codes, gains)


def _unit_names(words: list[str]) -> list[str]:
    joined = Counter(_JOINED.findall("ー".join(words)))
    common = sorted(joined, key=lambda unit: (-joined[unit], unit))[: _MOST_UNITS - KANA_ALPHABET.size]
    return ["", *KANA_ALPHABET.letters, *(unit for unit in common if joined[unit] * 20_000 >= len(words))]


def _unit_table(unit_names: list[str]) -> Array:
    """The unit that two kana make together, or 0. A single kana's unit is its code."""
    table = np.zeros((KANA_ALPHABET.size, KANA_ALPHABET.size), np.uint8)
    for unit in range(KANA_ALPHABET.size, len(unit_names)):
        table[tuple(KANA_ALPHABET.encode(unit_names[unit]))] = unit
    return table


def _number_units(words: list[str], unit_names: list[str]) -> tuple[Array, Array]:
    codes = np.frombuffer(KANA_ALPHABET.encode("\0" + "\0".join(words) + "\0"), np.uint8)
    joined = _unit_table(unit_names)[codes, np.roll(codes, -1)]
    units = np.where(joined > 0, joined, codes)[np.roll(joined, 1) == 0]
    edges = np.flatnonzero(units == 0)
    return units[units > 0], edges - np.arange(len(edges))


def _number_chunks(letters: Array, starts: Array, least: int) -> tuple[Array, Array]:
    """For each letter the ids of the chunks that start there, and for each id its packed letters."""
    left = np.repeat(starts[1:], np.diff(starts)) - np.arange(len(letters))
    chunks = np.full((len(letters), LONGEST_CHUNK + 1), -1, np.int32)
    chunks[:, 1] = letters
    known = [np.arange(LATIN_ALPHABET.size)]
    packed = letters.astype(np.int64)
    for n in range(2, LONGEST_CHUNK + 1):
        packed |= np.roll(letters, 1 - n).astype(np.int64) << 8 * (n - 1)
        codes, which, counts = np.unique(packed[left >= n], return_inverse=True, return_counts=True)
        kept = counts >= least
        chunks[left >= n, n] = np.where(kept, sum(map(len, known)) + np.cumsum(kept) - 1, -1)[which]
        known.append(codes[kept])
    return chunks, np.concatenate(known)


def _costs(symbols: Array, size: int) -> Array:
    counts = np.bincount(symbols, minlength=size) + 1.0
    costs: Array = -np.log(counts / counts.sum())
    costs[0] = 0
    return costs


def _compile(unit_names: list[str], units: Array, letters: Array, gains: Array) -> dict[str, Array]:
    """Graphone 0 is the edge of a word. Chunks form a trie, so a kernel finds them letter by letter."""
    chunk_ids, edges = {0: 0}, []
    for code in letters.tolist():
        for n in range((code.bit_length() + 7) // 8):
            head, longer = code & (1 << 8 * n) - 1, code & (1 << 8 * n + 8) - 1
            if longer not in chunk_ids:
                chunk_ids[longer] = len(chunk_ids)
                edges.append((chunk_ids[head], longer >> 8 * n, chunk_ids[longer]))
    chunk_next = np.zeros((len(chunk_ids), 32), np.uint16)
    for head, letter, longer in edges:
        chunk_next[head, letter] = longer
    graphone_of = np.zeros((len(chunk_ids), len(unit_names)), np.uint16)
    graphone_of[[chunk_ids[code] for code in letters.tolist()], units] = np.arange(1, len(units) + 1)
    kana = np.array([int.from_bytes(KANA_ALPHABET.encode(name), "little") for name in unit_names])
    return {
        "unit_of": _unit_table(unit_names),
        "chunk_next": chunk_next,
        "graphone_of": graphone_of,
        "units": np.append(0, units).astype(np.uint8),
        "kana": np.append(0, kana[units]).astype(np.uint32),
        "letters": np.append(0, letters).astype(np.uint32),
        "gains": (np.rint(np.append(0, gains) * 256) / 256).astype(np.float32),
    }
