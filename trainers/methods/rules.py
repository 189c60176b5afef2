"""Extract correspondence rules from drops in frequency (Masuda and Umemura, section 3).

If many pairs start with (li, リ) and few of those go on to (lim, リ), then `li` is where リ ends.
The pair is cut there, and gives a prefix rule and a suffix rule. The same is done from the end.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

import marisa_trie
import numpy as np

from ...analyzers.errors import InputError
from ...analyzers.methods.rules import KIND, SEPARATOR, VERSION, Rules, compact
from ...analyzers.methods.scored import OddsMap
from ...analyzers.storage.tables import Table, pack_table
from .odds import distinct_words, fit_odds, hold_out

Pair = tuple[str, str]  # latin, kana

RELIABILITY, THRESHOLD = 10, 1 / 3  # the paper's R and T
USUAL_ODDS = OddsMap(1.5, 2.0, -0.8)  # about what large sets give; it stands for sets too small to fit
_VOWELS = "aeiou"
_UNIT = re.compile(".[ァィゥェォャュョヮッー]*")  # キャット has two: キャッ and ト


class Cut(NamedTuple):
    """One pair cut in two: the paper's pair of a prefix rule and a suffix rule."""

    prefix: Pair
    suffix: Pair


class _Branch:
    """The pairs that start with the same kana units and letters. Their number is the paper's f."""

    def __init__(self, words: list[tuple[str, Sequence[str]]], letters: int = 0, units: int = 0) -> None:
        self.words, self._depths = words, (letters, units)
        self._children: dict[int, dict[str, _Branch]] = {}

    def after(self, side: int, symbol: str) -> "_Branch":
        """Those that go on with this letter (side 0) or this kana unit (side 1)."""
        if side not in self._children:
            depth = self._depths[side]
            groups: dict[str, list[tuple[str, Sequence[str]]]] = {}
            for word in self.words:
                if depth < len(word[side]):
                    groups.setdefault(word[side][depth], []).append(word)
            depths = self._depths[0] + 1 - side, self._depths[1] + side
            self._children[side] = {key: _Branch(group, *depths) for key, group in groups.items()}
        return self._children[side][symbol]


def _drops(
    root: _Branch, latin: str, units: Sequence[str], forwards: bool, reliability: int, threshold: float
) -> Iterator[tuple[int, int]]:
    """The numbers of letters and of units after which the frequency drops."""
    # The bounds are inclusive, or a word of two units would give nothing. Only the paper's `i > 1` for
    # suffixes stays strict: without it kyaa (キャア) is cut into k (キャ) and yaa (ア).
    most_letters = len(latin) - (1 if forwards else 2)
    column = root
    for j in range(1, len(units)):
        column = column.after(1, units[j - 1])
        branch = column.after(0, latin[0])
        for i in range(1, most_letters + 1):
            if len(branch.words) < reliability:
                return
            longer = branch.after(0, latin[i])
            if (latin[i - 1] in _VOWELS) == forwards and len(longer.words) / len(branch.words) < threshold:
                yield i, j
                break
            branch = longer


def frequency_cuts(
    pairs: Iterable[Pair], reliability: int = RELIABILITY, threshold: float = THRESHOLD
) -> list[Cut]:
    """A prefix is cut after a vowel, and a suffix before a consonant."""
    if reliability < 1:
        raise InputError(f"R is {reliability}; give a frequency of 1 or more")
    if not 0 < threshold <= 1:
        raise InputError(f"T is {threshold}; give a ratio above 0 and at most 1, such as 1/3")
    words: list[tuple[str, Sequence[str]]] = [(latin, _UNIT.findall(kana)) for latin, kana in pairs]
    starts, ends = _Branch(words), _Branch([(latin[::-1], units[::-1]) for latin, units in words])
    cuts = []
    for (latin, units), backwards in zip(words, ends.words, strict=True):
        places = set(_drops(starts, latin, units, True, reliability, threshold))
        for i, j in _drops(ends, *backwards, False, reliability, threshold):
            places.add((len(latin) - i, len(units) - j))
        cuts += [_cut(latin, units, i, j) for i, j in sorted(places)]
    return cuts


def halving_cuts(pairs: Iterable[Pair]) -> list[Cut]:
    """The paper's baseline: cut both words in the middle, never just before a vowel, ッ or ー."""
    cuts = []
    for latin, kana in pairs:
        units, i = _UNIT.findall(kana), len(latin) // 2
        while i < len(latin) and latin[i] in _VOWELS:  # hawa|tmeh, not haw|atmeh
            i += 1
        if 0 < i < len(latin) and len(units) > 1:
            cuts.append(_cut(latin, units, i, (len(units) + 1) // 2))
    return cuts


def _cut(latin: str, units: Sequence[str], i: int, j: int) -> Cut:
    return Cut((latin[:i], "".join(units[:j])), (latin[i:], "".join(units[j:])))


def pack_rules(cuts: Sequence[Cut], odds: OddsMap = USUAL_ODDS) -> bytes:
    prefixes, suffixes = Counter(cut.prefix for cut in cuts), Counter(cut.suffix for cut in cuts)
    rules = {
        latin + SEPARATOR + compact(kana): (prefixes[latin, kana], suffixes[latin, kana])
        for latin, kana in prefixes | suffixes
    }
    trie = marisa_trie.Trie(sorted(rules), cache_size=marisa_trie.TINY_CACHE)
    distinct = {counts: row for row, counts in enumerate(sorted(set(rules.values())))}
    rows = np.zeros(len(rules), np.min_scalar_type(len(distinct)))
    for key, counts in rules.items():
        rows[trie[key]] = distinct[counts]
    sections = {"rules": trie, "rows": rows, "counts": np.array([*distinct], "<u4")}
    return pack_table(KIND, VERSION, sections, {"odds": {"rules": odds}})


def train_rules(
    pairs: Sequence[Pair],
    reliability: int = RELIABILITY,
    threshold: float = THRESHOLD,
    *,
    halving: bool = False,
) -> bytes:
    """The table of rules, from (latin, kana) word pairs."""
    cut: Callable[[Iterable[Pair]], list[Cut]]
    cut = halving_cuts if halving else lambda part: frequency_cuts(part, reliability, threshold)
    pairs = distinct_words(pairs)
    if not (cuts := cut(pairs)):
        fix = "add pairs of longer words" if halving else "add pairs, lower R or raise T"
        raise InputError(f"no rule comes out of these {len(pairs):,} pairs; {fix}")
    most, held_out = hold_out(pairs)
    if held_out and (draft := cut(most)):
        return pack_rules(cuts, fit_odds(Rules(Table(pack_rules(draft), KIND, VERSION)), held_out))
    return pack_rules(cuts)
