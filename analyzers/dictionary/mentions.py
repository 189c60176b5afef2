"""Find where a name uses the words of a user dictionary."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ..kanji.sounds import letters_of
from ..matching.routes import EXACT_ODDS
from ..text.limits import MAX_WORD_CHARS
from ..text.names import HAN, KANA, LATIN, Name, Token
from ..text.romaji import key_of
from ..variants.keys import MIN_DEEP_CHARS
from .entries import MAX_ENTRY_CHARS
from .keys import (
    AS_TYPED,
    BY_KANA,
    BY_KEY,
    BY_ROMAJI,
    FORBIDDEN,
    HEAD,
    SILENT,
    Keys,
    kana_sound,
    outline,
)
from .table import UserTable

DICTIONARY_ODDS = EXACT_ODDS - 0.5
_REARRANGED = 0.5  # less, for two words in the other order or round a middle name
_INSIDE = 1.5  # less, for part of a word
_BY_SOUND = 0.5  # less, for a reading that is not in the user's own kana
_MAX_READING_WORDS = 4
_NO_START = SILENT + "ャュョン"
_MIN_PIECE, _MIN_MIDDLE_PIECE = 2, 4  # kana; リー ends ブルースリー, but is in the middle of too much
_MAX_PER_SPAN = 64  # entries; a common reading may belong to thousands


class Mention(NamedTuple):
    start: int  # in `Name.chars`
    end: int
    group: int
    role: int
    key: str
    odds: float


Candidate = tuple[int, int, str, float]  # start, end, its text in the usual kanji, and what it costs in odds


class Finder:
    def __init__(self, table: UserTable, keys: Keys) -> None:
        self._table, self._keys = table, keys
        self._prefixes, self._bloom_filter = table.outlines_starting, table.outline_bloom_filter

    def mentions(self, name: Name) -> list[Mention]:
        """Each kind of span first meets the Bloom filter, which is far cheaper than the tries."""
        usual, found = self._keys.usual(name), []
        tokens = name.tokens
        has_words = self._bloom_filter.has_words(
            [usual[token.start : token.end] for token in tokens], MAX_ENTRY_CHARS
        )
        for place, token in enumerate(tokens):
            start = token.start
            whole = []
            if self._may_be_listed(token.text) if token.script == KANA else has_words:
                whole = self._look_up(name, start, token.end, usual[start : token.end], 0.0)
            found += whole
            if has_words and token.end < len(usual):
                for span in self._with_later_words(tokens, place, usual):
                    found += self._look_up(name, *span)
            if token.script == HAN or (token.script == KANA and not whole):
                for span in self._inside(tokens, place, usual):
                    found += self._look_up(name, *span)
        if self._table.has_readings and name.scripts & (KANA | LATIN):
            said = [letters_of(name, token) for token in tokens]
            ambiguous = max(map(len, said)) > 1  # Ohyama; the Bloom filter takes one way to say each word
            if ambiguous or self._table.sound_bloom_filter.has_words(
                [ways[0] for ways in said if ways], _MAX_READING_WORDS
            ):
                found += self._by_sound(tokens, said)
        return found

    def _may_be_listed(self, word: str, *, is_piece: bool = False) -> bool:
        """The key of an unknown word is a search of the lexicon, which most queries can be spared.

        A few unknown kana inside a longer word are mostly there by chance, so only the light rules vary them.
        """
        if len(word) > MAX_WORD_CHARS:
            return True
        if head := self._keys.variants.lexicon.head(word):
            return head in self._bloom_filter or word in self._bloom_filter
        is_short_piece = is_piece and len(word) < MIN_DEEP_CHARS
        form = self._keys.light_form(word) if is_short_piece else self._keys.family(word)
        return form in self._bloom_filter and self._table.has_outline(form)

    def _look_up(self, name: Name, start: int, end: int, text: str, cost: float) -> list[Mention]:
        key = self._keys.key(text)
        postings = self._table.postings(BY_KEY + key)
        if self._table.has_typed and (typed := self._table.postings(AS_TYPED + name.chars[start:end])):
            # A word that was declared different, or is forbidden, is no variant of those with its key.
            own_entry = any(posting & 3 == HEAD for posting in typed)
            forbidding = {posting >> 2 for posting in typed if posting & 3 == FORBIDDEN}
            kept = (p for p in postings if p >> 2 not in forbidding and not (own_entry and p & 3 == HEAD))
            postings = [*typed, *kept]
        odds = DICTIONARY_ODDS - cost
        return [Mention(start, end, p >> 2, p & 3, key, odds) for p in postings[:_MAX_PER_SPAN]]

    def _with_later_words(self, tokens: list[Token], place: int, usual: str) -> Iterator[Candidate]:
        start, end = tokens[place].start, tokens[place].end
        word = usual[start:end]
        sizes = set(map(len, self._prefixes(outline(usual[start : start + MAX_ENTRY_CHARS]))))
        size, most = len(outline(word)), max(sizes, default=0)
        for later in range(place + 1, len(tokens)):
            token = tokens[later]
            if (size := size + len(outline(token.text))) > most:
                break
            if size in sizes:
                yield start, token.end, usual[start : token.end], 0.0
        for skipped, token in enumerate(tokens[place + 1 : place + 3]):
            other = usual[token.start : token.end]
            if self._table.has_outline(outline(text := word + other if skipped else other + word)):
                yield start, token.end, text, _REARRANGED

    def _inside(self, tokens: list[Token], place: int, usual: str) -> Iterator[Candidate]:
        """Spans that start in a word of kana or kanji, where words run on with no separator."""
        token = tokens[place]
        first, last, variants = token.start, token.end, self._keys.variants
        is_kana = token.script == KANA
        if is_kana and last - first < 2 * _MIN_PIECE:
            return
        if is_kana and variants.lexicon.kind(token.text):  # リン is no part of ダーリン
            parts = variants.split(token.text)
            for number, (start, _) in enumerate(parts):
                for _, end in parts[number:]:
                    if end - start < last - first:
                        yield first + start, first + end, token.text[start:end], _INSIDE
            return
        # A span may go on into the next words, as 霞が関 does in 東京霞が関ビル.
        stop = next(
            (t.start for t in tokens[place + 1 : place + 8] if not t.script & (KANA | HAN)), len(usual)
        )
        text = usual[first : min(stop, last + MAX_ENTRY_CHARS)]
        if is_kana and not self._bloom_filter.has_piece(
            text, last - first, _MIN_PIECE, MAX_ENTRY_CHARS, _NO_START, SILENT
        ):
            return
        outlined = outline(text)
        places = [first + n for n, character in enumerate(text) if character not in SILENT]
        places.append(first + len(text))
        for at, start in enumerate(places):
            if start >= last:
                break
            if is_kana and (usual[start] in _NO_START or start == first + 1):
                continue
            for prefix in self._prefixes(outlined[at : at + MAX_ENTRY_CHARS]):
                end = places[at + len(prefix)]
                if end - start < _MIN_PIECE or (start == first and end == last):
                    continue
                if is_kana and end < last:
                    too_short = start > first and end - start < _MIN_MIDDLE_PIECE
                    if too_short or usual[end] in _NO_START or end == last - 1:
                        continue
                if not is_kana or end > last or self._may_be_listed(usual[start:end], is_piece=True):
                    yield start, end, usual[start:end], _INSIDE

    def _by_sound(self, tokens: list[Token], said: list[list[str]]) -> Iterator[Mention]:
        """Readings in romaji, or in other kana: しょうじ is Shoji and ショージ."""
        for first, token in enumerate(tokens):
            way, sound_of = (BY_KANA, kana_sound) if token.script == KANA else (BY_ROMAJI, key_of)
            for letters in said[first]:
                spans = [(token.end, letters, 0.0)]
                for last in range(first + 1, min(first + _MAX_READING_WORDS, len(tokens))):
                    if not said[last] or tokens[last].script != token.script:
                        break
                    if last == first + 1:
                        spans.append((tokens[last].end, said[last][0] + letters, _REARRANGED))
                    letters += said[last][0]
                    spans.append((tokens[last].end, letters, 0.0))
                for end, text, cost in spans:
                    odds = DICTIONARY_ODDS - _BY_SOUND - cost
                    for p in self._table.postings(way + sound_of(text))[:_MAX_PER_SPAN]:
                        yield Mention(token.start, end, p >> 2, p & 3, text, odds)
