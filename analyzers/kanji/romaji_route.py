"""The route between kana and romaji, and between two styles of romaji. It needs no table."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import combinations
from typing import NamedTuple

from ..matching.routes import Alternative, Link
from ..storage.vocabulary import Vocabulary
from ..text.limits import MAX_WORD_CHARS
from ..text.names import KANA, LATIN, Name
from ..text.numbers import ROMAN
from ..text.romaji import kana_sound, key_of, mismatch, spell_romaji
from ..text.small_kana import small_ways
from .sounds import FROM_KANA, FROM_ROMAJI, is_hiragana, may_be_enlarged, spell

SOURCE = "romaji"
_MARKS = {KANA: FROM_KANA, LATIN: FROM_ROMAJI}
_MAX_JOINED_WORDS = 4  # neighbours are joined in a name, not in a sentence


class _Said(NamedTuple):
    """A word, or two neighbours said as one."""

    key: str
    letters: str
    start: int
    end: int
    script: int
    is_joined: bool
    is_hiragana: bool


class RomajiRoute:
    def terms(self, name: Name) -> Iterable[str]:
        return [_MARKS[said.script] + said.key for said in _say(name)]

    def alternatives(self, query: Name, vocabulary: Vocabulary | None) -> Iterable[Alternative]:
        found = []
        for key, group in query.derived(_by_key).items():
            for said in group:
                for mark in (FROM_ROMAJI, FROM_KANA) if said.script == LATIN else (FROM_ROMAJI,):
                    term = mark + key
                    if vocabulary is None or term in vocabulary:
                        found.append(Alternative(said.start, said.end, term, _odds(said, said), SOURCE))
        return found

    def links(self, a: Name, b: Name) -> Iterable[Link]:
        if not (a.scripts | b.scripts) & LATIN or not (ours := a.derived(_by_key)):
            return ()
        if b.scripts == LATIN and not _has_romaji(b):
            return ()
        return [
            Link(one.start, one.end, other.start, other.end, _odds(one, other), SOURCE)
            for key, group in b.derived(_by_key).items()
            for one in ours.get(key, ())
            for other in group
            if (one.script | other.script) & LATIN
            and not (one.is_joined and other.is_joined)
            and a.chars[one.start : one.end] != b.chars[other.start : other.end]
            and not (
                one.script == other.script and b.chars[other.start : other.end] in ROMAN
            )  # II is no long I
        ]


def _has_romaji(name: Name) -> bool:
    for token in name.tokens:  # noqa: SIM110 - twice as fast as any()
        if spell_romaji(token.text):
            return True
    return False


def _odds(one: _Said, other: _Said) -> float:
    """Modest, since short foreign words parse as romaji by chance: Tina is not China."""
    vowels = sum(letter in "aiueo" for letter in one.key)
    odds = min(0.6 + 0.6 * vowels, 3.0)
    if one.script == other.script:
        # Sato may be Satou, but Ana is Anna only if someone typed ん as nn.
        return odds - 0.6 - 1.5 * (one.letters.count("n") != other.letters.count("n"))
    kana, latin = (one, other) if one.script == KANA else (other, one)
    lost = mismatch(kana.letters, latin.letters, True)
    # Hiragana is seldom foreign.
    return odds + 1.5 * kana.is_hiragana - lost


def _say(name: Name) -> list[_Said]:
    if not name.scripts & (KANA | LATIN):
        return []
    found = []
    for token in name.tokens:
        if token.script == LATIN:
            for letters, key, _ in spell(name, token):
                found.append(_Said(key, letters, token.start, token.end, LATIN, False, False))
        elif token.script == KANA and len(token.text) <= MAX_WORD_CHARS:
            for way in (token.text, *(small_ways(token.text) if name.derived(may_be_enlarged) else ())):
                letters, key = kana_sound(way)
                if "?" not in letters:
                    found.append(
                        _Said(key, letters, token.start, token.end, KANA, False, is_hiragana(name, token))
                    )
    if len(found) > 1 and len(name.tokens) <= _MAX_JOINED_WORDS:
        for one, other in combinations(found[:], 2):
            if one.end == other.start and one.script == other.script:
                # Ken-ichi is Kenichi, and Taro Yamada is やまだたろう.
                orders = [one.letters + other.letters, other.letters + one.letters]
                for letters in orders[: 1 + (len(name.tokens) == 2)]:
                    found.append(
                        _Said(
                            key_of(letters), letters, one.start, other.end, one.script, True, one.is_hiragana
                        )
                    )
    return found


def _by_key(name: Name) -> dict[str, list[_Said]]:
    found: dict[str, list[_Said]] = {}
    for said in _say(name):
        found.setdefault(said.key, []).append(said)
    return found
