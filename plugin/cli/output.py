"""What commands print: tables, JSON, warnings and progress."""

from __future__ import annotations

import json
import os
import sys
import time
import unicodedata
from collections.abc import Iterable, Sequence

MAX_CELL_COLUMNS = 60
_UNSAFE = ("Cc", "Cs", "Zl", "Zp")
_DIRECTION_MARKS = "\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069"
# JSON allows these in a string, but terminals obey the first and `str.splitlines` cuts at some.
_JSON_ESCAPES = {code: f"\\u{code:04x}" for code in (*range(0x7F, 0xA0), 0x2028, 0x2029)}
_encode = json.JSONEncoder(ensure_ascii=False).encode


def use_utf8() -> None:
    """Write UTF-8 whatever the locale says."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def harmless(text: str) -> str:
    """`text` on one line, with what a terminal would obey written out as an escape."""
    if text.isprintable():
        return text
    return "".join(
        ascii(c)[1:-1] if unicodedata.category(c) in _UNSAFE or c in _DIRECTION_MARKS else c for c in text
    )


def width(text: str) -> int:
    """The terminal columns that `text` takes: two for a kana, none for a combining mark."""
    if text.isascii():
        return len(text)
    shown = (c for c in text if unicodedata.category(c) not in ("Mn", "Me", "Cf"))
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in shown)


def _cell(value: object, limit: int | None) -> str:
    if isinstance(value, list | tuple):
        value = ", ".join(_cell(item, None) for item in value)
    elif isinstance(value, dict):
        value = json.dumps(value, ensure_ascii=False)
    text = harmless("" if value is None else f"{value:.3f}" if isinstance(value, float) else str(value))
    if limit is None or width(text[: 4 * limit]) <= limit:
        return text
    text = text[:limit]
    while width(text) > limit - 3:
        text = text[:-1]
    return text + "..."


def format_table(
    header: Sequence[str], rows: Iterable[Sequence[object]], *, limit: int | None = MAX_CELL_COLUMNS
) -> str:
    """Line up columns; numbers go to the right. A cell wider than `limit` is cut."""
    rows = list(rows)
    cells = [[_cell(value, limit) for value in row] for row in (header, *rows)]
    widths = [max(map(width, column)) for column in zip(*cells, strict=True)]
    right = [bool(rows) and all(type(row[n]) in (int, float) for row in rows) for n in range(len(header))]
    cells.insert(1, ["-" * size for size in widths])
    lines = []
    for row in cells:
        gaps = [" " * (size - width(text)) for text, size in zip(row, widths, strict=True)]
        padded = (gap + text if r else text + gap for text, gap, r in zip(row, gaps, right, strict=True))
        lines.append("  ".join(padded).rstrip(" "))
    return "\n".join(lines)


def print_table(
    header: Sequence[str], rows: Iterable[Sequence[object]], *, limit: int | None = MAX_CELL_COLUMNS
) -> None:
    print(format_table(header, rows, limit=limit))


def json_line(value: object) -> str:
    line = _encode(value)
    return (line if line.isprintable() else line.translate(_JSON_ESCAPES)) + "\n"


def print_now(text: str) -> None:
    """A program at the other end of a pipe may be waiting."""
    sys.stdout.write(text)
    sys.stdout.flush()


def print_json(value: object) -> None:
    print_now(json_line(value))


def warn(message: str) -> None:
    """One line on standard error."""
    wipe = "\r\x1b[K" if Progress.showing else ""
    print(f"{wipe}kanaseek: {harmless(message)}", file=sys.stderr, flush=True)


class Progress:
    """A bar on a terminal's standard error; in a log, a line every half minute.

    with Progress("indexing") as bar:
        for row in read_rows(path, progress=bar.update):
            bar.advance()
    """

    showing = False

    def __init__(self, label: str, total: int | None = None, unit: str = "rows") -> None:
        self._label, self._unit, self._total = harmless(label), unit, total
        self._done: int | None = None
        self.count = 0
        self._terminal = sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
        self._interval = 0.1 if self._terminal else 30.0
        self._started = time.monotonic()
        self._due = self._started + (0 if self._terminal else self._interval)

    def __enter__(self) -> Progress:
        return self

    def __exit__(self, *_: object) -> None:
        if self._terminal:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)
            Progress.showing = False

    def advance(self, count: int = 1) -> None:
        """Count finished items."""
        self.count += count
        self._draw()

    def update(self, done: int, total: int | None) -> None:
        """Set how far the work is, in any measure: bytes of a file, say."""
        self._done, self._total = done, total
        self._draw()

    def _draw(self) -> None:
        if (now := time.monotonic()) < self._due:
            return
        self._due = now + self._interval
        parts = [self._label]
        if self._total:
            share = min((self.count if self._done is None else self._done) / self._total, 1.0)
            parts.append(f"[{'#' * int(share * 20):<20}] {share:4.0%}")
        if self.count:
            parts.append(f"{self.count:,} {self._unit}")
        line = " ".join([*parts, f"{now - self._started:.0f} s"])
        Progress.showing = self._terminal
        sys.stderr.write(f"\r{line}\x1b[K" if self._terminal else f"{line}\n")
        sys.stderr.flush()
