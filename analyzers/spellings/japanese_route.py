"""The route from a Japanese name that is not in romaji as the rules have it, to its kanji and kana.

It may have a typo (Murakmi), its bearer's own spelling (Issey), or another alphabet (Харуки). Each such
word is decoded among the words of Japanese names, and the routes that read romaji take it from there.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache

from ..kanji.sounds import FROM_KANA, FROM_KANJI, holds
from ..matching.routes import Alternative, Link, Route
from ..storage.model import Model
from ..storage.vocabulary import Vocabulary
from ..text.names import HAN, KANA, LATIN, OTHER, Name, Token
from ..text.romaji import spell_romaji
from ._rewrites import one_typo_away
from .alphabet_route import SOURCE as ROMANIZATION
from .romanization import LATIN_WORDS, alphabet_of, romanize, romanized
from .table import Spellings, load_spellings
from .typos import ROMAJI_TYPO
from .views import Rewritten, View, alternatives_back, as_written, links_back, view_of

_SPELLED = LATIN | OTHER
_BARE_CONSONANT = re.compile(r"(?!sh|ch|ts|tch|m[bp])([^aiueon])(?![aiueo]|y[auo]|\1)|[lqvx]")

# All chosen. Costs are in nats, beyond that of keeping the word as it is.
_MOST_WORDS = 4  # in a name
_VIEWS = 2  # Murakmi is Murakami, or else Murakumi
_BEAM, _JUDGED = 32, 6
_RESPELLING, _TYPO = 2.5, 7.0  # the most that each may cost
_SHORTEST_TYPO, _LONGEST_RESPELLED = 5, 6  # letters; a known word that is longer is plain English
_LOSS = 0.4  # of odds, for each nat
_SAYABLE = 1.5  # lost by a word that is good romaji as it stands, and may be a rare name
_ROMANIZED_ODDS = 5.0  # a romanized word loses what its odds fall short of these


class JapaneseRoute:
    def __init__(self, model: Model, from_romaji: Sequence[Route]) -> None:
        self._model, self._from_romaji = model, from_romaji
        self._respellings = lru_cache(1 << 14)(self._decode)

    @cached_property
    def _spellings(self) -> Spellings:
        return self._model.part(load_spellings)

    def terms(self, name: Name) -> Iterable[str]:
        """The sounds of romanized words, by which 村上 finds Мураками."""
        if not (name.scripts & OTHER and (found := name.derived(romanized))):
            return ()
        return [term for route in self._from_romaji for term in route.terms(found[0].name)]

    def alternatives(self, query: Name, vocabulary: Vocabulary | None) -> Iterable[Alternative]:
        if not (query.scripts & _SPELLED and (holds(vocabulary, FROM_KANJI) or holds(vocabulary, FROM_KANA))):
            return ()
        return [
            item
            for view in query.derived(self._views)
            for route in self._from_romaji
            for item in alternatives_back(route.alternatives(view.name, vocabulary), view, _source(query))
        ]

    def links(self, a: Name, b: Name) -> Iterable[Link]:
        found: list[Link] = []
        if a.scripts & _SPELLED and b.scripts & (HAN | KANA):
            found += self._links(a, b)
        if b.scripts & _SPELLED and a.scripts & (HAN | KANA):
            found += [link.flipped() for link in self._links(b, a)]
        return found

    def _links(self, spelled: Name, japanese: Name) -> list[Link]:
        # Katakana has the transliteration model, which takes a wrong letter in its stride.
        if not (japanese.scripts & HAN or any("ぁ" <= kana <= "ゖ" for kana in japanese.folded)):
            return []
        return [
            link
            for view in spelled.derived(self._views)
            for route in self._from_romaji
            for link in links_back(
                route.links(view.name, japanese), view, as_written(japanese), _source(spelled)
            )
        ]

    def _views(self, name: Name) -> list[View]:
        if len(name.tokens) > _MOST_WORDS:
            return []
        is_japanese = any(token.text in self._spellings.japanese for token in name.tokens)
        options = {
            index: found
            for index, token in enumerate(name.tokens)
            if token.script & _SPELLED and (found := self._options(token, is_japanese))
        }
        views = (
            view_of(name, {index: found[min(rank, len(found) - 1)] for index, found in options.items()})
            for rank in range(max(map(len, options.values()), default=0))
        )
        return [view for view in views if view]

    def _options(self, token: Token, is_japanese: bool) -> list[Rewritten]:
        word, spellings = token.text, self._spellings
        if token.script != LATIN:
            return self._respellings(word, _TYPO)
        if len(word) < 3 or word in spellings.japanese:
            return []
        if len(word) >= _SHORTEST_TYPO and not spellings.commonness(word) and _is_nearly_romaji(word):
            return self._respellings(word, _TYPO)
        is_short = len(word) <= _LONGEST_RESPELLED
        return (
            self._respellings(word, _RESPELLING) if is_japanese and is_short else []
        )  # Joe is Jō only beside Hisaishi

    def _decode(self, word: str, most: float) -> list[Rewritten]:
        """The Japanese words that `word` may be, likeliest first."""
        spellings, trie = self._spellings, self._spellings.japanese_trie
        alphabet = alphabet_of(word) or LATIN_WORDS
        rewrites = spellings.transducers[alphabet].to_latin
        if alphabet == LATIN_WORDS:
            kept, sayable = rewrites.cost(word, word), _SAYABLE * bool(word.isascii() and spell_romaji(word))
            near = {other for other, _ in rewrites.search(word, trie, kept + most, _BEAM, _JUDGED)}
            found = [
                Rewritten(other, _LOSS * max(change, 1) + sayable)
                for other in sorted(near.union(one_typo_away(word, trie)))
                if (change := spellings.evidence(alphabet, word, other).change) <= most
            ]
        else:
            word = romanize(word)
            found = [
                Rewritten(other, max(_ROMANIZED_ODDS - odds, 0))
                for other, _ in rewrites.search(word, trie, most + len(word), _BEAM, _JUDGED)
                if (odds := spellings.odds(alphabet, word, other)) > -1
            ]
        return sorted(found, key=lambda it: it.loss - _LOSS * (spellings.commonness(it.text) + len(it.text)))[
            :_VIEWS
        ]


def _is_nearly_romaji(word: str) -> bool:
    """Whether at most one consonant lacks the vowel that romaji would give it."""
    return len(_BARE_CONSONANT.findall(word)) <= 1 + word.endswith("y")


def _source(name: Name) -> str:
    return ROMANIZATION if name.scripts & OTHER else ROMAJI_TYPO
