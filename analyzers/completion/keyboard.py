"""What Japanese input methods leave in a search box: half a syllable, or keys that never became kana."""

from __future__ import annotations

import re
import unicodedata
from functools import cache
from pathlib import Path

from ..text.folding import to_katakana

_MOST_KEYS = 4  # of one syllable: xtsu
# The keys of a syllable that has no vowel yet, straight after Japanese: the r of もーつぁr.
_PENDING = re.compile(r"(?<=[ぁ-ゖァ-ヺー々\u3400-\u9fff\U00020000-\U000323af])[b-df-hj-np-tv-z]{1,3}\Z")
# A long mark, a middle dot or a small kana. No romanization writes them so.
_ONLY_KEYS = re.compile("[aiueo]-|/|[aiueo][xl](?:[aiueo]|y[auo]|ts?u)")


@cache
def _kana_by_keys() -> dict[str, str]:
    lines = Path(__file__).with_name("keyboard.tsv").read_text("utf-8").splitlines()[1:]
    return {keys: kana for kana, ways in (line.split("\t") for line in lines) for keys in ways.split()}


@cache
def _unfinished_keys() -> set[str]:
    return {keys[:length] for keys in _kana_by_keys() for length in range(1, len(keys))}


def split_pending(text: str) -> tuple[str, str]:
    """The text without the keys that an IME has yet to turn into kana, and those keys.

    >>> split_pending("どびゅっｓ")
    ('どびゅっ', 's')
    """
    if text.isascii():
        return text, ""
    end = "".join([unicodedata.normalize("NFKC", character)[0] for character in text[-_MOST_KEYS:]])
    found = _PENDING.search(end)
    if found and found[0] in _unfinished_keys():
        return text[: -len(found[0])], found[0]
    return text, ""


def as_kana(text: str) -> tuple[str, str] | None:
    """The katakana and the pending keys that `text` would have been with the IME on, or None.

    >>> as_kana("mo-tuxar")
    ('モーツァ', 'r')
    """
    table, keys, kana = _kana_by_keys(), unicodedata.normalize("NFKC", text).lower(), ""
    while keys:
        length = next((n for n in range(_MOST_KEYS, 0, -1) if keys[:n] in table), 0)
        if length:
            # Many type konnichiha with two n, though the IME wants three.
            is_shared = keys[:2] == "nn" and keys[2:3] in ("a", "i", "u", "e", "o") and "-" not in text
            kana, keys = kana + table[keys[:length]], keys[length - is_shared :]
        elif keys in _unfinished_keys():
            break
        elif keys[0] in "n ":
            kana, keys = kana + ("ん" if keys[0] == "n" else " "), keys[1:]
        elif keys[0].isalpha() and (keys[0] == keys[1:2] or keys[:2] == "tc"):
            kana, keys = kana + "っ", keys[1:]
        else:
            return None
    return (to_katakana(kana), keys) if kana.strip() else None


def has_ime_keys(text: str) -> bool:
    """Whether Latin text looks typed for an IME, and not only like romaji: mo-tuxaruto."""
    return bool(_ONLY_KEYS.search(text))
