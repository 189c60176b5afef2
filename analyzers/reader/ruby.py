"""Write a word with its reading as HTML ruby."""

from __future__ import annotations

import re
from html import escape

from ..text.folding import GAP, fold, to_hiragana

_KANA = "([ぁ-ゖァ-ヴー]+)"
_MAX_PIECES = 7  # the pattern below backtracks


def ruby(surface: str, reading: str) -> str:
    """Only the kanji get a reading: 取り扱う is 取(と)り扱(あつか)う. All text is escaped."""
    if reading in (surface, to_hiragana(fold(surface)).replace(GAP, "")):
        return escape(surface)
    pieces = re.split(_KANA, surface)  # every second one is kana
    pattern = "".join(
        f"({to_hiragana(piece)})" if index % 2 else "(.+?)" if piece else "()"
        for index, piece in enumerate(pieces)
    )
    found = re.fullmatch(pattern, reading) if len(pieces) <= _MAX_PIECES else None
    return "".join(
        escape(text)
        if index % 2 or not text
        else f"<ruby>{escape(text)}<rp>(</rp><rt>{escape(sound)}</rt><rp>)</rp></ruby>"
        for index, (text, sound) in enumerate(
            zip(pieces, found.groups(), strict=True) if found else [(surface, reading)]
        )
    )
