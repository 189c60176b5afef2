import datetime
import io

import openpyxl
import pytest

from kanaseek.analyzers.errors import InputError


def workbook(formats=None, **sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        for cell, number_format in (formats or {}).items():
            sheet[cell].number_format = number_format
    book.save(data := io.BytesIO())
    return data.getvalue()


def test_cells_are_read_as_they_are_shown(read):
    rows = [["Staff", 2024], [], ["id", "Name", "zip", "born"], [7, "Ann", 600001, datetime.date(1990, 1, 2)]]
    data = workbook({"A4": "000", "C4": "000\\-0000"}, staff=[*rows, [8.0, "Bob"]])
    assert read(data) == [
        {"id": "007", "name": "Ann", "zip": "060-0001", "born": "1990-01-02"},
        {"id": "8", "name": "Bob", "zip": "", "born": ""},
    ]


def test_the_sheet_with_the_columns_is_read_and_two_are_a_doubt(read):
    assert read(workbook(notes=[["hello"]], staff=[["name"], ["Ann"]])) == [{"name": "Ann"}]
    data = workbook(old=[["name"], ["Ann"]], new=[["name"], ["Bob"]])
    with pytest.raises(InputError, match="sheets 'old', 'new'"):
        read(data)
    assert read(data, format="xlsx:new") == [{"name": "Bob"}]


def test_a_formula_that_was_never_calculated_is_not_an_empty_cell(read):
    with pytest.raises(InputError, match="line 2 has a formula"):
        read(workbook(staff=[["id", "name"], [1, '="A"&"nn"']]))


def test_a_damaged_workbook_is_named(read):
    with pytest.raises(InputError, match="not a readable xlsx workbook"):
        read(workbook(staff=[["name"]])[:-99])
