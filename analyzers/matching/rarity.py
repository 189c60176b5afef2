"""How rare a word is in names, and where the words of a run of kanji or kana begin.

A word's rarity is -ln of its share of all the words in the training names: about 4 for 大学, 6 for John
and 13 for a word that was never seen. 小松 is common as a family name but not as a company's, so each word
also has a rarity among organizations, and one among people. The table writes all kana large.
"""

from __future__ import annotations

from functools import lru_cache

from ..storage.model import Model
from ..storage.tables import Table
from ..text.limits import MAX_WORD_CHARS
from ..text.names import HAN, KANA, LATIN
from ..text.romaji import spell_romaji
from ..text.small_kana import ENLARGED, NO_START

KIND, VERSION = "rarity", 1
STEPS_PER_NAT = 4
UNSEEN = 13.0
ALL, ORGANIZATIONS, PEOPLE = "all", "organizations", "people"  # the names among which a word is counted

# The cost of an unseen piece, and of each of its characters, in nats; and the least in all.
# So two common words are likelier than one unseen word of their length, and a word beside a scrap is not.
_UNSEEN_PIECE = {KANA: (2.0, 2.8), HAN: (2.0, 6.0)}
_LEAST_UNSEEN = 11.0
_SHORTEST_RUN = 5  # fewer kana are one word
_SHORTEST_HALF = 3  # letters


class Rarities:
    def __init__(self, table: Table) -> None:
        self._table, self.checksum = table, table.checksum
        self._words = table.trie("words")
        self._steps: dict[str, memoryview] = {
            names: table.array(names).data for names in (ALL, ORGANIZATIONS, PEOPLE)
        }
        self.split = lru_cache(1 << 15)(self._split)

    def of(self, word: str, among: str = ALL) -> float:
        """`word` has only large kana."""
        number = self._words.get(word)
        return UNSEEN if number is None else self._steps[among][number] / STEPS_PER_NAT

    def _split(self, text: str, script: int) -> tuple[tuple[int, float], ...]:
        """The end and rarity of each word in the likeliest cut: 佐藤健一郎 gives ((2, 6.5), (5, 9.8))."""
        if script == LATIN:
            return self._halves(text)
        key = text.translate(ENLARGED)
        if (
            script not in _UNSEEN_PIECE
            or len(text) > MAX_WORD_CHARS
            or (script == KANA and len(text) < _SHORTEST_RUN)
        ):
            return ((len(text), self.of(key)),)
        per_piece, per_character = _UNSEEN_PIECE[script]
        best: list[tuple[float, tuple[tuple[int, float], ...]]] = [(0.0, ())]
        known: dict[int, list[tuple[int, float]]] = {}
        starts: list[int] = []
        for end in range(1, len(text) + 1):
            if end == 1 or text[end - 1] not in NO_START:
                starts.append(end - 1)
                for word in self._words.prefixes(key[end - 1 :]):
                    known.setdefault(end - 1 + len(word), []).append((end - 1, self.of(word)))
            cost, start, rarity = min(
                [(best[start][0] + rarity, start, rarity) for start, rarity in known.get(end, ())]
                + [
                    (
                        best[start][0] + max(per_piece + per_character * (end - start), _LEAST_UNSEEN),
                        start,
                        UNSEEN,
                    )
                    for start in starts
                ]
            )
            best.append((cost, (*best[start][1], (end, rarity))))
        return best[-1][1]

    def _halves(self, word: str) -> tuple[tuple[int, float], ...]:
        """An unseen word may be a Japanese one run together with another: Fujifilm, Chibabank."""
        if (rarity := self.of(word)) == UNSEEN and len(word) > 2 * _SHORTEST_HALF and not spell_romaji(word):
            for head in reversed(self._words.prefixes(word[: -_SHORTEST_HALF - 1])):
                if (
                    len(head) > _SHORTEST_HALF
                    and (tail := word[len(head) :]) in self._words
                    and spell_romaji(head)
                ):
                    return (len(head), self.of(head)), (len(word), self.of(tail))
        return ((len(word), rarity),)


def load_rarities(model: Model) -> Rarities:
    return Rarities(model.table(KIND, VERSION))
