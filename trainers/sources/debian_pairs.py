"""Names and loanwords with their spellings, from `enamdict` and `edict`."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from .edrdg import read_entries

_KATAKANA_HEADWORD = "[ァ-ヴ][ァ-ヶー・＝]* /"
_SOURCE_WORD = re.compile(r"[a-z]{3}: ([^,;]+)|wasei: ([^,;]+)")  # (por: companhia)


class Phrase(NamedTuple):
    """A headword and one gloss. The gloss may be a translation, or say more than the headword."""

    latin: str
    kana: str
    kind: str  # person, place, organization, name (of something else) or loanword
    rank: int  # 0 for an entry's first gloss


def read_phrases(folder: Path) -> list[Phrase]:
    return [*_names(folder / "enamdict"), *_loanwords(folder / "edict")]


def _names(path: Path) -> Iterator[Phrase]:
    for entry in read_entries(path, _KATAKANA_HEADWORD):
        for rank, gloss in enumerate(entry.glosses):
            if gloss.tags & {"o", "c"}:
                kind = "organization"
            else:
                kind = "person" if "h" in gloss.tags else "place" if "p" in gloss.tags else "name"
            yield Phrase(gloss.text, entry.headword, kind, rank)


def _loanwords(path: Path) -> Iterator[Phrase]:
    for entry in read_entries(path, _KATAKANA_HEADWORD):
        for rank, gloss in enumerate(entry.glosses):
            if "on-mim" in gloss.tags:  # sound effects are Japanese words
                continue
            yield Phrase(gloss.text, entry.headword, "loanword", rank)
            for note in gloss.notes:
                if found := _SOURCE_WORD.match(note):
                    yield Phrase(found[1] or found[2], entry.headword, "loanword", rank + 1)
