"""Complete a word by its sound: あくたが and akutag for 芥川, 夏目漱 for Natsume Soseki.

Sounds are in the letters and keys of text/romaji.py.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby, takewhile
from typing import TYPE_CHECKING, NamedTuple

from ..kanji.sounds import FROM_KANA, FROM_KANJI, FROM_ROMAJI, Sounds, holds, spell
from ..storage.model import Model
from ..storage.vocabulary import Vocabulary
from ..text.limits import MAX_WORD_CHARS
from ..text.names import HAN, KANA, LATIN, Name
from ..text.romaji import kana_sound, key_of, spell_romaji
from .tails import OTHER_SPELLING, Begun, Completion, Tail, completions_of

if TYPE_CHECKING:
    from ..kanji.readings import Readings

_USUAL_COST = 0.6  # a reading that costs no more is as good as the likeliest
_PER_COST = 1.2
_WRONG_LENGTH = 2.0  # おの for おおの
_READ_KANJI = 1.0  # typed kanji mean kanji first
_SPELLED = 0.7  # short foreign words parse as romaji by chance
_MOST_STEPS = 2_000  # in reading one document
_MOST_LETTERS = 3 * MAX_WORD_CHARS
_ENDINGS = [glide + vowel for glide in ("", "y", "h", "s", "z") for vowel in "aiueo"]
_OPEN_END = re.compile("(.*?)([aiueo]?)([^aiueo]*)")


class _Said(NamedTuple):
    """One way to say a tail."""

    keys: tuple[str, ...]  # what it begins starts with one of these
    letters: str  # with the true length of its vowels, if it shows that; or ""
    loss: float


class SoundCompleter:
    def __init__(self, model: Model) -> None:
        self._model = model

    def completions(self, tail: Tail, vocabulary: Vocabulary) -> Iterator[Completion]:
        scripts = tail.name.scripts
        marks = [
            (mark, loss)
            for mark, loss, own in (
                (FROM_KANJI, OTHER_SPELLING, HAN),
                (FROM_KANA, _SPELLED, 0 if scripts & HAN else KANA),
                (FROM_ROMAJI, _SPELLED, 0),
            )
            if not scripts & own and holds(vocabulary, mark)
        ]
        for said in self._ways(tail) if marks else ():
            for prefix in _shared_starts(said.keys):
                for mark, loss in marks:
                    yield from completions_of(mark + prefix, loss + said.loss, vocabulary)

    def spans(self, tail: Tail, document: Name) -> Iterator[Begun]:
        scripts = tail.name.scripts
        if not scripts & HAN and (document.scripts & HAN or document.reading):
            ways = self._ways(tail)
            if ways and (readings := document.derived(self._read)):
                for said in ways:
                    yield from _read_as(readings, said)
        if document.scripts & (LATIN if scripts == KANA else KANA | LATIN):
            sounds = document.derived(Sounds)
            for said in self._ways(tail) if sounds.runs else ():
                yield from _spelled_as(sounds, said)

    def _read(self, name: Name) -> Readings | None:
        from ..kanji.readings import readings_of  # a search with no kanji never loads the reader

        return readings_of(name, self._model)

    def _ways(self, tail: Tail) -> list[_Said]:
        name = tail.name
        if len(name.chars) > MAX_WORD_CHARS:
            return []
        if name.scripts & HAN:
            readings = name.derived(self._read)
            wholes = readings.wholes.items() if readings else ()
            return [_Said((key,), "", _READ_KANJI + _reading_loss(cost)) for key, cost in wholes]
        if name.scripts == KANA:
            return _kana_ways(name.chars, tail.pending)
        return name.derived(_romaji_ways) if name.scripts == LATIN else []


@lru_cache(maxsize=1 << 10)
def _kana_ways(kana: str, pending: str) -> list[_Said]:
    letters = kana_sound(kana)[0]
    if "?" in letters:
        return []
    if pending:
        endings = [letters + ending for ending in _next_letters("", pending)]
    else:  # the き may become きょ
        endings = [letters, letters[:-1] + "y"] if re.search("[^aiueoNq]i$", letters) else [letters]
    return [_Said(tuple(sorted(set(map(key_of, endings)))), _levelled(letters), 0)] if endings else []


def _romaji_ways(name: Name) -> list[_Said]:
    *words, last = name.tokens
    before = [spell(name, token) for token in words]
    found = _OPEN_END.fullmatch(last.text)
    if not found or not all(before):
        return []
    stem, vowel, pending = found[1] + found[2], found[2], found[3]
    heads = [way.letters for way in spell_romaji(stem)] if stem else [""]
    start = "".join(ways[0].letters for ways in before)
    keys = {key_of(start + head + ending) for head in heads for ending in _next_letters(vowel, pending)}
    return [_Said(tuple(sorted(keys)), "", 0)] if keys else []


@lru_cache(maxsize=1 << 10)
def _next_letters(vowel: str, pending: str) -> list[str]:
    """How the sounds go on whose romaji starts with these consonants: "ts" is tu, and "p" may be っぷ."""
    if not pending:
        return [""]
    endings = ["", *_ENDINGS, *(pending[-1] + ending for ending in _ENDINGS), "cha", "ba"]
    ways = (way for ending in endings for way in spell_romaji(vowel + pending + ending))
    return sorted({way.letters[len(vowel) :] for way in ways})


def _shared_starts(keys: tuple[str, ...]) -> list[str]:
    """Fewer prefixes that hold all of these sorted keys: aga, agi, agyo and aqga are ag and aqga."""
    branch = len(_common_start(keys)) + 1
    groups = [_common_start(list(group)) for _, group in groupby(keys, lambda key: key[:branch])]
    stem = keys[0][: branch - 1]
    return [stem] if stem and (groups[0] == stem or len(groups) > 3) else groups


def _common_start(keys: Sequence[str]) -> str:
    """Of keys that are sorted."""
    same = takewhile(lambda pair: pair[0] == pair[1], zip(keys[0], keys[-1], strict=False))
    return "".join([letter for letter, _ in same])


def _levelled(letters: str) -> str:
    """さとー is さとう."""
    return letters.replace("ou", "oo").replace("ei", "ee")


def _reading_loss(cost: float) -> float:
    return _PER_COST * max(cost - _USUAL_COST, 0)


def _length_loss(said: _Said, letters: str) -> float:
    letters = _levelled(letters)
    return 0 if letters.startswith(said.letters[:-1]) or said.letters.startswith(letters) else _WRONG_LENGTH


def _read_as(readings: Readings, said: _Said) -> Iterator[Begun]:
    """Follow the readings of a name's parts from each word's start, as far as the tail goes."""
    parts, keys, steps = readings.parts(), said.keys, 0
    starts = {key[:length] for key in keys for length in range(1, len(key))}
    initials = {key[0] for key in keys}
    for start, first_parts in parts.items():
        if not any(key[:1] in initials for _, pronunciations in first_parts for key in pronunciations):
            continue
        cut = readings.cuts[start]
        ends: dict[int, float] = {}
        waiting = [(start, "", 0.0)] if cut < float("inf") else []
        while waiting and steps < _MOST_STEPS:
            position, so_far, spent = waiting.pop()
            steps += 1
            for length, pronunciations in parts.get(position, ()):
                for part, spellings in pronunciations.items():
                    if not (so_far or part[:1] in initials):
                        continue
                    key = key_of(so_far + part) if so_far else part
                    is_whole, is_start = key.startswith(keys), key in starts
                    for letters, cost in spellings.items() if is_whole or is_start else ():
                        if is_whole:
                            loss = _reading_loss(spent + cost) + _length_loss(said, so_far + letters)
                            ends[position + length] = min(loss, ends.get(position + length, loss))
                        else:
                            waiting.append((position + length, so_far + letters, spent + cost))
        yield from (Begun(start, end, OTHER_SPELLING + cut + loss) for end, loss in ends.items())


def _spelled_as(sounds: Sounds, said: _Said) -> Iterator[Begun]:
    letters, position = sounds.letters, sounds.position
    for points in sounds.runs:
        for index, first in enumerate(points[:-1]):
            if first in sounds.edges and key_of(letters[first : points[-1]][:_MOST_LETTERS]).startswith(
                said.keys
            ):
                ends = (at for at in points[index + 1 :] if key_of(letters[first:at]).startswith(said.keys))
                yield Begun(position[first], position[next(ends)], _SPELLED + said.loss)
