"""A small index beside someone else's, where machines share its settings, user dictionary and word list.

Its head is a machine's own head, with the key of a record for each file of the word list. Searches never
write to it: each machine takes the word list of the last full sync, and catches up from there by itself.
"""

from __future__ import annotations

import re
from hashlib import blake2b
from pathlib import Path
from typing import Any

from ...analyzers.errors import EngineError, IndexNotFoundError, ModelError
from ...analyzers.storage.files import write_whole
from ..elastic.connection import Connection
from ..elastic.store import ElasticStore
from ..state.catalog import Catalog, Head
from ..state.folder_store import disk_errors
from .snapshots import record_of
from .word_list import files_of

SIDE_PREFIX = "kanaseek-shared-"  # in front, so that the pattern people* does not take in its side index
_FILE = re.compile(r"[0-9a-f]+-[0-9a-f]+\.[a-z]+")


def side_name(index: str) -> str:
    """A pattern or a list of indexes has signs that no index's name may."""
    plain = re.sub("[^a-z0-9._-]", "", index)[:100]
    digest = "" if plain == index else f"-{blake2b(index.encode(), digest_size=6).hexdigest()}"
    return f"{SIDE_PREFIX}{plain}{digest}"


class SideIndex:
    def __init__(self, index: str, connection: Connection, cache: Path) -> None:
        self._index, self._cache = index, cache
        self._store = ElasticStore(side_name(index), connection, cache)
        self.catalog = Catalog(self._store, index, f"at {connection.address}")
        self._label = f"side index {self._store.index!r} at {connection.address}"

    def find(self) -> Head | None:
        try:
            return self.catalog.head(fresh=True)
        except IndexNotFoundError:
            return None

    def head(self) -> Head:
        try:
            return self.catalog.head()
        except IndexNotFoundError:
            raise EngineError(
                f"the {self._label} is gone; restore it, or run `kanaseek sync --shared "
                f"--index {self._index}` to make it again with no user dictionary"
            ) from None

    def upload(self, own: Head) -> None:
        """Put this machine's settings and word list there. Files that it has already are not sent again."""
        if (seen := self.find()) is None:
            self._store.create()
            self.catalog.create(own._replace(terms=[], blobs={}))
            seen = self.catalog.head(fresh=True)
        if seen.terms[:1] == own.terms:
            return
        before = _keys(seen)
        with disk_errors(self._cache):
            keys = {
                name: before.get(name) or self.catalog.put((self._cache / name).read_bytes())
                for name in sorted(files_of(record_of(own)))
            }

        def edit(head: Head) -> Head:  # if another machine was first, its word list is as good
            mine = own._replace(terms=[*own.terms, keys], blobs=head.blobs)
            return mine if head.terms == seen.terms else head

        kept = _keys(self.catalog.change(edit))
        self._store.remove(sorted({*before.values(), *keys.values()}.difference(kept.values())))

    def download(self, head: Head) -> Head:
        """Fetch the files of a head, and give it as this machine's own. `ModelError` if one is gone."""
        record, keys = record_of(head), _keys(head)
        for name in files_of(record):
            found = _FILE.fullmatch(name) and name in keys and self.catalog.fetch([keys[name]])
            if not found:
                raise ModelError(f"the word list in the {self._label} is damaged; sync again")
            with disk_errors(self._cache):
                write_whole(self._cache / name, found[0])
        return head._replace(terms=[record], blobs={})

    def delete(self) -> bool:
        """False if there is none."""
        return self._store.delete()


def _keys(head: Head) -> dict[str, Any]:
    return dict(head.terms[1]) if len(head.terms) > 1 else {}
