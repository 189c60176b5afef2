"""The route of translated words: 日本磁気学会 is The Magnetics Society of Japan.

It finds dictionary words inside a run of kanji or of kana. They may stand in any order in English.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from ..kanji.forms import load_kanji_forms
from ..matching.routes import TRANSLATION, Alternative, Link
from ..matching.words import load_wording
from ..storage.model import Model
from ..storage.vocabulary import Vocabulary
from ..text.limits import MAX_NAME_CHARS
from ..text.names import HAN, KANA, LATIN, Name
from ..text.small_kana import ENLARGED, with_small_kana
from .stems import stem
from .table import Translations, load_translations

WORD_FORM = "word form"

_LONGEST_KANJI, _MOST_KANA_WORDS = 6, 3  # of one dictionary word
_INSIDE_WORD = 2.0  # the odds lost for each end that lies inside a likelier word
_SHORTEST_KANA = 6  # a shorter name of kana alone is one word, which is matched by its sound
_FORM_ODDS, _SHORTEST_FORM = 5.0, 7  # shorter words are also people's names: Miller, Mills
_WORTH_ASKING = 1.0  # odds; weaker translations only confirm a row that other words have found


class _Translated(NamedTuple):
    start: int
    end: int
    stems: list[str]
    odds: float


class TranslationRoute:
    def __init__(self, model: Model) -> None:
        self._model = model

    @cached_property
    def _table(self) -> Translations:
        return self._model.part(load_translations)

    def terms(self, name: Name) -> Iterable[str]:
        return ()

    def alternatives(self, query: Name, vocabulary: Vocabulary | None) -> Iterable[Alternative]:
        found: list[Alternative] = []
        if _may_be_translated(query) and (vocabulary is None or vocabulary.has_latin):
            found += self._in_english(query, vocabulary)
        if query.scripts & LATIN and vocabulary is not None and vocabulary.has_japanese:
            for token in query.tokens:
                if token.script == LATIN:
                    terms = vocabulary.remember((self, token.text), self._in_japanese, token.text, vocabulary)
                    found += [
                        Alternative(token.start, token.end, term, odds, TRANSLATION) for term, odds in terms
                    ]
        return found

    def links(self, a: Name, b: Name) -> Iterable[Link]:
        found: list[Link] = []
        if b.scripts & LATIN and _may_be_translated(a):
            found += self._links(a, b)
        if a.scripts & LATIN and _may_be_translated(b):
            found += map(Link.flipped, self._links(b, a))
        if (
            a.scripts & b.scripts & LATIN
            and len(a.tokens) > 1 < len(b.tokens)
            and len(b.chars) <= MAX_NAME_CHARS
        ):
            found += self._other_forms(a, b)
        return found

    def _links(self, japanese: Name, english: Name) -> Iterator[Link]:
        entries, stems, tokens = japanese.derived(self._entries), english.derived(_stems), english.tokens
        for at, first in enumerate(stems):
            for start, end, wanted, odds in entries.get(first, ()):
                if stems[at : at + len(wanted)] == wanted:
                    yield Link(
                        start, end, tokens[at].start, tokens[at + len(wanted) - 1].end, odds, TRANSLATION
                    )

    def _other_forms(self, a: Name, b: Name) -> Iterator[Link]:
        """Two translations of one name differ in their forms: Technology and Technologies."""
        long_words = [
            token for token in a.tokens if token.script == LATIN and len(token.text) >= _SHORTEST_FORM
        ]
        for one in long_words:
            for other in b.tokens:
                if (
                    len(other.text) >= _SHORTEST_FORM
                    and one.text != other.text
                    and stem(one.text) == stem(other.text)
                    and {one.text, other.text} <= {*self._forms(stem(one.text), None)}
                ):
                    yield Link(one.start, one.end, other.start, other.end, _FORM_ODDS, WORD_FORM)

    def _entries(self, name: Name) -> dict[str, list[_Translated]]:
        """The translations of the name's words, by their first stem."""
        bounds = name.derived(self._model.part(load_wording)).bounds
        chars, found = name.chars.translate(ENLARGED), dict[str, list[_Translated]]()
        usual = chars.translate(self._model.part(load_kanji_forms)) if name.scripts & HAN else chars
        for start, end in _spans(name, sorted(bounds)):
            lost = _INSIDE_WORD * ((start not in bounds) + (end not in bounds))
            for english, odds in self._table.of(chars[start:end]) or self._table.of(usual[start:end]):
                stems = english.split()
                found.setdefault(stems[0], []).append(_Translated(start, end, stems, odds - lost))
        return found

    def _in_english(self, query: Name, vocabulary: Vocabulary | None) -> Iterator[Alternative]:
        for entries in query.derived(self._entries).values():
            for start, end, stems, odds in entries:
                for slot, part in enumerate(stems if odds >= _WORTH_ASKING else ()):
                    if vocabulary is None:
                        forms = self._forms(part, None)[:1]
                    else:
                        forms = vocabulary.remember((self, "forms", part), self._forms, part, vocabulary)
                    yield from [
                        Alternative(start, end, form, odds, TRANSLATION, slot, 1 / len(stems))
                        for form in forms
                    ]

    def _forms(self, part: str, vocabulary: Vocabulary | None) -> list[str]:
        """The words that have this stem, the commonest first."""
        listed = sorted([(-odds, form) for form, odds in self._table.of(part) if form.isascii()])
        forms = dict.fromkeys([text for _, form in listed for text in (form, form + "s")])
        return [form for form in forms if vocabulary is None or form in vocabulary]

    def _in_japanese(self, word: str, vocabulary: Vocabulary) -> list[tuple[str, float]]:
        """Kanji are indexed in pairs, so a longer word is asked for by its first two."""
        return [
            (term, odds)
            for text, odds in self._table.of(stem(word))
            if odds >= _WORTH_ASKING and not text.isascii()
            for term in ({text, with_small_kana(text)} if text[0] <= "ー" else [text[:2]])
            if term in vocabulary
        ]


def _may_be_translated(name: Name) -> bool:
    is_long = len(name.chars) >= _SHORTEST_KANA
    return bool(name.scripts & HAN or (name.scripts & KANA and is_long)) and len(name.chars) <= MAX_NAME_CHARS


def _stems(name: Name) -> list[str]:
    return [stem(token.text) if token.script == LATIN else "" for token in name.tokens]


def _spans(name: Name, bounds: list[int]) -> Iterator[tuple[int, int]]:
    """Any run of kanji could be a word. Kana and a lone kanji count only between the likeliest cuts."""
    for _, script, first, last, _, _ in name.tokens:
        if script & (HAN | KANA):
            cuts = [at for at in bounds if first <= at <= last]
            for index, start in enumerate(cuts):
                for end in cuts[index + 1 : index + 1 + _MOST_KANA_WORDS]:
                    if script == KANA or end - start == 1:
                        yield start, end
        if script == HAN:
            for start in range(first, last):
                yield from [(start, end) for end in range(start + 2, min(start + _LONGEST_KANJI, last) + 1)]
