"""Complete a word in its own script: Moz for Mozart, 芥川龍 for 芥川龍之介, バイオ for ヴァイオリン."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from ..kanji.forms import load_kanji_forms
from ..matching.routes import KEY_MARK
from ..matching.written import WrittenRoute
from ..storage.model import Model
from ..storage.vocabulary import Vocabulary
from ..text.limits import MAX_TERM_CHARS, MAX_WORD_CHARS
from ..text.names import HAN, KANA, LATIN, Name
from ..variants.keys import Variants, load_variants
from .tails import OTHER_SPELLING, Begun, Completion, Tail, completions_of

_INSIDE_WORD = 1.5  # Japanese has no spaces, so a word may start anywhere: 鉄道 in 銀河鉄道
_VARIANT = 1.0
_MOST_PLACES = 16  # of a tail in one text


class WrittenCompleter:
    def __init__(self, model: Model) -> None:
        self._model = model

    def completions(self, tail: Tail, vocabulary: Vocabulary) -> list[Completion]:
        name = tail.name
        if name.scripts & HAN:  # the term of a whole word tells the names that start so from the others
            return completions_of("[" + name.derived(self._usual), 0, vocabulary)
        return completions_of(name.chars[:MAX_TERM_CHARS], 0, vocabulary)

    def spans(self, tail: Tail, document: Name) -> Iterator[Begun]:
        name = tail.name
        if not name.scripts & document.scripts:
            return
        typed, text = name.chars, document.chars
        if name.scripts & HAN:
            typed, text = name.derived(self._usual), document.derived(self._usual)
        may_be_inside = name.scripts & HAN or (name.scripts == KANA and len(typed) > 1)
        at = -1
        starts = {token.start for token in document.tokens}
        for _ in range(_MOST_PLACES):
            if (at := text.find(typed, at + 1)) < 0:
                break
            if may_be_inside and at not in starts:
                yield Begun(at, at + len(typed), _INSIDE_WORD)
        for start in starts:
            if text.startswith(typed, start):
                yield Begun(start, start + len(typed), 0)
        if name.scripts == LATIN and ("'" in document.folded or not document.text.isascii()):
            for start, end, form in document.derived(_other_forms):
                if form.startswith(typed):
                    yield Begun(start, min(start + len(typed), end), OTHER_SPELLING)

    def _usual(self, name: Name) -> str:
        return name.chars.translate(self._model.part(load_kanji_forms)).replace("之", "ノ")


def _other_forms(name: Name) -> list[tuple[int, int, str]]:
    """Müller is also Mueller, and d'Arc holds Arc."""
    found = []
    for token in name.tokens:
        if token.script == LATIN and (surface := name.surface(token.start, token.end)).lower() != token.text:
            for form in WrittenRoute().terms(Name(surface)):
                found.append((token.start + max(token.text.find(form), 0), token.end, form))
    return found


class VariantCompleter:
    """A prefix has no key of its own, so both sides are tried in each form that the rules give."""

    def __init__(self, model: Model) -> None:
        self._model = model

    @cached_property
    def _variants(self) -> Variants:
        return self._model.part(load_variants)

    def completions(self, tail: Tail, vocabulary: Vocabulary) -> Iterator[Completion]:
        if tail.name.scripts == KANA and vocabulary.has_kana:
            for form in tail.name.derived(self._typed_forms):
                yield from completions_of(KEY_MARK + form, _VARIANT, vocabulary)

    def spans(self, tail: Tail, document: Name) -> Iterator[Begun]:
        if tail.name.scripts == KANA and document.scripts & KANA:
            typed = tail.name.derived(self._typed_forms)
            for start, end, form in document.derived(self._word_forms):
                if form.startswith(typed):
                    yield Begun(start, min(start + len(tail.name.chars), end), _VARIANT)

    def _forms(self, word: str) -> set[str]:
        if len(word) > MAX_WORD_CHARS:
            return {word}
        return {word, self._variants.light.apply(word), self._variants.deep.apply(word)}

    def _typed_forms(self, name: Name) -> tuple[str, ...]:
        """Less than two kana would start too many other words."""
        return tuple(sorted(form for form in self._forms(name.chars) if len(form) > 1))

    def _word_forms(self, name: Name) -> list[tuple[int, int, str]]:
        return [
            (token.start, token.end, form)
            for token in name.tokens
            if token.script == KANA
            for form in {*self._forms(token.text), self._variants.key(token.text)}
        ]
