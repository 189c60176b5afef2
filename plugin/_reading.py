"""The words and readings of a text."""

from __future__ import annotations

import os

from .analyzers.errors import InputError, LimitError
from .analyzers.reader.reader import Reader, Word, load_reader
from .analyzers.storage.model import open_model
from .analyzers.text.limits import MAX_FIELD_CHARS, check_length

MAX_ALTERNATIVES = 50
_PARTICLES = {"は": "wa", "へ": "e"}


class Reading:
    """A text that has been read. The surfaces of its `words` join up to `text`."""

    __slots__ = ("_classes", "_reader", "text", "words")

    def __init__(self, text: str, reader: Reader) -> None:
        self.text = text
        self.words: list[Word]
        self.words, self._classes = reader.classify(text)
        self._reader = reader

    def __repr__(self) -> str:
        return f"Reading({' '.join(f'{word.surface}/{word.reading}' for word in self.words)!r})"

    def kana(self) -> str:
        """The whole reading, in hiragana."""
        return "".join(word.reading for word in self.words)

    def alternatives(self, size: int = 3) -> list[tuple[str, float]]:
        """Up to `size` readings of the whole text with their probabilities, likeliest first."""
        if type(size) is not int or size < 1:
            raise InputError(f"the number of alternatives is {size!r}; give a whole number of 1 or more")
        if size > MAX_ALTERNATIVES:
            raise LimitError(
                f"{size:,} alternatives were asked for and the limit is {MAX_ALTERNATIVES}; lower it"
            )
        return self._reader.alternatives(self.text, size)

    def phrases(self) -> list[list[Word]]:
        """The words, grouped into phrases (bunsetsu)."""
        phrases: list[list[Word]] = []
        for word, starts in zip(
            self.words, self._reader.phrase_starts(self.words, self._classes), strict=True
        ):
            if starts:
                phrases.append([])
            phrases[-1].append(word)
        return phrases

    def romaji(self) -> str:
        """Hepburn without macrons, with a space between words: toukyou e iku."""
        from .analyzers.text.hepburn import hepburn

        pieces: list[str] = []
        for word in self.words:
            if word.surface.isalnum() or word.reading != word.surface:
                before = pieces[-1][-1] if pieces else " "
                if (before.isalnum() or before in "、。") and before != "っ":  # いっ + ぽん is ippon
                    pieces.append(" ")
            pieces.append(_PARTICLES.get(word.surface, word.reading))
        return hepburn("".join(pieces)).replace("、", ",").replace("。", ".")

    def ruby(self) -> str:
        """HTML with the readings over the kanji. The text is escaped."""
        from .analyzers.reader.ruby import ruby

        return "".join(ruby(word.surface, word.reading) for word in self.words)


def read(text: str, *, model: str | os.PathLike[str] | None = None) -> Reading:
    """Cut Japanese text into words, and read them.

    >>> read("夏目漱石の本").words[0]
    Word(surface='夏目', reading='なつめ', start=0, end=2)

    `model` is a folder written by `kanaseek train readings`.
    """
    if not isinstance(text, str):
        raise InputError(f"the text must be a str, not {type(text).__name__}")
    check_length(text, MAX_FIELD_CHARS, "the text")
    return Reading(text, open_model(model).part(load_reader))
