"""Pairs of spellings of one word: from two forms of a whole name, and from words that share katakana."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from difflib import SequenceMatcher
from functools import partial
from itertools import combinations

from ...analyzers.spellings._rewrites import LONGEST_WORD, Rewrites
from ...analyzers.spellings.romanization import romanized
from ...analyzers.text.names import LATIN, Name

Pair = tuple[str, str]
Likeness = Callable[[str, str], float]  # above 0 for two spellings of one word

_MOST_SHARING = 12  # words of one katakana form; more are a short form that many names fall into
# British and American spellings, then plurals. A rule counts only where both words are in use.
_ENGLISH = (
    ("(?<=...)is(?=e[drs]?$|ation|ing$)", "iz"), ("(?<=...)our(?=s?$)", "or"), ("(?<=..[bt])re(?=s?$)", "er"),
    ("(?<=...)ence$", "ense"), ("(?<=..)mme$", "m"), ("(?<=...)ogue$", "og"), ("(?<=....[^s])$", "s"),
    ("(?<=....)y$", "ies"),
)  # fmt: skip
_LEAST_USED = 6  # times, for the more used of two English words


def latin_words(text: str) -> list[str]:
    """The words of a name that are in a to z, or can be romanized."""
    name = Name(text)
    if found := romanized(name):
        name = found[0].name
    return [token.text for token in name.tokens if token.script == LATIN and len(token.text) <= LONGEST_WORD]


def shared_letters(least: float) -> Likeness:
    """A likeness to begin with: the share of letters that two words have in common, over `least`."""
    return lambda one, other: SequenceMatcher(None, one, other).ratio() - least


def better_than_chance(rewrites: Rewrites, margin: float) -> Likeness:
    return lambda one, other: rewrites.chance(other) - rewrites.cost(one, other) - margin


def paired_words(names: Iterable[tuple[list[str], list[str]]], likeness: Likeness) -> Counter[Pair]:
    """Pair the words of each two names, likest first. One word may pair with two: Abdul Rahman."""
    pairs: Counter[Pair] = Counter()
    for ours, theirs in names:
        # A join must do clearly better than its best part, or Al would join every word that it precedes.
        ranked = sorted(
            (-score / (1 + 0.25 * (len(a) + len(b) - 2)), one, other, a, b)
            for one, a in _spans(ours)
            for other, b in _spans(theirs)
            if len(a) + len(b) < 4 and (score := likeness(one, other)) > 0
        )
        ours_used: set[int] = set()
        theirs_used: set[int] = set()
        for _, one, other, a, b in ranked:
            if ours_used.isdisjoint(a) and theirs_used.isdisjoint(b):
                ours_used.update(a)
                theirs_used.update(b)
                pairs[one, other] += min(len(one), len(other)) > 1
    return +pairs


def _spans(words: list[str]) -> Iterator[tuple[str, tuple[int, ...]]]:
    for at, word in enumerate(words):
        yield word, (at,)
        if at and len(words[at - 1] + word) <= LONGEST_WORD:
            yield words[at - 1] + word, (at - 1, at)


def english_pairs(counts: Counter[str]) -> set[Pair]:
    """Centre and Center, or Service and Services: common words both, which still name one company."""
    words = [word for word, count in counts.items() if count > 1]
    return {
        (word, other)
        for pattern, letters in _ENGLISH
        for word, other in zip(words, map(partial(re.compile(pattern).sub, letters), words), strict=True)
        if other != word and counts[other] > 1 and max(counts[word], counts[other]) >= _LEAST_USED
    }


def sharing_katakana(words: Iterable[Pair]) -> set[Pair]:
    """From (Latin, katakana) pairs: the Latin words of one form, but not Wright and Light."""
    groups = defaultdict(set)
    for latin, kana in words:
        groups[kana.replace("ー", "").replace("ッ", "") if len(kana) > 5 else kana].add(latin)
    alike = shared_letters(0.5)
    return {
        (one, other)
        for group in groups.values()
        if len(group) <= _MOST_SHARING
        for one, other in combinations(sorted(group), 2)
        if _unheard(one) == _unheard(other) and alike(one, other) > 0
    }


def _unheard(word: str) -> str:
    """The sounds of a word that katakana does not tell from others: l and r, b and v, th and s."""
    return "".join(re.findall("[lrb]|s(?=[aeiouy]|$)", re.sub(r"(.)\1", r"\1", word))).rstrip("s")
