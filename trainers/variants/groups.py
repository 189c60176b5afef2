"""Decide which dictionary words are spellings of one word: they look alike and mean the same.

SudachiDict's lemmas speak first, as links and as vetoes. The EDRDG's glosses decide the rest.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from itertools import combinations
from typing import NamedTuple

from ...analyzers.variants._spelling import EditPenalties, Rewriter
from .entries import Entries, Word
from .table import Draft, Pair, flat_penalties

_MOST_SYNONYMS = 60  # a gloss that more words share, such as "type of fish", says nothing
_SHORT, _LONG = 4, 7  # letters; the shorter a spelling, the likelier that it is also another word
_SHORTEST_STEM = 3  # バレ (found out) is not バレー (volleyball)


class Groups:
    """Disjoint sets of words."""

    def __init__(self) -> None:
        self._parents: dict[str, str] = {}

    def find(self, word: str) -> str:
        while (parent := self._parents.get(word, word)) != word:
            self._parents[word] = self._parents.get(parent, parent)
            word = parent
        return word

    def join(self, follower: str, leader: str) -> None:
        self._parents[self.find(follower)] = self.find(leader)


class _Likeness(NamedTuple):
    apart: int  # the edit distance of the deep forms
    length: int  # of the longer deep form
    same_light: bool
    clipped: bool  # one is an abbreviation of the other: ポケベル, ポケットベル
    shortest: int  # of the two words as written
    same_stem: bool  # the light forms differ by a final ー at most
    same_ei: bool  # エイ for エー is all that differs, which never tells loanwords apart
    extended: bool  # one is the other with a syllable after it: プレミア, プレミアム

    def within(self, *lengths: int) -> bool:
        """Whether the words are as long as `lengths[n]` asks of words n edits apart."""
        return not self.clipped and self.apart < len(lengths) and self.length >= lengths[self.apart]


def group_words(entries: Entries, draft: Draft) -> list[Pair]:
    """Fill in the heads and related words of `draft`, and return the pairs that share a meaning."""
    words, light, deep = entries.words, Rewriter(draft.light), Rewriter(draft.deep)
    forms = {word: deep.apply(word) for word in words}
    unit = EditPenalties(flat_penalties(1))
    groups = Groups()
    members: dict[str, list[str]] = {}

    def likeness(a: str, b: str) -> _Likeness:
        short, long = sorted((forms[a], forms[b]), key=len)
        apart = unit.penalty(short, long)
        clipped = apart > 1 and apart == len(long) - len(short)
        left, right = light.apply(a), light.apply(b)
        return _Likeness(
            apart,
            len(long),
            same_light=left == right,
            clipped=clipped,
            shortest=min(len(a), len(b)),
            same_stem=left.removesuffix("ー") == right.removesuffix("ー"),
            same_ei=left == right and a.replace("イ", "ー") == b.replace("イ", "ー"),
            extended=long.startswith(short) and bool(long[len(short) :].strip("アイウエオ")),
        )

    def is_refused(ours: list[str], theirs: list[str]) -> bool:
        """Whether a join would chain two words together, as ラベル, レーベル by way of a rare spelling."""
        pairs = [(words[x], words[y], likeness(x, y)) for x in ours for y in theirs]
        is_one_entry = any(_is_one_entry(*pair) for pair in pairs)
        if not is_one_entry and any(lemmas_differ(x, y, like.same_light) for x, y, like in pairs):
            return True
        return any(_are_distinct(*pair) for pair in pairs)

    def join(a: str, b: str, is_linked: bool = False) -> bool:
        a, b = groups.find(a), groups.find(b)
        if a != b:
            ours, theirs = members.get(a, [a]), members.get(b, [b])
            if not is_linked and is_refused(ours, theirs):
                return False
            groups.join(a, b)
            members[b] = ours + theirs
        return True

    by_lemma = defaultdict(list)
    for word, facts in sorted(words.items()):
        if facts.lemma:
            by_lemma[facts.lemma].append(word)
    for lemma, spellings in by_lemma.items():
        usual = lemma if lemma in spellings else max(spellings, key=lambda word: words[word].common)
        for word in spellings:
            if _is_linked(words[word], words[usual], likeness(word, usual)):
                join(word, usual, is_linked=True)

    equals: list[tuple[bool, int, bool, int, str, str]] = []
    follows: list[tuple[int, bool, str, str]] = []
    attested: list[Pair] = []
    for a, b in _candidates(entries, forms):
        x, y, like = words[a], words[b], likeness(a, b)
        apart = like.apart
        if _is_same(x, y, like):
            equals.append((x.exact != y.exact, apart, not like.same_stem, -x.common - y.common, a, b))
        else:
            if _may_follow(x, y, like):
                follows.append((apart, not y.common, a, b))
            if _may_follow(y, x, like):
                follows.append((apart, not x.common, b, a))
        if _share_meaning(x, y, like):
            attested.append((a, b))
    for *_, a, b in sorted(equals):  # the surest first
        join(a, b)

    # A group follows one other at most, so that no rare spelling ties two common words together.
    settled = {groups.find(word) for word, facts in words.items() if facts.common}
    meaningful = {groups.find(word) for word, facts in words.items() if facts.senses}
    moves = [(groups.find(a), bool(words[a].senses), b) for _, _, a, b in sorted(follows)]
    for group, has_sense, leader in moves:
        if group not in settled and (has_sense or group not in meaningful) and join(group, leader):
            settled.add(group)

    def rank(word: str) -> tuple[object, ...]:
        facts = words[word]
        return (
            not facts.common,
            facts.irregular,
            not facts.senses,
            facts.is_lemma_only,
            -entries.uses[word],
            facts.is_lemma_only and word != facts.lemma,
            -word.count("ー"),
            word,
        )

    heads: dict[str, str] = {}
    for word in sorted(words, key=rank):
        if (head := heads.setdefault(groups.find(word), word)) != word:
            draft.heads[word] = head
    draft.related = {(a, b) for a, b in attested if draft.head(a) != draft.head(b)}
    return attested


def _candidates(entries: Entries, forms: dict[str, str]) -> list[Pair]:
    """The pairs that share a gloss or a deep form."""
    buckets: defaultdict[Hashable, list[str]] = defaultdict(list)
    for word, facts in sorted(entries.words.items()):
        buckets["form", forms[word]].append(word)
        if not facts.native:
            for key in {*_meanings(facts), *facts.senses}:
                buckets[key].append(word)
    return sorted(set(_pairs(buckets.values())))


def _pairs(buckets: Iterable[list[str]]) -> Iterator[Pair]:
    for bucket in buckets:
        if len(bucket) <= _MOST_SYNONYMS:
            yield from combinations(bucket, 2)


def _meanings(word: Word) -> list[str]:
    """Without spaces, so that "mail box" is "mailbox"."""
    return ["".join(gloss) for gloss in word.glosses()]


def lemmas_differ(x: Word, y: Word, same_light: bool) -> bool:
    """SudachiDict's veto. It lists many a name twice, so ヴ for ブ and the like do not part two names."""
    are_names = x.is_lemma_proper and y.is_lemma_proper
    return bool(x.lemma and y.lemma) and x.lemma != y.lemma and not (are_names and same_light)


def _is_one_entry(x: Word, y: Word, like: _Likeness) -> bool:
    """Whether edict overrules the veto. SudachiDict misses many a final ー: タイマ, タイマー (timer).

    Other short spellings stay apart, since one may have a meaning that edict lacks.
    """
    is_safe = like.shortest > _SHORT or (like.same_stem and like.shortest >= _SHORTEST_STEM)
    return is_safe and bool(x.exact) and x.exact == y.exact and not like.apart


def _is_linked(x: Word, y: Word, like: _Likeness) -> bool:
    """Whether to trust a shared lemma. It also gathers cognates: グリエ (grillé) under グリル (grill)."""
    if x.exact and y.exact and like.apart and set(_meanings(x)).isdisjoint(_meanings(y)):
        return False
    return 2 * like.apart <= like.length


def _is_same(x: Word, y: Word, like: _Likeness) -> bool:
    """Whether the two spell one word in the main sense of each."""
    same_first = bool(_meanings(x)) and _meanings(x)[:1] == _meanings(y)[:1]
    if x.senses and y.senses:
        if x.mimetic or y.mimetic or x.native or y.native:
            return x.senses[0] == y.senses[0] and not like.apart
        if x.senses[0] == y.senses[0]:  # one entry: ミディアム = メディウム
            return like.within(1, 3, 5, 9)
        if same_first:
            return like.within(1, 5)
        shared = not set(_meanings(x)).isdisjoint(_meanings(y))
        return (shared and like.within(4)) or (like.same_light and like.length >= 6)
    if x.senses or y.senses:
        return False
    return same_first and like.within(3, 6)


def _are_distinct(x: Word, y: Word, like: _Likeness) -> bool:
    """Whether one key would lose a meaning. Search still relates the two if they share another."""
    if like.shortest >= _LONG or not (x.exact or y.exact):
        return False
    if like.extended:
        return True
    is_risky = like.shortest <= _SHORT and not like.same_stem
    if x.exact == y.exact:
        return False
    if not (x.exact and y.exact):  # a name with a meaning of its own: ピアース (Pearce), ピアス (earring)
        name, word = (y, x) if x.exact else (x, y)
        return is_risky and not {"".join(gloss) for gloss in name.names} <= set(_meanings(word))
    if x.common and y.common:  # ボーリング is also "boring", which ボウリング is not
        return not like.same_ei
    if is_risky:  # キチン is also "chitin", which キッチン is not
        return True
    # A rarer spelling may follow if it adds nothing: レイヤ (layer), but not ラスタ (also "Rasta").
    adds_nothing = any(p.exact < q.exact and not p.common for p, q in ((x, y), (y, x)))
    return like.shortest < _SHORT and not (adds_nothing or like.same_light)


def _may_follow(x: Word, y: Word, like: _Likeness) -> bool:
    """Whether `x` may take the key of `y` for the sake of a lesser sense of `y`."""
    if not y.senses:
        return False
    if x.senses:
        return x.senses[0] in y.senses and like.within(1, 5)
    shared = not set(_meanings(x)).isdisjoint(_meanings(y))
    return shared and like.within(3, 6)


def _share_meaning(x: Word, y: Word, like: _Likeness) -> bool:
    if x.native or y.native or ((x.mimetic or y.mimetic) and like.apart):
        return False
    if not set(x.senses).isdisjoint(y.senses):
        return like.within(1, 2, 4, 8)
    return not set(_meanings(x)).isdisjoint(_meanings(y)) and like.within(1, 3, 6)
