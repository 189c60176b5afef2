"""The sounds that a name spells out, in kana or in romaji, and the index terms for sounds."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from functools import cached_property
from itertools import pairwise

from ..matching.routes import SOUND_MARK
from ..storage.vocabulary import Vocabulary
from ..text.limits import MAX_WORD_CHARS
from ..text.names import KANA, LATIN, Name, Token
from ..text.romaji import Spelled, kana_sound, spell_kana, spell_romaji, weak_letters
from ..text.small_kana import has_small_kana

# A sound term says how its word was written, so that a kana query never retrieves kana by coarse sound.
FROM_KANJI, FROM_KANA, FROM_ROMAJI = (f"{SOUND_MARK}{script}:" for script in "hkr")
WHOLE = "."  # ends the term for the sound of a whole name
MAX_MORAE = 16  # of one word

_LENGTH_MARKS = "\u0304\u0302"  # ō and ô
# What a bank writes for a small kana: kiyo for kyo, and tu for q.
_ONCE_SMALL = re.compile("(?<=[kstnhmrgzbp])i(?=y)|tu(?=[kstpgdzb])")
_MOST_WAYS = 8  # to read the large kana of one span


def holds(vocabulary: Vocabulary | None, mark: str) -> bool:
    """Whether the index may have terms with this mark."""
    return vocabulary is None or vocabulary.remember(mark, vocabulary.has_prefix, mark)


def is_hiragana(name: Name, token: Token) -> bool:
    return token.script == KANA and name.folded[token.place] < "ァ"


def may_be_enlarged(name: Name) -> bool:
    """Whether the name could be from a system that has no small kana, and so no hiragana either."""
    return not has_small_kana(name.chars) and any(
        t.script == KANA and not is_hiragana(name, t) for t in name.tokens
    )


def spell(name: Name, token: Token) -> tuple[Spelled, ...]:
    """The ways to say a token; none unless it is kana or romaji."""
    if len(token.text) > MAX_WORD_CHARS:
        return ()
    if token.script == KANA:
        return (spell_kana(token.text),)
    if token.script != LATIN:
        return ()
    ways = spell_romaji(token.text)
    if not ways or name.text.isascii():
        return ways
    macrons, position = [], -1
    for character in unicodedata.normalize("NFKD", name.surface(token.start, token.end)):
        if character in _LENGTH_MARKS:
            macrons.append(position)
        position += character.isalpha()
    return spell_romaji(token.text, tuple(macrons)) if macrons else ways


def letters_of(name: Name, token: Token) -> list[str]:
    """The letters of each way to say a token, without the work of finding its morae."""
    if token.script == KANA and len(token.text) <= MAX_WORD_CHARS:
        return [kana_sound(token.text)[0]]
    return [way.letters for way in spell(name, token)]


class Sounds:
    """A name's kana and romaji as one string of letters. Points are offsets into that string.

    Neighbouring words of one script form a run. A run with a second way to say it appears twice.
    """

    def __init__(self, name: Name) -> None:
        self.letters = ""
        self.position: dict[int, int] = {}  # in `Name.chars`, of each point between morae
        self.edges: set[int] = set()  # the points between words
        self.romaji: set[int] = set()  # the points in Latin words
        self.runs: list[list[int]] = []
        self.may_be_enlarged = name.derived(may_be_enlarged)
        run: list[tuple[Token, tuple[Spelled, ...]]] = []
        for token in name.tokens:
            ways = spell(name, token)
            if run and (not ways or token.script != run[0][0].script):
                self._add(run)
                run = []
            if ways:
                run.append((token, ways))
        if run:
            self._add(run)

    def _add(self, run: list[tuple[Token, tuple[Spelled, ...]]]) -> None:
        for way in (0, -1)[: max(len(ways) for _, ways in run)]:
            position = {len(self.letters): run[0][0].start}
            for token, ways in run:
                origin = len(self.letters)
                position |= {origin + point: token.start + offset for point, offset in ways[way].cuts}
                self.letters += ways[way].letters
                self.edges |= {origin, len(self.letters)}
            self.letters += " "
            self.position |= position
            self.runs.append(list(position))
            if run[0][0].script == LATIN:
                self.romaji.update(position)

    @cached_property
    def spans(self) -> dict[str, list[tuple[int, int]]]:
        """The first and last point of each span that could be a word, by its key."""
        found = defaultdict(list)
        letters = self.letters.lower()
        weak = weak_letters(letters)
        once_small = {m.start() for m in _ONCE_SMALL.finditer(self.letters)} if self.may_be_enlarged else ()
        for points in self.runs:
            parts = [
                "".join([letters[at] for at in range(first, last) if at not in weak])
                if weak
                else letters[first:last]
                for first, last in pairwise(points)
            ]
            small = (
                [  # the other way to read each mora, if it has one
                    "q" if first in once_small else part[:1] if first + 1 in once_small else ""
                    for first, part in zip(points, parts, strict=False)
                ]
                if once_small and points[0] not in self.romaji
                else None
            )
            for index, first in enumerate(points[:-1]):
                keys = [letters[first] if first in weak else ""]  # the う of いのうえ can start a word
                for at in range(index, min(index + MAX_MORAE, len(parts))):
                    others = [key + small[at] for key in keys] if small and small[at] else []
                    keys = [key + parts[at] for key in keys]
                    keys = keys + others if len(keys) < _MOST_WAYS else others or keys
                    for key in keys:
                        found[key].append((first, points[at + 1]))
        return dict(found)

    def spans_of(self, key: str) -> list[tuple[int, int]]:
        """`spans[key]`, without making `spans` for most keys. Only a span's first letter can be weak."""
        return self.spans.get(key, []) if key[1:] in self._strong_letters else []

    @cached_property
    def _strong_letters(self) -> str:
        letters = self.letters.lower()
        weak = weak_letters(letters)
        return "".join([letter for at, letter in enumerate(letters) if at not in weak]) if weak else letters

    def morae(self, first: int, last: int) -> int:
        return sum(letter in "aiueoNq" for letter in self.letters[first:last])
