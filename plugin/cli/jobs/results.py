"""Where a job's results go: a file that appears whole or not at all, or standard output."""

from __future__ import annotations

import argparse
import os
import shutil
import signal
import sys
import tempfile
import threading
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any, Generic, NamedTuple, TypeVar

from ...analyzers.errors import InputError
from ...analyzers.storage.files import replacing
from ...jobs.output import Line, write_table
from ..output import harmless, json_line, print_json, print_table, warn

Result = TypeVar("Result")

_FORMATS = ("xlsx", "csv", "tsv", "jsonl", "ndjson")


class Forms(NamedTuple, Generic[Result]):
    """A job's result for one row, in each form of output."""

    json: Callable[[Result], dict[str, Any]]
    line: Callable[[Result], Line]
    least: Line  # the columns that a table always has
    brief: Callable[[Result], Sequence[object]]  # for the terminal
    brief_header: Sequence[str]


def check_output(options: argparse.Namespace, formats: Sequence[str] = _FORMATS) -> None:
    """Refuse an output that is of no known format, or is one of the inputs under any name."""
    if options.output in (None, "-"):
        return
    for given in filter(None, (options.file, getattr(options, "to", None))):
        with suppress(OSError, ValueError, AttributeError):  # there is no such file, or no standard input
            status = os.fstat(sys.stdin.fileno()) if given == "-" else os.stat(given)
            if os.path.samestat(status, os.stat(options.output)):
                break
    else:
        if _format(options.output) not in formats:
            endings = ", ".join(f".{format}" for format in formats)
            raise InputError(f"cannot tell the format of {options.output}; end its name in {endings}")
        return
    raise InputError(f"{options.output} is an input, and is never overwritten; choose another --output")


def write_results(options: argparse.Namespace, results: Iterable[Result], forms: Forms[Result]) -> None:
    if options.output == "-" or (options.output is None and options.json):
        sys.stdout.writelines(json_line(forms.json(result)) for result in results)
    elif options.output is None:
        print_table(forms.brief_header, map(forms.brief, results))
    else:
        with whole_file(options.output) as file:
            if (format := _format(options.output)) in ("jsonl", "ndjson"):
                lines = (json_line(forms.json(result)) for result in results)
                file.writelines(line.encode(errors="backslashreplace") for line in lines)
            else:
                write_table(file, format, forms.least, map(forms.line, results), warn)


def print_summary(options: argparse.Namespace, statuses: Counter[str], **more: int) -> None:
    """On standard error if standard output has the rows as JSON."""
    counts = {status: statuses[status] for status in ("match", "review", "none")}
    rows = statuses.total()
    text = f"{rows:,} row{'s' * (rows != 1)}: {', '.join(f'{n:,} {word}' for word, n in counts.items())}"
    text += "".join(f"; {n:,} {word.removesuffix('s' * (n == 1))}" for word, n in more.items())
    if options.output == "-" or (options.output is None and options.json):
        warn(text)
    elif options.json:
        print_json({"rows": rows, **counts, **more, "output": options.output})
    else:
        print(harmless(f"{text}; wrote {options.output}" if options.output else text))


@contextmanager
def whole_file(path: str) -> Iterator[IO[bytes]]:
    """Until the block has ended well, what it writes is in a file with no name."""
    target = Path(path).resolve()
    draft: IO[bytes]
    try:
        if target.exists() and not target.is_file():  # a pipe is written to, not replaced
            draft = target.open("wb")
        else:
            draft = tempfile.TemporaryFile(dir=target.parent)  # noqa: SIM115
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}; choose another place") from None
    with draft:
        yield draft
        if draft.readable():
            draft.seek(0)
            with replacing(target) as file:
                shutil.copyfileobj(draft, file)
                with suppress(FileNotFoundError):  # a list of customers that was private stays so
                    os.fchmod(file.fileno(), target.stat().st_mode & 0o777)


@contextmanager
def tidy_on_signals() -> Iterator[None]:
    """End on `kill`, or when the terminal closes, as on Ctrl-C: with the temporary index removed."""

    def end(number: int, _: object) -> None:
        raise SystemExit(128 + number)

    is_main = threading.current_thread() is threading.main_thread()
    numbers = [
        n for n in (signal.SIGTERM, signal.SIGHUP) if is_main and signal.getsignal(n) == signal.SIG_DFL
    ]
    for number in numbers:
        signal.signal(number, end)
    try:
        yield
    finally:
        for number in numbers:
            signal.signal(number, signal.SIG_DFL)


def _format(path: str) -> str:
    return os.path.splitext(path)[1][1:].lower()
