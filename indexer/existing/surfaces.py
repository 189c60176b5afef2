"""The cached map from our terms to an index's own spellings: dvorak to Dvořák, ~サバ to サーバー."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import islice
from pathlib import Path

import marisa_trie

from ...analyzers.matching.routes import PREFIX_MARK
from ...analyzers.storage.files import write_whole
from ...analyzers.storage.tables import open_table, pack_table

KIND, VERSION = "surfaces", 1
MAX_SURFACE_CHARS = 512
_MAX_READ = 200_000  # for one term
_MAX_READ_BY_PREFIX = 2_000

Surface = tuple[int, str]  # how many words it has, and its text


class Surfaces:
    def __init__(self, path: Path) -> None:
        """Raises `ModelError` if the file is missing, damaged or of a newer format."""
        self._table = open_table(path, KIND, VERSION)
        self._trie = self._table.trie("entries")

    def of(self, field: int, term: str) -> list[Surface]:
        """The spellings of a term; or of a prefix's terms, as many as are quickly read."""
        if term[-1] == PREFIX_MARK:
            keys = islice(self._trie.iterkeys(f"{field} {term[:-1]}"), _MAX_READ_BY_PREFIX)
            return list({(int(words), text): None for _, _, words, text in (k.split(" ", 3) for k in keys)})
        prefix = f"{field} {term} "
        entries = (
            key[len(prefix) :].partition(" ") for key in islice(self._trie.iterkeys(prefix), _MAX_READ)
        )
        return [(int(words), text) for words, _, text in entries]


def save_surfaces(path: Path, fields: Sequence[Iterable[tuple[str, Surface]]]) -> None:
    keys = (
        f"{field} {term} {words} {text}"
        for field, pairs in enumerate(fields)
        for term, (words, text) in pairs
    )
    write_whole(path, pack_table(KIND, VERSION, {"entries": marisa_trie.Trie(keys)}, {}))
