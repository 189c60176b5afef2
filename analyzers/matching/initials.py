"""An initial stands for a word that begins with it: J. Smith, John Smith and ジョン・スミス."""

from collections.abc import Iterator

from ..text.names import KANA, LATIN, Name
from ..text.numbers import ROMAN
from .routes import INITIAL, Link

_ODDS = 2.0
_FIRST_KANA = {
    **{
        "a": "アエオ",
        "b": "バビブベボ",
        "c": "カキクケコサシスセソチツ",
        "d": "ダジズデド",
        "e": "アイエウユオ",
    },
    **{
        "f": "フ",
        "g": "ガギグゲゴジヘイ",
        "h": "ハヒフヘホアイウエオユ",
        "i": "アイヨ",
        "j": "ジヤイユヨハヒフヘホゼ",
    },
    **{
        "k": "カキクケコハヒフヘホ",
        "l": "ラリルレロ",
        "m": "マミムメモ",
        "n": "ナニヌネノン",
        "o": "アウエオ",
    },
    **{"p": "パピプペポフ", "q": "カキクケコチ", "r": "ラリルレロ", "s": "サシスセソザジズゼゾ"},
    **{"t": "タチツテトサシスセソ", "u": "アウユ", "v": "ヴバビブベボフウワ", "w": "ワウヴベホラリレ"},
    **{"x": "クサシザジゼハヒ", "y": "ヤイユヨ", "z": "ザジズゼゾツチサ"},
}


def initial_links(a: Name, b: Name) -> list[Link]:
    if len(a.tokens) < 2 or len(b.tokens) < 2:
        return []
    for token in a.tokens + b.tokens:
        if len(token.text) == 1:
            return [*_links(a, b), *map(Link.flipped, _links(b, a))]
    return []


def _links(short: Name, full: Name) -> Iterator[Link]:
    for letter, script, start, end, _, _ in short.tokens:
        if end - start == 1 and script == LATIN:
            firsts = letter + _FIRST_KANA[letter]
            for word in full.tokens:
                if (
                    word.script & (LATIN | KANA)
                    and len(word.text) > 1
                    and word.text[0] in firsts
                    and word.text not in ROMAN
                ):
                    yield Link(start, end, word.start, word.end, _ODDS, INITIAL)
