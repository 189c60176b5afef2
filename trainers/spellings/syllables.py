"""Spell Chinese and Korean syllables in the alphabet and in katakana, by the rules of `syllables.tsv`."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from itertools import product
from pathlib import Path

from ...analyzers.spellings.hangul import jamo_of

Costs = dict[str, float]  # of spellings

_RIVAL = 0.5  # the cost of each part that is not spelled the standard way
_MORA = re.compile("イエ(?=ヨ)|.[ァィゥェォャュョ]?")
_GLIDES = {"イャ": "ヤ", "イュ": "ユ", "イョ": "ヨ", "ウァ": "ワ"}


def read_rows(name: str) -> list[list[str]]:
    """The rows of a data file in this folder."""
    lines = Path(__file__).with_name(name).read_text("utf-8").splitlines()
    return [line.split("\t") for line in lines if not line.startswith("#")][1:]


@cache
def _rules() -> dict[tuple[str, str], tuple[list[str], list[str]]]:
    return {
        (f"{language} {part}", sound.strip("-")): (_choices(latin), _choices(kana))
        for language, part, sound, latin, kana in read_rows("syllables.tsv")
    }


def _choices(cell: str) -> list[str]:
    return [choice.strip("-") for choice in cell.split()]


def spell_syllable(syllable: str) -> Costs:
    """`syllable` is pinyin with no tone, or Hangul. It has no spellings if the rules lack a part of it."""
    if syllable.isascii():
        initial = re.split("[aeiouv]", syllable)[0]
        vowel = syllable.removeprefix(initial)
        if initial in ("j", "q", "x", "y"):
            vowel = re.sub("^u", "v", vowel)
        language, costs = "chinese", {}
        parts = [("chinese initial", initial), ("chinese vowel", vowel), ("korean final", "")]
    else:
        language, costs = "korean", {syllable: 0.0}
        parts = list(zip(("korean initial", "korean vowel", "korean final"), jamo_of(syllable), strict=True))
    rules = _rules()
    if any(part not in rules for part in parts):
        return {}
    latin, kana = zip(*(rules[part] for part in parts), strict=True)
    found = [("".join(choice), cost) for choice, cost in _combined(latin)]
    found += [(_kana(*choice), cost) for choice, cost in _combined(kana)]
    found += [(own, _RIVAL) for cell in rules.get((f"{language} whole", syllable), ()) for own in cell if own]
    return costs | dict(sorted(found, key=lambda spelled: -spelled[1]))  # the cheapest comes last, and stays


def _combined(parts: tuple[list[str], ...]) -> Iterator[tuple[list[str], float]]:
    for choice in product(*map(enumerate, parts)):
        yield [text for _, text in choice], _RIVAL * sum(rank > 0 for rank, _ in choice)


def _kana(morae: str, vowel: str, final: str) -> str:
    kana = _MORA.findall(morae)["aiueo".index(vowel[0])] + vowel[1:] + final
    kana = re.sub(
        "(?<=[ャュョィゥ])([ァィェォ])", lambda small: chr(ord(small[1]) + 1), kana
    )  # チュァ is チュア
    return _GLIDES.get(kana[:2], kana[:2]) + kana[2:]
