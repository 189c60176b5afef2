"""Learn where the dictionary's compounds divide, and how often each word is a part of one."""

from __future__ import annotations

import math
from collections import Counter

from ...analyzers.variants.compounds import MIN_COMPOUND_CHARS, NO_START, cheapest_cuts
from ...analyzers.variants.known_words import COST_SCALE
from .entries import Entries, Word
from .table import Draft

_MIN_SOLID_LETTERS = 4  # data + base is a compound, and car + pet is not
_MIN_USES_IF_SHORT = 4  # two letters are a word by accident too often
_MIN_GUESSED_CHARS = 3
_MIN_RARE_CHARS = 5  # of a part that only SudachiDict has, which lists many rare short words
_TOTAL_USES = 100_000


def part_cost(word: str, uses: float) -> int:
    """The stored cost of a part that was seen `uses` times; 0 if it is too short to trust."""
    if len(word) < 2 or (len(word) == 2 and uses < _MIN_USES_IF_SHORT):
        return 0
    return max(round(COST_SCALE * math.log(_TOTAL_USES / min(uses, _TOTAL_USES / 100))), 1)


def learn_parts(entries: Entries, draft: Draft) -> None:
    """Fill in the cuts and costs of `draft`, whose heads are known."""
    words, uses = entries.words, Counter(entries.uses)
    for word, facts in words.items():
        if cut := _attested_cut(word, facts, words):
            draft.cuts[word] = cut
            if not facts.dots:
                uses.update((word[:cut], word[cut:]))
    pooled: Counter[str] = Counter()
    for word, count in uses.items():
        pooled[draft.head(word)] += count
    for word, facts in words.items():
        if facts.is_lemma_only and not uses[word] and (facts.is_lemma_proper or len(word) < _MIN_RARE_CHARS):
            continue
        if uses[word] or not (facts.native or facts.mimetic or facts.is_full_name) or facts.dots:
            prior = 2.0 if facts.common else 0.5
            shared = pooled[draft.head(word)] / 4 if len(word) > 2 else 0
            draft.costs[word] = part_cost(word, prior + uses[word] + shared)
    for word, facts in words.items():
        if word not in draft.cuts and (cut := _guessed_cut(word, facts, draft.costs)):
            draft.cuts[word] = cut


def _attested_cut(word: str, facts: Word, words: dict[str, Word]) -> int:
    """A cut at a middle dot, or one whose two sides add up to the meaning of the whole."""
    cuts = sorted(facts.dots) or [cut for cut in range(2, len(word) - 1) if word[cut] not in NO_START]
    known = [cut for cut in cuts if word[:cut] in words and word[cut:] in words]
    if facts.dots:
        return (known or cuts)[0]
    for cut in known:
        if _adds_up(words[word[:cut]], words[word[cut:]], facts):
            return cut
    if facts.is_full_name and not facts.senses:  # a given name and a surname, both known
        names = [cut for cut in known if words[word[:cut]].is_name and words[word[cut:]].is_name]
        return max(names, key=lambda cut: min(cut, len(word) - cut), default=0)
    return 0


def _adds_up(left: Word, right: Word, whole: Word) -> bool:
    lefts, rights = ({"".join(gloss) for gloss in side.glosses()} for side in (left, right))
    for gloss in whole.glosses():
        solid = "".join(gloss)
        places = {len("".join(gloss[:count])) for count in range(1, len(gloss))}
        if whole.senses and left.senses and right.senses:
            places.update(range(_MIN_SOLID_LETTERS, len(solid) - _MIN_SOLID_LETTERS + 1))
        if any(solid[:place] in lefts and solid[place:] in rights for place in places):
            return True
    return False


def _guessed_cut(word: str, facts: Word, costs: dict[str, int]) -> int:
    """A phrase divides as an unknown word would: アイスコーヒー is glossed "iced coffee"."""
    if facts.is_lemma_only and facts.cut:
        return facts.cut
    is_phrase = len(facts.senses[0][0]) > 1 if facts.senses else facts.is_full_name or facts.is_lemma_only
    if not is_phrase or facts.native or facts.mimetic or len(word) < MIN_COMPOUND_CHARS:
        return 0

    def known(text: str) -> list[tuple[int, float]]:
        lengths = range(_MIN_GUESSED_CHARS, min(len(text), len(word) - 1) + 1)
        return [(length, cost / COST_SCALE) for length in lengths if (cost := costs.get(text[:length]))]

    return cheapest_cuts(word, known)[0] % len(word)
