"""The head of an index: the one record that says what is live. Every change is a compare-and-swap on it.

Larger things (the term log, blobs such as the user dictionary) are records that never change. A writer
stores a new record and then points the head at it, so a kill at any moment leaves the old state whole.
"""

from __future__ import annotations

import json
import os
import time
import warnings
import zlib
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ...analyzers.errors import ConflictError, EngineError, IndexNotFoundError, ModelError, StaleIndexWarning
from ..engine.interface import Store

FORMAT = 1
_ATTEMPTS = 200
_CHECKED = 6  # how many of the fields the checksum covers; a reader may know no others


class Head(NamedTuple):
    """Treat it as immutable: readers share it."""

    generation: str
    schema: dict[str, Any]
    stamp: dict[str, Any]  # of the analyzer that wrote the terms
    terms: list[Any]  # see term_log.py
    blobs: dict[str, str]  # name: the key of its record, which is also its revision
    rebuild: list[Any] | None = None  # the generation being built, and a beat that shows it is alive
    is_loading: bool = False  # its first load has begun, and not ended


class Blob(NamedTuple):
    data: bytes  # empty if it was never written
    revision: str | None


class Catalog:
    # Changes with every write in this process, so that its other handles need not wait out their leases.
    _epoch = object()

    def __init__(
        self, store: Store, name: str, place: str, recover: Callable[[bytes], Head | None] | None = None
    ) -> None:
        """`recover` gives a head to use in place of a damaged one. The next change stores it."""
        self.store = store
        self._name, self._recover = name, recover
        self.label = f"index {name!r} {place}"
        self._last: tuple[bytes, Head, float, object] | None = None  # and when it was read

    def head(self, *, fresh: bool = False, patient: bool = False) -> Head:
        """The head, at most one lease old. While it is unchanged, it is the same object."""
        last = self._last
        if not fresh and last and last[3] is Catalog._epoch and time.monotonic() < last[2] + self.store.lease:
            return last[1]
        return self._read(patient)[0]

    def create(self, head: Head, version: Any = None) -> bool:
        """False if someone else was first. With a `version`, it replaces that head, however damaged."""
        return self.store.swap_head(_encode(head), version)

    def change(self, edit: Callable[[Head], Head]) -> Head:
        """Apply `edit` to the latest head, again if another writer gets in between.

        If an answer is lost, `edit` may be given a head that already has its change.
        """
        for attempt in range(_ATTEMPTS):
            head, version = self._read(patient=True)
            edited = edit(head)
            if edited == head or self.store.swap_head(_encode(edited), version):
                self.end_leases()
                return edited
            time.sleep(os.urandom(1)[0] / 255 * min(0.005 * attempt, 0.2))
        raise ConflictError(f"too many writers are changing {self.label} at once; retry")

    @staticmethod
    def end_leases() -> None:
        Catalog._epoch = object()

    def put(self, data: bytes) -> str:
        """Store a record and return its new key."""
        key = new_key()
        self.store.write(key, zlib.compress(data, 1))
        return key

    def fetch(self, keys: Sequence[str]) -> list[bytes] | None:
        """The records, or None if one is gone or damaged."""
        try:
            return [zlib.decompress(record or b"") for record in self.store.read(keys)]
        except zlib.error:
            return None

    def read_blob(self, name: str) -> Blob:
        """The latest contents of a blob, and the revision to give to `write_blob`."""
        missing = None
        while key := self.head(fresh=True).blobs.get(name):
            if key == missing:
                raise ModelError(f"the {name} of {self.label} is damaged; restore it or import it again")
            if records := self.fetch([key]):
                return Blob(records[0], key)
            missing = key  # or replaced just now
        return Blob(b"", None)

    def write_blob(self, name: str, data: bytes, revision: str | None) -> bool:
        """Replace a blob if it is still at `revision`; if not, return False, and the caller reads again.

        When it returns True, the next search of every process sees the new contents.
        """
        key = self.put(data)

        def edit(head: Head) -> Head:
            return head._replace(blobs=head.blobs | {name: key}) if head.blobs.get(name) == revision else head

        if self.change(edit).blobs.get(name) != key:
            self.store.remove([key])
            return False
        time.sleep(self.store.lease)
        self.store.remove([revision] if revision else [])
        return True

    def _read(self, patient: bool) -> tuple[Head, Any]:
        last, asked, epoch = self._last, time.monotonic(), Catalog._epoch
        found = self.store.read_head(patient)
        if found is None:
            self._last = None
            raise IndexNotFoundError(
                f"there is no {self.label}; see `kanaseek list`, or create it first with `kanaseek index` "
                "(for a server's own index, `kanaseek sync`)"
            )
        data, version = found
        head = last[1] if last and last[0] == data else self._decode(data)
        self._last = (data, head, asked, epoch)
        return head, version

    def _decode(self, data: bytes) -> Head:
        if head := decode_head(data, self.label):
            return head
        if self._recover and (head := self._recover(data)):
            fix = f"run `kanaseek rebuild --index {self._name}` to repair it"
            message = f"the head record of {self.label} is damaged, so its other records stand in; {fix}"
            warnings.warn(message, StaleIndexWarning, stacklevel=2)
            return head
        raise EngineError(f"the head record of {self.label} is damaged; restore it, or drop and index again")


def new_key() -> str:
    return os.urandom(6).hex()


def decode_head(data: bytes, label: str = "an index") -> Head | None:
    """None if it is damaged."""
    try:
        contents = json.loads(data)
        if contents["format"] > FORMAT:
            raise ModelError(
                f"{label} has format version {contents['format']} and this kanaseek reads up to {FORMAT}; "
                "upgrade kanaseek"
            )
        head = Head(*(contents[key] for key in Head._fields[:_CHECKED]))
        if contents["checksum"] == _checksum(head):
            return head._replace(is_loading=contents.get("is_loading", False))
    except (ValueError, KeyError, TypeError):
        pass
    return None


def _checksum(head: Head) -> int:
    return zlib.crc32(json.dumps(head[:_CHECKED], sort_keys=True).encode())


def _encode(head: Head) -> bytes:
    return json.dumps({"format": FORMAT, **head._asdict(), "checksum": _checksum(head)}).encode()
