"""What speaks for and against two names being one, as named features.

This is record linkage after Fellegi and Sunter: each word is evidence by itself. A linked word adds its
rarity, less the doubt about its link. A word that is left out costs by its role and rarity, and one that
is opposed by another of its role costs far more. `features.tsv` gives each feature's reason.
"""

from __future__ import annotations

from bisect import bisect_right
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from ..text.names import HAN, KANA, Name
from ..text.roles import (
    FUNCTION_WORD,
    GENERATION,
    HONORIFIC,
    KIND,
    LEGAL_FORM,
    LEGAL_WORD,
    NUMBER,
    PARTICLE,
    PLACE,
    asides,
    asides_and_commas,
)
from ..text.small_kana import FIELD_WIDTHS, bank_width, may_be_cut_off
from .endings import endings_differ
from .rarity import UNSEEN
from .routes import EXACT, EXACT_ODDS, INITIAL, Link
from .weights import WORD
from .words import PLAIN, TELLING, Word, Wording

QUERY, ROW = "query", "row"
DROPPED = (
    "dropped word "  # with the word, it names a feature: English names often drop 製作所, but never 銀行
)
# What a word is when its name's other words are linked, and it is not.
PART, SCRAP, MIDDLE, CUT_OFF = "part of a word", "scrap", "middle name", "cut-off word"
ASIDE, TOPIC, REPEAT = "aside", "topic", "repeat"  # ワセカ (ミネソタ州); ドビュッシーの曲; Utada 宇多田
OWNER, _OWNERS = "owner", ("会", "学園")  # 医療法人鶴谷会 runs 鶴谷病院

_NEEDED = TELLING | {PART, SCRAP, MIDDLE, INITIAL, GENERATION}  # the roles that are no mere dress of a name
_MISSING_AS = {INITIAL: MIDDLE, GENERATION: MIDDLE, PLACE: KIND}
_RARITY_STEPS = ((0.0, 8.0), (8.0, 16.0), (16.0, 28.0))  # each further nat of agreement says less
_DOUBTFUL, _VERY_DOUBTFUL = 4.0, 0.0  # odds, under which doubt may cost at another rate
_SCRAP_KANA, _CUT_OFF_KANA = 2, 4
_COMMON = 9.0  # a word of less rarity has a weight of its own for being left out
_CODE_DIGITS = 4
_GOOD_ODDS = 2.0
_NATS = 10.0  # rarities are in tens of nats, so that all features are of one size

Subject = Link | tuple[str, Word] | None  # a link, a word with its side, or the two names as a whole
Fact = tuple[str, float, Subject]  # a feature, its value, and what it is about


class Evidence(NamedTuple):
    context: str  # which set of weights applies
    facts: list[Fact]
    is_partial: bool  # the query may well be a part of the row, so the row's other words are no evidence
    share: float  # of the row that is linked
    is_held: bool  # the row holds every word of the query, as written


class _Side:
    """One name under a set of links: how much of it they explain, and which words they leave out."""

    __slots__ = ("by_link", "cut", "has_plain", "left_out", "linked", "side", "wording")

    def __init__(self, side: str, wording: Wording, spans: list[tuple[int, int]]) -> None:
        self.side, self.wording = side, wording
        words = wording.words
        covered, self.by_link, self.has_plain = [0] * len(words), [], False
        for start, end in spans:
            # Goyo leaves nothing of ゴヨウ.
            end += end not in wording.bounds and wording.name.chars[end] in "ウー"
            rarity, at = 0.0, bisect_right(words, (start + 1,)) - 1
            while at < len(words) and (word := words[at]).start < end:
                size = min(end, word.end) - max(start, word.start)
                covered[at] += size
                rarity += word.rarity * size / (word.end - word.start)
                self.has_plain |= word.role == PLAIN
                at += 1
            self.by_link.append(rarity)
        self.linked = sum(self.by_link)
        self.cut = [w for w, size in zip(words, covered, strict=True) if 0 < size < w.end - w.start]
        self.left_out = [
            word if not size else self._rest_of(word, size)
            for word, size in zip(words, covered, strict=True)
            if size < word.end - word.start and word.role != LEGAL_FORM
        ]

    def _rest_of(self, word: Word, linked: int) -> Word:
        """What a link that ends inside a word leaves of it: 健 of 健一郎, or a middle name in run-on kana."""
        size = word.end - word.start
        is_kana = "ァ" <= self.wording.name.chars[word.start] <= "ー"
        role = SCRAP if is_kana and size - linked <= _SCRAP_KANA else PART
        return word._replace(role=role, rarity=word.rarity * (size - linked) / size)


def weigh(query: Wording, row: Wording, links: list[Link], found: list[Link]) -> Evidence:
    """`links` are aligned, in the query's order. `found` are all that the routes gave."""
    ours = _Side(QUERY, query, [(link.a_start, link.a_end) for link in links])
    theirs = _Side(ROW, row, [(link.b_start, link.b_end) for link in links])
    facts: list[Fact] = [("bias", 1.0, None)]
    if ours.left_out:
        _excuse(ours, row, links, found)
        _add_left_out(facts, ours, links)
    kind = WORD if len(links) == 1 and _is_one_word(ours, links[0]) else _kind_of(query, row)
    is_partial = kind == WORD or row.is_text
    _add_links(facts, ours, theirs, links, has_gender=kind in (WORD, _PERSON, _NAME))
    if theirs.left_out:
        turned = sorted([link.flipped() for link in links])
        _excuse(theirs, query, turned, [link.flipped() for link in found] if len(found) > len(links) else [])
        if is_partial:  # the kanji route has already priced a cut through one of its words
            theirs.left_out = [w for w in theirs.left_out if w.role in (PART, SCRAP) and not row.is_kanji(w)]
        _add_left_out(facts, theirs, turned)
    if ours.left_out and theirs.left_out:
        _add_conflicts(facts, ours, theirs)
    if query.legal_forms or row.legal_forms:
        _add_legal_forms(facts, query, theirs)
    is_held = _add_wholes(facts, ours, theirs, links, None if is_partial else kind)
    share = min(theirs.linked / row.rarity, 1.0) if row.rarity else 1.0
    # One wrong word tells two people apart, but two translations of one institute's name seldom agree.
    context = (
        WORD if kind == WORD else f"{kind}, {_SCRIPTS[query.is_japanese]} to {_SCRIPTS[row.is_japanese]}"
    )
    return Evidence(context, facts, is_partial, share, is_held)


def _add_wholes(facts: list[Fact], ours: _Side, theirs: _Side, links: list[Link], kind: str | None) -> bool:
    """Add what holds of the names as a whole. Returns whether the row holds the query as written.

    `kind` is None if the query may be a part of the row.
    """
    query, row = ours.wording, theirs.wording
    is_generic = not (ours.has_plain or theirs.has_plain) and (PLAIN in query.roles or PLAIN in row.roles)
    if is_generic and not (NUMBER in query.roles and not ours.left_out):
        facts.append(("only words with a role linked", 1.0, None))
    if query.name.chars == row.name.chars:
        facts.append(("written alike", 1.0, None))
    is_held = not (
        is_generic
        or theirs.cut
        or any(word.role in _NEEDED for word in ours.left_out)
        or any(link.odds < EXACT_ODDS - 1 for link in links)
    )
    if kind:
        asked, held = _missing(ours), _missing(theirs)
        found = [
            f"all words of the {side} linked" for side, roles in ((QUERY, asked), (ROW, held)) if not roles
        ]
        if not (asked or held):
            found.append("all words linked")
            found += ["all of several words linked"] * (len(links) > 1)
            found += ["all words as written"] * is_held
        elif found and (missing := asked or held) == {MIDDLE if kind in (_PERSON, _NAME) else KIND}:
            found.append(f"all words but a {missing.pop()} linked")
        facts += [(feature, 1 / len(links), link) for feature in found for link in links]
    return is_held


def _missing(side: _Side) -> set[str]:
    """The roles of the words that are left out and matter."""
    return {_MISSING_AS.get(word.role, word.role) for word in side.left_out if word.role in _NEEDED}


def _is_one_word(ours: _Side, link: Link) -> bool:
    """Whether the query is Kafka, 漱石, マクロン大統領 or ドビュッシーの曲."""
    query = ours.wording
    if query.legal_forms or any(word.role in _NEEDED and word.role != SCRAP for word in ours.left_out):
        return False
    # Kana with no separator may always be one word.
    is_kanji = max(query.name.chars[link.a_start : link.a_end]) > "ー"
    cuts = query.bounds if is_kanji or not query.roles.isdisjoint((KIND, PLACE)) else query.edges
    return not any(link.a_start < cut < link.a_end for cut in cuts)


def _kind_of(query: Wording, row: Wording) -> str:
    """What sort of thing is asked for."""
    if any(word.lemmas & _COMPANIES for word in query.legal_forms):
        return "company"
    if KIND in query.roles or query.legal_forms:
        return "body"
    if PLACE in query.roles:
        return "place"
    if KIND in row.roles or row.legal_forms:
        return "body"
    is_person = PLACE not in row.roles and (query.is_personal() or row.is_personal())
    return _PERSON if is_person else _NAME


_PERSON, _NAME = "person", "name"  # the second is anything that does not say what it is
_SCRIPTS = ("alphabet", "Japanese")
_COMPANIES = {f"{kind} company" for kind in ("stock", "public", "closed", "private", "limited liability")}


@cache
def link_features(source: str) -> tuple[str, ...]:
    return tuple(
        f"{source}: {name}"
        for name in ("link", "share", "doubt", "doubt by share", "more doubt", "most doubt")
    )


def _add_links(facts: list[Fact], ours: _Side, theirs: _Side, links: list[Link], *, has_gender: bool) -> None:
    query, row, total = ours.wording, theirs.wording, 0.0
    for link, asked, held in zip(links, ours.by_link, theirs.by_link, strict=True):
        before, total = total, total + min(asked, held)
        for step, (least, most) in zip(("rarity", "more rarity", "most rarity"), _RARITY_STEPS, strict=True):
            if total > least and before < most:
                facts.append((step, (min(total, most) - max(before, least)) / _NATS, link))
        if link.source == EXACT and link.odds == EXACT_ODDS:
            continue
        each, by_share, doubt, doubt_by_share, more_doubt, most_doubt = link_features(link.source)
        share, lost = asked / query.rarity if query.rarity else 1.0, EXACT_ODDS - link.odds
        facts += (
            (each, 1.0, link),
            (by_share, share, link),
            (doubt, lost, link),
            (doubt_by_share, lost * share, link),
        )
        if link.odds < _DOUBTFUL:
            facts.append((more_doubt, _DOUBTFUL - link.odds, link))
        if link.odds < _VERY_DOUBTFUL:
            facts.append((most_doubt, _VERY_DOUBTFUL - link.odds, link))
        if has_gender and endings_differ(query.name, row.name, link):
            facts.append(("endings differ", 1.0, link))
    if any(one.b_start > other.b_start for one, other in pairwise(links)):
        is_run_on = any(len(name.tokens) == 1 and name.scripts != HAN for name in (query.name, row.name))
        facts.append(("order differs in a run" if is_run_on else "order differs", 1.0, None))


def _excuse(side: _Side, other: Wording, links: list[Link], found: list[Link]) -> None:
    """Give a milder role to the words that there is a reason to leave out. Side a of the links is `side`."""
    name, first, last = side.wording.name, links[0].a_start, links[-1].a_end
    # Katsuragi, Nara is a place and its prefecture, but Curie, Marie is one name.
    remarks = name.derived(asides_and_commas if PLACE in other.roles else asides)
    aside = next((start for start in remarks if start >= last), len(name.chars))
    has_topic = name.chars[last : last + 1] == "ノ" and any(
        word.start == last and word.role == FUNCTION_WORD for word in side.left_out
    )
    has_owner = bool(side.wording.legal_forms) and name.chars.endswith(_OWNERS, 0, first)
    is_cut_off = _ends_cut_off(name, last, False) or _ends_cut_off(
        other.name, max([link.b_end for link in links]), last not in side.wording.bounds
    )
    for place, word in enumerate(side.left_out):
        if word.start >= aside and word.role != NUMBER:
            role = ASIDE
        elif word.role == NUMBER and word.end - word.start >= _CODE_DIGITS and bank_width(name.text):
            role = ASIDE  # a payer's customer number
        elif has_topic and word.start > last and word.role == PLAIN:
            role = TOPIC
        elif has_owner and word.end <= first:
            role = OWNER
        elif is_cut_off and word.end > last:
            role = CUT_OFF
        elif name.scripts & (name.scripts - 1) and _is_repeat(name, word, links, found):
            role = REPEAT
        elif word.role == PLAIN and first < word.start < last and _may_be_middle_name(side.wording, word):
            role = MIDDLE
        else:
            continue
        side.left_out[place] = word._replace(role=role)


def _may_be_middle_name(wording: Wording, word: Word) -> bool:
    return not (wording.is_organization or wording.is_kanji(word))


def _ends_cut_off(name: Name, linked: int, is_mid_word: bool) -> bool:
    """Whether the name is bank kana, linked up to its last few kana, that fills a field or ends mid-word."""
    if linked + _CUT_OFF_KANA < len(name.chars) or not may_be_cut_off(name.text):
        return False
    width = bank_width(name.text)  # the last place stays empty if a voiced kana did not fit
    return (is_mid_word and linked == len(name.chars)) or width in FIELD_WIDTHS or width + 1 in FIELD_WIDTHS


def _is_repeat(name: Name, word: Word, links: list[Link], found: list[Link]) -> bool:
    """Whether the word says in another script what a linked word says: Hikaru Utada 宇多田ヒカル."""
    is_latin = name.chars[word.start].isascii()
    return any(
        spare.odds >= _GOOD_ODDS
        and spare.a_start <= word.start < word.end <= spare.a_end
        and link.b_start < spare.b_end
        and spare.b_start < link.b_end
        and (name.chars[link.a_start].isascii() != is_latin or name.derived(asides))
        for spare in found
        for link in links
    )


def _add_left_out(facts: list[Fact], side: _Side, links: list[Link]) -> None:
    """A second word of one role costs half as much as the first, and so on: they go missing together."""
    wording, name, seen = side.wording, side.side, dict[str, float]()
    first, last, lost = links[0].a_start, links[-1].a_end, 0.0
    for word in sorted(side.left_out, key=lambda word: -word.rarity):
        role, subject = word.role, (name, word)
        weight = seen[role] = seen.get(role, 2.0) / 2
        facts.append((f"{name} {role} left out", weight, subject))
        if role in (PLAIN, PART):
            facts.append((f"{name} {role} left out, by rarity", weight * word.rarity / _NATS, subject))
            if word.end <= first and not any(w.role == PLAIN for w in wording.words if w.end <= word.start):
                facts.append((f"{name} first word left out", 1.0, subject))
        if role == PLAIN and {word.start, word.end} & ({first, last} - wording.edges):
            facts.append((f"{name} run of {'kanji' if wording.is_kanji(word) else 'kana'} cut", 1.0, subject))
        if role in (PART, SCRAP):
            if any(whole.start == word.start and whole.rarity < UNSEEN for whole in side.cut):
                facts.append((f"{name} known word cut", 1.0, subject))
            elif wording.name.scripts == KANA and len(wording.name.tokens) > 1:
                facts.append((f"{name} spaced word cut", 1.0, subject))
        elif role in TELLING and word.rarity < _COMMON and wording.is_organization:
            facts.append((DROPPED + wording.name.chars[word.start : word.end], 1.0, subject))
        if role in TELLING or role in (PART, SCRAP, MIDDLE):
            lost += word.rarity
    if lost:
        facts.append((f"{name} share left out", lost / wording.rarity, None))


def _add_conflicts(facts: list[Fact], ours: _Side, theirs: _Side) -> None:
    asked, held = _by_role(ours.left_out), _by_role(theirs.left_out)
    for weight, one, other in zip((1.0, 0.5), asked.get(PLAIN, ()), held.get(PLAIN, ()), strict=False):
        facts.append(("words opposed", weight, (QUERY, one)))
        facts.append(
            ("words opposed, by rarity", weight * min(one.rarity, other.rarity) / _NATS, (QUERY, one))
        )
        scripts = ours.wording.name.scripts & theirs.wording.name.scripts
        if (
            scripts & HAN
            and ours.wording.name.chars[one.start] > "ー" < theirs.wording.name.chars[other.start]
        ):
            facts.append(("kanji opposed", weight, (QUERY, one)))
    if ours.wording.is_japanese or theirs.wording.is_japanese:  # 様 is Mr. and Mrs. alike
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
    for word in sorted(words, key=lambda word: -word.rarity):
        found.setdefault(_OPPOSED_AS.get(word.role, word.role), []).append(word)
    return found


_OPPOSED_AS = {PART: PLAIN, SCRAP: PLAIN, MIDDLE: PLAIN, PLACE: KIND}


def _add_legal_forms(facts: list[Fact], query: Wording, theirs: _Side) -> None:
    asked, held = query.legal_forms, theirs.wording.legal_forms
    if asked and held:
        agree = any(one.lemmas & other.lemmas for one in asked for other in held)
        facts.append(("legal forms agree" if agree else "legal forms opposed", 1.0, (QUERY, asked[0])))
        if query.is_japanese and theirs.wording.is_japanese and (asked[0].start == 0) != (held[0].start == 0):
            facts.append(("legal forms at other ends", 1.0, (QUERY, asked[0])))
    elif held:
        if held[0].role != LEGAL_WORD:
            facts.append(("row legal form left out", 1.0, (ROW, held[0])))
    else:
        if asked[0].role != LEGAL_WORD:
            facts.append(("query legal form left out", 1.0, (QUERY, asked[0])))
        for word in theirs.left_out:
            if word.role == PLACE:  # Hitachi, Ltd. is not 日立市
                facts.append(("legal form opposed by a place", 1.0, (ROW, word)))
