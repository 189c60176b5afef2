"""The spans of a name that may each be one katakana word: words, their parts, and words joined."""

from __future__ import annotations

from typing import NamedTuple

from ..text.limits import MAX_WORD_CHARS
from ..text.names import KANA, Name, Token
from .keys import Variants

WHOLE, PART, JOINED = range(3)
MAX_JOINED_WORDS = 6
_MAX_PARTS_IN_A_WORD = 3


class KanaSpan(NamedTuple):
    text: str
    start: int  # in `Name.chars`
    end: int
    extent: int


def kana_words(name: Name) -> list[Token]:
    return [token for token in name.tokens if token.script == KANA]


def parts(variants: Variants, name: Name, token: Token) -> list[KanaSpan]:
    """The parts of a compound, and the known words that they form: データ, ベース and データベース."""
    word, offset = token.text, token.start
    # Hiragana with no ー is mostly grammar, in which loanwords would be found by accident.
    if name.folded[token.place] < "ァ" and "ー" not in word and not variants.lexicon.kind(word):
        return []
    pieces = variants.split(word)
    found = [KanaSpan(word[start:end], offset + start, offset + end, PART) for start, end in pieces]
    if len(pieces) > 2:
        for first, (start, _) in enumerate(pieces):
            for _, end in pieces[first + 1 : first + _MAX_PARTS_IN_A_WORD]:
                if end - start < len(word) and variants.lexicon.kind(word[start:end]):
                    found.append(KanaSpan(word[start:end], offset + start, offset + end, PART))
    return found


def joined(name: Name, words: list[Token]) -> list[KanaSpan]:
    """Each run of adjacent words as one, since writers put ・ where they please."""
    found = []
    for first, word in enumerate(words[:-1]):
        end = word.end
        for following in words[first + 1 : first + MAX_JOINED_WORDS]:
            if following.start != end or following.end - word.start > MAX_WORD_CHARS:
                break
            end = following.end
            found.append(KanaSpan(name.chars[word.start : end], word.start, end, JOINED))
    return found


def spans(variants: Variants, name: Name) -> list[KanaSpan]:
    words = kana_words(name)
    found = [KanaSpan(word.text, word.start, word.end, WHOLE) for word in words]
    for word in words:
        found += parts(variants, name, word)
    return found + joined(name, words) if len(words) > 1 else found
