"""Decode a stream, and cut it into numbered lines."""

from __future__ import annotations

import codecs
import io
import itertools
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...analyzers.errors import InputError, LimitError
from .encodings import MARKS, UNDECODED, error_handler, guess_encoding, known_encoding, marked_encoding
from .source import CHUNK_BYTES, FilePath, OnProgress, file_name, peek, read_chunks, refuse_binary

MAX_LINE_CHARS = 10_000_000  # also of a quoted row and of a JSON record


class Line(NamedTuple):
    number: int  # from 1
    text: str  # without its line end


class Text:
    """The decoded chunks of a stream. An `interactive` one is never read ahead."""

    def __init__(
        self, chunks: Iterator[bytes], name: str, encoding: str | None = None, *, interactive: bool = False
    ) -> None:
        self.name = name
        self.encoding = known_encoding(encoding) if encoding else None
        self._interactive = interactive
        self._bytes = chunks

    def chunks(self) -> Iterator[str]:
        """Text whose line ends are all `\\n`. Pass what is used of it to `problem`."""
        if self._interactive:
            yield from _prompt_line_ends(self._decode())
            return
        newlines = io.IncrementalNewlineDecoder(None, translate=True)
        for chunk in self._decode():
            yield newlines.decode(chunk)
        yield newlines.decode("", final=True)

    def problem(self, text: str, number: int) -> InputError | None:
        """What is wrong with `text`, which starts on line `number`."""
        if UNDECODED in text:
            place = text.index(UNDECODED)
            what = f"is not valid {self.encoding}" if self.encoding else "is in an encoding that is in doubt"
            fix = "save the file as UTF-8, or give --encoding (such as cp932, euc-jp or cp1252)"
        elif "\0" in text and not self._interactive:
            place, what = text.index("\0"), "holds a zero byte"
            fix = "give a text file, and if it is UTF-16 give --encoding utf-16-le"
        else:
            return None
        number += text.count("\n", 0, place)
        return InputError(f"{self.name}, line {number} {what}; {fix}")

    def lines_or_errors(self, chunks: Iterable[str] | None = None) -> Iterator[Line | InputError]:
        """One item for each line, whatever is wrong with it."""
        return itertools.chain.from_iterable(self.arrivals(chunks))

    def arrivals(self, chunks: Iterable[str] | None = None) -> Iterator[list[Line | InputError]]:
        """The same items, in lists of those that came in one chunk."""
        number, pending, skipping = 1, "", False
        for chunk in self.chunks() if chunks is None else chunks:
            *whole, rest = chunk.split("\n")
            found = []
            for piece in whole:
                if not skipping:
                    found.append(self._line(number, pending + piece))
                number, pending, skipping = number + 1, "", False
            if not skipping:
                pending += rest
                if len(pending) > MAX_LINE_CHARS:
                    found.append(self._line(number, pending))
                    pending, skipping = "", True
            yield found
        if pending := pending.removesuffix("\x1a"):  # the end mark of old Windows tools
            yield [self._line(number, pending)]

    def lines(self, chunks: Iterable[str] | None = None) -> Iterator[Line]:
        for line in self.lines_or_errors(chunks):
            if isinstance(line, InputError):
                raise line
            yield line

    def _line(self, number: int, text: str) -> Line | InputError:
        if len(text) > MAX_LINE_CHARS:
            return too_long(self.name, number)
        # Files joined by `cat` have a byte-order mark in the middle.
        return self.problem(text, number) or Line(number, text.removeprefix("\ufeff").removesuffix("\r"))

    def _decode(self) -> Iterator[str]:
        head, chunks = peek(self._bytes, 16)
        refuse_binary(head, self.name)
        marked = marked_encoding(head)
        if not self.encoding or (marked and head.startswith(tuple(MARKS))):
            self.encoding = marked or self.encoding  # a byte-order mark outranks the option
        elif self.encoding in ("utf-16", "utf-32"):
            self.encoding += "-be" if marked == "utf-16-be" else "-le"
        while not self.encoding:  # ASCII is the same in all the candidates, so the choice can wait
            chunk = next(chunks, None)
            if chunk is None:
                return
            if not chunk.isascii():
                while (not chunk.endswith((b"\n", b"\r")) or not self._interactive) and len(
                    chunk
                ) < 2 * CHUNK_BYTES:
                    if (more := next(chunks, None)) is None:
                        break
                    chunk += more
                self.encoding = guess_encoding(chunk)
                if self.encoding:
                    chunks = itertools.chain([chunk], chunks)
                    break
            yield chunk.decode("utf-8" if self._interactive else "ascii", error_handler())
        decoder = codecs.getincrementaldecoder(self.encoding)(error_handler())
        for chunk in chunks:
            yield self._checked(decoder.decode(chunk))
        yield self._checked(decoder.decode(b"", final=True))

    def _checked(self, text: str) -> str:
        # Windows' decoder turns the bytes that CP932 does not use into these, and reports nothing.
        return re.sub("[\x80\uf8f0-\uf8f3]", UNDECODED, text) if self.encoding == "cp932" else text


def _prompt_line_ends(chunks: Iterator[str]) -> Iterator[str]:
    """Make a line end of each CR at once, if the first lines end so. Among LFs, a stray CR is left alone.

    It must not turn one question into two, or every later answer would be out of step.
    """
    for chunk in chunks:
        if chunk.count("\r") - chunk.count("\r\n") > chunk.count("\n"):
            break
        yield chunk
        if "\n" in chunk:
            yield from chunks
            return
    else:
        return
    after_cr = False
    for piece in filter(None, itertools.chain([chunk], chunks)):
        yield re.sub("\r\n?", "\n", piece.removeprefix("\n") if after_cr else piece)
        after_cr = piece.endswith("\r")


def too_long(name: str, number: int, what: str = "line") -> LimitError:
    return LimitError(
        f"{name}, line {number}: the {what} is longer than the limit of {MAX_LINE_CHARS:,} characters; "
        "split it, or check --format"
    )


def read_lines(
    path: FilePath, *, encoding: str | None = None, progress: OnProgress | None = None
) -> Iterator[Line]:
    """Every line of a text file, empty ones too."""
    return Text(read_chunks(path, progress), file_name(path), encoding).lines()
