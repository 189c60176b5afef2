"""The route from a Chinese or Korean name, in characters or Hangul, to its reading.

習近平 is Xi Jinping and シー・ジンピン; 金正恩 is Kim Jong Un and 김정은. The name must begin with a known
family name, and all of it must be read in one language. So 高橋 is not Gao, and 林 is not Lin.
It needs no index terms of its own: a spelling is decoded among the kanji pairs that the index holds.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from ..kanji.forms import load_kanji_forms
from ..kanji.sounds import holds, is_hiragana
from ..matching.routes import ALPHABET_MARK, PREFIX_MARK, Alternative, Link
from ..storage.model import Model
from ..storage.vocabulary import Vocabulary
from ..text.names import HAN, KANA, LATIN, OTHER, Name, Token
from .characters import CHINESE, KOREAN, Characters, Family, Syllables, load_characters
from .hangul import is_hangul
from .romanization import HANGUL
from .typos import RESPELLING

# All chosen, on the scale of the reading route's.
_ODDS = 6.0  # of each part of a name, in its standard spelling
_RESPELLED_ODDS = 4.0  # of each part, between two romanizations
_LONE_ODDS = 3.0  # of a family name whose given name is not linked
_LOOKS_JAPANESE = 2.0  # lost by 江沢民, since 江沢 is a Japanese family name too
_SHORTEST_RUN = 5  # letters or kana, for a name typed as one word; Kanda is not Kan Da
_MOST_WORDS = 8  # in a longer text, nearly every syllable would be somebody's family name

_WRITTEN, _SPELLED = HAN | OTHER, LATIN | KANA | OTHER


class _Part(NamedTuple):
    text: str
    start: int
    end: int


class _Person(NamedTuple):
    """One way to see a family name and a given name in a text. The given name may be empty."""

    family: _Part
    given: _Part
    loss: float = 0.0


# By family name and given syllables: where they are spelled, and the costs of the two spellings.
_Readings = dict[tuple[str, Syllables], tuple[_Person, float, float]]


class SyllableRoute:
    def __init__(self, model: Model) -> None:
        self._model = model

    @cached_property
    def _characters(self) -> Characters:
        return self._model.part(load_characters)

    def terms(self, name: Name) -> Iterable[str]:
        return ()

    def alternatives(self, query: Name, vocabulary: Vocabulary | None) -> Iterable[Alternative]:
        found: list[Alternative] = []
        if vocabulary and query.scripts & _WRITTEN:
            for person in query.derived(self._written):
                found += self._ask_spellings(person, vocabulary)
        if vocabulary and query.scripts & _SPELLED and (holds(vocabulary, "[") or _has_hangul(vocabulary)):
            for person in query.derived(self._spelled):
                for family in self._characters.families(person.family.text):
                    found += self._ask_characters(person, family, vocabulary)
        return found

    def links(self, a: Name, b: Name) -> Iterable[Link]:
        found: list[Link] = []
        if a.scripts & _WRITTEN and b.scripts & _SPELLED:
            found += self._links(a, b)
        if b.scripts & _WRITTEN and a.scripts & _SPELLED:
            found += [link.flipped() for link in self._links(b, a)]
        if a.scripts & b.scripts & LATIN and a.chars != b.chars and (ours := a.derived(self._readings)):
            found += _read_alike(ours, b.derived(self._readings))
        return found

    def _readings(self, name: Name) -> _Readings:
        """The names of three syllables that a spelled one may be."""
        characters = self._characters
        return {
            (family.text, syllables): (person, family.cost, cost)
            for person in (name.derived(self._spelled) if len(name.tokens) <= 3 else ())
            for language in (CHINESE, KOREAN)
            for syllables, cost in characters.given_syllables(person.given.text, language)
            for family in characters.families(person.family.text)
            if len(syllables) == 2 and family.language == language
        }

    def _links(self, written: Name, spelled: Name) -> Iterator[Link]:
        for ours in written.derived(self._written):
            spellings = self._characters.family_spellings(ours.family.text)
            for theirs in spelled.derived(self._spelled):
                for text, language, cost in spellings:
                    if text != theirs.family.text:
                        continue
                    if not (ours.given.text or theirs.given.text):
                        yield _link(ours.family, theirs.family, _LONE_ODDS - cost, language)
                    elif ours.given.text and theirs.given.text:
                        given = self._characters.given_spellings(ours.given.text, language)
                        if (more := given.get(theirs.given.text)) is not None:
                            yield _link(ours.family, theirs.family, _ODDS - ours.loss - cost, language)
                            yield _link(ours.given, theirs.given, _ODDS - ours.loss - more, language)

    def _written(self, name: Name) -> list[_Person]:
        """The people that a name in characters or Hangul may be."""
        characters, found = self._characters, []
        words = [_part(t) for t in name.tokens[:_MOST_WORDS] if t.script == HAN or is_hangul(t.text)]
        for index, word in enumerate(words):
            for size in range(1, min(len(word.text), 2) + 1):
                family = _Part(word.text[:size], word.start, word.start + size)
                if not characters.family_spellings(family.text):
                    continue
                rest = word.text[size:]
                is_japanese = word.text[:2] in characters.japanese
                if is_japanese and len(word.text) != 3:
                    continue
                if not rest:
                    beside = words[max(index - 1, 0) : index] + words[index + 1 : index + 2]
                    found += [_Person(family, given) for given in beside if len(given.text) <= 2]
                elif len(rest) <= 2 or not is_hangul(rest):  # a title may follow: 習近平主席
                    given = _Part(rest[:2], family.end, family.end + len(rest[:2]))
                    found.append(_Person(family, given, _LOOKS_JAPANESE * is_japanese))
                if len(rest) <= 2 and not is_japanese and self._stands_alone(family.text, rest):
                    found.append(_Person(family, _NO_PART))
        return found

    def _stands_alone(self, family: str, given: str) -> bool:
        if is_hangul(family):  # 마이클 is Michael, and not one of the Ma family
            return len(given) != 1 and all(self._characters.readings(block, KOREAN) for block in given)
        return family in self._characters.distinct

    def _spelled(self, name: Name) -> list[_Person]:
        """The people that a name in the alphabet, katakana or Hangul may be."""
        families, found = self._characters.families, []
        words = [
            _part(t) for t in name.tokens[:_MOST_WORDS] if t.script & _SPELLED and not is_hiragana(name, t)
        ]
        for index, word in enumerate(words):
            if families(word.text):
                before, after = words[max(index - 2, 0) : index], words[index + 1 : index + 3]
                givens = {_joined(run) for run in (before, before[-1:], after, after[:1]) if run}
                found += [_Person(word, given) for given in (*sorted(givens), _NO_PART)]
            if len(words) == 1 and (len(word.text) >= _SHORTEST_RUN or is_hangul(word.text)):
                for size in range(1, min(len(word.text), _SHORTEST_RUN + 1)):
                    if families(word.text[:size]):
                        cut = word.start + size
                        found.append(
                            _Person(
                                _Part(word.text[:size], word.start, cut),
                                _Part(word.text[size:], cut, word.end),
                            )
                        )
        return found

    def _ask_spellings(self, person: _Person, vocabulary: Vocabulary) -> Iterator[Alternative]:
        """The spellings of a written name that the index holds: its parts as words, or all as one word."""
        (name, start, middle), (given, first, last), loss = person
        spellings = self._characters.given_spellings
        for text, language, cost in self._characters.family_spellings(name):
            odds, found = _ODDS - loss - cost, []
            if not given:
                found = [(start, middle, text, _LONE_ODDS - cost)] if text in vocabulary else []
            elif text in vocabulary:
                for at, size in {(0, len(given)), (0, 1), (len(given) - 1, 1)}:  # Jongun, or Jong and Un
                    held = vocabulary.remember(
                        (self, part := given[at : at + size], language),
                        _held,
                        spellings(part, language),
                        vocabulary,
                    )
                    found += [
                        (first + at, first + at + size, word, _ODDS - loss - more) for word, more in held
                    ]
                found += [(start, middle, text, odds)] if found else []
            if given and not text.isascii() and vocabulary.has_prefix(text):
                held = _held(spellings(given, language), vocabulary, text)
                found += [(min(start, first), max(middle, last), word, odds - more) for word, more in held]
            yield from (Alternative(*item, language) for item in found)

    def _ask_characters(
        self, person: _Person, family: Family, vocabulary: Vocabulary
    ) -> Iterator[Alternative]:
        """The terms of the written names that a spelled one may be."""
        (_, start, middle), (given, first, last), _ = person
        whole, language = (min(start, first), max(middle, last)), family.language
        name = family.text.translate(self._model.part(load_kanji_forms))
        if not (vocabulary.has_prefix(name) if is_hangul(name) else name[0] in vocabulary):
            return
        if not given:
            if self._stands_alone(family.text, ""):
                term = name + PREFIX_MARK * is_hangul(name)
                yield Alternative(start, middle, term, _LONE_ODDS - family.cost - _ODDS, language)
            return
        for syllables, cost in self._characters.given_syllables(given, language):
            odds = _ODDS - family.cost - cost
            if is_hangul(name):
                word = "".join(syllables)
                for span, term in ((whole, name + word), ((first, last), word)):
                    if term in vocabulary:
                        yield Alternative(*span, term, odds, language)
                continue
            for written in self._chains(name, syllables, vocabulary):
                for slot, term in enumerate((f"[{written}]", *map("".join, pairwise(written)))):
                    if term in vocabulary:
                        yield Alternative(*whole, term, odds, language, slot, 1 / len(written))

    def _chains(self, family: str, syllables: Syllables, vocabulary: Vocabulary) -> list[str]:
        """The names with this family name and reading, of which the index holds every pair of characters."""
        chains, forms = [family], self._model.part(load_kanji_forms)
        for syllable in syllables:
            options = dict.fromkeys(self._characters.read_as(syllable).translate(forms)) if chains else ()
            chains = [
                chain + option for chain in chains for option in options if chain[-1] + option in vocabulary
            ]
        return chains


_NO_PART = _Part("", 0, 0)


def _part(token: Token) -> _Part:
    return _Part(token.text, token.start, token.end)


def _joined(words: list[_Part]) -> _Part:
    return _Part("".join([word.text for word in words]), words[0].start, words[-1].end)


def _link(ours: _Part, theirs: _Part, odds: float, source: str) -> Link:
    return Link(ours.start, ours.end, theirs.start, theirs.end, odds, source)


def _read_alike(ours: _Readings, theirs: _Readings) -> list[Link]:
    """Two romanizations of one name: Mao Tse-tung and Mao Zedong, or Lee Myung-bak and Yi Myong-pak."""
    odds: dict[tuple[_Part, _Part], float] = {}
    for key in sorted(ours.keys() & theirs.keys()):
        (one, *costs), (other, *its_costs) = ours[key], theirs[key]
        parts = (one.family, other.family), (one.given, other.given)
        for pair, cost, more in zip(parts, costs, its_costs, strict=True):
            odds[pair] = max(_RESPELLED_ODDS - (cost + more) / 2, odds.get(pair, 0))
    return [_link(a, b, best, RESPELLING) for (a, b), best in odds.items() if a.text != b.text]


def _held(spellings: dict[str, float], vocabulary: Vocabulary, head: str = "") -> list[tuple[str, float]]:
    return [(head + text, cost) for text, cost in spellings.items() if head + text in vocabulary]


def _has_hangul(vocabulary: Vocabulary) -> bool:
    return holds(vocabulary, ALPHABET_MARK + HANGUL)
