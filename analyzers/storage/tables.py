"""The file format of every compiled table: numpy arrays and marisa-tries under a stamped header.

    magic (8 bytes) | CRC-32 of all that follows (4) | header length (4) | JSON header | sections

Numbers are little-endian. Sections start on 64-byte boundaries and are memory-mapped, so that
processes share them. The checksum is verified on opening because kernels trust what they read.
"""

from __future__ import annotations

import json
import mmap
import os
import struct
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import marisa_trie
import numpy as np
from numpy.typing import NDArray

from ..errors import ModelError

Array = NDArray[Any]

_MAGIC = b"KANASEEK"
_PREFIX = struct.Struct("<8sII")
_CHECKED_FROM = 12
_ALIGNMENT = 64


class Table:
    """The contents of one table file."""

    def __init__(self, data: bytes | mmap.mmap, kind: str, version: int, origin: str = "table") -> None:
        """Check that `data` is a whole table of this kind, in format `version` or an older one."""
        view = memoryview(data)
        fix = "restore it from a copy, or train or install it again"
        if len(view) < _PREFIX.size or view[: len(_MAGIC)] != _MAGIC:
            raise ModelError(f"{origin} is damaged or is not a kanaseek table; {fix}")
        _, self.checksum, length = _PREFIX.unpack_from(view)
        if zlib.crc32(view[_CHECKED_FROM:]) != self.checksum:
            raise ModelError(f"{origin} is damaged (its checksum is wrong); {fix}")
        header = json.loads(bytes(view[_PREFIX.size : _PREFIX.size + length]))
        if header["kind"] != kind:
            raise ModelError(f"{origin} holds a {header['kind']} table, not a {kind} table; {fix}")
        if header["version"] > version:
            raise ModelError(
                f"{origin} has format version {header['version']} and this kanaseek reads up to "
                f"{version}; upgrade kanaseek"
            )
        self.version: int = header["version"]
        self.meta: dict[str, Any] = header["meta"]
        self.data = view
        self._sections: dict[str, dict[str, Any]] = header["sections"]
        self._body = view[_PREFIX.size + length :]

    def __contains__(self, name: str) -> bool:
        return name in self._sections

    def array(self, name: str) -> Array:
        """A read-only view of a numeric section."""
        section = self._sections[name]
        return np.frombuffer(self._bytes(name), dtype=section["dtype"]).reshape(section["shape"])

    def arrays(self) -> dict[str, Array]:
        """Every numeric section."""
        return {name: self.array(name) for name, section in self._sections.items() if "dtype" in section}

    def trie(self, name: str, empty: Any = None) -> Any:
        """A trie section, mapped into `empty` (a `marisa_trie.Trie` unless given).

        The trie borrows this table's memory: keep the table for as long as the trie.
        """
        return (marisa_trie.Trie() if empty is None else empty).map(self._bytes(name))

    def _bytes(self, name: str) -> memoryview:
        section = self._sections[name]
        return self._body[section["offset"] : section["offset"] + section["size"]]


def pack_table(kind: str, version: int, sections: Mapping[str, Any], meta: Mapping[str, Any]) -> bytes:
    """Serialize arrays and marisa-tries. The same input gives the same bytes."""
    directory: dict[str, dict[str, Any]] = {}
    body = bytearray()
    for name, section in sections.items():
        raw = section.tobytes()
        directory[name] = {"offset": len(body), "size": len(raw)}
        if isinstance(section, np.ndarray):
            directory[name] |= {"dtype": section.dtype.str, "shape": section.shape}
        body += raw + bytes(-len(raw) % _ALIGNMENT)
    contents = {"kind": kind, "version": version, "meta": dict(meta), "sections": directory}
    header = json.dumps(contents, sort_keys=True, ensure_ascii=False).encode()
    header += b" " * (-(_PREFIX.size + len(header)) % _ALIGNMENT)
    checked = struct.pack("<I", len(header)) + header + body
    return _MAGIC + struct.pack("<I", zlib.crc32(checked)) + checked


def open_table(path: Path, kind: str, version: int) -> Table:
    """Memory-map a table file."""
    try:
        with path.open("rb") as file:
            if not os.fstat(file.fileno()).st_size:
                return Table(b"", kind, version, str(path))
            return Table(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ), kind, version, str(path))
    except OSError as error:
        raise ModelError(f"cannot read {path}: {error.strerror}; check the model folder") from None
