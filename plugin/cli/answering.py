"""Answer a command's one text or, for `-`, each line of standard input."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from ..analyzers.errors import InputError, KanaseekError
from .output import print_json, warn


def answer(
    text: str,
    compute: Callable[[str], Any],
    show: Callable[[Any], object],
    *,
    as_json: bool = False,
    encoding: str | None = None,
) -> int:
    """Run a command on its text, or on each line of standard input for `-`. Returns the exit status.

    `compute` gives the JSON shape of one answer, and `show` prints that shape for people.
    """
    if text == "-":
        return answer_lines(compute, encoding=encoding)
    (print_json if as_json else show)(compute(text))
    return 0


def answer_lines(compute: Callable[[str], Any], *, encoding: str | None = None) -> int:
    """One JSON line for each line of standard input. A bad line gets `{"error", "line"}`."""
    failures = 0
    for number, line in enumerate(input_lines(encoding), 1):
        try:
            if isinstance(line, KanaseekError):
                raise line
            result = compute(line)
        except InputError as error:
            failures += 1
            result = {"error": str(error), "line": number}
            if failures == 1:
                warn(str(error) if error is line else f"standard input, line {number}: {error}")
        print_json(result)
    if failures > 1:
        warn(f"{failures:,} lines failed; each has an error in the output")
    return 1 if failures else 0


def input_lines(encoding: str | None = None) -> Iterator[str | InputError]:
    """Each line of standard input as soon as it arrives, or what is wrong with it."""
    from ..indexer.files.lines import Text
    from ..indexer.files.source import file_name, read_chunks

    for line in Text(read_chunks("-"), file_name("-"), encoding, interactive=True).lines_or_errors():
        yield line if isinstance(line, InputError) else line.text
