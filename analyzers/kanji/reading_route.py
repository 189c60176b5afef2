"""The route between kanji and their sound: 夏目漱石 is なつめそうせき, and Soseki Natsume.

A name is indexed under its likely readings. A candidate is then checked against all readings, down
to each kanji's, so a rare given name still matches once the family name has retrieved the record.
"""

from __future__ import annotations

import math
import zlib
from collections.abc import Iterable, Iterator
from functools import partial
from typing import TYPE_CHECKING

from ..errors import ModelError
from ..matching.rarity import UNSEEN
from ..matching.routes import HOMOPHONE, INITIAL, Alternative, Link
from ..matching.word_links import without_joins
from ..matching.words import Wording, load_wording
from ..reader import table as reading_table
from ..storage.model import Model
from ..storage.vocabulary import Vocabulary
from ..text.limits import MAX_NAME_CHARS
from ..text.names import HAN, KANA, LATIN, Name
from ..text.romaji import key_of
from . import forms as kanji_forms
from .sounds import FROM_KANA, FROM_KANJI, FROM_ROMAJI, WHOLE, Sounds, holds

if TYPE_CHECKING:
    from .readings import Readings

SOURCE = "reading"
LIKELY_ODDS = 6.0
_ODDS_A_COST = 1.2  # a reading that nobody uses must not pass, however little else is known
# The odds lost by piecing a word's reading together from its kanji. All readings of a common word are
# listed (山田 is never Santa), but piecing is the only way to read a rare one (五洋 is Goyo).
_FORCED, _LEAST_FORCED = 4.5, -1.0
_COMMON = 3.0  # nats under the rarity of an unseen word
_LEAST_ODDS = -5.0
_INITIAL_ODDS, _INITIAL_COST = 2.0, 1.5  # of an initial, and the most that its reading may cost
_HEPBURN_INITIALS = {"c": "t", "f": "h", "j": "z"}
HOMOPHONE_ODDS = 0.4  # 箸 for 橋: a hit, but the last
_SHARED_KANJI = 1.2  # added for 伊東 and 伊藤
_INSIDE_WORD = 1.0  # lost for a link whose two ends lie inside a word of kana or romaji
_UNLIKELY_CUT = 2.0  # the cost of a cut that the reader makes once in 35: きょうと is not in 東京都
_MAX_WORDS = 32
_INDEXED_KEYS, _INDEXED_COST = 12, 3.2  # for each word


class ReadingRoute:
    def __init__(self, model: Model) -> None:
        self._model = model

    def _readings(self, name: Name) -> Readings | None:
        return name.derived(self._read) if name.scripts & HAN or name.reading else None

    def _read(self, name: Name) -> Readings | None:
        from .readings import readings_of  # a search with no kanji never loads the reader

        return readings_of(name, self._model)

    def terms(self, name: Name) -> Iterable[str]:
        if not (readings := self._readings(name)):
            return ()
        terms = [f"{FROM_KANJI}{key}{WHOLE}" for key in readings.wholes]
        for keys in readings.words.values():
            ranked = sorted(keys, key=keys.__getitem__)[:_INDEXED_KEYS]
            terms += [FROM_KANJI + key for key in ranked if keys[key] <= _INDEXED_COST]
        return terms

    def alternatives(self, query: Name, vocabulary: Vocabulary | None) -> Iterable[Alternative]:
        found: list[Alternative] = []
        if query.scripts & (KANA | LATIN) and holds(vocabulary, FROM_KANJI):
            found += _by_sound(query, query.derived(Sounds), vocabulary)
        if readings := self._readings(query):
            found += _by_reading(len(query.chars), readings, vocabulary)
        return found

    def links(self, a: Name, b: Name) -> Iterable[Link]:
        if not ((a.scripts | b.scripts) & HAN or a.reading or b.reading):
            return ()
        ours, theirs = self._readings(a), self._readings(b)
        found: list[Link] = []
        if ours and b.scripts & (KANA | LATIN):
            found += self._spoken(a, ours, b)
        if theirs and a.scripts & (KANA | LATIN):
            found += [link.flipped() for link in self._spoken(b, theirs, a)]
        if ours and theirs and not (ours.is_text or theirs.is_text):
            found += _homophones(a, ours, b, theirs)
        return found

    def _spoken(self, written: Name, readings: Readings, spoken: Name) -> list[Link]:
        """Links from a kanji name to one in kana or romaji."""
        wording, is_short = self._model.part(load_wording), len(spoken.chars) <= MAX_NAME_CHARS
        bounds = spoken.derived(wording).bounds if is_short else set()
        links = _read_as(readings, written.derived(wording), spoken.derived(Sounds), bounds)
        return (
            [*links, *_initials(readings, spoken)] if links and is_short and not readings.is_text else links
        )


def reading_stamp(model: Model) -> int:
    """Stands for the tables behind the terms. It reads only the checksum that each starts with."""
    stamp = 0
    for path in map(model.path, (kanji_forms.KIND, reading_table.KIND)):
        try:
            with path.open("rb") as file:
                stamp = zlib.crc32(file.read(12), stamp)
        except OSError as error:
            raise ModelError(f"cannot read {path}: {error.strerror}; check the model folder") from None
    return stamp


def _odds(cost: float) -> float:
    return LIKELY_ODDS - _ODDS_A_COST * cost


def _by_sound(query: Name, sounds: Sounds, vocabulary: Vocabulary | None) -> Iterator[Alternative]:
    """Cut kana or romaji into the readings that the index holds."""
    position, edges = sounds.position, sounds.edges
    is_open = vocabulary is None
    held = [
        (first, last, FROM_KANJI + key)
        for key, spans in sounds.spans.items()
        if (is_held := vocabulary is not None and FROM_KANJI + key in vocabulary) or is_open
        for first, last in spans
        if is_held or (first in edges and last in edges)
    ]
    # なつめ and そうせき fill the word between them; つめ and せき are there by chance.
    starts = {first for first, last, _ in held if last in edges}
    ends = {last for first, last, _ in held if first in edges}
    for first, last, term in held:
        morae = sounds.morae(first, last)
        if first in edges and last in edges:
            odds = LIKELY_ODDS - 1
        elif (first in edges and last in starts) or (last in edges and first in ends):
            odds = min(2.0 * morae - 4, 3)
        elif morae > 2 or (morae == 2 and (first in edges or last in edges)):
            odds = min(morae - 6.0 + 2 * (first in edges or last in edges), 2)
        else:
            continue
        yield Alternative(position[first], position[last], term, odds, SOURCE)
    for points in sounds.runs:
        first, last = points[0], points[-1]
        if position[last] - position[first] == len(query.chars):
            turns = [point for point in points[:-1] if point in edges] if len(query.tokens) <= 3 else [first]
            # In either name order.
            keys = [key_of(sounds.letters[at:last] + sounds.letters[first:at]) for at in turns]
            if sounds.may_be_enlarged:
                keys += [key for key, spans in sounds.spans.items() if (first, last) in spans]
            for term in [FROM_KANJI + key + WHOLE for key in keys]:
                if vocabulary is None or term in vocabulary:
                    yield Alternative(0, len(query.chars), term, LIKELY_ODDS, SOURCE, slot=1)


def _by_reading(size: int, readings: Readings, vocabulary: Vocabulary | None) -> Iterator[Alternative]:
    """Ask for a kanji query's readings: in kana, in romaji, and as other kanji."""
    marks = [mark for mark in (FROM_KANA, FROM_ROMAJI) if holds(vocabulary, mark)]
    is_open = vocabulary is None
    wholes = [((0, size), readings.wholes)]
    for (start, end), keys in (*readings.words.items(), *readings.pairs(), *wholes) if marks else ():
        for key, cost in keys.items():
            for mark in marks:
                if (is_open and cost < 1) or (vocabulary is not None and mark + key in vocabulary):
                    yield Alternative(start, end, mark + key, _odds(cost) - 1, SOURCE)
    for mark in marks:
        if vocabulary is not None and not any(mark + key in vocabulary for key in readings.wholes):
            # Kana with no spaces is one term, so a single odd reading in it would hide the record.
            for key, cost in readings.search(partial(_may_start, vocabulary, mark)).items():
                if mark + key in vocabulary:
                    yield Alternative(0, size, mark + key, _odds(cost) - 1, SOURCE)
    for key, spans in () if readings.is_text else readings.likeliest.items():
        if vocabulary is None or is_open or FROM_KANJI + key in vocabulary:
            yield from (Alternative(start, end, FROM_KANJI + key, -4.0, SOURCE) for start, end in spans)


def _may_start(vocabulary: Vocabulary, mark: str, key: str) -> bool:
    return vocabulary.has_prefix(mark + key)


def _read_as(readings: Readings, written: Wording, sounds: Sounds, bounds: set[int]) -> list[Link]:
    """Links from the words of a kanji name (side a) to the kana or romaji that they can be read as.

    夏目漱石 against なつめ そうせき gives two links. Part of a spoken word is linked only where that is
    no accident: 夏目 is in なつめのほん, but 橋 is not in はしら.
    `bounds` are the likely cuts of the spoken name.
    """
    edges, position, cuts = sounds.edges, sounds.position, readings.cuts
    chains = [chain for chain in readings.chains(sounds) if readings.needs_reading(chain.start, chain.end)]
    # Two spoken words that meet in the written name show a cut there, which the reader may have missed.
    words = [chain for chain in chains if chain.first in edges and chain.last in edges]
    shown = {
        one.end
        for one in words[:_MAX_WORDS]
        for other in words[:_MAX_WORDS]
        if one.end == other.start and other.last <= one.first and cuts[one.start] + cuts[other.end] < math.inf
    }
    # So does the likeliest cut into the words of names: the reader takes 日立製作所 for one word.
    likely = written.bounds - {1, len(written.name.chars) - 1}
    shown |= {at for chain in words for at in chain[:2] if at in likely and cuts[at] > _INSIDE_WORD}
    if shown:
        cuts = {at: cuts[at] for chain in chains for at in chain[:2]}
        cuts |= {at: min(cuts[at], _INSIDE_WORD) for at in shown}
    chains = [chain for chain in chains if max(cuts[chain.start], cuts[chain.end]) < _UNLIKELY_CUT]
    # そうせき|なつめ: two words that fill a spoken one vouch for each other.
    heads = {chain.last: chain for chain in chains if chain.first in edges and chain.last not in edges}
    tails = {chain.first: chain for chain in chains if chain.last in edges and chain.first not in edges}
    whole: list[Link] = []
    partial_words: list[Link] = []
    for start, end, first, last, cost, lost in chains:
        inside = (first not in edges) + (last not in edges)
        if inside:
            other = tails.get(last) if first in edges else heads.get(first) if last in edges else None
            is_vouched = other and (other.end <= start or end <= other.start)
            is_cut = position[first] in bounds and position[last] in bounds
            if not (is_vouched or is_cut) and (
                end - start < 2 or cost + lost > 2 or sounds.morae(first, last) < 3
            ):
                continue
        odds = _odds(cost) - lost - cuts[start] - cuts[end] - _INSIDE_WORD * inside / 2
        if readings.is_forced(start, end, sounds.letters[first:last]):
            commonness = min((UNSEEN - written.rarity_of(start, end)) / _COMMON, 1)
            odds -= _LEAST_FORCED + (_FORCED - _LEAST_FORCED) * commonness
        if odds > _LEAST_ODDS and position[first] < position[last]:
            link = Link(start, end, position[first], position[last], odds, SOURCE)
            (partial_words if inside else whole).append(link)
    return without_joins(whole, 2.5) + partial_words


def _initials(readings: Readings, name: Name) -> Iterator[Link]:
    """The H of H. Yukawa may stand for 秀樹."""
    for letter, script, first, last, _, _ in name.tokens:
        if script == LATIN and len(letter) == 1:
            sound = _HEPBURN_INITIALS.get(letter, letter)
            for (start, end), keys in readings.words.items():
                if any(key[0] == sound and cost < _INITIAL_COST for key, cost in keys.items() if key):
                    yield Link(start, end, first, last, _INITIAL_ODDS, INITIAL)


def _homophones(a: Name, ours: Readings, b: Name, theirs: Readings) -> Iterator[Link]:
    for key in sorted(ours.likeliest.keys() & theirs.likeliest.keys()):
        for a_start, a_end in ours.likeliest[key]:
            for b_start, b_end in theirs.likeliest[key][:8]:
                one, other = a.chars[a_start:a_end], b.chars[b_start:b_end]
                if one != other and ours.said[a_start, a_end] == theirs.said[b_start, b_end]:
                    odds = HOMOPHONE_ODDS + _SHARED_KANJI * bool({*one} & {*other})
                    yield Link(a_start, a_end, b_start, b_end, odds, HOMOPHONE)
