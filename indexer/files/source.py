"""The bytes of a file or of standard input, unzipped, in chunks."""

from __future__ import annotations

import itertools
import os
import stat
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from typing import Any

from ...analyzers.errors import InputError, LimitError

FilePath = str | os.PathLike[str]
OnProgress = Callable[[int, int | None], object]  # bytes read, and the file's size if it has one

CHUNK_BYTES = 1 << 16
MAX_HELD_BYTES = 1 << 28
ZIP_MAGIC = b"PK\x03\x04"
OLE_MAGIC = b"\xd0\xcf\x11\xe0"  # of xls files, and of any Office file with a password
_GZIP_MAGIC = b"\x1f\x8b"
_UNREADABLE = {
    ZIP_MAGIC: "a zip archive or a workbook; unpack it or save it as text",
    OLE_MAGIC: "an Excel or Word file; save it as text",
    b"%PDF-": "a PDF; export its text",
    b"PAR1\x15": "a Parquet file; export it as CSV or JSON Lines",
    b"SQLite format 3\0": "a SQLite database; export it as CSV",
    b"\xfd7zXZ\0": "compressed with xz; unpack it or use gzip",
    b"\x28\xb5\x2f\xfd": "compressed with zstd; unpack it or use gzip",
    b"BZh91AY&SY": "compressed with bzip2; unpack it or use gzip",
}


class HeldFile(os.PathLike[str]):
    """A file in memory, which the readers take as a path. Unlike a pipe, it can be read twice."""

    def __init__(self, path: FilePath) -> None:
        self._name = file_name(path)
        self.chunks: list[bytes] = []
        size = 0
        for chunk in read_chunks(path):
            if (size := size + len(chunk)) > MAX_HELD_BYTES:
                raise LimitError(f"{self._name} is over the limit of {MAX_HELD_BYTES >> 20} MB; split it")
            self.chunks.append(chunk)

    def __fspath__(self) -> str:
        return self._name


def file_name(path: FilePath) -> str:
    """What messages call the file."""
    return "standard input" if path == "-" else os.fspath(path)


def read_chunks(path: FilePath, progress: OnProgress | None = None) -> Iterator[bytes]:
    """Chunks as they arrive, so that a reader on a pipe never waits for more than was sent."""
    if isinstance(path, HeldFile):
        return iter(path.chunks)
    head, chunks = peek(_raw_chunks(path, progress), len(_GZIP_MAGIC))
    return _gunzip(chunks, file_name(path)) if head.startswith(_GZIP_MAGIC) else chunks


def peek(chunks: Iterator[bytes], size: int) -> tuple[bytes, Iterator[bytes]]:
    """At least `size` bytes, unless a line or the file ends first, and all the chunks again."""
    head = b""
    for chunk in chunks:
        head += chunk
        if len(head) >= size or b"\n" in head or b"\r" in head:
            break
    return head, itertools.chain([head], chunks)


def refuse_binary(head: bytes, name: str) -> None:
    for magic, what in _UNREADABLE.items():
        if head.startswith(magic):
            raise InputError(f"{name} is {what}")


def _raw_chunks(path: FilePath, progress: OnProgress | None) -> Iterator[bytes]:
    if path == "-" and sys.stdin is None:
        raise InputError("standard input is closed; give a file")
    file: Any
    try:
        with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as file:
            size, done = _size(file), 0
            while chunk := file.read1(CHUNK_BYTES):
                done += len(chunk)
                if progress:
                    progress(done, size)
                yield chunk
    except OSError as error:
        raise InputError(f"cannot read {file_name(path)}: {error.strerror}; check the path") from None


def _size(file: Any) -> int | None:
    try:
        status = os.fstat(file.fileno())
    except OSError:  # a stream in memory
        return None
    return status.st_size if stat.S_ISREG(status.st_mode) else None


def _gunzip(chunks: Iterator[bytes], name: str) -> Iterator[bytes]:
    fix = "copy or compress it again"
    member = zlib.decompressobj(wbits=31)
    try:
        for data in chunks:
            while data:
                if member.eof:  # `cat a.gz b.gz` is a gzip file too, and tapes pad with zeros
                    if not (data := data.lstrip(b"\0")):
                        break
                    member = zlib.decompressobj(wbits=31)
                yield member.decompress(data, CHUNK_BYTES)
                data = member.unused_data if member.eof else member.unconsumed_tail
        yield member.flush()
    except zlib.error:
        raise InputError(f"{name} is a damaged gzip file; {fix}") from None
    if not member.eof:
        raise InputError(f"{name} is a gzip file that was cut short; {fix}")
