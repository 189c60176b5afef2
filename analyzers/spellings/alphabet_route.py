"""The route from Cyrillic, Greek and Hangul to the alphabet and to katakana.

A word is indexed under its romanization too. Learned rewrites lead from that to the way the word is
really spelled (Шекспир, shekspir, Shakespeare), and the katakana routes read it as any Latin word.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache

from ..matching.initials import initial_links
from ..matching.routes import ALPHABET_MARK, EXACT_ODDS, Alternative, Link, Route
from ..storage.model import Model
from ..storage.vocabulary import Vocabulary
from ..text.names import KANA, LATIN, OTHER, Name
from .respeller import Respeller
from .romanization import ALPHABETS, HANGUL, LATIN_WORDS, romanized
from .table import load_spellings
from .typos import RESPELLING
from .views import View, alternatives_back, as_written, links_back

SOURCE = "romanization"

_ALIKE_ODDS = EXACT_ODDS - 1.5  # of two words with one romanization: Фёдор and Федор
# Lost by one Hangul word against several. That is mostly a Korean name, in which each syllable must
# agree (김정은 is not Kim Jong Il), and `SyllableRoute` sees to that.
_RUN_ON = 5.0


class AlphabetRoute:
    def __init__(self, model: Model, to_kana: Sequence[Route]) -> None:
        self._model, self._to_kana = model, to_kana
        self._respeller = cache(self._make_respeller)

    def _make_respeller(self, ours: str, theirs: str) -> Respeller:
        source = RESPELLING if ours == theirs else SOURCE
        return Respeller(self._model.part(load_spellings), ours, theirs, source)

    def terms(self, name: Name) -> Iterable[str]:
        if not (name.scripts & OTHER and (found := name.derived(romanized))):
            return ()
        view, alphabet = found
        return [ALPHABET_MARK + alphabet, *(token.text for token in view.rewritten())]

    def alternatives(self, query: Name, vocabulary: Vocabulary | None) -> Iterable[Alternative]:
        found: list[Alternative] = []
        if query.scripts & LATIN and vocabulary:
            for alphabet in vocabulary.remember(ALPHABET_MARK, _alphabets, vocabulary):
                found += self._respeller(LATIN_WORDS, alphabet).alternatives(query.tokens, vocabulary)
        if query.scripts & OTHER and (spelled := query.derived(romanized)):
            view, alphabet = spelled
            words = view.rewritten()
            asked = [
                Alternative(word.start, word.end, word.text, 0.0, SOURCE)
                for word in words
                if vocabulary is None or word.text in vocabulary
            ]
            if vocabulary:
                asked += self._respeller(alphabet, LATIN_WORDS).alternatives(words, vocabulary)
            for route in self._to_kana:
                asked += route.alternatives(view.name, vocabulary)
            found += alternatives_back(asked, view, SOURCE)
        return found

    def links(self, a: Name, b: Name) -> Iterable[Link]:
        if not (a.scripts | b.scripts) & OTHER:
            return ()
        ours, theirs = a.derived(romanized), b.derived(romanized)
        found: list[Link] = []
        if ours:
            found += self._links_from(*ours, b)
        if theirs:
            found += [link.flipped() for link in self._links_from(*theirs, a)]
        if ours and theirs:
            found += self._links_between(*ours, *theirs)
        if found:  # В. Путин
            one, other = ours[0] if ours else as_written(a), theirs[0] if theirs else as_written(b)
            found += links_back(initial_links(one.name, other.name), one, other)
        return found

    def _links_from(self, view: View, alphabet: str, other: Name) -> Iterable[Link]:
        found: list[Link] = []
        if other.scripts & LATIN:
            found += self._respeller(alphabet, LATIN_WORDS).links(view.name, other)
        if other.scripts & KANA:
            for route in self._to_kana:
                found += route.links(view.name, other)
        if alphabet == HANGUL:
            found = [link._replace(odds=link.odds - _RUN_ON * _spans_words(other, link)) for link in found]
        return links_back(found, view, as_written(other), SOURCE)

    def _links_between(self, ours: View, alphabet: str, theirs: View, other_alphabet: str) -> list[Link]:
        """Between two romanized names, each stands in for a Latin one."""
        places = {word.text: word for word in theirs.rewritten()}
        found = [
            Link(word.start, word.end, other.start, other.end, _ALIKE_ODDS, SOURCE)
            for word in ours.rewritten()
            if (other := places.get(word.text))
        ]
        if alphabet != other_alphabet:
            found += self._respeller(alphabet, LATIN_WORDS).links(ours.name, theirs.name)
            found += self._respeller(LATIN_WORDS, other_alphabet).links(ours.name, theirs.name)
        elif alphabet != HANGUL:  # there, one other letter makes another syllable, and so another name
            found += self._respeller(LATIN_WORDS, LATIN_WORDS).links(ours.name, theirs.name)
        return list(links_back(found, ours, theirs))


def _spans_words(name: Name, link: Link) -> bool:
    return any(link.b_start < token.start < link.b_end for token in name.tokens)


def _alphabets(vocabulary: Vocabulary) -> list[str]:
    return [alphabet for alphabet in ALPHABETS if ALPHABET_MARK + alphabet in vocabulary]
