"""Filters on any column, with no mapping for it: every value becomes a tag in one keyword field.

A tag is the value's path and its text. A number or a date gets another for its plain form, if it is
written otherwise (6,000 or 1980/1/2), and one that sorts as it does.
"""

from __future__ import annotations

import re
import struct
import zlib
from collections.abc import Mapping
from datetime import UTC, date, datetime
from typing import Any, NamedTuple

from ...analyzers.errors import InputError, LimitError
from .values import comparable

MAX_TAG_CHARS = 256
MAX_DEPTH = 100
MAX_CONDITIONS = 32
MAX_VALUES = 65_536  # what Elasticsearch's `terms` query takes
_NUMBER = re.compile(r"[-+]?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?")
_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}([T ][0-9:.+Z-]+)?")
_MONTH = re.compile(r"[12][0-9]{3}-[0-9]{2}")  # it sorts as its first day
_LAST_RANK = 2**64 - 1


class AnyOf(NamedTuple):
    tags: list[str]


class Between(NamedTuple):
    first: str  # both ends are included
    last: str


class HasId(NamedTuple):
    ids: list[str]


Condition = AnyOf | Between | HasId


def add_tags(tags: list[str], path: str, value: Any, depth: int = 1) -> None:
    """Append the tags of a JSON value."""
    if depth > MAX_DEPTH:  # Python could store a deeper row, but not always parse it again
        raise LimitError(f"it is nested more than {MAX_DEPTH} levels deep; flatten it")
    if isinstance(value, dict):
        for key, item in value.items():
            add_tags(tags, f"{path}.{key}", item, depth + 1)
    elif isinstance(value, list | tuple):
        for item in value:
            add_tags(tags, path, item, depth + 1)
    elif value is not None:
        text = value if type(value) is str else as_text(value)
        if len(text) <= MAX_TAG_CHARS:
            tags.append(f"{path[:MAX_TAG_CHARS]}\t{text}")
            rank = _rank(text) if text < ":" else None  # digits and signs sort before ":"
            if rank is None and (plain := comparable(text)) != text:
                tags.append(f"{path[:MAX_TAG_CHARS]}\t{plain}")
                rank = _rank(plain)
            if rank is not None:
                tags.append(_ranked_tag(path, rank))


def as_text(value: Any) -> str:
    """One text for 7, 7.0 and "7", since a CSV file has only the last."""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e30:
        return str(int(value))
    return value.isoformat() if isinstance(value, date) else str(value)


def parse_filters(filters: Mapping[str, Any] | None, id_field: str | None) -> list[Condition]:
    """Read `{"country": "CZ", "job": ["composer", "pianist"], "born": {"gte": 1800}}`."""
    if not filters:
        return []
    if not isinstance(filters, Mapping):
        raise InputError('filters must map columns to values, as in {"country": "CZ"}')
    if len(filters) > MAX_CONDITIONS:
        raise LimitError(f"there are {len(filters)} filters and the limit is {MAX_CONDITIONS}; use fewer")
    conditions: list[Condition] = []
    for path, wanted in filters.items():
        if isinstance(wanted, Mapping):
            if path == id_field:
                raise InputError(f"the id column {path!r} takes values in a filter, not a range")
            conditions.append(_between(path, wanted))
            continue
        texts = _texts(path, list(wanted) if isinstance(wanted, list | tuple | set | frozenset) else [wanted])
        forms = list(dict.fromkeys([*texts, *map(plain_form, texts)]))[:MAX_VALUES]
        tags = [well_formed(f"{path[:MAX_TAG_CHARS]}\t{text}") for text in forms]
        conditions.append(HasId(list(map(well_formed, texts))) if path == id_field else AnyOf(tags))
    return conditions


def passes(id: str, row: Mapping[str, Any], conditions: list[Condition]) -> bool:
    """Whether an engine would let this row through."""
    tags: list[str] = []
    for key, value in row.items():
        add_tags(tags, key, value)
    tags = list(map(well_formed, tags))

    def meets(condition: Condition) -> bool:
        if isinstance(condition, Between):
            return any(condition.first <= tag <= condition.last for tag in tags)
        return (
            id in condition.ids if isinstance(condition, HasId) else not set(tags).isdisjoint(condition.tags)
        )

    return all(map(meets, conditions))


def plain_form(text: str) -> str:
    """6000 for 6,000, and 1980-01-02 for 1980/1/2. What is plain already stays as it is, as +5 does."""
    return text if _rank(text) is not None else comparable(text)


def range_kind(value: Any) -> str | None:
    """What a range takes a value for: "number", "date", or None if it cannot compare it."""
    text = plain_form(as_text(value))
    return None if _rank(text) is None else "number" if _NUMBER.fullmatch(text) else "date"


def tag_start(path: str, *, ranked: bool = False) -> str:
    """What the tags of a column's values start with or, if `ranked`, those that ranges compare."""
    return _ranked_tag(path, 0)[:-16] if ranked else well_formed(f"{path[:MAX_TAG_CHARS]}\t")


def well_formed(text: str) -> str:
    """`text` with its lone surrogates escaped, since no engine takes them."""
    return text.encode(errors="backslashreplace").decode()


def _texts(path: str, values: list[Any]) -> list[str]:
    if len(values) > MAX_VALUES:
        raise LimitError(f"the filter on {path!r} has {len(values):,} values and the limit is {MAX_VALUES:,}")
    if any(value is None or isinstance(value, Mapping | list) for value in values):
        raise InputError(f"the filter on {path!r} must be a text, a number, a list of them or a range")
    texts = list(map(as_text, values))
    if any(len(text) > MAX_TAG_CHARS for text in texts):
        raise LimitError(f"the filter on {path!r} has a value over the limit of {MAX_TAG_CHARS} characters")
    return texts


def _between(path: str, bounds: Mapping[str, Any]) -> Between:
    if not bounds or bounds.keys() - {"gt", "gte", "lt", "lte"}:
        raise InputError(f"the range on {path!r} takes gt, gte, lt and lte, not {list(bounds)}")
    first, last = 0, _LAST_RANK
    for operator, bound in bounds.items():
        rank = _rank(plain_form(as_text(bound)))
        if rank is None:
            raise InputError(f"the range on {path!r} needs a number or a date like 1901-05-01, not {bound!r}")
        if operator.startswith("g"):
            first = max(first, rank + (operator == "gt"))
        else:
            last = min(last, rank - (operator == "lt"))
    return Between(_ranked_tag(path, first), _ranked_tag(path, last))


def _rank(text: str) -> int | None:
    """An unsigned integer in the order of the number or the moment; None for other texts."""
    if _NUMBER.fullmatch(text):
        number = float(text)
    elif _DATE.fullmatch(text) or _MONTH.fullmatch(text):
        try:
            moment = datetime.fromisoformat(f"{text}-01" if _MONTH.fullmatch(text) else text)
        except ValueError:
            return None
        number = moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
    else:
        return None
    bits: int = struct.unpack(">Q", struct.pack(">d", number + 0.0))[0]  # -0.0 + 0.0 is 0.0
    return bits ^ (_LAST_RANK if bits >> 63 else 1 << 63)


def _ranked_tag(path: str, rank: int) -> str:
    """Letters and digits only, so that it needs no quoting; and no tab, so that it is no other tag."""
    raw = path.encode(errors="backslashreplace")
    return f"0n{zlib.crc32(raw):08x}{zlib.adler32(raw):08x}{rank:016x}"
