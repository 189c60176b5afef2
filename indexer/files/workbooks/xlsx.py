"""xlsx workbooks, streamed.

Only the parts that decide what a cell shows are read, so a fault in a font, a colour or a property does no
harm. openpyxl refuses such files and streams no merged cells; calamine gives no number formats.
"""

from __future__ import annotations

import math
import posixpath
import re
import zipfile
from collections.abc import Iterator
from functools import lru_cache
from typing import IO, NoReturn
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from ....analyzers.errors import LimitError
from ..columns import NumberedCells
from ..footers import UNCALCULATED
from ..header import Merge
from ..source import CHUNK_BYTES
from .number_formats import BUILT_IN, formatter, plain

MAX_STRINGS_BYTES = 1 << 29  # a workbook's strings are held in memory, unlike its rows
MAX_ELEMENT_BYTES = 1 << 25  # of one row, or of one string
_MAX_COLUMNS = 16_384  # Excel's limit
_MERGE = re.compile(
    rb"""[<:]mergeCell\s+ref=["']\$?([A-Z]{1,3})\$?(\d{1,7}):\$?([A-Z]{1,3})\$?(\d{1,7})["']"""
)
_ESCAPE = re.compile("_x((?![Dd][89A-Fa-f]|0000)[0-9A-Fa-f]{4})_")
# XML forbids control characters, but exporters copy them from their databases.
_CONTROLS = bytes.maketrans(controls := bytes({*range(32)} - {*b"\t\n\r"}), b" " * len(controls))


class Xlsx:
    def __init__(self, name: str, file: IO[bytes]) -> None:
        self._name, self._archive = name, zipfile.ZipFile(file)
        self._parts = {_part_name(part.filename): part for part in self._archive.infolist()}
        book = next(
            (path for _, kind, path in self._links("") if kind == "officeDocument"), "xl/workbook.xml"
        )
        links = list(self._links(book))
        kinds = {"sharedStrings": "xl/sharedstrings.xml", "styles": "xl/styles.xml"}
        kinds |= {kind: path for _, kind, path in links}
        paths = {id: path for id, kind, path in links if kind == "worksheet"}
        self.sheets: dict[str, bool] = {}
        self._paths: dict[str, str] = {}
        from_1904 = False
        for element in self._children(book, "workbook"):
            from_1904 |= element.get("date1904") in ("1", "true")
            for sheet in element if _tag(element) == "sheets" else ():
                id = next((value for key, value in sheet.items() if key.endswith(":id")), "")
                if id in paths:
                    title = _unescaped(sheet.attrib["name"])
                    self.sheets[title], self._paths[title] = (
                        sheet.get("state", "visible") == "visible",
                        paths[id],
                    )
        self._strings = self._read_strings(kinds["sharedStrings"])
        self._styles = {
            str(n): formatter(code, from_1904) for n, code in enumerate(self._codes(kinds["styles"]))
        }

    def rows(self, title: str) -> Iterator[NumberedCells]:
        line = 0
        for row in self._children(self._paths[title], "sheetData"):
            line, cells, place = int(row.get("r") or line + 1), list[str](), -1
            for cell in row:
                address = cell.get("r")
                place = _place(address.rstrip("0123456789")) if address else place + 1
                if len(cell) and (shown := self._shown(cell)):
                    cells += [""] * (place + 1 - len(cells))
                    cells[place] = shown
            yield line, cells

    def merges(self, title: str) -> list[Merge]:
        """They are listed after the rows. A search of the bytes finds them far sooner than parsing does."""
        found, tail = set(), b""
        for chunk in self._chunks(self._paths[title]):
            if b"mergeCell" in (data := tail + chunk):
                found.update(_MERGE.findall(data))
            tail = data[-100:]
        return [
            Merge(range(int(top), int(bottom) + 1), range(_place(left.decode()), _place(right.decode()) + 1))
            for left, top, right, bottom in sorted(found)
        ]

    def _shown(self, cell: Element) -> str:
        kind, value, is_formula = cell.get("t", "n"), "", False
        for child in cell:
            if (tag := _tag(child)) == "is":
                return _text(child)
            if tag == "v":
                value = child.text or ""
            is_formula |= tag == "f"
        if not value:
            return UNCALCULATED if is_formula and kind != "str" else ""
        if kind == "s":
            return self._strings[int(value)]
        if kind == "b":
            return "TRUE" if value in ("1", "true") else "FALSE"
        if kind == "d":
            return re.sub(r"( 00:00:00)?(\.0+)?Z?$", "", value.replace("T", " ").strip())
        if kind == "n" and (number := _number(value)) is not None:
            return self._styles.get(cell.get("s", "0"), plain)(number)
        return _unescaped(value)

    def _read_strings(self, path: str) -> list[str]:
        if path not in self._parts:
            return []
        if self._parts[path].file_size > MAX_STRINGS_BYTES:
            raise LimitError(
                f"{self._name} has more than {MAX_STRINGS_BYTES >> 20} MB of text; save it as CSV"
            )
        return [_text(item) for item in self._children(path, "sst")]

    def _codes(self, path: str) -> list[str]:
        """The number format of each style."""
        lists = (
            {_tag(child): child for child in self._children(path, "styleSheet")}
            if path in self._parts
            else {}
        )
        codes = {str(id): code for id, code in BUILT_IN.items()}
        codes |= {item.get("numFmtId", ""): item.get("formatCode", "") for item in lists.get("numFmts", ())}
        return [codes.get(style.get("numFmtId", "0"), "") for style in lists.get("cellXfs", ())]

    def _links(self, path: str) -> Iterator[tuple[str, str, str]]:
        """The id, the kind and the path of each part that the part at `path` refers to."""
        folder, file = posixpath.split(path)
        listing = posixpath.join(folder, "_rels", f"{file}.rels")
        for link in self._children(listing, "Relationships") if listing in self._parts else ():
            target = _part_name(posixpath.join(folder, link.get("Target", "").replace("\\", "/")))
            yield link.get("Id", ""), link.get("Type", "").rpartition("/")[2], target

    def _chunks(self, path: str) -> Iterator[bytes]:
        with self._archive.open(self._parts[path]) as part:
            yield from iter(lambda: part.read(CHUNK_BYTES), b"")

    def _children(self, path: str, parent: str) -> Iterator[Element]:
        """The elements in `parent`, each as soon as it is whole. No more than a chunk's worth is held."""
        builder, parser = TreeBuilder(), expat.ParserCreate()  # with no namespaces, Strict files read alike
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = builder.start, builder.end
        parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = builder.data, _refuse_doctype
        root, found, held, is_wide = builder.start("", {}), None, 0, False
        for number, chunk in enumerate(self._chunks(path)):
            if not number:
                chunk, is_wide = chunk.lstrip(), b"\0" in chunk[:4]
            parser.Parse(chunk if is_wide else chunk.translate(_CONTROLS), False)
            if found is None:
                found = next((e for top in root for e in (top, *top) if _tag(e) == parent), None)
            held += len(chunk)
            if found is not None and len(found) > 1:
                whole, held = found[:-1], 0
                del found[:-1]
                yield from whole
            if found is not None and found is not root[0] and found is not root[0][-1]:  # it has ended
                break
            if held > MAX_ELEMENT_BYTES:
                raise LimitError(
                    f"{self._name} has a row or a text over {MAX_ELEMENT_BYTES >> 20} MB; shorten it"
                )
        else:
            parser.Parse(b"", True)
        yield from () if found is None else found


def _refuse_doctype(*_: object) -> NoReturn:
    raise ValueError("no workbook declares entities, which could swell without limit")


def _part_name(path: str) -> str:
    return posixpath.normpath(path.replace("\\", "/")).lstrip("/").lower()


def _tag(element: Element) -> str:
    return element.tag.rpartition(":")[2]


@lru_cache(_MAX_COLUMNS)
def _place(letters: str) -> int:
    """0 for A, and 26 for AA."""
    place = (
        sum((ord(letter) - ord("A") + 1) * 26**n for n, letter in enumerate(reversed(letters.upper()))) - 1
    )
    if not 0 <= place < _MAX_COLUMNS:
        raise ValueError(f"there is no column {letters}")
    return place


def _number(text: str) -> float | None:
    try:
        return int(text) if text.isdecimal() else number if math.isfinite(number := float(text)) else None
    except ValueError:
        return None


def _text(item: Element) -> str:
    """A string with its runs of other fonts, but without the furigana that Excel keeps beside it."""
    pieces = (piece for child in item for piece in (child if _tag(child) == "r" else (child,)))
    return _unescaped("".join([piece.text or "" for piece in pieces if _tag(piece) == "t"]))


def _unescaped(text: str) -> str:
    if "_x" in text:
        text = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text)
    return text.replace("\r\n", "\n")
