"""Rows of JSON: JSON Lines, one array of objects of any size, or objects one after another."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from ...analyzers.errors import InputError
from .columns import Columns, Row, loosen, no_such_column
from .lines import MAX_LINE_CHARS, Text, too_long

MAX_DEPTH = 100
_LOOK_AHEAD = 10_000  # records in which each required key must appear
_SPACE = re.compile("[ \t\n\ufeff]*")

Values = Iterator[tuple[int, Any] | InputError]


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    values = dict(pairs)
    if len(values) < len(pairs):
        seen: set[str] = set()
        for key, _ in pairs:
            if key in seen:
                raise ValueError(f"the key {key!r} appears twice")
            seen.add(key)
    return values


def _number(text: str) -> float | None:
    """NaN, which Python and pandas write for an empty cell, cannot be stored or printed as JSON."""
    return number if math.isfinite(number := float(text)) else None


_DECODER = json.JSONDecoder(object_pairs_hook=_object, parse_float=_number, parse_constant=_number)


def _decode(text: str, start: int) -> tuple[Any, int]:
    value, end = _DECODER.raw_decode(text, start)
    if text.count("{", start, end) + text.count("[", start, end) > MAX_DEPTH:
        level = [value]
        for _ in range(MAX_DEPTH):
            inner = (v.values() if isinstance(v, dict) else v for v in level if isinstance(v, dict | list))
            level = [item for items in inner for item in items]
        if level:
            raise RecursionError
    if text.find("\\ud", start, end) >= 0 or text.find("\\uD", start, end) >= 0:
        try:
            json.dumps(value, ensure_ascii=False).encode()
        except UnicodeEncodeError:
            raise ValueError("a \\u escape is half of a surrogate pair") from None
    return value, end


def _invalid(name: str, line: int, error: Exception) -> InputError:
    if isinstance(error, RecursionError):
        cause = f"it is nested more than {MAX_DEPTH} deep"
    else:
        cause = error.msg.removesuffix(" at") if isinstance(error, json.JSONDecodeError) else str(error)[:80]
    return InputError(f"{name}, line {line} is not valid JSON ({cause}); correct it, or check --format")


def line_values(text: Text, chunks: Iterator[str]) -> Values:
    for number, line in text.lines(chunks):
        if line := line.strip():
            try:
                value, end = _decode(line, 0)
                if end < len(line):
                    raise ValueError("text follows the record")
            except (ValueError, RecursionError) as error:
                yield _invalid(text.name, number, error)
            else:
                yield number, value


class _Cursor:
    """A place in a stream of JSON text, of which only the current record is held."""

    def __init__(self, text: Text, chunks: Iterator[str]) -> None:
        self._text, self._chunks = text, chunks
        self._held, self._place = "", 0
        self.line = 1

    def _read(self) -> bool:
        """Double what is held, so that a long record is parsed only a few times."""
        pieces = [self._held[self._place :]]
        wanted = len(pieces[0])
        for chunk in self._chunks:
            pieces.append(chunk)
            if (wanted := wanted - len(chunk)) < 0:
                break
        self._held, self._place = "".join(pieces), 0
        if problem := self._text.problem(self._held, self.line):
            raise problem
        return len(pieces) > 1

    def _move(self, place: int) -> None:
        self.line += self._held.count("\n", self._place, place)
        self._place = place

    def peek(self) -> str:
        """The next character that is not white space; none at the end."""
        while True:
            space = _SPACE.match(self._held, self._place)
            self._move(space.end() if space else self._place)
            if self._place < len(self._held) or not self._read():
                return self._held[self._place : self._place + 1]

    def take(self, character: str) -> bool:
        found = self.peek() == character
        self._place += found
        return found

    def value(self) -> tuple[int, Any]:
        self.peek()
        while True:
            try:
                value, end = _decode(self._held, self._place)
            except json.JSONDecodeError as error:
                line = self.line + self._held.count("\n", self._place, error.pos)
                cut_short = self._held.find("\n", error.pos) < 0
                if cut_short and len(self._held) - self._place > MAX_LINE_CHARS:
                    raise too_long(self._text.name, self.line, "record") from None
                if not cut_short or not self._read():
                    raise _invalid(self._text.name, line, error) from None
            except (ValueError, RecursionError) as error:
                raise _invalid(self._text.name, self.line, error) from None
            else:
                line = self.line
                self._move(end)
                return line, value


def document_values(text: Text, chunks: Iterator[str], columns: Columns) -> Values:
    cursor = _Cursor(text, chunks)
    first = True
    while cursor.peek():
        if not cursor.take("["):
            line, value = cursor.value()
            alone = first and not cursor.peek()
            yield from ((line, item) for item in (_unwrap(value, columns) if alone else [value]))
        elif not cursor.take("]"):
            yield cursor.value()
            while cursor.take(","):
                yield cursor.value()
            if not cursor.take("]"):
                raise _invalid(text.name, cursor.line, ValueError("Expecting ',' or ']'"))
        first = False


def _unwrap(value: Any, columns: Columns) -> list[Any]:
    """The records of `{"count": 2, "people": [{...}, {...}]}`."""
    if not isinstance(value, dict) or {*columns.required} <= _rename(value, columns)[1]:
        return [value]
    lists = [v for v in value.values() if isinstance(v, list) and v and isinstance(v[0], dict)]
    return lists[0] if len(lists) == 1 else [value]


def _rename(values: dict[str, Any], columns: Columns) -> tuple[dict[str, Any], set[str]]:
    """The record with its keys as they were asked for, and which of those it has."""
    present = {name for name in columns.names if name in values or _has_path(values, name)}
    if len(present) == len(columns.names):
        return values, present
    aliases = tuple((name, tuple(others)) for name, others in (columns.aliases or {}).items())
    renamed = _renamed(tuple(values), tuple(columns.names), aliases)
    return {renamed.get(key, key): value for key, value in values.items()}, present | {*renamed.values()}


@lru_cache(maxsize=64)
def _renamed(
    keys: tuple[str, ...], names: tuple[str, ...], aliases: tuple[tuple[str, tuple[str, ...]], ...]
) -> dict[str, str]:
    places = Columns(names, (), dict(aliases)).places(keys)
    return {keys[found[0]]: name for name, found in places.items() if len(found) == 1}


def _has_path(value: Any, path: str) -> bool:
    """Whether `author.name` leads anywhere, through objects and lists."""
    if isinstance(value, list):
        return any(_has_path(item, path) for item in value)
    return isinstance(value, dict) and (
        path in value
        or any(path.startswith(f"{key}.") and _has_path(value[key], path[len(key) + 1 :]) for key in value)
    )


def json_rows(name: str, values: Values, columns: Columns) -> Iterator[Row | InputError]:
    """Any record may lack a key, so rows wait until each required key has been seen once."""
    unseen = list(dict.fromkeys(columns.required))
    waiting: list[Row] = []
    for item in values:
        if isinstance(item, InputError):
            yield item
            continue
        line, value = item
        if isinstance(value, str) and len({*columns.required}) == 1:  # ["Smith", "Jones"]
            value = {columns.required[0]: value}
        if not isinstance(value, dict):
            yield InputError(f'{name}, line {line}: a record must be an object, as in {{"name": "Smith"}}')
            continue
        value, present = _rename(value, columns)
        waiting.append(Row(line, value))
        unseen = [column for column in unseen if column not in present]
        if not unseen:
            yield from waiting
            waiting.clear()
        elif len(waiting) >= _LOOK_AHEAD:
            break
    if waiting:
        keys = {loosen(key): key for row in waiting for key in row.values}
        raise no_such_column(name, unseen, list(keys.values()))
