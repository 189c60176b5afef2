"""What speaks for and against two names being one, as named features.

This is record linkage after Fellegi and Sunter: each word is evidence by itself. A linked word adds its
rarity, less the doubt about its link. A word that is left out costs by its role and rarity, and one that
is opposed by another of its role costs far more. `trainers/score/features.tsv` gives each feature's reason.
"""

from __future__ import annotations

from functools import cache
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

from ..text.names import HAN, KANA
from ..text.roles import GENERATION, HONORIFIC, KIND, LEGAL_FORM, LEGAL_WORD, NUMBER, PARTICLE, PLACE
from .contexts import NAME, PERSON, WORD, context_of, sort_of
from .coverage import MIDDLE, PART, SCRAP, Coverage
from .endings import endings_differ
from .rarity import UNSEEN
from .routes import EXACT, EXACT_ODDS, INITIAL, TRANSLATION, Link
from .words import PLAIN, TELLING, Word, Wording

QUERY, ROW = "query", "row"
# With a word after it, this names a feature: English names often drop 総合, but never 銀行.
DROPPED = "dropped word "
_COMMON = 9.0  # the rarity under which a word has such a feature

_NATS = 10.0  # rarities are in tens of nats, so that all features are of one size
# Each further nat of agreement says less.
_RARITY_STEPS = (("rarity", 0.0, 8.0), ("more rarity", 8.0, 16.0), ("most rarity", 16.0, 28.0))
_DOUBTFUL, _VERY_DOUBTFUL = 4.0, 0.0  # odds, under which doubt may cost at another rate
# Such links are as good as the same spelling: Müller and Mueller, 渡邊 and 渡辺, 信金 and 信用金庫.
_AS_WRITTEN, _AS_WRITTEN_ODDS = (EXACT, "spelling", "variant", "role", "dictionary"), 7.0
_OPPOSED_AS = {PART: PLAIN, SCRAP: PLAIN, MIDDLE: PLAIN, PLACE: KIND}
_RAREST = attrgetter("rarity")

Subject = Link | tuple[str, Word] | None  # a link, a word with its side, or the two names as a whole
Fact = tuple[str, float, Subject]  # a feature, its value, and what it is about


class Evidence(NamedTuple):
    context: str  # which set of weights applies
    facts: list[Fact]
    is_partial: bool  # the query may well be a part of the row, so the row's other words are no evidence
    share: float  # of the row that is linked
    is_held: bool  # the query, as written, is a part of the row


def weigh(query: Wording, row: Wording, links: list[Link], found: list[Link], is_strict: bool) -> Evidence:
    """`links` are aligned, in the query's order. `found` are all that the routes gave.

    `is_strict` asks whether the names are one, and not whether the row may be what was meant.
    """
    spare = found if len(found) > len(links) else []
    ours = Coverage(query, links, row, spare)
    theirs = Coverage(row, [link.flipped() for link in links], query, [link.flipped() for link in spare])
    sort = sort_of(ours, row)
    is_partial = sort == WORD or row.is_text
    is_apart = any(theirs.first < w.start < theirs.last and w.role in TELLING for w in theirs.left_out)
    if is_partial:  # the kanji route has already priced a cut through one of its words
        theirs.left_out = [w for w in theirs.left_out if w.role in (PART, SCRAP) and not row.is_kanji(w)]
    for own, other in ((ours, row), (theirs, query)):
        if LEGAL_WORD in own.wording.roles and LEGAL_FORM not in own.wording.roles:  # Co. stands for Company
            own.left_out = [
                w for w in own.left_out if not any(w.lemmas & f.lemmas for f in other.legal_forms)
            ]
    is_generic = _is_generic(ours, theirs)
    is_as_written = not (is_generic or theirs.cut or ours.missing()) and all(
        link.odds >= _AS_WRITTEN_ODDS and link.source in _AS_WRITTEN for link in links
    )

    facts: list[Fact] = [("bias", 1.0, None)]
    _add_links(facts, ours, theirs, sort)
    if ours.left_out:
        _add_left_out(facts, QUERY, ours)
        if is_strict and sort not in (WORD, PERSON) and not (query.is_japanese or row.is_japanese):
            facts += [("word added", 1.0, (QUERY, w)) for w in ours.left_out if w.role == PLAIN][:1]
    if theirs.left_out:
        _add_left_out(facts, ROW, theirs)
    if ours.left_out and theirs.left_out:
        _add_conflicts(facts, ours, theirs)
    if query.legal_forms or row.legal_forms:
        _add_legal_forms(facts, query, theirs)
    if sort != WORD and not (row.is_text and is_apart):  # a text holds a name whose words stand together
        for feature in _wholes(ours, theirs, sort, is_as_written):
            facts += [(feature, 1 / len(links), link) for link in links]
    if is_generic:
        facts.append(("only words with a role linked", 1.0, None))
    if query.name.chars == row.name.chars:
        facts.append(("written alike", 1.0, None))

    # A legal form says that the name is whole, and 東京大学 is no part of 東京工業大学.
    is_held = is_as_written and LEGAL_FORM not in query.roles and (row.is_text or not is_apart)
    share = min(sum(theirs.by_link) / row.rarity, 1.0) if row.rarity else 1.0
    return Evidence(context_of(sort, query, row), facts, is_partial, share, is_held)


def _is_generic(ours: Coverage, theirs: Coverage) -> bool:
    """Whether all that is linked says only what sort of thing the names are. A number alone says more."""
    query, row = ours.wording, theirs.wording
    if ours.has_plain or theirs.has_plain or (NUMBER in query.roles and not ours.left_out):
        return False
    return PLAIN in query.roles or PLAIN in row.roles


def _wholes(ours: Coverage, theirs: Coverage, sort: str, is_as_written: bool) -> list[str]:
    """The features that say how fully the names account for each other."""
    asked, held = ours.missing(), theirs.missing()
    if asked and held:
        return []
    found = [f"all words of the {side} linked" for side, roles in ((QUERY, asked), (ROW, held)) if not roles]
    if not (missing := asked or held):
        found.append("all words linked")
        found += ["all of several words linked"] * (len(ours.links) > 1)
        found += ["all words as written"] * is_as_written
    elif sort in (PERSON, NAME):
        found += ["all words but a middle name linked"] * (missing <= {MIDDLE, INITIAL, GENERATION})
    else:
        found += ["all words but a kind linked"] * (missing <= {KIND, PLACE})
    return found


@cache
def _link_features(source: str) -> list[str]:
    return [
        f"{source}: {name}"
        for name in ("link", "share", "doubt", "doubt by share", "more doubt", "most doubt")
    ]


def _add_links(facts: list[Fact], ours: Coverage, theirs: Coverage, sort: str) -> None:
    query, row, total = ours.wording, theirs.wording, 0.0
    for link, asked, held in zip(ours.links, ours.by_link, theirs.by_link, strict=True):
        before, total = total, total + min(asked, held)
        for step, least, most in _RARITY_STEPS:
            if total > least and before < most:
                facts.append((step, (min(total, most) - max(before, least)) / _NATS, link))
        if link.source == EXACT and link.odds == EXACT_ODDS:
            continue
        each, by_share, doubt, doubt_by_share, more_doubt, most_doubt = _link_features(link.source)
        share, lost = asked / query.rarity if query.rarity else 1.0, EXACT_ODDS - link.odds
        facts += ((each, 1.0, link), (by_share, share, link))
        facts += ((doubt, lost, link), (doubt_by_share, lost * share, link))
        if link.odds < _DOUBTFUL:
            facts.append((more_doubt, _DOUBTFUL - link.odds, link))
        if link.odds < _VERY_DOUBTFUL:
            facts.append((most_doubt, _VERY_DOUBTFUL - link.odds, link))
        if sort in (WORD, PERSON, NAME) and endings_differ(query.name, row.name, link):
            facts.append(("endings differ", 1.0, link))
    if len(ours.links) == 1 and ours.links[0].source == TRANSLATION and sort != WORD:
        facts.append(("only a translated word linked", 1.0, ours.links[0]))
    if any(one.b_start > other.b_start for one, other in pairwise(ours.links)):
        is_run_on = any(len(name.tokens) == 1 and name.scripts != HAN for name in (query.name, row.name))
        facts.append(("order differs in a run" if is_run_on else "order differs", 1.0, None))


def _add_left_out(facts: list[Fact], side: str, coverage: Coverage) -> None:
    """A second word of one role costs half as much as the first, and so on: they go missing together."""
    wording, weights, lost = coverage.wording, dict[str, float](), 0.0
    for word in sorted(coverage.left_out, key=_RAREST, reverse=True):
        role, subject = word.role, (side, word)
        weight = weights[role] = weights.get(role, 2.0) / 2
        facts.append((f"{side} {role} left out", weight, subject))
        if role in (PLAIN, PART):
            facts.append((f"{side} {role} left out, by rarity", weight * word.rarity / _NATS, subject))
            if word.end <= coverage.first and all(
                w.role != PLAIN for w in wording.words if w.end <= word.start
            ):
                facts.append((f"{side} first word left out", 1.0, subject))
        if cut := _cut_beside(word, coverage):
            facts.append((f"{side} {cut} cut", 1.0, subject))
        if role in TELLING and word.rarity < _COMMON and wording.is_organization:
            facts.append((DROPPED + wording.name.chars[word.start : word.end], 1.0, subject))
        if role in TELLING or role in (PART, SCRAP, MIDDLE):
            lost += word.rarity
    if lost:
        facts.append((f"{side} share left out", lost / wording.rarity, None))


def _cut_beside(word: Word, coverage: Coverage) -> str | None:
    """What a link had to cut through, to leave this word out."""
    wording = coverage.wording
    if word.role in (PART, SCRAP):
        if any(whole.start == word.start and whole.rarity < UNSEEN for whole in coverage.cut):
            return "known word"
        return "spaced word" if wording.name.scripts == KANA and len(wording.name.tokens) > 1 else None
    if word.role == PLAIN and {word.start, word.end} & ({coverage.first, coverage.last} - wording.edges):
        return "run of kanji" if wording.is_kanji(word) else "run of kana"
    return None


def _add_conflicts(facts: list[Fact], ours: Coverage, theirs: Coverage) -> None:
    query, row = ours.wording, theirs.wording
    asked, held = _by_role(ours.left_out), _by_role(theirs.left_out)
    for weight, one, other in zip((1.0, 0.5), asked.get(PLAIN, ()), held.get(PLAIN, ()), strict=False):
        subject, rarity = (QUERY, one), min(one.rarity, other.rarity) / _NATS
        facts += (("words opposed", weight, subject), ("words opposed, by rarity", weight * rarity, subject))
        if query.name.scripts & row.name.scripts & HAN and query.is_kanji(one) and row.is_kanji(other):
            facts.append(("kanji opposed", weight, subject))
    if query.is_japanese or row.is_japanese:  # 様 is Mr. and Mrs. alike
        asked.pop(HONORIFIC, None)
    for role in (KIND, NUMBER, GENERATION, INITIAL, HONORIFIC, PARTICLE):
        if role in asked and role in held:
            facts.append((f"{role}s opposed", 1.0, (QUERY, asked[role][0])))
    for role in (INITIAL, PARTICLE):  # M. Kafka is not Franz, and Le Van An is not Do Van An
        for side, own, facing in ((QUERY, asked, held), (ROW, held, asked)):
            if role in own and PLAIN in facing and PLAIN not in own:
                facts.append((f"{role} opposed by a word", 1.0, (side, own[role][0])))


def _by_role(words: list[Word]) -> dict[str, list[Word]]:
    """The rarest first. A part of a word counts as a word, and a place as a kind."""
    found: dict[str, list[Word]] = {}
    for word in sorted(words, key=_RAREST, reverse=True):
        found.setdefault(_OPPOSED_AS.get(word.role, word.role), []).append(word)
    return found


def _add_legal_forms(facts: list[Fact], query: Wording, theirs: Coverage) -> None:
    row = theirs.wording
    asked, held = query.legal_forms, row.legal_forms
    if asked and held:
        agree = any(one.lemmas & other.lemmas for one in asked for other in held)
        facts.append(("legal forms agree" if agree else "legal forms opposed", 1.0, (QUERY, asked[0])))
        if query.is_japanese and row.is_japanese and (asked[0].start == 0) != (held[0].start == 0):
            facts.append(("legal forms at other ends", 1.0, (QUERY, asked[0])))
        return
    side, form = (QUERY, asked[0]) if asked else (ROW, held[0])
    if form.role == LEGAL_FORM:  # a legal word is left out as other words are
        facts.append((f"{side} legal form left out", 1.0, (side, form)))
    for word in theirs.left_out if asked else ():
        if word.role == PLACE:  # Hitachi, Ltd. is not 日立市
            facts.append(("legal form opposed by a place", 1.0, (ROW, word)))
