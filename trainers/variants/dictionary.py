"""Compile the dictionaries into a variants table."""

from __future__ import annotations

import zlib
from collections import defaultdict
from collections.abc import Iterator

from ...analyzers.storage.vocabulary import Segment
from ...analyzers.variants._spelling import EditPenalties, Rewriter
from ...analyzers.variants.keys import JOINING_ODDS, joining_odds
from ...analyzers.variants.known_words import NAME, WORD
from ...analyzers.variants.odds import budget
from .entries import Entries, Word
from .groups import Groups, group_words, lemmas_differ
from .parts import learn_parts
from .penalties import learn_penalties
from .rules import compile_rules
from .table import Draft, Pair, flat_penalties
from .weights import fit_weights

_MOST_EDITS = 2  # in a pair that teaches penalties: ヴァ for バ is two
_ONE_LOOK_ALIKE_IN = 3  # of those with different loose forms, which far outnumber variants
_OTHER_GLOSS_ODDS = 2.0  # two names whose Latin spellings differ must look this much more alike
_MIN_FREE_CHARS = 6  # a shorter name needs a gloss in common to join a word


def compile_dictionaries(entries: Entries) -> Draft:
    draft = Draft(*compile_rules())
    entries = entries.without(_needless(entries, draft))
    draft.kinds = {
        word: WORD * bool(facts.senses) | NAME * (facts.is_name or facts.is_lemma_only)
        for word, facts in entries.words.items()
    }
    same = group_words(entries, draft)
    learn_parts(entries, draft)
    draft.penalties = flat_penalties(1)
    unit = EditPenalties(draft.penalties)
    close = [(a, b) for a, b in same if unit.penalty(a, b) <= _MOST_EDITS]
    for _ in range(2):  # the first round's penalties align the pairs better for the second
        draft.penalties = learn_penalties(close, EditPenalties(draft.penalties))
    speller = EditPenalties(draft.penalties)
    same = [(a, b) for a, b in same if speller.penalty(a, b) <= budget(max(a, b, key=len))]
    draft.weights = fit_weights(same, list(_look_alikes(entries, draft, speller)), draft)
    _join_names(entries, draft)
    for word, facts in entries.words.items():
        if facts.has_common_lemma:
            draft.kinds[word] |= WORD
    return draft


def _join_names(entries: Entries, draft: Draft) -> None:
    """A word with no known meaning joins a look-alike as an unknown word would, unless it is vetoed."""
    variants, words = draft.compile(), entries.words
    moves = []
    for word, facts in words.items():
        if not draft.kinds[draft.head(word)] & WORD:
            odds, other = variants.nearest(word, variants.deep.apply(word), but=draft.head(word))
            is_light = variants.light.apply(word) == variants.light.apply(other)
            if not facts.is_lemma_only and _is_another_word(
                facts, words[other], is_light or min(len(word), len(other)) >= _MIN_FREE_CHARS
            ):
                continue
            needed = JOINING_ODDS if is_light else joining_odds(word, other)
            if odds > needed + (_OTHER_GLOSS_ODDS if facts.names and words[other].glosses() else 0):
                moves.append((-odds, draft.head(word), draft.head(other)))
    groups, moved = Groups(), set()
    members = defaultdict(list)
    for word, facts in words.items():
        members[draft.head(word)].append((facts, variants.light.apply(word)))
    for _, follower, leader in sorted(moves):
        ours, theirs = groups.find(follower), groups.find(leader)
        is_vetoed = any(lemmas_differ(x, y, p == q) for x, p in members[ours] for y, q in members[theirs])
        if follower not in moved and ours != theirs and not is_vetoed:
            moved.add(follower)
            groups.join(ours, theirs)
            members[theirs] += members.pop(ours)
    draft.heads = {word: head for word in words if (head := groups.find(draft.head(word))) != word}


def _is_another_word(name: Word, word: Word, is_close: bool) -> bool:
    """コーバン (Cauvin) is not こうばん (police box), nor スティル (Still) スティール (steel)."""
    if not word.senses or not set(name.names).isdisjoint(word.glosses()):
        return False
    return word.native or not is_close


def _needless(entries: Entries, draft: Draft) -> set[str]:
    """A native word is listed only to keep it from another: おばさん (aunt), おばあさん (grandmother)."""
    deep = Rewriter(draft.deep)
    forms: dict[str, list[str]] = {}
    for word, facts in entries.words.items():
        if facts.senses:
            forms.setdefault(deep.apply(word), []).append(word)
    lone = (words[0] for words in forms.values() if len(words) == 1)
    native = ((word, entries.words[word]) for word in lone if entries.words[word].native)
    return {word for word, facts in native if not (facts.is_name or facts.lemma)}


def _look_alikes(entries: Entries, draft: Draft, speller: EditPenalties) -> Iterator[Pair]:
    """Pairs of loanwords, or of a loanword and a name, that a search would weigh and should refuse."""
    words = {word: facts for word, facts in entries.words.items() if facts.glosses() and not facts.native}
    deep, loose = Rewriter(draft.deep), Rewriter(draft.loose)
    trie = Segment.build(words).kana
    related = {frozenset(map(draft.head, pair)) for pair in draft.related}
    for word, facts in sorted(words.items()):
        if not facts.senses or len(word) < 2:
            continue
        for _, other in speller.neighbours(trie, word, budget(word)):
            heads = frozenset((draft.head(word), draft.head(other)))
            if (words[other].senses and other <= word) or len(heads) == 1 or heads in related:
                continue
            is_close = loose.apply(deep.apply(word)) == loose.apply(deep.apply(other))
            if is_close or not zlib.crc32(f"{word} {other}".encode()) % _ONE_LOOK_ALIKE_IN:
                yield word, other
