"""Add what a corpus and its reviewer say to a variants table, keeping all that it knew."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

from ...analyzers.errors import InputError
from ...analyzers.variants.keys import Variants
from ...analyzers.variants.known_words import NAME, WORD
from .groups import Groups
from .miner import Candidate, Mined
from .parts import part_cost
from .table import Draft, Pair

_MIN_PART_USES, _MIN_PART_CHARS = 5, 4
_MOST_PART_USES = 50  # a word that stands alone often is not for that a common part


def apply_review(mined: Mined, verdicts: Mapping[Pair, bool], base: Variants) -> Mined:
    """Overrule the miner. A reviewed pair need not occur in the corpus."""
    found = {frozenset(candidate[:2]): candidate for candidate in mined.candidates}
    for (a, b), same in verdicts.items():
        old = found.get(frozenset((a, b)))
        if old is None:
            found[frozenset((a, b))] = Candidate(a, b, same, "review", base.speller.penalty(a, b), 0.0)
        elif old.same != same or (not same and base.odds(a, b) > 0):
            found[frozenset((a, b))] = old._replace(same=same, reason="review")
    return mined._replace(candidates=sorted(found.values()))


def extend_table(base: Variants, mined: Mined) -> tuple[Draft, list[Candidate]]:
    """The new table, and the candidates as it has them: a pair that would merge two words is refused."""
    draft, counts = Draft.of(base), mined.counts
    draft.penalties = mined.penalties
    apart = [(c.a, c.b) for c in mined.candidates if c.reason == "review" and not c.same]
    joins = [c for c in mined.candidates if c.same and c.reason != "key"]
    parts = [
        word
        for word, count in counts.items()
        if count >= _MIN_PART_USES and len(word) >= _MIN_PART_CHARS and not base.split(word)
    ]
    pairs = [*apart, *((join.a, join.b) for join in joins)]
    for word in sorted({*parts, *(word for pair in pairs for word in pair)}):
        _add_word(draft, base, word, counts[word])
    for a, b in apart:
        _separate(draft, a, b)

    groups = Groups()
    for word, head in draft.heads.items():
        groups.join(word, head)
    meant = {groups.find(word) for word, kind in draft.kinds.items() if kind & WORD}
    refused = set()
    for join in sorted(joins, key=lambda c: (c.reason != "review", c.penalty, -c.cosine, c)):
        roots = {groups.find(join.a), groups.find(join.b)}
        if len(roots) == 1:
            continue
        if clash := next((pair for pair in apart if set(map(groups.find, pair)) == roots), None):
            if join.reason == "review":
                raise InputError(
                    f"the review makes {join.a} and {join.b} the same, which would join {clash[0]} and "
                    f"{clash[1]}, marked different; change one of the two rows"
                )
            refused.add(join)
        elif roots <= meant and join.reason != "review" and base.odds(join.a, join.b) < 0:
            refused.add(join)
        elif roots <= meant and join.reason != "review":
            draft.related.add((join.a, join.b))  # each finds the other, but two meanings keep two keys
        else:
            leader, follower = sorted(roots, key=lambda root: (root not in meant, -counts[root], root))
            groups.join(follower, leader)
    _set_heads(draft, groups, base, counts)
    parted = {frozenset(map(draft.head, pair)) for pair in apart}
    draft.related = {pair for pair in draft.related if frozenset(map(draft.head, pair)) not in parted}
    candidates = [
        c._replace(same=False, reason="dictionary") if c in refused else c for c in mined.candidates
    ]
    return draft, candidates


def _add_word(draft: Draft, base: Variants, word: str, count: int) -> None:
    """List a word under the key that it had, so that it keeps the spellings which shared that key."""
    if base.lexicon.kind(word):
        return
    key = base.key(word)
    draft.kinds[word] = NAME
    draft.kinds.setdefault(key, NAME)
    if key != word:
        draft.heads[word] = key
    if spans := base.split(word):
        draft.cuts[word] = spans[0][1]
    elif count >= _MIN_PART_USES:
        draft.costs[word] = part_cost(word, min(count / _MIN_PART_USES, _MOST_PART_USES))


def _separate(draft: Draft, a: str, b: str) -> None:
    if draft.head(a) == draft.head(b):
        del draft.heads[b if b in draft.heads else a]
    draft.kinds[a] |= WORD
    draft.kinds[b] |= WORD


def _set_heads(draft: Draft, groups: Groups, base: Variants, counts: Counter[str]) -> None:
    """A group keeps a head that the base table had; a new one takes its most frequent spelling."""
    members = defaultdict(list)
    for word in draft.kinds:
        members[groups.find(word)].append(word)
    draft.heads = {}
    for root, words in members.items():
        if len(words) > 1:
            head = root if base.lexicon.kind(root) else min(words, key=lambda word: (-counts[word], word))
            draft.heads |= {word: head for word in words if word != head}


def synonym_lines(variants: Variants, words: Iterable[str]) -> list[str]:
    """The spellings that share a key, one group a line, in Solr's format as Elasticsearch reads it."""
    groups = defaultdict(list)
    for word in sorted(words):
        groups[variants.key(word)].append(word)
    return sorted(", ".join(group) + "\n" for group in groups.values() if len(group) > 1)
