"""The route of kana against kana: variant spellings, middle dots, and the parts of compounds."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

from ..matching.routes import KEY_MARK, Alternative, Link
from ..storage.model import Model
from ..storage.vocabulary import Vocabulary
from ..text.names import KANA, Name
from .kana_spans import kana_words, parts
from .keys import Variants, load_variants
from .links import KanaView, kana_links
from .terms import span_terms


class VariantRoute:
    def __init__(self, model: Model) -> None:
        self._model = model

    @cached_property
    def _variants(self) -> Variants:
        return self._model.part(load_variants)

    def terms(self, name: Name) -> Iterable[str]:
        if not name.scripts & KANA:
            return ()
        variants, terms = self._variants, []
        for word in kana_words(name):
            terms.append(KEY_MARK + variants.key(word.text))
            for part in parts(variants, name, word):
                terms += (part.text, KEY_MARK + variants.key(part.text))
        return terms

    def alternatives(self, query: Name, vocabulary: Vocabulary | None) -> Iterable[Alternative]:
        if not query.scripts & KANA:
            return ()
        if vocabulary is not None and not vocabulary.has_kana:
            return ()
        best: dict[tuple[int, int, str], Alternative] = {}
        for places in query.derived(self._view).places.values():
            for text, offset, _, extent in places:
                for found in self._terms(text, extent, vocabulary):
                    place = (offset + found.start, offset + found.end, found.term)
                    if place not in best or best[place].odds < found.odds:
                        best[place] = Alternative(*place, found.odds, found.source)
        return list(best.values())

    def links(self, a: Name, b: Name) -> Iterable[Link]:
        return (
            kana_links(a.derived(self._view), b.derived(self._view)) if a.scripts & b.scripts & KANA else ()
        )

    def _view(self, name: Name) -> KanaView:
        return KanaView(self._variants, name)

    def _terms(self, text: str, extent: int, vocabulary: Vocabulary | None) -> list[Alternative]:
        if vocabulary is None:
            return span_terms(self._variants, text, extent, None)
        return vocabulary.remember((self, text, extent), span_terms, self._variants, text, extent, vocabulary)
