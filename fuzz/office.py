"""Targets for workbooks and for the values in their cells."""

import io
import tempfile
import zipfile
from functools import cache
from pathlib import Path
from xml.sax.saxutils import escape

from kanaseek import InputError
from kanaseek.indexer.engine.filters import AnyOf, add_tags, parse_filters, plain_form, range_kind
from kanaseek.indexer.files import read_rows
from kanaseek.indexer.files.lists import as_list
from kanaseek.indexer.files.workbooks.number_formats import formatter

_PARTS = ("xl/worksheets/sheet1.xml", "xl/styles.xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels")
_XLS, _GRID = len(_PARTS), len(_PARTS) + 1
_ROWS = (["list"], ["id", "name", None, "born"], [None, "姓", "名"], [7, "山田", "太郎", 45000], ["合計", 1])
_WORDS = ("", "", "", "id", "name", "姓", "名", "kana", "7", "Ann", "合計", "※", "(円)", " ")
_WIDTH = 4
_NUMBERS = (0, 7, -1.5, 0.25, 59, 600001, 45000.5, 2957000, 1e300, -1e308, 10**30)


def workbooks(data: bytes) -> None:
    """The first byte picks a part of an xlsx file to replace, a whole xls file, or a sound grid."""
    kind, content = sum(data[:1]) % (_GRID + 1), data[1:]
    if kind != _XLS:
        part = {_PARTS[0]: _grid(content)} if kind == _GRID else {_PARTS[kind]: content}
        with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
            for member, held in (_xlsx() | part).items():
                archive.writestr(member, held)
        content = packed.getvalue()
    (path := Path(_folder().name, "input")).write_bytes(content)
    for columns, header in ((["name"], None), (["姓", "id"], None), ([], None), (["B"], ())):
        try:
            rows = list(read_rows(path, columns, format="xlsx", header=header, on_error=str, on_note=None))
        except InputError as error:
            assert kind != _GRID or "not a readable" not in str(error)
            continue
        assert all(type(cell) is str and "\0" not in cell for row in rows for cell in row.values.values())
        assert all({*columns} <= row.values.keys() for row in rows)


def cells(data: bytes) -> None:
    text = data.decode(errors="ignore")
    assert all(item == item.strip() != "" for item in as_list(text))
    assert all(type(formatter(text)(number)) is str for number in _NUMBERS)
    plain, tags = plain_form(text), list[str]()
    assert plain_form(plain) == plain
    add_tags(tags, "cell", text)
    for wanted in [text, plain] + [{"gte": plain, "lte": text}] * bool(range_kind(text)):
        [kept] = parse_filters({"cell": wanted}, None)
        assert any(tag in kept.tags if isinstance(kept, AnyOf) else kept[0] <= tag <= kept[1] for tag in tags)


def _grid(data: bytes) -> bytes:
    """A byte a cell. Its high bits merge it with cells to the right and below, which may overlap others."""
    rows, merges = [], []
    for line, start in enumerate(range(0, min(len(data), 12 * _WIDTH), _WIDTH), 1):
        row = data[start : start + _WIDTH]
        texts = (escape(_WORDS[(byte & 15) % len(_WORDS)]) for byte in row)
        rows.append("".join(f'<c t="inlineStr"><is><t>{text}</t></is></c>' for text in texts))
        for place, byte in enumerate(row):
            if byte > 127:
                last = f"{chr(65 + place + (byte >> 4 & 1))}{line + (byte >> 5 & 3)}"
                merges.append(f'<mergeCell ref="{chr(65 + place)}{line}:{last}"/>')
    body = "".join(f"<row>{row}</row>" for row in rows)
    return f"<worksheet><sheetData>{body}</sheetData>{''.join(merges)}</worksheet>".encode()


@cache
def _xlsx() -> dict[str, bytes]:
    from openpyxl import Workbook

    book = Workbook()
    for row in _ROWS:
        book.active.append(row)
    for merged in ("A2:A3", "B2:C2", "D2:D3"):
        book.active.merge_cells(merged)
    book.active["A4"].number_format, book.active["D4"].number_format = '"No."000', "yyyy/m/d"
    book.save(saved := io.BytesIO())
    with zipfile.ZipFile(saved) as archive:
        return {member: archive.read(member) for member in archive.namelist()}


def _xls() -> bytes:
    import xlwt

    book = xlwt.Workbook()
    sheet = book.add_sheet("list", cell_overwrite_ok=True)
    sheet.merge(1, 2, 0, 0)
    for line, row in enumerate(_ROWS):
        for place, value in enumerate(row):
            sheet.write(line, place, value, xlwt.easyxf(num_format_str="000"))
    book.save(saved := io.BytesIO())
    return saved.getvalue()


@cache
def _folder() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory()


def _workbook_seeds() -> list[bytes]:
    parts = [bytes([kind]) + _xlsx()[part] for kind, part in enumerate(_PARTS)]
    grid = bytes([0xA3, 0x94, 0, 7, 0, 5, 6, 0, 0xA8, 9, 9, 9, 0, 9, 9, 9, 10, 8])
    return [*parts, bytes([_XLS]) + _xls(), bytes([_GRID]) + grid]


def _cell_seeds() -> list[bytes]:
    values = [
        "△3億5,000万円",
        "12.5%",
        "令和元年五月一日(水) 午後9時30分",
        "H31.4.1",
        "1-Apr-2019 9:30 PM",
        "〒060-0001",
    ]
    lists = ['["a", 1]', "['a', \"b\"]", "a;b、c"]
    formats = ['[<=999]000;"〒"000\\-0000', '[$-411]ggge"年"m"月"', "[h]:mm", "#,##0_);[Red](0.0E+0)"]
    return [text.encode() for text in values + lists + formats]


OFFICE_SEEDS = {"workbooks": _workbook_seeds, "cells": _cell_seeds}
