"""The route of kana against kana: variant spellings, middle dots, and the parts of compounds."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import cast

from ..matching.routes import KEY_MARK, Alternative, Link
from ..storage.model import Model
from ..storage.vocabulary import Vocabulary
from ..text.names import KANA, Name
from .kana_spans import kana_words, parts
from .keys import Variants, load_variants
from .links import KanaView, kana_links
from .terms import span_terms

_CACHED = 4096  # spans for each vocabulary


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
        for places in self._view(query).places.values():
            for text, offset, _, extent in places:
                for found in self._terms(text, extent, vocabulary):
                    place = (offset + found.start, offset + found.end, found.term)
                    if place not in best or best[place].odds < found.odds:
                        best[place] = Alternative(*place, found.odds, found.source)
        return list(best.values())

    def links(self, a: Name, b: Name) -> Iterable[Link]:
        return kana_links(self._view(a), self._view(b)) if a.scripts & b.scripts & KANA else ()

    def _view(self, name: Name) -> KanaView:
        view: KanaView | None = name.memo.get(self)
        if view is None:
            view = name.memo[self] = KanaView(self._variants, name)
        return view

    def _terms(self, text: str, extent: int, vocabulary: Vocabulary | None) -> list[Alternative]:
        if vocabulary is None:
            return span_terms(self._variants, text, extent, None)
        cache = cast("dict[tuple[str, int], list[Alternative]]", vocabulary.memo.setdefault(self, {}))
        if (found := cache.get((text, extent))) is None:
            if len(cache) >= _CACHED:
                cache.clear()
            found = cache[text, extent] = span_terms(self._variants, text, extent, vocabulary)
        return found
