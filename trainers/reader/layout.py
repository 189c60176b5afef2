"""Turn the reader's words and kanji into the sections of its table, and back."""

from __future__ import annotations

from collections import defaultdict
from typing import Any, NamedTuple

import marisa_trie
import numpy as np

from ...analyzers.reader import table as rt
from ...analyzers.storage.tables import Array, Table, pack_table
from .kanji import Unit

LexiconWord = tuple[str, str, int]  # spelling, reading, class

_KINDS = (
    (rt.LETTER, ("az", "\u0370\u052f", "\u0590\u1fff", "\uac00\ud7a3")),
    (rt.DIGIT, ("09",)),
    (rt.SPACE, ("\t\r", "  ")),
    (rt.HIRAGANA, ("ぁゖ",)),
    (rt.KATAKANA, ("ァヺ", "ーー")),
    (rt.KANJI, ("\u3400\u4dbf", "\u4e00\u9fff", "\uf900\ufaff", "\U00020000\U000323af", "〆〆", "ヶヶ")),
    (rt.NUMERAL, tuple(numeral * 2 for numeral in "〇一二三四五六七八九十百千万億兆")),
    (rt.REPEAT, ("々々",)),
)


class Scores(NamedTuple):
    """All that is learned. Costs are in table units."""

    costs: Array  # of each candidate, in the order of the layout
    connections: Array
    type_trigrams: Array
    kana_trigrams: Array
    phrases: Array


class FeatureLayout:
    """Numbers the candidates. `types` and `groups` have an item for each class."""

    def __init__(
        self,
        entries: list[LexiconWord],
        units: dict[str, list[Unit]],
        forms: dict[int, int],
        types: Array,
        groups: Array,
    ) -> None:
        self.entries = sorted(entries, key=lambda entry: (len(entry[0]), entry))
        self.types, self.groups, self.forms, self._kanji = types, groups, forms, units
        characters = sorted({*"".join(entry[0] for entry in entries), *units})
        self.units = [unit for character in characters for unit in units.get(character, ())]
        self.readings = marisa_trie.Trie(
            sorted({"", *(e[1] for e in entries), *(u.reading for u in self.units)})
        )
        self.first_unit = len(entries)
        self.first_run = self.first_unit + 2 * len(self.units)

        unit_classes = {True: (rt.ON_FIRST, rt.ON_LATER), False: (rt.KUN_FIRST, rt.KUN_LATER)}
        candidates = [entry[1:] for entry in self.entries]
        candidates += [(unit.reading, cls) for unit in self.units for cls in unit_classes[unit.is_on]]
        candidates += [("", kind) for kind in range(rt.KINDS) for _ in range(rt.RUN_LENGTHS)]
        self.reading_numbers = np.array([self.readings[reading] for reading, _ in candidates], np.uint32)
        self.classes = np.array([cls for _, cls in candidates], np.intc)

        unit_counts = [0] * (rt.KINDS + 1) + [len(units.get(character, ())) for character in characters]
        self._sections: dict[str, Any] = {
            **_characters(characters, forms),
            **self._trie(characters),
            "units": np.cumsum(unit_counts).astype("<u4"),
            "unit_kana": np.array([_unit_kana(unit) for unit in self.units], "u1").reshape(-1, 5),
            "readings": self.readings,
            "types": types.astype("u1"),
            "groups": groups.astype("<u2"),
        }

    def with_entries(self, entries: list[LexiconWord]) -> FeatureLayout:
        """The same kanji and classes over other words."""
        return FeatureLayout(entries, self._kanji, self.forms, self.types, self.groups)

    def _trie(self, characters: list[str]) -> dict[str, Array]:
        spellings = {entry[0] for entry in self.entries}
        prefixes = {text[:length] for text in spellings for length in range(2, len(text) + 1)}
        deeper = sorted(sorted(prefixes), key=len)
        nodes = {prefix: node for node, prefix in enumerate([*characters, *deeper], rt.KINDS)}
        size = rt.KINDS + len(nodes)
        parents = np.array([nodes[prefix[:-1]] for prefix in deeper], np.int64)
        self._nodes = np.array([nodes[entry[0]] for entry in self.entries], np.int64)
        sections = {"labels": np.array([*range(rt.KINDS), *(nodes[prefix[-1]] for prefix in nodes)], "<u2")}
        for name, owners, first in (("children", parents, size - len(deeper)), ("words", self._nodes, 0)):
            starts = first + np.searchsorted(owners, np.arange(size + 1))
            sections[f"{name}_base"] = base = starts[:: rt.BLOCK].astype("<u4")
            sections[f"{name}_step"] = (starts - base.repeat(rt.BLOCK)[: size + 1]).astype("<u2")
        return sections

    def blank_scores(self) -> Scores:
        shapes = (len(self.classes), (len(self.types),) * 2, (rt.TYPES,) * 3, (rt.KANA_CODES,) * 3, 1)
        return Scores(*(np.zeros(shape) for shape in shapes))

    def pack(self, scores: Scores) -> bytes:
        """The table. Words of equal cost keep their numbers, so blank scores keep the whole order."""
        order = np.arange(len(self.classes))
        order[: self.first_unit] = np.lexsort((scores.costs[: self.first_unit], self._nodes))
        candidates = self.reading_numbers << rt.CLASS_BITS | self.classes.astype(np.uint32)
        sections = self._sections | {
            "candidates": candidates[order].astype("<u4"),
            "costs": _in_steps(scores.costs[order]),
            "connections": _in_steps(scores.connections),
            "type_trigrams": scores.type_trigrams.astype("<i2"),
            "kana_trigrams": scores.kana_trigrams.astype("i1"),
            "phrases": scores.phrases.astype("i1"),
        }
        return pack_table(rt.KIND, rt.VERSION, sections, {})


def _in_steps(costs: Array) -> Array:
    steps: Array = np.rint(costs / rt.COST_STEP).clip(-127, 127).astype("i1")
    return steps


def _characters(characters: list[str], forms: dict[int, int]) -> dict[str, Array]:
    codes = np.full(rt.CODE_POINTS, rt.SYMBOL, "<u2")
    for kind, ranges in _KINDS:
        for low, high in map(tuple, ranges):
            codes[ord(low) : ord(high) + 1] = kind
    points = np.array([ord(character) for character in characters], "<u4")
    kinds = np.concatenate([np.arange(rt.KINDS), codes[points]]).astype("u1")
    codes[points] = np.arange(len(points)) + rt.KINDS
    codes[list(forms)] = codes[list(forms.values())]
    return {"codes": codes, "kinds": kinds, "characters": points}


def _unit_kana(unit: Unit) -> list[int]:
    codes = [0, *map(rt.kana_code, unit.reading), 0]
    return [codes[1], codes[2], codes[-3], codes[-2], min(round(8 * unit.anywhere), 255)]


def unpack(table: Table) -> tuple[dict[LexiconWord, int], dict[str, list[Unit]], Scores]:
    """A table's words with their costs, its kanji, and its scores; those costs start at the units."""

    def starts(name: str) -> Array:
        step = table.array(f"{name}_step")
        found: Array = table.array(f"{name}_base").repeat(rt.BLOCK)[: len(step)].astype(np.int64) + step
        return found

    def owners(firsts: Array) -> list[int]:
        found: list[int] = np.arange(len(firsts) - 1).repeat(firsts[1:] - firsts[:-1]).tolist()
        return found

    spellings = [""] * rt.KINDS + list(map(chr, table.array("characters").tolist()))
    labels = table.array("labels")[len(spellings) :].tolist()
    for parent, label in zip(owners(starts("children")), labels, strict=True):
        spellings.append(spellings[parent] + spellings[label])
    texts = {number: reading for reading, number in table.trie("readings").items()}
    candidates, costs = table.array("candidates"), table.array("costs").astype(int) * rt.COST_STEP
    readings = [texts[number] for number in (candidates >> rt.CLASS_BITS).tolist()]
    classes = (candidates % (1 << rt.CLASS_BITS)).tolist()
    written = [spellings[node] for node in owners(starts("words"))]
    words = dict(zip(zip(written, readings, classes, strict=False), costs.tolist(), strict=False))
    units = defaultdict(list)
    rarities = (table.array("unit_kana")[:, 4] / 8).tolist()
    for number, (code, rarity) in enumerate(zip(owners(table.array("units")), rarities, strict=True)):
        at = len(written) + 2 * number
        units[spellings[code]].append(Unit(readings[at], classes[at] == rt.ON_FIRST, rarity, rarity, rarity))
    rest = map(table.array, ("type_trigrams", "kana_trigrams", "phrases"))
    connections = table.array("connections").astype(int) * rt.COST_STEP
    return words, dict(units), Scores(costs[len(written) :], connections, *rest)
