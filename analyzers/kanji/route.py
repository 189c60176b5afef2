"""The route of kanji as they are written: old forms, 々 and ヶ, and any span of a longer text.

Terms are each kanji, each pair of neighbours, and `[a whole word]`, which puts 橋 before 日本橋.
"""

from __future__ import annotations

import math
import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import accumulate, pairwise

from ..matching.routes import EXACT_ODDS, Alternative, Link
from ..matching.word_links import without_joins
from ..storage.model import Model
from ..storage.vocabulary import Vocabulary
from ..text.names import HAN, Name
from .forms import load_kanji_forms

VARIANT_ODDS = 8.0  # 渡邊 for 渡辺
_SKIPPED_ODDS = 4.0  # 霞関 for 霞ヶ関
_FRAGMENT_ODDS = 2.5  # 京都 in 東京都
_LONE_ODDS = 3.0  # one kanji of a longer word in the query
_MAX_WHOLE_CHARS = 12
_MAX_PLACES = 16  # of one kanji in a text
_MAX_STEPS = 5_000  # two long texts share very many spans
_MAX_LINKED_STEPS = 1_000  # 株式会社 60 times over would have 12,000 links to itself


class _Written:
    """A name's characters in their usual forms."""

    def __init__(self, name: Name, forms: dict[int, int]) -> None:
        text = name.chars.translate(forms).replace("之", "ノ")
        if "々" in text:
            text = re.sub("(.)(々+)", lambda found: found[1] * len(found[0]), text)
        self.kanji = [
            at for token in name.tokens if token.script == HAN for at in range(token.start, token.end)
        ]
        self.edges = {len(text), *(token.start for token in name.tokens)}
        is_kanji = set(self.kanji)
        # Between kanji, ヶ, ケ and が are one joiner, and ノ, の and 之 another.
        self.joiners = {
            at + 1
            for at in (self.kanji if re.search("[ヶケガノ]", text) else ())
            if at + 2 in is_kanji and text[at + 1] in "ヶケガノ"
        }
        self.text = (
            "".join("ヶ" if at in self.joiners and c != "ノ" else c for at, c in enumerate(text))
            if self.joiners
            else text
        )
        self.pairs = [
            (one, other)
            for one, other in pairwise(at for at in self.kanji if at not in self.joiners)
            if other == one + 1 or (other == one + 2 and one + 1 in self.joiners)
        ]
        self.places: dict[str, list[int]] = defaultdict(list)
        for at in self.kanji:
            self.places[self.text[at]].append(at)

    def grams(self) -> Iterator[tuple[int, int, str]]:
        yield from ((at, at + 1, self._single(at)) for at in self.kanji)
        yield from ((one, other + 1, self.text[one] + self.text[other]) for one, other in self.pairs)

    def _single(self, at: int) -> str:
        return "之" if self.text[at] == "ノ" else self.text[at]  # a bare ノ is the term of a kana word

    def wholes(self, name: Name) -> Iterator[tuple[int, int, str]]:
        spans = {(token.start, token.end): None for token in name.tokens if token.script == HAN}
        for start, end in spans | {(0, len(self.text)): None}:
            if end - start <= _MAX_WHOLE_CHARS:
                yield (
                    start,
                    end,
                    f"[{''.join(self.text[at] for at in range(start, end) if at not in self.joiners)}]",
                )


class KanjiRoute:
    def __init__(self, model: Model) -> None:
        self._model = model

    def _written(self, name: Name) -> _Written:
        return name.derived(self._write)

    def _write(self, name: Name) -> _Written:
        return _Written(name, self._model.part(load_kanji_forms))

    def _cuts(self, name: Name, start: int, end: int) -> float:
        """The odds lost by taking a span as whole words. Only a cut inside a token needs the reader."""
        edges = self._written(name).edges
        if start in edges and end in edges:
            return 0.0
        from .words import load_reading_lookup

        cuts = name.derived(self._model.part(load_reading_lookup).cuts)
        return sum(cuts[at] for at in (start, end) if at not in edges)

    def terms(self, name: Name) -> Iterable[str]:
        if not name.scripts & HAN:
            return ()
        written = self._written(name)
        return [term for _, _, term in (*written.grams(), *written.wholes(name))]

    def alternatives(self, query: Name, vocabulary: Vocabulary | None) -> Iterable[Alternative]:
        if not query.scripts & HAN:
            return ()
        written = self._written(query)
        paired = {at for pair in written.pairs for at in pair} | written.joiners
        found = [
            # Pairs overlap, and a kanji of a pair says little more.
            Alternative(
                start,
                end,
                term,
                EXACT_ODDS,
                "exact",
                share=0.7 if end - start > 1 else 0.2 if start in paired else 1,
            )
            for start, end, term in written.grams()
        ]
        found += [
            Alternative(start, end, term, EXACT_ODDS, "exact", 2)
            for start, end, term in written.wholes(query)
        ]
        if vocabulary is None:
            return found
        return [item for item in found if item.term in vocabulary]

    def links(self, a: Name, b: Name) -> Iterable[Link]:
        """Whole words of `a`, wherever they stand in `b`."""
        if not a.scripts & b.scripts & HAN:
            return ()
        found = []
        for path in _longest(list(_shared(self._written(a), self._written(b)))):
            starts = [step for step in path if self._cuts(a, step[0], 0) < math.inf]
            ends = [step for step in path if self._cuts(a, 0, step[0] + 1) < math.inf]
            for index, (a_start, b_start) in enumerate(starts):
                later = ends[bisect_left(ends, (a_start, 0)) :]
                # Each word, and the longest span from it or up to it.
                for a_last, b_last in later if index == 0 else dict.fromkeys(later[:2] + later[-1:]):
                    if link := self._link(a, b, a_start, a_last + 1, b_start, b_last + 1):
                        found.append(link)
        return without_joins(found, 1.5)

    def _link(self, a: Name, b: Name, a_start: int, a_end: int, b_start: int, b_end: int) -> Link | None:
        one, other = a.chars[a_start:a_end], b.chars[b_start:b_end]
        if max(one) <= "ー" and one.strip("々〆〇ヶ"):
            return None
        best = EXACT_ODDS if one == other else VARIANT_ODDS if len(one) == len(other) else _SKIPPED_ODDS
        odds = max(best - 2 * self._cuts(b, b_start, b_end), _FRAGMENT_ODDS - 0.1 * (EXACT_ODDS - best))
        if len(one) == 1 and not {a_start, a_end} <= self._written(a).edges:
            odds -= EXACT_ODDS - _LONE_ODDS
        odds -= 2 * self._cuts(a, a_start, a_end)
        return (
            Link(a_start, a_end, b_start, b_end, odds, "exact" if one == other else "variant")
            if odds > -3
            else None
        )


def _shared(a: _Written, b: _Written) -> Iterator[list[tuple[int, int]]]:
    """Each longest span with a kanji that both have, as pairs of positions. A joiner may be left out."""
    seen: set[tuple[int, int]] = set()
    for one in a.kanji:
        theirs = b.places.get(a.text[one], [])
        if len(theirs) > _MAX_PLACES:  # in a long text, take the first place of each longer span too
            further = (b.text.find(a.text[one : one + length]) for length in (_MAX_WHOLE_CHARS, 4, 3, 2))
            theirs = [at for at in further if at >= 0] + theirs[:_MAX_PLACES]
        for other in theirs:
            if (one, other) not in seen:
                path = [*_follow(a, b, one, other, -1)][:0:-1]
                path += _follow(a, b, one, other, 1)
                seen.update(path)
                yield path
                if len(seen) > _MAX_STEPS + 4 * len(a.text):
                    return


def _longest(paths: list[list[tuple[int, int]]]) -> list[list[tuple[int, int]]]:
    if sum(map(len, paths)) <= _MAX_LINKED_STEPS:
        return paths
    paths.sort(key=len, reverse=True)
    return paths[: bisect_left(list(accumulate(map(len, paths))), _MAX_LINKED_STEPS) + 1]


def _follow(a: _Written, b: _Written, one: int, other: int, step: int) -> Iterator[tuple[int, int]]:
    while 0 <= one < len(a.text) and 0 <= other < len(b.text):
        if a.text[one] != b.text[other]:
            one, other = one + step * (one in a.joiners), other + step * (other in b.joiners)
            if a.text[one] != b.text[other]:
                return
        yield one, other
        one, other = one + step, other + step
