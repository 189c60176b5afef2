"""User dictionaries as files: our own tables, kuromoji's user dictionaries and Solr's synonyms."""

from __future__ import annotations

import itertools
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from ...analyzers.dictionary.entries import FIELDS, DictionaryEntry, new_entry
from ...analyzers.errors import InputError
from ...analyzers.text.names import KANA, Name
from ..files import FilePath, Line, Row, file_name, read_lines, read_rows, write_rows
from ..files.columns import NumberedCells
from ..files.delimited import CellSplitter
from ..files.source import HeldFile
from ..files.text_tables import SEPARATORS

HEADER = ("headword", "spelling", "reading", "variant", "forbidden", "collision")
_ALIASES = {
    "headword": ("見出し", "見出し語"),
    "spelling": ("spellings", "綴り", "つづり"),
    "reading": ("readings", "読み", "よみ"),
    "variant": ("variants", "異表記"),
    "forbidden": ("forbid", "禁止"),
}
_SAMPLE_LINES = 100
_PART_OF_SPEECH = re.compile("(名|動|形容|副|助|接続|連体|品)詞|カスタム|人名|地名|(?i:noun|custom)")


class Incoming(NamedTuple):
    line: int
    entry: DictionaryEntry
    collision: str | None = None  # the file's own answer: "same" or "different"


class DictionaryFile:
    """What a file holds: its good lines, and a message for each bad one."""

    def __init__(
        self, path: FilePath, format: str | None = None, encoding: str | None = None, **table: Any
    ) -> None:
        """`table` holds other arguments of `read_rows`."""
        self.name = file_name(path)
        self.incoming: list[Incoming] = []
        self.problems: list[str] = []
        source = HeldFile(path)
        sample = _sample(source, encoding)
        has_header = table.get("header") is None
        kind = format or (_detect(self.name, sample) if has_header and not table.get("split") else None)
        if kind == "solr":
            for line in _content(read_lines(source, encoding=encoding)):
                self._take(line.number, _solr, line)
        elif kind == "kuromoji":
            lines = read_lines(source, encoding=encoding)
            separator = max(SEPARATORS, key="".join(sample).count)  # a spreadsheet may have saved it
            for record in CellSplitter(self.name, lines, separator, comments=True):
                if isinstance(record, InputError):
                    self.problems.append(str(record))
                else:
                    self._take(record[0], _kuromoji, record)
        else:
            self._read_table(source, kind, encoding, table)
            if has_header and _has_unknown_header(sample):
                raise InputError(
                    f"{self.name} seems to start with a header, but has no column 'headword'; "
                    f"give it a header from {', '.join(HEADER)}"
                )

    def _read_table(
        self, source: HeldFile, kind: str | None, encoding: str | None, table: dict[str, Any]
    ) -> None:
        rows = read_rows(
            source,
            HEADER[:1],
            optional=HEADER[1:],
            aliases=_ALIASES,
            encoding=encoding,
            format=kind,
            headerless=True,
            ragged=True,
            comments=True,
            on_error=lambda error: self.problems.append(str(error)),
            **table,
        )
        for row in rows:
            self._take(row.line, _table_row, row)

    def _take(self, number: int, parse: Callable[[Any], Iterable[Incoming]], item: Any) -> None:
        try:
            self.incoming += list(parse(item))
        except InputError as error:
            self.problems.append(f"{self.name}, line {number}: {error}")


def _content(lines: Iterable[Line]) -> Iterator[Line]:
    return (line for line in lines if line.text.strip() and not line.text.lstrip().startswith("#"))


def _sample(source: HeldFile, encoding: str | None) -> list[str]:
    try:
        lines = _content(read_lines(source, encoding=encoding))
        return [text.strip() for _, text in itertools.islice(lines, _SAMPLE_LINES)]
    except InputError:  # a workbook, or a fault that the table reader will name
        return []


def _detect(name: str, sample: list[str]) -> str | None:
    """kuromoji, solr, or None for a table. All three may be lines with commas."""
    if _is_labelled(sample):
        return None
    lines = [re.split(f"[{SEPARATORS}]", text) for text in sample]
    tags = Counter(cells[3] for cells in lines if len(cells) >= 4)
    verdicts = Counter(_is_kuromoji(cells, tags) for cells in lines)
    if verdicts[True] and verdicts[True] >= verdicts[False]:  # its bad lines will be named
        return "kuromoji"
    if verdicts[True] or not verdicts[False]:
        raise InputError(
            f"{name} could be a kuromoji user dictionary or a list of synonyms; say which with "
            "--format kuromoji, --format solr or --format csv (in Python, `format`)"
        )
    if any("=>" in text for text in sample):
        return "solr"
    is_table = name.lower().removesuffix(".gz").endswith((".csv", ".tsv")) or any("\t" in t for t in sample)
    return None if is_table else "solr"


def _is_labelled(sample: list[str]) -> bool:
    """Whether it is JSON or has our header."""
    headings = set(map(_chars, ("headword", *_ALIASES["headword"])))
    cells = (cell for text in sample for cell in re.split(f"[{SEPARATORS}]", text[:1000]))
    return not sample or sample[0].startswith(("{", "[")) or not headings.isdisjoint(map(_chars, cells))


def _has_unknown_header(sample: list[str]) -> bool:
    """`kana,latin` above lines that all start in Japanese is no entry."""
    japanese = [not text.lstrip('"')[:1].isascii() for text in sample[1:]]
    return bool(japanese) and all(japanese) and sample[0].isascii() and not _is_labelled(sample)


def _chars(text: str) -> str:
    return Name(text).chars


def _is_kuromoji(cells: list[str], tags: Counter[str]) -> bool | None:
    """None if a line could as well be four synonyms: `ipod,i pod,アイ ポッド,アイポッド`."""
    if len(cells) < 4:
        return False
    surface, words, readings, tag = (cell.strip('" ') for cell in cells[:4])
    if _PART_OF_SPEECH.search(tag):
        return _chars(surface) == _chars(words) or None
    # The server wants the very same letters, so `PC,pc,ピーシー,パソコン` is none of its lines.
    if "".join(surface.split()) != "".join(words.split()) or len(words.split()) != len(readings.split()):
        return False
    if any(map(str.strip, cells[4:])):
        return None
    repeats = surface == words and (readings == surface or Name(readings).scripts == KANA)
    return repeats or tags[cells[3]] > 1 or None  # synonyms repeat no word, in a line or between lines


def _table_row(row: Row) -> Iterator[Incoming]:
    headword, *fields, collision = (_cell(row.values.get(column)) for column in HEADER)
    # JSON as `dict list --json` prints it has all the headwords in a list.
    others = listed[1:] if isinstance(listed := row.values.get("headwords"), list) else []
    collision = "different" if row.values.get("different") is True else str(collision or "").lower() or None
    if collision not in (None, "same", "different"):
        raise InputError(f"collision is {collision!r}; write same or different, or leave it empty")
    entry = new_entry(headword or "", *(() if values is None else values for values in fields))
    if len(entry.words) == 1 and not collision and listed is None:
        raise InputError(f"{headword} has no spelling, reading, variant or forbidden match; give it one")
    yield Incoming(row.line, entry._replace(different=collision == "different"), collision)
    yield from (Incoming(row.line, new_entry(other, (), (), (), ()), "same") for other in others)


def _cell(value: Any) -> Any:
    return value.strip() or None if isinstance(value, str) else value


def _kuromoji(record: NumberedCells) -> Iterator[Incoming]:
    """`関西空港,関西 空港,カンサイ クウコウ,名詞`: the surface, its words, their readings and a tag."""
    number, cells = record
    if len(cells) < 4:
        raise InputError(f"a kuromoji line has 4 cells (surface, words, readings, tag), not {len(cells)}")
    surface, words, readings = cells[0], cells[1].split(), cells[2].split()
    if _chars(surface) != _chars("".join(words)):
        raise InputError(f"the words {cells[1]!r} do not join up to {surface!r}; correct one of them")
    if len(words) != len(readings):
        raise InputError(f"there are {len(words)} words and {len(readings)} readings; give each word one")
    divided = [" ".join(words)] if words != surface.split() and words[1:] else []
    reading = Name(" ".join(readings))  # the server takes any text: iPhone, or * for none
    if not _chars(surface):  # a sign such as ☆ is no word of any name
        return
    if reading.scripts == KANA:
        yield Incoming(number, new_entry(surface, (), reading.text, divided, ()))
    else:
        yield Incoming(number, new_entry(surface, reading.text if reading.tokens else (), (), divided, ()))


def _solr(line: Line) -> Iterator[Incoming]:
    """`a, b, c` are one word. In `a, b => c, d`, c and d are spellings of both a and b."""
    sides: list[list[str]] = [[""]]
    for piece in re.findall(r"\\.|=>|.", line.text):
        if piece == "=>":
            sides.append([""])
        elif piece == ",":
            sides[-1].append("")
        else:
            sides[-1][-1] += piece[-1]
    sides = [[word.strip() for word in side if word.strip()] for side in sides]
    if len(sides) > 2 or not all(sides) or sum(map(len, sides)) < 2:
        raise InputError("a synonym line is `a, b, c` or `a, b => c`, with two words at least")
    if len(sides) == 1:
        headword, *variants = dict.fromkeys(sides[0])
        yield Incoming(line.number, new_entry(headword, (), (), variants, ()))
        return
    for headword in sides[0]:
        if spellings := [word for word in sides[1] if word != headword]:
            yield Incoming(line.number, new_entry(headword, spellings, (), (), ()))


def write_entries(path: FilePath, entries: Iterable[DictionaryEntry], format: str | None = None) -> None:
    """A table that `DictionaryFile` turns back into the same entries. A cell holds one word."""

    def rows() -> Iterator[list[str]]:
        for entry in entries:
            words = itertools.zip_longest(*(getattr(entry, field) for field in FIELDS), fillvalue="")
            cells = list(words) or [("",) * len(FIELDS)]
            collision = "different" if entry.different else "" if any(cells[0]) else "same"
            yield from ([entry.headword, *row, collision] for row in cells)
            yield from ([other, *[""] * len(FIELDS), collision or "same"] for other in entry.headwords[1:])

    write_rows(path, HEADER, rows(), format=format)
