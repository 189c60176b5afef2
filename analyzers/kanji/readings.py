"""How one name is read: as the reader guesses, or as its furigana says."""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cached_property
from operator import itemgetter

from ..storage.model import Model
from ..text.limits import MAX_NAME_CHARS
from ..text.names import HAN, Name
from ..text.romaji import enlarged, kana_sound, key_of
from .forced_reading import Chain, chains
from .furigana import spread
from .sounds import Sounds, spell
from .words import KanjiRun, Pronunciations, ReadingLookup, load_reading_lookup

Span = tuple[int, int]
Keys = dict[str, float]  # each with its cost

_SHORT_CHARS = 16  # a longer text is a title or a sentence, whose context settles its readings
_WHOLES, _WHOLE_COST = 4, 4.0


class Readings:
    def __init__(self, name: Name, lookup: ReadingLookup | None) -> None:
        self._size = len(name.chars)
        self._given = spread(name, lookup) if name.reading else None
        self._runs = name.derived(lookup.runs) if lookup and not self._given else []
        self.cuts = self._given.cuts if self._given else name.derived(lookup.cuts) if lookup else {}
        self.is_text = self._size > MAX_NAME_CHARS  # only what stands near a likely reading is tried
        self._kanji = [token for token in name.tokens if token.script == HAN]
        self._kanji_ends = [token.end for token in self._kanji]
        self._spelled = {  # the words of a short name that are kana or romaji already
            (token.start, token.end): {way.key: 0.0 for way in spell(name, token)}
            for token in (name.tokens if self._size <= _SHORT_CHARS and not self._given else ())
            if not any(0 <= token.start - start < len(run.text) for start, run in self._runs)
        }

    def __bool__(self) -> bool:
        return bool(self._given or self._runs)

    def needs_reading(self, start: int, end: int) -> bool:
        """Whether a span is more than kana, which other routes compare."""
        index = bisect_right(self._kanji_ends, start)
        return bool(self._given) or (index < len(self._kanji) and self._kanji[index].start < end)

    def parts(self) -> dict[int, list[tuple[int, Pronunciations]]]:
        """For each position, the length and the readings of each part that starts there."""
        if self._given:
            return self._given.parts
        return {at: parts for start, run in self._runs for at, parts in enumerate(run.parts, start)}

    def is_forced(self, start: int, end: int, letters: str) -> bool:
        """Whether a span is a word of several kanji, and `letters` are none of the readings known for it."""
        if end - start < 2 or self._size > _SHORT_CHARS or not (keys := self._all_words.get((start, end))):
            return False
        key = key_of(enlarged(letters))
        return all(key != key_of(enlarged(known)) for known in keys)

    def chains(self, sounds: Sounds) -> list[Chain]:
        if self._given:
            return chains(sorted(self._given.parts.items()), sounds, self.cuts)
        runs = self._runs_near(sounds) if self.is_text else self._runs
        parts = (item for start, run in runs for item in enumerate(run.parts, start))
        return chains(parts, sounds, self.cuts)

    def _runs_near(self, sounds: Sounds) -> list[tuple[int, KanjiRun]]:
        """The runs with a likely word that is among the sounds, and their neighbours."""
        keys = {
            key
            for key, spans in sounds.spans.items()
            if len(key) > 3 or any(first in sounds.edges and last in sounds.edges for first, last in spans)
        }
        near = {
            index + step
            for index, (start, run) in enumerate(self._runs)
            for word in run.words
            if kana_sound(word.reading)[1] in keys
            and self.needs_reading(start + word.start, start + word.end)
            for step in (-1, 0, 1)
        }
        return [item for index, item in enumerate(self._runs) if index in near]

    @cached_property
    def _all_words(self) -> dict[Span, Keys]:
        if self._given:
            parts = self._given.parts.items()
            return {
                (at, at + length): dict.fromkeys(pronunciations, 0.0)
                for at, found in parts
                for length, pronunciations in found
            }
        return self._spelled | {
            (origin + start, origin + end): keys
            for origin, run in self._runs
            for (start, end), keys in run.readings(all_listed=self._size <= _SHORT_CHARS).items()
        }

    @cached_property
    def words(self) -> dict[Span, Keys]:
        """The likely words that have a kanji."""
        return {span: keys for span, keys in self._all_words.items() if self.needs_reading(*span)}

    @cached_property
    def wholes(self) -> Keys:
        """The likeliest keys of the whole name."""
        if self._size > _SHORT_CHARS:
            return self._all_words.get((0, self._size), {})
        best: dict[int, Keys] = defaultdict(dict, {0: {"": 0.0}})
        for (start, end), keys in sorted(self._all_words.items()):
            known, tails = best[end], _cheapest(keys)
            for head, so_far in _cheapest(best[start]):
                for tail, cost in tails:
                    if so_far + cost < known.get(head + tail, _WHOLE_COST):
                        known[head + tail] = so_far + cost
        return {key_of(key): cost for key, cost in reversed(_cheapest(best[self._size]))}

    def search(self, may_start: Callable[[str], bool]) -> Keys:
        """Keys of the whole name by any readings at all, following only those that `may_start` allows."""
        if self._size > _SHORT_CHARS:
            return {}
        best: dict[int, Keys] = defaultdict(dict, {0: {"": 0.0}})
        for origin, run in self._runs:
            for start, parts in enumerate(run.parts, origin):
                for head, so_far in _cheapest(best[start]):
                    initials = {tail[:1] for _, pronunciations in parts for tail in pronunciations}
                    initials = {letter for letter in initials if may_start(key_of(head + letter))}
                    for length, pronunciations in parts:
                        for tail, spellings in pronunciations.items():
                            if tail[:1] in initials and may_start(key_of(head + tail)):
                                cost, known = so_far + min(spellings.values()), best[start + length]
                                known[head + tail] = min(cost, known.get(head + tail, cost))
        return {key_of(key): cost for key, cost in reversed(_cheapest(best[self._size]))}

    def pairs(self) -> Iterator[tuple[Span, Keys]]:
        """Two neighbours said as one word: さっぽろし, Sapporoshi."""
        following = defaultdict(list)
        for (start, end), keys in self._all_words.items():
            following[start].append((end, _cheapest(keys)))
        for (start, middle), keys in self._all_words.items():
            for end, tails in following[middle]:
                if self.needs_reading(start, end):
                    yield (start, end), {key_of(a + b): x + y for a, x in _cheapest(keys) for b, y in tails}

    @cached_property
    def said(self) -> dict[Span, str]:
        """The letters of each word with kanji whose reading is nearly sure."""
        if self._given:
            parts = self._given.parts.items()
            return {
                (at, at + n): text
                for at, found in parts
                for n, pronunciations in found
                for way in pronunciations.values()
                for text in way
            }
        return {
            (origin + word.start, origin + word.end): kana_sound(word.reading)[0]
            for origin, run in self._runs
            for word in sorted(run.words, key=lambda word: word.probability)
            if word.probability > 0.3 and self.needs_reading(origin + word.start, origin + word.end)
        }

    @cached_property
    def likeliest(self) -> dict[str, list[Span]]:
        """The words of `said` by key."""
        found = defaultdict(list)
        for span, letters in self.said.items():
            if "?" not in letters:
                found[key_of(letters)].append(span)
        return dict(found)


def _cheapest(keys: Keys) -> list[tuple[str, float]]:
    return sorted(keys.items(), key=itemgetter(1))[:_WHOLES]


def readings_of(name: Name, model: Model) -> Readings | None:
    """None for a name with no kanji and no usable furigana."""
    return Readings(name, model.part(load_reading_lookup) if name.scripts & HAN else None) or None
