"""The embedded engine's records: files in the index's folder, and locks that die with their process."""

from __future__ import annotations

import os
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from ...analyzers.errors import ConflictError, EngineError
from ...analyzers.storage.files import write_whole

HEAD = "kanaseek.json"
_SPARE_HEAD = "head.spare"
LOCK_WAIT = 60.0
_SMALL = 1 << 14


class FolderStore:
    lease = 0.0  # reading the head takes microseconds

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.cache = folder / "cache"
        self._head = str(folder / HEAD)

    def read_head(self, patient: bool = False) -> tuple[bytes, Any] | None:
        data = read_small(self._head)
        return None if data is None else (data, data)

    def swap_head(self, data: bytes, version: Any) -> bool:
        with disk_errors(self.folder), file_lock(self.folder / "head.lock", LOCK_WAIT):
            if read_small(self._head) != version:
                return False
            write_whole(self.folder / HEAD, data)
            with suppress(OSError):  # it has a checksum, so half of one does no harm
                (self.folder / _SPARE_HEAD).write_bytes(data)
            return True

    def read_spare_head(self) -> bytes | None:
        return read_small(str(self.folder / _SPARE_HEAD))

    def keys(self) -> list[str]:
        """Of all records, the oldest first."""
        times = {}
        for path in (self.folder / "records").glob("[!.]*"):
            with suppress(FileNotFoundError):
                times[path.name] = path.stat().st_mtime_ns
        return sorted(times, key=times.__getitem__)

    def read(self, keys: Sequence[str]) -> list[bytes | None]:
        return [read_small(str(self.folder / "records" / key)) for key in keys]

    def write(self, key: str, data: bytes) -> None:
        with disk_errors(self.folder):
            (self.folder / "records").mkdir(exist_ok=True)  # fails if the index was dropped
            write_whole(self.folder / "records" / key, data)

    def remove(self, keys: Sequence[str]) -> None:
        with disk_errors(self.folder):
            for key in keys:
                (self.folder / "records" / key).unlink(missing_ok=True)


def read_small(path: str) -> bytes | None:
    """A file's contents, or None if it is not there. Every search calls this, hence no `open`."""
    try:
        file = os.open(path, os.O_RDONLY)
        try:
            data = os.read(file, _SMALL)
            while len(data) >= _SMALL and (more := os.read(file, len(data))):
                data += more
            return data
        finally:
            os.close(file)
    except (FileNotFoundError, NotADirectoryError):
        return None
    except OSError as error:
        raise EngineError(f"cannot read {path}: {error.strerror}; check its permissions") from None


@contextmanager
def disk_errors(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise cannot_write(folder, error.strerror or str(error)) from None


def cannot_write(folder: Path, cause: str) -> EngineError:
    return EngineError(f"cannot write to {folder}: {cause}; check its free space and permissions, then retry")


@contextmanager
def file_lock(path: Path, wait: float) -> Iterator[None]:
    """Exclude other threads and processes, waiting at most `wait` seconds for them."""
    import fcntl

    deadline = time.monotonic() + wait
    with disk_errors(path.parent):
        file = path.open("ab")
    with file:
        while True:
            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                break
            except BlockingIOError:
                if time.monotonic() >= deadline:
                    raise ConflictError(
                        f"another writer is busy with index {path.parent.name!r}; retry when it has finished"
                    ) from None
                time.sleep(0.01)
        try:
            yield
        finally:
            fcntl.flock(file, fcntl.LOCK_UN)  # closing is not enough if a forked child has the file too
