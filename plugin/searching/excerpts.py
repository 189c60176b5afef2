"""Find where a long text may hold the query, so that only those places are scored.

Scoring reads every kanji in every way, which takes seconds for a whole article. Looking for the terms that
the engine was asked for is far cheaper. There are three looks, each taken only if the one before fell short:
at the text as it is written, at the keys and likeliest sounds of its words, and at all of its index terms.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from ..analyzers.chain import Analyzer
from ..analyzers.kanji.forms import load_kanji_forms
from ..analyzers.kanji.sounds import FROM_KANJI
from ..analyzers.matching.routes import KEY_MARK
from ..analyzers.reader.reader import load_reader
from ..analyzers.storage.model import Model
from ..analyzers.text.folding import GAP, HIRAGANA, KANJI, KATAKANA, fold, origins, to_katakana
from ..analyzers.text.limits import MAX_FIELD_CHARS, MAX_WORD_CHARS
from ..analyzers.text.names import Name
from ..analyzers.text.romaji import kana_sound
from ..indexer.engine.plan import Group

_BLOCK = 24  # characters. A place is two neighbouring blocks, and is scored with one more on each side.
_PLACES, _EXCERPTS = 2, 4  # in one excerpt, and of one text
_LEAST_BLOCKS = 7  # so that the routes still take an excerpt for a text, and not for a name
_MOST_BLOCKS = 500  # of one term; the rarer terms of the query then choose the place
_PASSAGE = 16 * _BLOCK
_BREAK = " … "
_CACHED_WORDS = 1 << 15
_SPELLED_WORD = re.compile(rf"[{KATAKANA}]+|[^\W\d_\u3000-\U000323af]+")
_HAS_KANJI = re.compile(f"[{KANJI}]").search
_WORD_PART = re.compile(rf"[^\s{HIRAGANA}、。]{{0,{_BLOCK}}}")

Blocks = dict[str, set[int]]  # where each term is


class Excerpt(NamedTuple):
    """Some spans of a text, joined."""

    whole: str
    spans: Sequence[tuple[int, int]]

    @property
    def text(self) -> str:
        return _BREAK.join([self.whole[start:end] for start, end in self.spans])

    def in_whole(self, start: int, end: int) -> Iterator[tuple[int, int]]:
        """The spans of the whole text that `text[start:end]` stands for."""
        offset = 0
        for first, last in self.spans:
            low, high = max(first + start - offset, first), min(first + end - offset, last)
            if low < high:
                yield low, high
            offset += last - first + len(_BREAK)


class Excerpter:
    """Cuts excerpts for one query. `groups` are the terms that are searched for."""

    def __init__(self, model: Model, groups: Sequence[Group]) -> None:
        self._model, self._groups = model, groups
        self._terms = {term for group in groups for term, _, _ in group.terms}
        self._sounds = {  # a query in kanji asks for its homophones too, but those are not linked in a text
            term.removeprefix(FROM_KANJI)
            for group in groups
            for term, _, _ in group.terms
            if term.startswith(FROM_KANJI) and not _HAS_KANJI(group.text)
        }

    def excerpts(self, whole: str) -> Iterator[Excerpt]:
        """The likeliest first. There are further ones only if many places are equally likely."""
        text, origin = _plain(whole[:MAX_FIELD_CHARS])
        found: Blocks = defaultdict(set)
        self._look_at_writing(text, found)
        if not self._has_all(places := self._places(found)):
            self._look_at_words(text, whole, origin, found)
            if self._sounds:
                self._look_at_readings(text, found)
            if not any(found.values()):
                self._look_at_terms(text, found)
            places = self._places(found)
        ranked = sorted(places, key=lambda place: (-sum(places[place].values()), place))
        seen: set[str] = set()
        for chosen in _choices(ranked, places):
            contexts = {text[max(place, 0) * _BLOCK :][: 2 * _BLOCK] for place in chosen}
            if not contexts <= seen:
                seen |= contexts
                yield _excerpt(whole, origin, chosen)

    def _look_at_writing(self, text: str, found: Blocks) -> None:
        if not text.isascii():  # by its distinct characters, which is several times as fast as `translate`
            own = "".join(set(text))
            for old, new in zip(
                own, to_katakana(own).translate(self._model.part(load_kanji_forms)), strict=True
            ):
                text = text.replace(old, new) if old != new else text
        for term in self._terms:
            word = term.removeprefix(KEY_MARK).strip("[]")
            at = text.find(word) if word else -1
            while at >= 0 and len(found[term]) < _MOST_BLOCKS:
                is_inside = word.isascii() and not _is_whole_word(text, at, at + len(word))
                if not is_inside:
                    found[term].add(at // _BLOCK)
                at = text.find(word, at + 1 if is_inside else (at // _BLOCK + 1) * _BLOCK)

    def _look_at_words(self, text: str, whole: str, origin: Sequence[int], found: Blocks) -> None:
        terms_of = self._model.part(_load_word_terms)
        for word in _SPELLED_WORD.finditer(text) if _SPELLED_WORD.search("".join(set(text))) else ():
            typed = whole[origin[word.start()] : origin[word.end() - 1] + 1]  # Müller is also Mueller
            for term in terms_of((typed if word[0].isascii() else word[0])[:MAX_WORD_CHARS]) & self._terms:
                found[term].add(word.start() // _BLOCK)

    def _look_at_readings(self, text: str, found: Blocks) -> None:
        reader = self._model.part(load_reader)
        for offset, passage in _passages(text):
            before = ""
            for surface, reading, start, _ in reader.read(passage) if _HAS_KANJI(passage) else ():
                key = kana_sound(reading)[1] if max(surface) > "ー" else ""
                for sound in (key, before + key) if key else ():
                    if sound in self._sounds:
                        found[FROM_KANJI + sound].add((offset + start) // _BLOCK)
                before = key

    def _look_at_terms(self, text: str, found: Blocks) -> None:
        analyzer = self._model.part(Analyzer)
        for offset, passage in _passages(text):
            for term in self._terms.intersection(analyzer.terms(Name(passage))):
                found[term].update(range(offset // _BLOCK + 1, (offset + len(passage)) // _BLOCK + 1, 2))

    def _places(self, found: Blocks) -> dict[int, dict[int, float]]:
        """For each place, by its first block, the weight that it earns from each group."""
        places: dict[int, dict[int, float]] = defaultdict(dict)
        for number, group in enumerate(self._groups):
            for term, weight, _ in sorted(group.terms, key=lambda term: term[1]):
                for block in found.get(term, ()):
                    places[block][number] = places[block - 1][number] = weight
        return places

    def _has_all(self, places: dict[int, dict[int, float]]) -> bool:
        """Whether some place has something for every character of the query that is searched for."""

        def covered(numbers: Iterable[int]) -> set[int]:
            groups = [self._groups[number] for number in numbers]
            return {at for group in groups for at, c in enumerate(group.text, group.start) if c.isalnum()}

        wanted = covered(range(len(self._groups)))
        return any(covered(numbers) == wanted for numbers in set(map(frozenset, places.values())))


def _load_word_terms(model: Model) -> Callable[[str], frozenset[str]]:
    analyzer = model.part(Analyzer)
    return lru_cache(_CACHED_WORDS)(lambda word: frozenset(analyzer.terms(Name(word))))


def _plain(whole: str) -> tuple[str, Sequence[int]]:
    """The text folded, with no gap or apostrophe inside its words, and where each character came from."""
    text = fold(whole)
    origin: Sequence[int] = range(len(whole)) if len(text) == len(whole) else origins(whole)
    if GAP in text or "'" in text:
        origin = [at for at, character in zip(origin, text, strict=True) if character not in "'\0"]
        text = text.replace(GAP, "").replace("'", "")
    return text, origin


def _passages(text: str) -> Iterator[tuple[int, str]]:
    """Overlapping pieces, each with its offset. One that the text repeats is given once."""
    seen = set()
    for offset in range(0, len(text), _PASSAGE - _BLOCK):
        if (passage := text[offset : offset + _PASSAGE]) not in seen:
            seen.add(passage)
            yield offset, passage


def _is_whole_word(text: str, start: int, end: int) -> bool:
    """Dvořák's holds Dvořák, but Blacksmith does not hold Smith."""
    after = text[end : end + 2].removeprefix("s")[:1]
    return not ("a" <= text[start - 1 : start] <= "z" or "a" <= after <= "z")


def _choices(ranked: list[int], places: dict[int, dict[int, float]]) -> Iterator[list[int]]:
    """The places of each excerpt: a few of the best, and one for each group that those lack."""
    taken: list[int] = []
    for place in ranked:
        if len(taken) == _PLACES * _EXCERPTS:
            break
        if all(abs(place - other) > 1 for other in taken):
            taken.append(place)
    for start in range(0, len(taken), _PLACES):
        if start and places[taken[start]] != places[taken[0]]:
            return
        chosen = taken[start : start + _PLACES]
        groups = {number for place in chosen for number in places[place]}
        for place in ranked:
            if not groups.issuperset(places[place]):
                chosen.append(place)
                groups.update(places[place])
        yield chosen


def _excerpt(whole: str, origin: Sequence[int], places: list[int]) -> Excerpt:
    count = -(-len(origin) // _BLOCK)
    blocks: set[int] = set()
    for margin in range(1, _LEAST_BLOCKS + 1):
        blocks.update(*(range(max(at - margin, 0), min(at + 2 + margin, count)) for at in places))
        if len(blocks) >= _LEAST_BLOCKS:
            break
    spans: list[tuple[int, int]] = []
    for block in sorted(blocks):
        start, end = origin[block * _BLOCK], origin[min((block + 1) * _BLOCK, len(origin)) - 1] + 1
        start -= _rest_of_word(whole[max(start - _BLOCK, 0) : start][::-1])
        end += _rest_of_word(whole[end : end + _BLOCK])
        if spans and start <= spans[-1][1]:
            start = spans.pop()[0]
        spans.append((start, end))
    return Excerpt(whole, spans)


def _rest_of_word(text: str) -> int:
    """How far a cut must move, so as not to make a word out of a part of one."""
    found = _WORD_PART.match(text)
    return found.end() if found else 0
