"""Workbooks of both kinds, made from the same description."""

import io
import zipfile

import openpyxl
import xlwt
from openpyxl.utils import coordinate_to_tuple, range_boundaries


def xlsx(formats=None, merges=(), **sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        for cell, number_format in (formats or {}).items():
            sheet[cell].number_format = number_format
        for cells in merges:
            sheet.merge_cells(cells)
    book.save(data := io.BytesIO())
    return data.getvalue()


def xls(formats=None, merges=(), **sheets):
    book = xlwt.Workbook()
    codes = {coordinate_to_tuple(cell): code for cell, code in (formats or {}).items()}
    for title, rows in sheets.items():
        sheet = book.add_sheet(title, cell_overwrite_ok=True)
        for left, top, right, bottom in map(range_boundaries, merges):
            sheet.merge(top - 1, bottom - 1, left - 1, right - 1)
        for line, row in enumerate(rows):
            for place, value in enumerate(row):
                style = xlwt.easyxf(num_format_str=codes.get((line + 1, place + 1), "General"))
                sheet.write(line, place, value, style)
    book.save(data := io.BytesIO())
    return data.getvalue()


def edited(data, part, old, new):
    """An xlsx file with one text of one part replaced."""
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(saved := io.BytesIO(), "w") as target:
        for member in source.namelist():
            content = source.read(member)
            if member.endswith(part):
                assert old.encode() in content, content
                content = content.replace(old.encode(), new.encode())
            target.writestr(member, content)
    return saved.getvalue()
