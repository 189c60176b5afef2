"""Read SudachiDict's core lexicon, but never its synonym groups: the keys are tested on those."""

from __future__ import annotations

import re
from typing import NamedTuple

from ...analyzers.errors import InputError


class SudachiEntry(NamedTuple):
    surface: str
    reading: str  # in katakana
    normalized: str  # the spelling that stands for all those of the word
    part: tuple[str, ...]  # of speech, in UniDic's terms: 名詞, 固有名詞, 人名, 姓
    first_word: str  # of a compound; else the whole surface


def read_sudachi(surface: str) -> list[SudachiEntry]:
    """The words that do not inflect and whose whole surface matches the pattern, in a fixed order."""
    try:
        from sudachipy import Dictionary

        entries = Dictionary(dict="core").entries()
    except (ImportError, AttributeError):
        raise InputError("SudachiDict is missing or too old; run pip install 'kanaseek[model]'") from None
    is_wanted, found = re.compile(surface).fullmatch, set()
    for entry in entries:
        if is_wanted(text := entry.surface()) and entry.part_of_speech()[4] == "*":
            words = entry.split("A", add_single=True)
            facts = entry.reading_form(), entry.normalized_form(), entry.part_of_speech()[:4]
            found.add(SudachiEntry(text, *facts, words[0].surface()))
    return sorted(found)
