"""What a job reads in a row: its names, and the values that must agree."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice
from statistics import median
from typing import NamedTuple

from ..analyzers.errors import InputError
from ..analyzers.text.limits import MAX_NAME_CHARS
from ..analyzers.text.names import HAN, KANA, LATIN, Name
from ..indexer.engine.filters import MAX_TAG_CHARS, as_text
from ..indexer.engine.schema import Field, Row, names_at, revised_schema, split_boost, values_at
from ..indexer.engine.values import comparable

Fields = str | Sequence[str | tuple[str, ...]]
Agree = str | Sequence[str] | Mapping[str, str] | None
Written = tuple[str, str | None]  # a name, and its furigana
Keys = tuple[tuple[str, ...], ...]  # for each column that must agree, its values; none if it is blank

_SAMPLE_ROWS = 1_000
# A typical cell this long is a whole name even with no space: 山田太郎 and ヤマダタロウ, but not 佐々木.
_WHOLE_CHARS = {HAN: 4, KANA: 6}
_DASHED_DIGITS = re.compile(r"[0-9]+(?:[-‐−ー][0-9]+)+")  # 060-0001 is 0600001
_PREFECTURE = re.compile("(東京)都|(京都|大阪)府|(..|神奈川|和歌山|鹿児島)県")  # 東京 is 東京都


class Record(NamedTuple):
    names: tuple[Written, ...]
    keys: Keys
    cells: Keys  # the same values, as they were typed


class Layout(NamedTuple):
    """Where a list keeps its names. The columns of one group are the parts of one name."""

    groups: Sequence[Sequence[Field]]
    agree: Sequence[str] = ()

    def record(self, row: Row) -> Record:
        cells = tuple([tuple(cells_at(row, column)) for column in self.agree])
        return Record(self.names(row), keys_of(row, self.agree), cells)

    def names(self, row: Row) -> tuple[Written, ...]:
        names: list[Written] = []
        for group in self.groups:
            cells = [_filled(row, field) for field in group]
            if len(cells) == 1:
                names += cells[0]
            elif parts := list(chain.from_iterable(cells)):
                # One column may hold the furigana of them all. That of only some parts is of no use.
                reading = " ".join([reading for _, reading in parts if reading])
                is_whole = len(reading.split()) >= len(parts)
                names.append((" ".join([text for text, _ in parts]), reading if is_whole else None))
        return tuple(dict.fromkeys(names))

    def shown(self, row: Row) -> str:
        return " / ".join(text for text, _ in self.names(row))

    def __str__(self) -> str:
        return ", or ".join(" + ".join(field.path for field in group) for group in self.groups)


def find_layout(
    rows: Iterable[Row],
    fields: Fields,
    readings: Mapping[str, str] | None = None,
    agree: Sequence[str] = (),
    others: Sequence[str] = (),
) -> tuple[Layout, Iterator[Row]]:
    """The layout that the first rows show, and all the rows again. They must have the `others` too.

    A tuple among `fields` is one name. Of the rest, 姓 and 名 are joined, but `name` and `english_name` not.
    """
    if isinstance(rows, Mapping | str | bytes) or not isinstance(rows, Iterable):
        raise InputError(f"rows must be a list or other iterable of dicts, not a {type(rows).__name__}")
    given = [fields] if isinstance(fields, str) or not isinstance(fields, Iterable) else list(fields)
    specs = [spec for item in given for spec in (item if isinstance(item, tuple) else [item])]
    known = {field.path: field for field in revised_schema(None, specs, None, readings).fields}
    waiting = _checked(rows)
    sample = list(islice(waiting, _SAMPLE_ROWS))
    for column in [*known, *(readings or {}).values(), *agree, *others]:
        if sample and not any(column in row or values_at(row, column) for row in sample):
            raise InputError(f"the rows have no column {column!r}; the first has {list(sample[0])[:20]}")
    groups = [[known[split_boost(spec)[0]] for spec in item] for item in given if isinstance(item, tuple)]
    loose = [known[split_boost(item)[0]] for item in given if isinstance(item, str)]
    groups += _grouped(loose, sample) if len(loose) > 1 else [[field] for field in loose]
    return Layout(groups, agree), chain(sample, waiting)


def agreeing_columns(agree: Agree) -> tuple[list[str], list[str]]:
    """The columns of the left rows, and those of the right."""
    if isinstance(agree, Mapping):
        pairs = list(agree.items())
    else:
        pairs = [(column, column) for column in ([agree] if isinstance(agree, str) else agree or ())]
    for column in chain.from_iterable(pairs):
        if not isinstance(column, str) or not column:
            raise InputError(f"{column!r} is not the name of a column that must agree")
    return [left for left, _ in pairs], [right for _, right in pairs]


def keys_of(row: Row, columns: Sequence[str]) -> Keys:
    return tuple([tuple(sorted({*filter(None, map(_key, cells_at(row, column)))})) for column in columns])


def cells_at(row: Row, column: str) -> list[str]:
    """The values that are not blank. Pandas gives NaN for an empty cell."""
    values = [value for value in values_at(row, column) if value is not None and value == value]
    return [text for value in values if (text := as_text(value).strip())]


def script_of(name: Name) -> int:
    """Kanji if it has any, since they tell the most people apart; then kana, the alphabet, or 0."""
    return next((script for script in (HAN, KANA, LATIN) if name.scripts & script), 0)


def _key(text: str) -> str:
    """One text for all the ways to type a value: 1980/1/2 and 昭和55年1月2日, or ＪＰ and jp."""
    text = "".join(unicodedata.normalize("NFKC", comparable(text)).casefold().split())
    if found := _PREFECTURE.fullmatch(text):
        return found[0][:-1]
    return (re.sub("[^0-9]", "", text) if _DASHED_DIGITS.fullmatch(text) else text)[:MAX_TAG_CHARS]


def _filled(row: Row, field: Field) -> list[Written]:
    """Where only the furigana is filled in, that is the name."""
    names = [(text.strip(), reading) for text, reading in names_at(row, field) if text.strip()]
    return names if names or not field.reading else _filled(row, Field(field.reading))


def _checked(rows: Iterable[Row]) -> Iterator[Row]:
    for number, row in enumerate(rows, 1):
        if not isinstance(row, Mapping):
            raise InputError(f"row {number:,} is a {type(row).__name__}; a row maps column names to values")
        yield row


def _grouped(fields: Sequence[Field], sample: Sequence[Row]) -> list[list[Field]]:
    """Join the columns of one script that hold parts of names. A column of lists holds other names."""
    by_script: dict[int, list[tuple[Field, bool]]] = {}
    alone, script, whole = [], 0, False
    for field in fields:
        if any(isinstance(row.get(field.path), list | tuple) for row in sample):
            alone.append([field])
            continue
        names = [Name(text[:MAX_NAME_CHARS]) for row in sample for text, _ in _filled(row, field)]
        if names:  # a column that is still blank, as middle names may be, is like the one before it
            script = Counter(map(script_of, names)).most_common(1)[0][0]
            whole = median(len(name.text.split()) > 1 or _is_long(name) for name in names) > 0.5
        by_script.setdefault(script, []).append((field, whole))
    groups = []
    for columns in by_script.values():
        parts = [field for field, whole in columns if not whole]
        if len(parts) == 1:  # a part needs another: María with García López
            parts = [field for field, _ in columns]
        groups += [parts, *([field] for field, _ in columns if field not in parts)]
    groups = [group for group in groups if group] + alone
    return sorted(groups, key=lambda group: fields.index(group[0]))


def _is_long(name: Name) -> bool:
    return len(name.chars) >= _WHOLE_CHARS.get(script_of(name), MAX_NAME_CHARS) or "・" in name.folded
