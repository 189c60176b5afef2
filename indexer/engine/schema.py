"""What an index searches: its fields, and how to find their values in a row."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from ...analyzers.errors import ConflictError, InputError, LimitError
from ...analyzers.text.limits import MAX_FIELD_CHARS, check_length
from .filters import as_text, well_formed

Row = Mapping[str, Any]

OWN_MARK = ".ks-"  # in the names of the indexes that stand behind an alias
MAX_TIERS = 3
MAX_ID_BYTES = 512  # Elasticsearch's limit


class Field(NamedTuple):
    """A column, or a dotted path, that holds a name or a list of names."""

    path: str
    boost: float = 1.0
    reading: str | None = None  # the column that holds its furigana

    def __str__(self) -> str:
        return self.path if self.boost == 1 else f"{self.path}^{self.boost:g}"


class Schema(NamedTuple):
    fields: tuple[Field, ...]
    id_field: str | None = None
    shards: int | None = None
    replicas: int | None = None

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Schema:
        fields = tuple(Field(*field) for field in data["fields"])
        return cls(fields, data["id_field"], data["shards"], data["replicas"])

    def tiers(self) -> list[float]:
        """The highest few boosts, as shares of the highest. Each tier has its own engine field."""
        boosts = sorted({field.boost for field in self.fields}, reverse=True)
        return [boost / boosts[0] for boost in boosts[:MAX_TIERS]]

    def tier_of(self, field: Field) -> int:
        return min(len({other.boost for other in self.fields if other.boost > field.boost}), MAX_TIERS - 1)


def parse_fields(specs: str | Iterable[str]) -> tuple[Field, ...]:
    """Read `["name^3", "aliases"]`."""
    fields: dict[str, Field] = {}
    for spec in [specs] if isinstance(specs, str) else specs:
        if not isinstance(spec, str) or not spec:
            raise InputError(f"{spec!r} is not a field; give the name of a column, as in 'name' or 'name^2'")
        path, boost = split_boost(spec)
        fields[path] = Field(path, boost)
    if not fields:
        raise InputError("no field to search; name at least one column")
    return tuple(fields.values())


def revised_schema(
    old: Schema | None,
    fields: Iterable[str] | None,
    id_field: str | None,
    readings: Mapping[str, str] | None,
    shards: int | None = None,
    replicas: int | None = None,
) -> Schema:
    """`old`, with each setting that is given."""
    old = old or Schema(())
    parsed = old.fields if fields is None else parse_fields(fields)
    if readings is None:
        readings = {field.path: field.reading for field in old.fields if field.reading}
    elif not isinstance(readings, Mapping):
        raise InputError('readings must map fields to columns, as in {"name": "kana"}')
    elif unknown := sorted(readings.keys() - {field.path for field in parsed}):
        raise InputError(f"a reading is given for {unknown[0]!r}, which is not one of the fields")
    for column in [*readings.values(), *([] if id_field is None else [id_field])]:
        if not isinstance(column, str) or not column:
            raise InputError(f"{column!r} is not the name of a column")
    for what, number, least in (("shards", shards, 1), ("replicas", replicas, 0)):
        if number is not None and (type(number) is not int or number < least):
            raise InputError(f"{what} must be a whole number of {least} or more, not {number!r}")
    return Schema(
        tuple(field._replace(reading=readings.get(field.path)) for field in parsed),
        id_field or old.id_field,
        shards or old.shards,
        old.replicas if replicas is None else replicas,
    )


def check_same_schema(
    stored: Schema,
    fields: Iterable[str] | None,
    id_field: str | None,
    readings: Mapping[str, str] | None,
    label: str,
) -> None:
    """Refuse settings that an existing index does not have. Leaving some out is no disagreement."""
    known = {field.path: field for field in stored.fields}
    problem = None
    for field in () if fields is None else parse_fields(fields):
        if field.path not in known or field.boost not in (1, known[field.path].boost):
            problem = f"searches {', '.join(map(str, stored.fields))}, not {field}"
    for path, column in (readings or {}).items():
        if path not in known or known[path].reading != column:
            problem = f"does not read the furigana of {path!r} from {column!r}"
    if id_field not in (None, stored.id_field):
        source = f"the column {stored.id_field!r}" if stored.id_field else "a hash of each row"
        problem = f"takes its ids from {source}, not from {id_field!r}"
    if problem:
        raise ConflictError(f"{label} {problem}; rebuild it with the new settings, or use another name")


def split_boost(spec: str) -> tuple[str, float]:
    found = re.fullmatch(r"(.+)\^(-?[0-9]*\.?[0-9]+)", spec, re.DOTALL)
    if not found:
        return spec, 1.0
    if not 0 < float(found[2]) < math.inf:
        raise InputError(f"the boost in {spec!r} must be a number above 0")
    return found[1], float(found[2])


def check_index_name(name: str) -> None:
    """Refuse a name that could be a path, a pattern, a list of indexes or one of our own."""
    if not (
        isinstance(name, str)
        and re.fullmatch(r"[^\W_][\w.-]*", name)
        and len(name.encode()) <= 200
        and OWN_MARK not in name
    ):
        raise InputError(
            f"{name!r} cannot name an index; start with a letter or digit, go on with letters, digits, "
            f"'_', '-' or '.', keep to 200 bytes and leave out {OWN_MARK!r}"
        )


def as_id(value: Any) -> str:
    """An id is a text: 7 and "7" are one id, and "007" is another."""
    if type(value) is str and value.isascii() and 0 < len(value) <= MAX_ID_BYTES:
        return value
    if value is None or value == "" or isinstance(value, Mapping | list | tuple | set | bytes):
        raise InputError(f"an id is a text or a number, not {value!r:.60}")
    id = well_formed(as_text(value))
    if len(id.encode()) > MAX_ID_BYTES:
        raise LimitError(f"an id has {len(id.encode()):,} bytes and the limit is {MAX_ID_BYTES}; shorten it")
    return id


def values_at(value: Any, path: str) -> list[Any]:
    """Every value at a dotted path, through lists. A key that itself holds a dot comes first."""
    if isinstance(value, list | tuple):
        return [found for item in value for found in values_at(item, path)]
    if not path:
        return [value]
    if not isinstance(value, Mapping):
        return []
    if path in value:
        return values_at(value[path], "")
    found = []
    for dot in (place for place, char in enumerate(path) if char == "."):
        if path[:dot] in value:
            found += values_at(value[path[:dot]], path[dot + 1 :])
    return found


def names_at(row: Row, field: Field) -> list[tuple[str, str | None]]:
    """The field's texts, each with its reading. A value that is no text keeps its place as ""."""
    value = row.get(field.path)
    if type(value) is str and not field.reading:
        return [(value, None)]
    parent, dot, _ = field.path.partition(".")
    if field.reading and field.reading.startswith(parent + dot) and dot and type(row.get(parent)) is list:
        # Objects that each hold a name and its reading; some may lack the reading.
        inner = Field(field.path[len(parent) + 1 :], reading=field.reading[len(parent) + 1 :])
        return [name for item in row[parent] if isinstance(item, Mapping) for name in names_at(item, inner)]
    texts = _texts_at(row, field.path)
    readings = _texts_at(row, field.reading) if field.reading else []
    if len(readings) != len(texts):  # there is no telling which reading is whose
        return [(text, None) for text in texts]
    return [(text, reading.strip() or None) for text, reading in zip(texts, readings, strict=True)]


def checked_names(row: Row, field: Field) -> list[tuple[str, str | None]]:
    """`names_at`, refusing a text that is too long to index."""
    names = names_at(row, field)
    for text, reading in names:
        if len(text) > MAX_FIELD_CHARS or reading:
            check_length(text, MAX_FIELD_CHARS, f"its field {field.path!r}")
            check_length(reading or "", MAX_FIELD_CHARS, f"its field {field.reading!r}")
    return names


def _texts_at(row: Row, path: str) -> list[str]:
    texts = []
    for value in values_at(row, path):
        if isinstance(value, Mapping):  # {"en": "Tokyo", "ja": "東京"}
            texts += [text for key in value for text in _texts_at({"_": value[key]}, "_")]
        elif isinstance(value, str):
            texts.append(value)
        else:
            is_number = type(value) in (int, float) and value == value  # pandas gives NaN for an empty cell
            texts.append(str(value) if is_number else "")
    return texts
