"""One key for a whole text, and the span of the text that each piece of the key stands for."""

from __future__ import annotations

from ..text.names import DIGITS, HAN, KANA, Name, Token
from .keys import Variants

_COUNTER = ("カ", "ガ", "ケ")  # 霞が関 = 霞ヶ関, 3か月 = 3ヶ月

Piece = tuple[str, int, int]  # a key, and where it starts and ends in `Name.chars`


def key_pieces(variants: Variants, name: Name) -> list[Piece]:
    """The key in pieces. The space between two words is a piece that stands for no character."""
    runs = _runs(name.tokens)
    pieces: list[Piece] = []
    for place, (script, start, end) in enumerate(runs):
        text = name.chars[start:end]
        before = runs[place - 1][0] if place else 0
        after = runs[place + 1][0] if place + 1 < len(runs) else 0
        if script == KANA:
            text = variants.key(text)
            if text in _COUNTER and before & (HAN | DIGITS) and after == HAN:
                text = "ヶ"
        if pieces and _needs_space(before, script, pieces[-1][0], text):
            pieces.append((" ", start, start))
        pieces.append((text, start, end))
    return pieces


def _runs(tokens: list[Token]) -> list[tuple[int, int, int]]:
    """(script, start, end) of each word, with adjacent kana words as one."""
    runs: list[tuple[int, int, int]] = []
    for token in tokens:
        if token.script == KANA and runs and runs[-1][0] == KANA:
            runs[-1] = (KANA, runs[-1][1], token.end)
        else:
            runs.append((token.script, token.start, token.end))
    return runs


def _needs_space(before: int, script: int, previous: str, text: str) -> bool:
    if previous.endswith("ヶ") and text == "一":
        return True  # run on, it would be read as ー
    if before == KANA and previous != "ヶ" and text[0] in "一ヶ":
        return text[0] == "ヶ" or len(text) == 1  # run on, these would be read as part of the kana
    return not (before | script) & (KANA | HAN)
