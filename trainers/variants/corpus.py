"""Read running text once, and give the katakana words in it with the words around them."""

from __future__ import annotations

import math
import re
import zlib
from array import array
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator
from html.parser import HTMLParser
from typing import IO

import numpy as np

from ...analyzers.storage.tables import Array
from ...analyzers.text.folding import GAP, fold
from ...analyzers.text.limits import MAX_WORD_CHARS

Segmenter = Callable[[str], Iterable[str]]  # its words join up to the text

WINDOW = 50  # content words on each side, as in the paper
MAX_OCCURRENCES = 50  # of a word whose contexts are kept, so that memory does not grow with the text
_BLOCK_CHARS = 2_000  # a context stays within one block of one document
_KATAKANA_WORD = re.compile("[ァ-ヴ][ァ-ヴー]+")
_WRAPPED_CHARS = range(20, 101)
_BROKEN_END = re.compile("[ぁ-ゖ].*?([ァ-ヴー]+)$")
_STOP_WORD = re.compile(r".|[ぁ-ゖー]+|[\W\d_]+")  # the paper's: one character, or hiragana only


class Context:
    """The words around one word, weighted by log(frequency + 1)."""

    def __init__(self, hashes: array[int]) -> None:
        self._words: Array
        self._words, counts = np.unique(np.asarray(hashes), return_counts=True)
        self._weights = np.round(np.log1p(counts), 6)  # log's last bit differs by processor
        self._length = math.sqrt(math.fsum(self._weights**2))

    def cosine(self, other: Context) -> float:
        _, mine, theirs = np.intersect1d(self._words, other._words, True, True)
        if not len(mine):
            return 0.0
        return math.fsum(self._weights[mine] * other._weights[theirs]) / (self._length * other._length)


class Corpus:
    """Counts the words of a stream, and keeps its folded text in `spool`, a file on disk."""

    def __init__(self, documents: Iterable[Iterable[str]], spool: IO[str], segment: Segmenter) -> None:
        self._spool, self._segment = spool, segment
        self.counts: Counter[str] = Counter()
        self.contexts: dict[str, Context] = {}
        for document in documents:
            for block in _blocks(document):
                if words := [word for word in _KATAKANA_WORD.findall(block) if len(word) <= MAX_WORD_CHARS]:
                    self.counts.update(words)
                    spool.write(block + "\n")

    def gather(self, words: Collection[str]) -> None:
        """Add the contexts of `words`, in one pass. Only the blocks that hold one are segmented."""
        hashes = {word: array("I") for word in words if word not in self.contexts}
        left = dict.fromkeys(hashes, MAX_OCCURRENCES)
        self._spool.seek(0)
        for block in self._spool if hashes else ():
            if not (found := [run for run in _KATAKANA_WORD.finditer(block) if left.get(run[0])]):
                continue
            starts, content = self._content_words(block)
            for run in found:
                if left[run[0]]:
                    left[run[0]] -= 1
                    first, last = np.searchsorted(starts, run.span()).tolist()
                    hashes[run[0]] += content[max(first - WINDOW, 0) : first] + content[last : last + WINDOW]
        while hashes:
            word, around = hashes.popitem()
            self.contexts[word] = Context(around)

    def _content_words(self, block: str) -> tuple[Array, array[int]]:
        starts, content, place = [], array("I"), 0
        for word in self._segment(block):
            if not _STOP_WORD.fullmatch(word.strip() or " "):
                starts.append(place)
                content.append(zlib.crc32(word.encode()))
            place += len(word)
        return np.array(starts, np.int64), content


def _unwrapped(lines: Iterable[str]) -> Iterator[str]:
    """Mend the words that hard-wrapped prose breaks (コマン, ド), but leave a list of words a list."""
    carried = ""
    for line in lines:
        line = line.strip()
        found = _BROKEN_END.search(line) if len(line) in _WRAPPED_CHARS else None
        yield carried + line[: found.start(1) if found else None]
        carried = found[1] if found else ""
    yield carried


def _blocks(lines: Iterable[str]) -> Iterator[str]:
    """Folded text on one line, cut between katakana words."""
    block = ""
    for line in _unwrapped(lines):
        text, start = " ".join(fold(line).replace(GAP, "").split()), 0
        while start < len(text):
            end = start + _BLOCK_CHARS
            while end < min(len(text), start + 2 * _BLOCK_CHARS) and "ァ" <= text[end] <= "ー":
                end += 1
            block, start = f"{block} {text[start:end]}", end
            if len(block) >= _BLOCK_CHARS:
                yield block
                block = ""
    yield block


class _TextOfPage(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.pieces: list[str] = []

    def handle_data(self, data: str) -> None:
        if self.cdata_elem not in ("script", "style"):
            self.pieces.append(data)

    def parse_marked_section(self, i: int, report: bool = True) -> int:
        try:
            return super().parse_marked_section(i, report)
        except AssertionError:  # how html.parser refuses "<![" with no keyword after it
            return i + len("<![")


def without_tags(lines: Iterable[str]) -> Iterator[str]:
    """The text of an HTML or XML page."""
    page = _TextOfPage()
    for line in lines:
        page.feed(line + "\n")
        yield from page.pieces
        page.pieces.clear()
    page.close()
    yield from page.pieces
