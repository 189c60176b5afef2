"""Answer a command's one text or, for `-`, each line of standard input."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from ..analyzers.errors import InputError
from .output import json_line, print_json, print_now, warn

Lines = list[tuple[int, str | InputError]]  # each with its number: the text, or what is wrong with it


class Answers(NamedTuple):
    output: str  # JSON lines
    errors: list[str]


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
    return print_answers(answer_each(compute, lines) for lines in input_batches(1, encoding))


def answer_each(compute: Callable[[str], Any], lines: Lines) -> Answers:
    output, errors = [], []
    for number, line in lines:
        try:
            if isinstance(line, InputError):
                raise line
            result = compute(line)
        except InputError as error:
            result = {"error": str(error), "line": number}
            errors.append(str(error) if error is line else f"standard input, line {number}: {error}")
        output.append(json_line(result))
    return Answers("".join(output), errors)


def print_answers(batches: Iterable[Answers]) -> int:
    """Print each batch as soon as it is ready, and warn of the first error. Returns the exit status."""
    failures = 0
    for output, errors in batches:
        if errors and not failures:
            warn(errors[0])
        failures += len(errors)
        print_now(output)
    if failures > 1:
        warn(f"{failures:,} lines failed; each has an error in the output")
    return 1 if failures else 0


def input_batches(most: int, encoding: str | None = None) -> Iterator[Lines]:
    """The lines of standard input as soon as they arrive: it never waits for a batch to fill."""
    from ..indexer.files.lines import Text
    from ..indexer.files.source import file_name, read_chunks

    number = 1
    for arrived in Text(read_chunks("-"), file_name("-"), encoding, interactive=True).arrivals():
        texts = [line if isinstance(line, InputError) else line.text for line in arrived]
        for start in range(0, len(texts), most):
            yield list(enumerate(texts[start : start + most], number + start))
        number += len(texts)
