"""Words of one script, alone and joined with their neighbours: New York is also one word."""

from typing import NamedTuple

from ..text.limits import MAX_WORD_CHARS
from ..text.names import KANA, LATIN, Name
from ..text.small_kana import has_small_kana, with_small_kana
from .accents import marked

MOST_JOINED = 3


class JoinedWords(NamedTuple):
    text: str  # Latin words keep their accent marks
    start: int  # in `Name.chars`
    joins: int  # a bit for each place in `text` where two words meet


def kana_words(name: Name) -> list[JoinedWords]:
    return _joined_words(name, KANA)


def latin_words(name: Name) -> list[JoinedWords]:
    return _joined_words(name, LATIN)


def _joined_words(name: Name, script: int) -> list[JoinedWords]:
    found: list[JoinedWords] = []
    has_accents, first_open = script == LATIN and not name.text.isascii(), 0
    for token in name.tokens:
        before, first_open = found[first_open:], len(found)
        if token.script != script or len(token.text) > MAX_WORD_CHARS:
            continue
        word = marked(name, token) if has_accents else token.text
        for text, start, joins in before:
            if joins.bit_count() + 1 < MOST_JOINED and len(text + word) + MOST_JOINED <= MAX_WORD_CHARS:
                found.append(JoinedWords(text + word, start, joins | 1 << len(text)))
        found.append(JoinedWords(word, token.start, 0))
    return found


def respelled_words(name: Name) -> list[JoinedWords]:
    """The words of a name that has only large kana, with small ones where they are likely."""
    if has_small_kana(name.chars):
        return []
    return [
        JoinedWords(small, start, 0)
        for text, start, joins in name.derived(kana_words)
        if not joins and (small := with_small_kana(text)) != text
    ]


def words_of(name: Name, joined: JoinedWords) -> list[str]:
    return [token.text for token in name.tokens if 0 <= token.start - joined.start < len(joined.text)]
