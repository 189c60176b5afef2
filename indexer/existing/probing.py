"""Find out where a text field's analyzer ends a word, with nothing but searches.

`_analyze` needs more than `read`. But if a document that holds "Jean-Paul" is found both by "Jean" and by
"Paul", the analyzer cuts at a hyphen between letters. A few documents settle each kind of place.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Hashable, Sequence
from typing import Any, NamedTuple

from ...analyzers.text.names import Name
from .fields import Target

_TRIALS, _DOUBTS_ALLOWED = 5, 1  # one document may have changed since the scan met it
_MAX_PROBES = 2_000  # for one field; after that, words stay together, which finds them all the same
_CONTEXT_CHARS = 60
_MAX_CHUNK_CHARS = 1_000


class SourceDocument(NamedTuple):
    """The document that a value came from."""

    id: str
    values: Sequence[str]  # all that it has in the field

    def has_once(self, text: str) -> bool:
        """If not, its other "Jean" could pass for this one."""
        return sum(value.casefold().count(text.casefold()) for value in self.values) == 1


class Prober:
    def __init__(self, target: Target, exists: Callable[[dict[str, Any]], bool]) -> None:
        """`exists` tells whether any document matches a query."""
        self._target, self._exists = target, exists
        self._results: dict[Hashable, list[bool]] = {}
        self._verdicts: dict[Hashable, bool] = {}
        self._probes = 0

    @property
    def folds_case(self) -> bool:
        return self._verdicts.get("case", set(self._results.get("case", ())) == {True})

    def chunks(self, value: str, example: SourceDocument) -> list[str]:
        """The value's parts between white space, or all of it if the analyzer keeps values whole."""
        parts = value.split()
        if parts == [value] or (parts and self._cuts_at_space(parts, example)):
            if "case" not in self._verdicts and (word := next(filter(_is_cased, parts), None)):
                self._ask("case", [word.swapcase()], example, fair=example.has_once(word))
            if len(value) <= _MAX_CHUNK_CHARS:
                return parts
            size = _MAX_CHUNK_CHARS
            return [part[start : start + size] for part in parts for start in range(0, len(part), size)]
        return [value]

    def pieces(self, chunk: str, example: SourceDocument) -> list[str]:
        """The shortest spans of a chunk that find it, each of one word or more."""
        if chunk.isascii() and chunk.isalpha():
            return [chunk]
        if len(chunk.split()) > 1:
            return [chunk]
        name = Name(chunk)
        spans = [name.span(token.start, token.end) for token in name.tokens]
        pieces, start, before = [], 0, 0
        for place, (after, end) in enumerate([*spans, (len(chunk), len(chunk))]):
            if before <= after and start < after and (start < before or not place):
                if len(chunk) - after > _CONTEXT_CHARS:
                    stop = max([end, *(e for _, e in spans[place : place + 8] if e - after < _CONTEXT_CHARS)])
                else:
                    stop = len(chunk)
                left, gap, right = chunk[start:before], chunk[before:after], chunk[after:stop]
                if (gap or right) and self.cuts(
                    (_kind(left[-1:]), gap, _kind(right[:1])), left, right, example
                ):
                    pieces.append(left)
                    start = after
            before = end
        return [piece for piece in [*pieces, chunk[start:]] if piece]

    def cuts(self, kind: Hashable, left: str, right: str, example: SourceDocument) -> bool:
        """Whether the analyzer cuts at this kind of place, of which `left` and `right` are an example."""
        if kind in self._verdicts:
            return self._verdicts[kind]
        sides = [side for side in (left, right) if side]
        return any(map(example.has_once, sides)) and self._ask(kind, sides, example)

    def _cuts_at_space(self, parts: list[str], example: SourceDocument) -> bool:
        if "space" in self._verdicts:
            return self._verdicts["space"]
        sides = [parts[0], parts[-1]]
        if self._probes >= _MAX_PROBES or max(map(len, sides)) > 2 * _CONTEXT_CHARS:
            return True  # a keyword analyzer is rare, and rarer on such text
        return self._ask("space", sides, example, fair=any(map(example.has_once, sides)))

    def _ask(self, kind: Hashable, texts: list[str], example: SourceDocument, *, fair: bool = True) -> bool:
        if self._probes >= _MAX_PROBES or max(map(len, texts)) > 2 * _CONTEXT_CHARS:
            return False
        if not fair and kind == "case":
            return False
        self._probes += 1
        target, options = self._target, {"operator": "and", "zero_terms_query": "all"}  # for stop words
        matches = [target.within({"match": {target.name: {"query": text, **options}}}) for text in texts]
        found = self._exists({"bool": {"filter": [{"ids": {"values": [example.id]}}, *matches]}})
        if fair:
            results = self._results.setdefault(kind, [])
            results.append(found)
            if len(results) == _TRIALS:
                self._verdicts[kind] = results.count(False) <= _DOUBTS_ALLOWED
        return found


def _kind(char: str) -> str:
    """LATIN, DIGIT, KATAKANA, HIRAGANA, CJK, FULLWIDTH and so on."""
    return char and unicodedata.name(char, "?").partition(" ")[0]


def _is_cased(word: str) -> bool:
    return word.isascii() and word.isalpha() and len(word) > 3  # longer than most stop words
