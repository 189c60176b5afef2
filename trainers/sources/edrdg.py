"""Read the EDRDG's dictionaries, `edict` and `enamdict`.

Each line is `headword [reading] /(tags) gloss/gloss/`, and the reading is absent for kana headwords.
"""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ...analyzers.errors import InputError

DEBIAN_FOLDER = Path("/usr/share/edict")

_LINE = re.compile(r"(\S+) (?:\[(\S+)\] )?/(.*)/")
_LEADING_TAGS = re.compile(r"(?:\([^()]*\) ?)*")
_NOTE = re.compile(r"\(((?:[^()]|\([^()]*\))*)\)")


class Gloss(NamedTuple):
    text: str  # without tags and notes
    tags: frozenset[str]  # before the text: "s" surname, "p" place, "n" noun, ...; inherited if absent
    notes: tuple[str, ...]  # in or after the text: "Libya", "por: companhia", "1913-1960"


class EdictEntry(NamedTuple):
    headword: str
    reading: str | None
    glosses: tuple[Gloss, ...]
    common: bool


def read_entries(path: Path, headword: str = ".") -> Iterator[EdictEntry]:
    """The entries of an EUC-JP dictionary whose line starts with a match of the pattern `headword`."""
    wanted = re.compile(headword)
    try:
        lines = path.read_bytes().decode("euc_jp", "replace").splitlines()
    except OSError as error:
        raise InputError(
            f"cannot read {path}: {error.strerror}; install Debian's {path.name} package, "
            "or name the folder that holds the file"
        ) from None
    for line in lines[1:]:  # the first line is the copyright notice
        if wanted.match(line) and (found := _LINE.match(line)):
            fields = found[3].split("/")
            yield EdictEntry(found[1], found[2], tuple(_glosses(fields)), "(P)" in fields)


def _glosses(fields: list[str]) -> Iterator[Gloss]:
    tags: frozenset[str] = frozenset()
    for field in fields:
        text = _LEADING_TAGS.sub("", field, count=1)
        if lead := field[: len(field) - len(text)]:
            tags = frozenset(re.split(r"[(), ]+", lead)) - {""}
        if bare := " ".join(_NOTE.sub("", text).split()):
            yield Gloss(bare, tags, tuple(_NOTE.findall(text)))
