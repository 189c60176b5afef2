"""AB: Brill and Moore's alpha-beta rewriting, conditioned on position (Hagiwara and Sekine, section 2)."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary

from ..storage.model import Model
from ..storage.tables import Array, Table
from ..storage.vocabulary import Segment, Vocabulary
from ..storage.word_trie import build_word_trie
from ..text.alphabets import LATIN_ALPHABET, is_kana_word, is_latin_word
from ..text.hepburn import from_romaji, romanize
from .rewrites import STEPS_PER_NAT, Rewrites, RoughCosts
from .scored import OddsMap, ScoredMethod

KIND, VERSION = "ab", 1
_SHORTLIST = 100  # words beyond those asked for that get the exact score


class AlphaBeta(ScoredMethod):
    """One class of rewrites. The origin-aware models have several, and differ in `mix`."""

    name = "ab"

    def __init__(self, table: Table) -> None:
        super().__init__(OddsMap(*table.meta["odds"][self.name]))
        self._rewrites = Rewrites(table.array("keys"), table.array("costs"))
        self._to_latin, self._to_romaji = (
            RoughCosts(table.array("to_latin")),
            RoughCosts(table.array("to_romaji")),
        )

    def mix(self, by_class: Array, latins: Sequence[str]) -> Array:
        """One log probability for each pair, from its log P(romaji | latin, class)."""
        return by_class[:, 0]

    def best_class(self, by_class: Array, latin: str) -> int:
        """The class that adds most to `mix` for one pair."""
        return 0

    def by_class(self, romajis: Sequence[str], latins: Sequence[str]) -> Array:
        return self._rewrites.steps(latins, romajis) / -STEPS_PER_NAT

    def scores(self, kanas: Sequence[str], latins: Sequence[str]) -> list[float]:
        if not kanas:
            return []
        scores: list[float] = self.mix(self.by_class(_romanize_all(kanas), latins), latins).tolist()
        return scores

    def cuts(self, kana: str, latin: str) -> list[tuple[int, int]]:
        """Rewrites end anywhere in the romaji, so only the ends that fall between two kana are cuts."""
        romaji = romanize(kana)
        _, ends = self._rewrites.partition(
            latin, romaji, self.best_class(self.by_class([romaji], [latin])[0], latin)
        )
        between_kana = {
            len(head): at
            for at in range(1, len(kana))
            if (head := romanize(kana[:at])) + romanize(kana[at:]) == romaji and 0 < len(head) < len(romaji)
        }
        # Of several ends at one place the last stays, so a silent letter joins the piece before it.
        cuts = {between_kana[sounds]: letters for letters, sounds in ends if sounds in between_kana}
        # A kana that no letter spells joins the piece before it too.
        kana_at = {letters: at for at, letters in cuts.items() if 0 < letters < len(latin)}
        return [(at, letters) for letters, at in kana_at.items()]

    def letters(self, kana: str) -> int:
        return len(romanize(kana))

    def latin_shortlist(self, kana: str, vocabulary: Vocabulary | None, limit: int) -> list[str]:
        if vocabulary is None:  # P(kana | latin) alone cannot tell a likely spelling from an odd one
            return self._to_latin.shortlist(romanize(kana), None, limit)
        tries = [segment.latin for segment in vocabulary.segments]
        return self._to_latin.shortlist(romanize(kana), tries, limit + _SHORTLIST)

    def kana_shortlist(self, latin: str, vocabulary: Vocabulary | None, limit: int) -> list[str]:
        if vocabulary is None:  # most strings of letters are not the romaji of any katakana
            spellings = self._to_romaji.shortlist(latin, None, 20 * (limit + _SHORTLIST))
            return [kana for kana in map(from_romaji, spellings) if kana][: limit + _SHORTLIST]
        views = [_romanized(segment) for segment in vocabulary.segments]
        found = self._to_romaji.shortlist(latin, [view.trie for view in views], limit + _SHORTLIST)
        return list({kana: None for romaji in found for view in views for kana in view.kana.get(romaji, ())})


class _Romanized(NamedTuple):
    trie: Array
    kana: dict[str, list[str]]


_ROMANIZED: WeakKeyDictionary[Segment, _Romanized] = WeakKeyDictionary()


def _romanized(segment: Segment) -> _Romanized:
    """The kana words of a segment by their romaji. It is made once, and lives as long as the segment."""
    if (view := _ROMANIZED.get(segment)) is None:
        words = list(filter(is_kana_word, segment))
        kana: dict[str, list[str]] = {}
        for word, romaji in zip(words, _romanize_all(words), strict=True):
            if is_latin_word(romaji):
                kana.setdefault(romaji, []).append(word)
        view = _ROMANIZED[segment] = _Romanized(build_word_trie(sorted(kana), LATIN_ALPHABET), kana)
    return view


def _romanize_all(kanas: Sequence[str]) -> list[str]:
    return romanize(" ".join(kanas)).split(" ") if kanas else []


def load_ab(model: Model) -> AlphaBeta:
    return AlphaBeta(model.table(KIND, VERSION))
