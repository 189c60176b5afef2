"""Read the Unicode Han Database, as Debian's `unicode-data` package installs it."""

import bz2
from collections import defaultdict
from pathlib import Path

from ...analyzers.errors import InputError

UNIHAN_FOLDER = Path("/usr/share/unicode")

Fields = dict[str, dict[str, list[str]]]  # by field, then by character: its values


def read_unihan(folder: Path, part: str, *wanted: str) -> Fields:
    """Some fields of one part, such as kMandarin of Readings. A value such as U+9B6F becomes 魯."""
    path = folder / f"Unihan_{part}.txt.bz2"
    try:
        lines = bz2.decompress(path.read_bytes()).decode("utf-8").splitlines()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error}; install Debian's unicode-data package") from None
    fields: Fields = {field: defaultdict(list) for field in wanted}
    for line in lines:
        if line.startswith("U+"):
            code, field, values = line.split("\t")
            if field in fields:
                fields[field][_character(code)] = list(map(_character, values.split()))
    return fields


def _character(value: str) -> str:
    return chr(int(value[2:].partition("<")[0], 16)) if value.startswith("U+") else value
