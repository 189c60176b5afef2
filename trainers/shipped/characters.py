"""Build the shipped characters table from Unihan, with IPADIC's words as those that are Japanese."""

from __future__ import annotations

from pathlib import Path

from ...analyzers.kanji.forms import load_kanji_forms
from ...analyzers.spellings import characters as characters_table
from ...analyzers.storage.files import write_whole
from ...analyzers.storage.model import SUFFIX, Model
from ..reader.sources import IPADIC_FOLDER
from ..sources.unihan import UNIHAN_FOLDER
from ..spellings.characters import compile_characters


def build(data: Path, out: Path) -> None:
    table = compile_characters(UNIHAN_FOLDER, load_kanji_forms(Model(out)), _japanese_words())
    write_whole(out / f"{characters_table.KIND}{SUFFIX}", table)


def _japanese_words() -> set[str]:
    """The nouns of two characters, but not famous people's full names, among which are 李白 and 魯迅."""
    paths = sorted(IPADIC_FOLDER.glob("Noun*.csv"))
    rows = (line.split(",") for path in paths for line in path.read_text("euc_jp", "replace").splitlines())
    return {row[0] for row in rows if len(row[0]) == 2 and row[6:8] != ["人名", "一般"]}
