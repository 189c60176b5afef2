"""Parse annotated sentences: `surface/reading` words, split by a space, and by `|` between phrases."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from ...analyzers.errors import InputError
from ...analyzers.reader.reader import Reader
from ...analyzers.text.folding import GAP, fold, to_hiragana
from ...analyzers.text.limits import MAX_WORD_CHARS, check_length
from .sources import HAS_KANJI

MAX_SENTENCE_CHARS = 1_000

_WORD = re.compile(r"([ |]*)([^ |]+)")


class Annotated(NamedTuple):
    surface: str
    reading: str
    starts_phrase: bool


class AnnotatedSentence(NamedTuple):
    document: str  # sentences of one document share rare words, so they are held out together
    words: list[Annotated]


def parse_sentence(sentence: str) -> list[Annotated]:
    words: list[Annotated] = []
    for before, word in _WORD.findall(sentence):
        cut = len(word) // 2 if word == "///" else word.find("/", 1)
        if not 0 < cut < len(word) - 1:
            raise InputError(f"{word[:40]!r} is not a word with its reading; write it like 東京/とうきょう")
        check_length(word[:cut], MAX_WORD_CHARS, "a word")
        check_length(word[cut + 1 :], 4 * MAX_WORD_CHARS, "a reading")
        reading = to_hiragana(fold(word[cut + 1 :]).replace(GAP, ""))
        words.append(Annotated(word[:cut], reading, "|" in before or not words))
    check_length("".join(word.surface for word in words), MAX_SENTENCE_CHARS, "a sentence")
    return words


def share_read(reader: Reader, corpus: Sequence[AnnotatedSentence]) -> float:
    """The share of the words with kanji that the reader finds, with the reading that was given."""
    right = total = 0
    for _, words in corpus:
        found = {word[:3] for word in reader.read("".join(word.surface for word in words))}
        start = 0
        for surface, reading, _ in words:
            if HAS_KANJI.search(surface):
                total += 1
                right += (surface, reading, start) in found
            start += len(surface)
    return right / max(total, 1)
