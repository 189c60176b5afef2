"""The route of acronyms and numbers that are read out: BMW is ビーエムダブリュー, and 7 is セブン."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from itertools import groupby

from ..matching.routes import Alternative, Link
from ..storage.vocabulary import Vocabulary
from ..text.names import DIGITS, KANA, LATIN, Name, Token
from ..text.small_kana import ENLARGED

SOURCE = "letters"

# English names first, then German and French ones: ベーエムヴェー, テージェーヴェー.
_LETTERS = """
    a エー エイ アー | b ビー ベー | c シー スィー ツェー セー | d ディー ディ デー | e イー | f エフ
    g ジー ゲー ジェー | h エイチ エッチ ハー | i アイ | j ジェイ ジェー | k ケー ケイ カー | l エル | m エム
    n エヌ | o オー オウ | p ピー ペー | q キュー | r アール | s エス | t ティー ティ テー | u ユー
    v ブイ ヴィー ヴイ ヴィ ファウ ヴェー | w ダブリュー ダブリュ ダブルユー ヴェー ベー | x エックス エクス
    y ワイ | z ゼット ズィー ゼッド
"""
_NUMBERS = """
    0 ゼロ | 1 ワン | 2 ツー トゥー | 3 スリー | 4 フォー | 5 ファイブ ファイヴ | 6 シックス | 7 セブン セヴン
    8 エイト | 9 ナイン | 10 テン | 11 イレブン イレヴン | 12 トゥエルブ トゥエルヴ | 13 サーティーン
    14 フォーティーン | 15 フィフティーン | 16 シックスティーン | 17 セブンティーン | 18 エイティーン
    19 ナインティーン | 20 トゥエンティ | 30 サーティ | 40 フォーティ | 50 フィフティ | 60 シックスティ
    70 セブンティ | 80 エイティ | 90 ナインティ | 100 ハンドレッド ワンハンドレッド
"""
_LONGEST_APART = 5
_LONGEST = 8  # letters in an acronym
_MOST_READINGS = 6

Reading = tuple[int, int, str]  # start, end, and the letters or digits that the kana spell


@cache
def _names() -> dict[str, list[str]]:
    entries = [entry.split() for entry in re.split(r"[|\n]", _LETTERS + _NUMBERS) if entry.strip()]
    names = {symbol: sounds for symbol, *sounds in entries}
    for tens in range(20, 100, 10):
        stem = names[str(tens)][0]
        names[str(tens)].append(stem + "ー")
        for unit in range(1, 10):
            names[str(tens + unit)] = [head + names[str(unit)][0] for head in (stem, stem + "ー")]
    return names


@cache
def _by_first_kana() -> dict[str, list[tuple[str, str]]]:
    found: dict[str, list[tuple[str, str]]] = {}
    for symbol, sounds in _names().items():
        for sound in dict.fromkeys([*sounds, *[sound.translate(ENLARGED) for sound in sounds]]):
            found.setdefault(sound[:2], []).append((sound, symbol))
    return found


@cache
def _starts() -> re.Pattern[str]:
    return re.compile(f"(?=({'|'.join(_by_first_kana())}))")


@lru_cache(4096)
def _read(kana: str) -> tuple[Reading, ...]:
    """Each span of a kana word that is the names of letters, or of digits."""
    table = _by_first_kana()
    found: list[Reading] = []
    ending: dict[int, list[Reading]] = {}
    for place in _starts().finditer(kana, 0, 63):
        at = place.start()
        for sound, symbol in table[place[1]]:
            end = at + len(sound)
            if kana.startswith(sound, at) and kana[end : end + 1] not in ("ー", "ャ", "ュ", "ョ", "ェ", "ィ"):
                longer = [
                    (start, end, text + symbol)
                    for start, _, text in ending.get(at, ())
                    if len(text) < _LONGEST and text.isdigit() == symbol.isdigit()
                ]
                ending.setdefault(end, []).extend(fresh := [*longer[:16], (at, end, symbol)])
                found += fresh
    return tuple(found)


def _odds(text: str) -> float:
    """One letter's name is often chance: アイ, エル. Three in a row never are."""
    return 4.0 if text.isdigit() else min(2.0 * len(text) - 0.5, 7.0)


class LetterRoute:
    def terms(self, name: Name) -> Iterable[str]:
        return ()

    def alternatives(self, query: Name, vocabulary: Vocabulary | None) -> Iterator[Alternative]:
        if readings := query.derived(_readings):
            words = {(token.start, token.end) for token in query.tokens}
            spelled = [(a, b) for a, b, text in readings if len(text) > 1 or (a, b) in words]
            for start, end, text in readings:
                inside = any(a <= start and end <= b for a, b in spelled)  # I.B.M. is three words
                if (inside or text.isdigit()) and (vocabulary is None or text in vocabulary):
                    yield Alternative(start, end, text, _odds(text), SOURCE)
        if vocabulary is None or vocabulary.has_kana:
            for token in query.tokens:
                if token.script & (LATIN | DIGITS) and len(token.text) <= _LONGEST:
                    for sound in _say(token.text, vocabulary):
                        yield Alternative(token.start, token.end, sound, _odds(token.text), SOURCE)
                    if vocabulary is not None and token.script == LATIN:
                        yield from _said_apart(query, token, vocabulary)

    def links(self, a: Name, b: Name) -> Iterable[Link]:
        found = []
        if a.scripts & KANA and b.scripts & (LATIN | DIGITS):
            found += _links(a, b)
        if b.scripts & KANA and a.scripts & (LATIN | DIGITS):
            found += map(Link.flipped, _links(b, a))
        return found


def _said_apart(query: Name, token: Token, vocabulary: Vocabulary) -> Iterator[Alternative]:
    """SMS may be indexed as the three words of エス・エム・エス."""
    if 1 < len(token.text) <= _LONGEST_APART and query.surface(token.start, token.end).isupper():
        names = [[name for name in _names()[letter] if name in vocabulary] for letter in token.text]
        for at, sounds in enumerate(names if all(names) else (), token.start):
            yield from [Alternative(at, at + 1, sound, _odds(token.text), SOURCE) for sound in sounds]


def _links(spoken: Name, written: Name) -> list[Link]:
    readings, words = spoken.derived(_readings_by_letters), [(t.start, t.end) for t in written.tokens]
    for is_letter, group in groupby(written.tokens, lambda token: len(token.text) == 1):
        if is_letter and len(letters := list(group)) > 1:  # I.B.M. is one word too
            words.append((letters[0].start, letters[-1].end))
    return [
        Link(start, end, first, last, _odds(written.chars[first:last]), SOURCE)
        for first, last in words
        for start, end in readings.get(written.chars[first:last], ())
    ]


def _readings(name: Name) -> list[Reading]:
    """Inside each kana word, and across the dots of ビー・エム・ダブリュー."""
    found: list[Reading] = []
    for token in name.tokens:
        if token.script == KANA:
            found += [(token.start + a, token.start + b, text) for a, b, text in _read(token.text)]
    if found and name.scripts == KANA and len(name.tokens) > 1 and _read(name.tokens[0].text):
        edges = {token.end for token in name.tokens}
        found += [(a, b, text) for a, b, text in _read(name.chars) if any(a < edge < b for edge in edges)]
    return found


def _readings_by_letters(name: Name) -> dict[str, list[tuple[int, int]]]:
    readings: dict[str, list[tuple[int, int]]] = {}
    for start, end, letters in name.derived(_readings):
        readings.setdefault(letters, []).append((start, end))
    return readings


def _say(text: str, vocabulary: Vocabulary | None) -> list[str]:
    """The kana words that read out `text`. Without a vocabulary, only what looks like an acronym."""
    names = _names()
    if vocabulary is None and len(text) > 4:
        return []
    sounds = [""]
    for symbol in [text] if text in names else text:
        sounds = [head + sound for head in sounds for sound in names[symbol]]
        sounds = [s for s in sounds if vocabulary is None or vocabulary.has_prefix(s)][:_MOST_READINGS]
    return [sound for sound in sounds if vocabulary is None or sound in vocabulary]
