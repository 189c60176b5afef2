"""Read the JUMAN dictionary: a basic vocabulary, with each way to spell a word's okurigana."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ...analyzers.errors import InputError

JUMAN_FOLDER = Path("/usr/share/mecab/dic/juman")
# The files that its makers wrote. The others were gathered from the web by a program.
_FILES = ("Assert", "AuxV", "ContentW", "Noun.hukusi", "Prefix", "Suffix")


class JumanEntry(NamedTuple):
    surface: str
    reading: str
    major: str  # part of speech
    minor: str
    inflection: str
    form: str


def read_juman(folder: Path = JUMAN_FOLDER) -> Iterator[JumanEntry]:
    for path in (folder / f"{name}.csv" for name in _FILES):
        try:
            lines = path.read_text("utf-8", "replace").splitlines()
        except OSError as error:
            raise InputError(
                f"cannot read {path}: {error.strerror}; install Debian's mecab-jumandic-utf8 package"
            ) from None
        for fields in (line.split(",") for line in lines):
            yield JumanEntry(fields[0], fields[9], *fields[4:8])
