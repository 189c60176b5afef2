"""A text that is still being typed, and the ways in which its end may go on."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

from ..matching.matcher import Overrides
from ..spellings.typos import RESPELLING, ROMAJI_TYPO, LiteralName
from ..storage.model import Model
from ..storage.vocabulary import Vocabulary
from ..text.names import Name
from ..text.roles import LEGAL_FORM, all_forms, role_words
from ..text.small_kana import ENLARGED
from .sounds import SoundCompleter
from .tails import Begun, Completer, Completion, Tail
from .transliterated import TransliterationCompleter
from .written import VariantCompleter, WrittenCompleter

_JOINED = 3  # the last words of the text that may be one word of a name


def load_completers(model: Model) -> list[Completer]:
    return [
        WrittenCompleter(model),
        VariantCompleter(model),
        SoundCompleter(model),
        TransliterationCompleter(model),
    ]


class Typed:
    """Positions count characters of `name.chars`. One serves one request, so it keeps what it works out."""

    def __init__(
        self, name: Name, pending: str, completers: Sequence[Completer], overrides: Overrides
    ) -> None:
        self.name, self.pending, self.overrides = name, pending, overrides
        self._completers = completers
        self.size = len(name.chars)
        self.is_closed = name.span(0, self.size)[1] < len(name.text)  # a separator ends it
        self.word_ends = {token.start: token.end for token in name.tokens}
        # Where the unfinished word may start: ジョン・スミ may also be the start of ジョンスミス.
        self.starts = sorted({0, *(token.start for token in name.tokens[-_JOINED:])})
        # Where a legal form may have been begun, which the name need not have: ホシザキ株式, Toyota Corpor.
        last = name.tokens[-1]
        self.legal_starts = {
            start
            for start in (*self.word_ends, *(range(last.start, last.end) if last.text >= "ァ" else ()))
            if start and name.chars[start:].translate(ENLARGED) in _legal_form_starts()
        }
        self._tails: dict[tuple[int, int], Tail | None] = {}

    def allows(self, source: str, end: int) -> bool:
        """An unfinished word is not yet a typo: Mari must offer Maria before Mary."""
        is_typo = source in (RESPELLING, ROMAJI_TYPO)
        return not is_typo or (not isinstance(self.name, LiteralName) and (end < self.size or self.is_closed))

    def completions(self, start: int, vocabulary: Vocabulary) -> list[Completion]:
        """The index terms that the text from `start` on may begin."""
        tail = self._tail(start, self.size)
        return (
            [item for way in self._completers for item in way.completions(tail, vocabulary)] if tail else []
        )

    def spans(self, start: int, end: int, document: Name) -> list[Begun]:
        """The places in `document` that a span of the text may begin."""
        tail = self._tail(start, end)
        return [span for way in self._completers for span in way.spans(tail, document)] if tail else []

    def _tail(self, start: int, end: int) -> Tail | None:
        if (start, end) not in self._tails:
            name = self.name if end - start == self.size else Name(self.name.surface(start, end))
            is_same = len(name.chars) == end - start  # a word does not start with ー
            self._tails[start, end] = Tail(name, self.pending * (end == self.size)) if is_same else None
        return self._tails[start, end]


def without_legal_forms(name: Name) -> Name:
    """株式会社静 is 静. One at the very end stays, since John Co may be on its way to John Connor."""
    text = name.text
    for start, end, role, _ in name.derived(role_words):
        if role == LEGAL_FORM and end < len(name.chars):
            first, last = name.span(start, end)
            text = text[:first] + " " * (last - first) + text[last:]
    return name if text == name.text else type(name)(text)


@cache
def _legal_form_starts() -> frozenset[str]:
    """Every prefix of every legal form, with no spaces."""
    forms = [
        form.text.replace(" ", "").translate(ENLARGED) for form in all_forms() if form.role == LEGAL_FORM
    ]
    return frozenset(form[:size] for form in forms for size in range(1, len(form) + 1))
