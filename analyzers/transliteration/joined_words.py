"""Words of one script, alone and joined with their neighbours: New York is also one word."""

import re

from ..text.limits import MAX_WORD_CHARS
from ..text.names import KANA, LATIN, Name
from .accents import marked

# The text, where it starts in `Name.chars`, and a bit for each place in it where two words join.
JoinedWords = tuple[str, int, int]

MOST_JOINED = 3

_SMALL = re.compile("[ァィゥェォャュョッ]")
_ONCE_SMALL = re.compile(
    "(?<=[キシチニヒミリギジビピ])[ヤユヨ]|(?<=[フヴ])[アイエオ]|(?<=[テデ])イ|(?<=[シジチ])エ|(?<=[^ーン])ツ(?=[キクケコトドプグチ])"
)


def joined_words(name: Name, script: int) -> list[JoinedWords]:
    """Latin words keep their accent marks."""
    found: list[JoinedWords] | None = name.memo.get(script)
    if found is None:
        found = []
        has_accents, first_open = script == LATIN and not name.text.isascii(), 0
        for token in name.tokens:
            word = token.text
            before, first_open = found[first_open:], len(found)
            if token.script != script or len(word) > MAX_WORD_CHARS:
                continue
            if has_accents:
                word = marked(name, token)
            for text, start, cuts in before:
                if cuts.bit_count() + 1 < MOST_JOINED and len(text + word) + MOST_JOINED <= MAX_WORD_CHARS:
                    found.append((text + word, start, cuts | 1 << len(text)))
            found.append((word, token.start, 0))
        name.memo[script] = found
    return found


def with_small_kana(name: Name) -> list[JoinedWords]:
    """The words that old systems and some brands may have written all in large kana: キヤノン, ジヨン."""
    found: list[JoinedWords] | None = name.memo.get(_SMALL.pattern)
    if found is None:
        found = []
        if _ONCE_SMALL.search(name.chars) and not _SMALL.search(name.chars):
            for text, start, cuts in joined_words(name, KANA):
                small = _ONCE_SMALL.sub(lambda large: chr(ord(large[0]) - 1), text)
                if small != text and not cuts:
                    found.append((small, start, 0))
        name.memo[_SMALL.pattern] = found
    return found


def words_of(name: Name, joined: JoinedWords) -> list[str]:
    text, start, _ = joined
    return [token.text for token in name.tokens if start <= token.start < start + len(text)]
