"""Turn a query into weighted index terms: few enough to be cheap, and the right ones."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import accumulate
from operator import itemgetter
from typing import NamedTuple

from ..analyzers.matching.cores import core_of, cores
from ..analyzers.matching.routes import BASE_ODDS, FLOOR_ODDS, Alternative, Route
from ..analyzers.matching.whole_names import as_written_term, word_count_term, word_set_term
from ..analyzers.matching.words import PLAIN, Wording
from ..analyzers.spellings.typos import allowed
from ..analyzers.storage.vocabulary import Vocabulary
from ..indexer.engine.plan import Group, Plan

# A term's weight is (its odds + BASE_ODDS) times the worth of its span, which is the span's rarity in these
# units. So two doubtful words beat one sure word. A title or a particle has this little rarity.
_NATS, _LEAST_RARITY = 4.0, 1.0
# Having as many words as the query is worth these odds, for one word and for several. Without it,
# names that only hold Gray would fill the page before the one that is Grey.
_SAME_COUNT = (4.0, 0.5)
_SAME_WORDS = 4.0  # and having no other words than the query's, for the same reason
_SHORTENED = 8.0  # J. Smith lacks a word of John Smith, and must still come before all other Johns and Smiths
_WORD_SETS, _SET_SPELLINGS = 4, 3  # how many sets of words are asked for, from how many spellings of each
_ROUNDING = 0.01  # an engine may add a little to break ties
_SPELLINGS_ALONE, _SPELLINGS = 14, 8  # of a query's one word, and of each among several, for ten hits


class _Cut(NamedTuple):
    """A span of the query, with the terms that compete for it."""

    start: int
    end: int
    slot: int
    terms: list[tuple[str, float, str]]
    is_shared: bool  # several cuts divide its weight, as the overlapping pairs of kanji do


def expand(
    wording: Wording,
    routes: Sequence[Route],
    vocabulary: Vocabulary | None,
    *,
    extra: Iterable[Alternative] = (),
    size: int = 10,
    max_terms: int = 256,
) -> Plan:
    """Plan a search for `size` hits, with at most `max_terms` terms. `extra` are the user's own."""
    query, found = wording.name, list(extra)
    for route in routes:
        found += allowed(query, route.alternatives(query, vocabulary))
    words = len(core_of(query).tokens)
    # One word must fill the page by itself; among several, the others narrow the search.
    most = (_SPELLINGS_ALONE if words == 1 else _SPELLINGS) + max(size - 10, 0)
    if not (cuts := _cuts(worth := _running_worth(wording), found, most, max_terms)):
        return Plan([])
    stretches, groups = _stretches(cuts, worth), []
    for number, (cut, stretch) in enumerate(zip(cuts, stretches, strict=True)):
        first, last = query.span(cut.start, cut.end)
        rival = None if stretch == number else stretch
        groups.append(Group(query.text[first:last], first, last, cut.terms, rival))

    unit = worth[-1]
    same_count = _SAME_COUNT[words > 1] * unit
    positions = ways[-1].positions if (ways := query.derived(cores)) else range(len(query.chars))
    # The name as written earns as much again as any other can.
    wholes = [(as_written_term(query.text), _earned(cuts, stretches) + _SAME_WORDS * unit)]
    word_sets = _word_sets(cuts, positions)
    wholes += [(word_set_term(terms), _SAME_WORDS * unit) for terms in word_sets]
    if word_sets and (shorter := _shortened(word_sets[0])):
        wholes.append((word_set_term(shorter), _SHORTENED * unit))
    # Few rows are one word and only a part of the query, so their bonus need not be allowed for.
    with_a_gap = _most_with_a_gap(wording, cuts, stretches) + (same_count if words > 1 else 0)
    least = BASE_ODDS * unit + (same_count if len(wording.words) == 1 else 0)  # a spelling with even odds
    covering = max(with_a_gap, least) * (1 + _ROUNDING)
    return Plan(groups, (word_count_term(words), same_count), wholes, covering)


def _running_worth(wording: Wording) -> list[float]:
    """The worth of the query's first n characters: Nihonbashi says more than Medical Association."""
    shares = [0.0] * (len(wording.name.chars) + 1)
    for start, end, _, rarity, _ in wording.words:
        shares[start + 1 : end + 1] = [max(rarity, _LEAST_RARITY) / _NATS / (end - start)] * (end - start)
    return list(accumulate(shares))


def _cuts(worth: list[float], found: list[Alternative], most: int, max_terms: int) -> list[_Cut]:
    """In the query's order, each with its `most` heaviest terms."""
    # A term stays in the one span where it weighs most, or a document would earn it twice.
    heaviest: dict[str, tuple[float, Alternative]] = {}
    for item in found:
        start, end, term, odds, _, _, share = item
        weight = (
            (worth[end] - worth[start]) * share * (BASE_ODDS + (odds if odds > FLOOR_ODDS else FLOOR_ODDS))
        )
        if term not in heaviest or _is_better(weight, item, *heaviest[term]):
            heaviest[term] = weight, item

    spans: dict[tuple[int, int, int], list[tuple[str, float, str]]] = {}
    ranked, shared = [], set()
    by_weight = sorted(heaviest.values(), key=itemgetter(0), reverse=True)
    for weight, (start, end, term, _, source, slot, share) in by_weight:
        terms = spans.setdefault((start, end, slot), [])
        if len(terms) < most:
            ranked.append((len(terms), terms))
            terms.append((term, weight, source))
            if share < 1:
                shared.add((start, end, slot))
    if len(ranked) > max_terms:  # every span keeps its best before any keeps a second
        for _, terms in sorted(ranked, key=itemgetter(0))[max_terms:]:
            terms.pop()
    return [_Cut(*span, terms, span in shared) for span, terms in sorted(spans.items()) if terms]


def _is_better(weight: float, item: Alternative, other_weight: float, other: Alternative) -> bool:
    """Of two cuts that differ by a kana or two, the likelier: Capriles is カプリレス, not カプリレスア."""
    overlap = min(item.end, other.end) - max(item.start, other.start)
    is_recut = (
        2 * overlap > max(item.end - item.start, other.end - other.start) and item.source == other.source
    )
    return item.odds > other.odds if is_recut and item.odds != other.odds else weight > other_weight


def _stretches(cuts: list[_Cut], worth: list[float]) -> list[int]:
    """For each cut, the number of the surest one that it competes with, or its own.

    ジョンスミス is cut as john, johns, smit and smith. A row that has john and johns earns one of them.
    The cuts of a stretch have much in common, so two words do not compete for a kana at their border.
    """
    stretches = list(range(len(cuts)))
    common: dict[int, tuple[int, int]] = {}  # for each stretch, the span that all of its cuts cover
    sureness = [-cut.terms[0][1] / (worth[cut.end] - worth[cut.start]) for cut in cuts]
    for number in sorted(stretches, key=sureness.__getitem__):
        start, end, slot, _, is_shared = cuts[number]
        if is_shared:
            continue
        widest, span = 0, (start, end)
        for other, (first, last) in common.items():
            if first < end and start < last and cuts[other].slot == slot:
                shorter = min(last - first, end - start)
                first, last = max(first, start), min(last, end)
                if last - first > widest and 2 * (last - first) >= shorter:
                    widest, span, stretches[number] = last - first, (first, last), other
        common[stretches[number]] = span
    return stretches


def _earned(cuts: list[_Cut], stretches: list[int], gap: int = -1) -> float:
    """The most that a row can earn without the cuts that cover the position `gap`."""
    best: dict[int, float] = {}
    for (start, end, _, terms, _), stretch in zip(cuts, stretches, strict=True):
        if not start <= gap < end and terms[0][1] > best.get(stretch, 0):
            best[stretch] = terms[0][1]
    return sum(best.values())


def _most_with_a_gap(wording: Wording, cuts: list[_Cut], stretches: list[int]) -> float:
    """The most that a row can earn if it has nothing for some part of the query. Role words are no part."""
    roles = [word for word in wording.words if word.role != PLAIN]
    # The fewest cuts cover a position at the query's start, or just after a cut or a role word.
    gaps = {0, *(cut.end for cut in cuts), *(word.end for word in roles)} - {len(wording.name.chars)}
    gaps -= {at for word in roles for at in range(word.start, word.end)}
    return max([_earned(cuts, stretches, gap) for gap in gaps], default=0)


def _word_sets(cuts: list[_Cut], positions: Sequence[int]) -> list[tuple[str, ...]]:
    """The heaviest ways to spell all of these positions with two or more of the index's words."""
    after = dict(zip(positions, [*positions[1:], -1], strict=True))
    ways: dict[int, list[tuple[float, tuple[str, ...]]]] = {positions[0]: [(0.0, ())]}
    for start, end, slot, terms, is_shared in cuts:
        if start in ways and end - 1 in after and not (slot or is_shared):
            words = [term for term in terms if term[0][0].isalnum()][:_SET_SPELLINGS]
            heads = sorted(ways[start], reverse=True)[:_WORD_SETS]
            if words and (start != positions[0] or after[end - 1] >= 0):
                ways.setdefault(after[end - 1], []).extend(
                    [(so_far + weight, (*head, word)) for so_far, head in heads for word, weight, _ in words]
                )
    return [words for _, words in sorted(ways.get(-1, ()), reverse=True)[:_WORD_SETS]]


def _shortened(words: tuple[str, ...]) -> tuple[str, ...]:
    """The likeliest shorter form of a name: with no middle names, or else with an initial."""
    if len(words) > 2:
        return words[0], words[-1]
    return (words[0][0], words[1]) if words[0].isascii() and len(words[0]) > 1 else ()
