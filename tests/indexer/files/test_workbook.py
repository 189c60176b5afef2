import io
import struct

import openpyxl
import pytest

from kanaseek import InputError
from kanaseek.indexer.files import read_rows
from kanaseek.indexer.files.workbooks.number_formats import formatter
from tests.indexer.files.workbooks import edited, xls, xlsx

_ = None
# A number; a name over its family and given parts; their furigana; an address.
TWO_ROWS = [
    ["顧客名簿"],
    [],
    ["番号", "氏名", _, "フリガナ", _, "住所"],
    [_, "姓", "名", "セイ", "メイ"],
    ["01", "山田", "太郎", "ヤマダ", "タロウ", "東京"],
]
TWO_ROW_MERGES = ["A1:F1", "A3:A4", "B3:C3", "D3:E3", "F3:F4"]


@pytest.fixture(params=[xlsx, xls])
def workbook(request):
    return request.param


def test_cells_are_read_as_they_are_shown(read, workbook):
    rows = [["Staff", 2024], [], ["id", "Name", "zip", "born"], [7, "Ann", 600001, 32875], [8.0, "Bob", True]]
    data = workbook({"A4": "000", "C4": '"〒"000\\-0000', "D4": "yyyy/m/d"}, staff=rows)
    assert read(data) == [
        {"id": "007", "name": "Ann", "zip": "〒060-0001", "born": "1990-01-02"},
        {"id": "8", "name": "Bob", "zip": "TRUE", "born": ""},
    ]


@pytest.mark.parametrize("id", [14, 27, 31, 55, 56, 57, 58])
def test_a_built_in_japanese_format_is_a_date(read, id):
    data = xlsx({"B2": "0.00"}, staff=[["name", "born"], ["Ann", 45000]])
    assert read(edited(data, "styles.xml", 'numFmtId="2"', f'numFmtId="{id}"'))[0]["born"] == "2023-03-15"


@pytest.mark.parametrize(
    ("code", "number", "shown"),
    [
        ('[$-411]ggge"年"m"月"d"日"', 45000, "2023-03-15"),
        ("[$-F800]dddd\\,\\ mmmm\\ dd\\,\\ yyyy", 45000.5, "2023-03-15 12:00:00"),
        ("yyyy/m/d", 19800102, "19800102"),
        ("h:mm", 0.25, "06:00:00"),
        ("[h]:mm", 1.5, "36:00:00"),
        ("[<=999]000;[<=9999]000\\-00;000\\-0000", 600001, "060-0001"),
        ("0##-####-####", 9012345678, "090-1234-5678"),
        ('"No."0000', 7, "No.0007"),
        ("000", 12345, "12345"),
        ('"¥"#,##0;[Red]"¥"\\-#,##0', -6000, "-6000"),
        ('0"days"', 12, "12"),
        ("0.00E+00", 1200, "1200"),
        ("0%", 0.25, "0.25"),
        ("G/標準", 0.1 + 0.2, "0.3"),
    ],
)
def test_a_format_says_what_a_number_is(code, number, shown):
    assert formatter(code)(number) == shown


def test_a_header_of_two_rows(read, workbook):
    data, notes = workbook(merges=TWO_ROW_MERGES, list=TWO_ROWS), []
    parts = {"番号": "01", "姓": "山田", "名": "太郎", "セイ": "ヤマダ", "メイ": "タロウ", "住所": "東京"}
    for columns in (["番号", "姓", "名"], ["住所"], ["メイ"], []):
        assert read(data, columns=columns, on_note=notes.append) == [parts]
    assert "lines 3 to 4 are one header" in notes[0]
    assert read(data, columns=["氏名"], on_note=None) == [parts | {"氏名": "山田 太郎"}]


def test_narrow_headings_that_repeat_take_the_wide_one_too(read, workbook):
    rows = [
        ["name", "home", _, "work"],
        [_, "city", "phone", "city", "phone"],
        ["Ann", "Rome", "1", "Oslo", "2"],
    ]
    data = workbook(merges=["A1:A2", "B1:C1", "D1:E1"], staff=rows)
    assert list(read(data, on_note=None)[0]) == ["name", "home city", "home phone", "work city", "work phone"]
    with pytest.raises(InputError, match=r"2 columns are called 'city'.*'home city'"):
        read(data, columns=["city"])


def test_a_wide_heading_over_data_joins_its_cells(read, workbook):
    data = workbook(merges=["B1:C1"], staff=[["id", "name"], [1, "Ann", "Lee"], [2, "Bob", "Fox"]])
    assert read(data) == [{"id": "1", "name": "Ann Lee"}, {"id": "2", "name": "Bob Fox"}]


def test_a_tall_cell_belongs_to_each_row_beside_it(read, workbook):
    rows = [["team", "name"], ["red", "Ann"], [_, "Bob"], [_, "Cy"], ["blue", "Di"]]
    found = read(workbook(merges=["A2:A3"], staff=rows))
    assert [row["team"] for row in found] == ["red", "red", "", "blue"]


def test_a_form_with_two_lines_a_row(read, workbook):
    rows = [["id", "kana"], [_, "name"], [1, "ヤマダ"], [_, "山田"], [2, "モリ"], [_, "森"]]  # Yamada, Mori
    assert read(workbook(merges=["A1:A2", "A3:A4", "A5:A6"], staff=rows)) == [
        {"id": "1", "kana": "ヤマダ", "name": "山田"},
        {"id": "2", "kana": "モリ", "name": "森"},
    ]


def test_the_sheet_with_the_columns_is_read_and_two_are_a_doubt(read, workbook):
    assert read(workbook(notes=[["hello"]], staff=[["name"], ["Ann"]])) == [{"name": "Ann"}]
    data = workbook(old=[["name"], ["Ann"]], new=[["name"], ["Bob"]])
    with pytest.raises(InputError, match=r"sheets 'old', 'new'.*--all-sheets"):
        read(data)
    assert read(data, format="xlsx:new") == read(data, sheets=["NEW"]) == [{"name": "Bob"}]
    with pytest.raises(InputError, match="no sheet 'next'; it has"):
        read(data, sheets=["next"])


def test_rows_of_several_sheets_say_where_they_are_from(save, workbook):
    data = workbook(east=[["name"], ["Ann"]], notes=[["hello"]], west=[["Staff"], ["Name"], ["Bob"]])
    notes = []
    rows = read_rows(save(data), ["name"], sheets=["*"], on_note=notes.append)
    assert [(f"{row.line}", row.values) for row in rows] == [
        ("2 of sheet 'east'", {"name": "Ann", "sheet": "east"}),
        ("3 of sheet 'west'", {"name": "Bob", "sheet": "west"}),
    ]
    assert "without the columns: 'notes'" in notes[0]


def test_a_sheet_with_no_header(read, workbook):
    data = workbook(staff=[[1, "Ann"], [2, "Bob"]])
    assert read(data, columns=["B"], header=())[0] == {"column 1": "1", "B": "Ann"}
    assert read(data, header=["id", "name"])[0] == {"id": "1", "name": "Ann"}


def test_a_formula_that_was_never_calculated_is_not_an_empty_cell(read):
    with pytest.raises(InputError, match="line 2 has a formula"):
        read(xlsx(staff=[["id", "name"], [1, '="A"&"nn"']]))
    data = xlsx(staff=[["name", "sales"], ["Ann", 5], ["合計", "=SUM(B2:B2)"]])  # a total is not read anyway
    assert read(data, on_note=None) == [{"name": "Ann", "sales": "5"}]


@pytest.mark.parametrize(
    ("part", "old", "new"),
    [
        ("styles.xml", '<family val="2"', '<family val="34"'),
        ("styles.xml", '<patternFill patternType="gray125"', '<patternFill patternType="lilac"'),
        ("workbook.xml", "<workbookView ", '<workbookView WindowWidth="1" '),
        ("sheet2.xml", "Lee", "Lee\x0b"),
    ],
)
def test_a_fault_that_changes_no_cell_does_no_harm(read, part, old, new):
    data = edited(xlsx(staff=[["name"], ["Ann Lee"]]), part, old, new)
    with pytest.raises((ValueError, TypeError, SyntaxError)):
        openpyxl.load_workbook(io.BytesIO(data))
    assert [row["name"].strip() for row in read(data)] == ["Ann Lee"]


def test_the_furigana_that_excel_keeps_is_no_part_of_a_cell(read):
    ruby = '</t><rPh sb="0" eb="2"><t>ヤマダ</t></rPh>'
    data = edited(xlsx(staff=[["name"], ["山田"]]), "sheet2.xml", "山田</t>", f"山田{ruby}")
    assert read(data) == [{"name": "山田"}]


def test_a_damaged_workbook_is_named(read, workbook):
    with pytest.raises(InputError, match="not a readable xlsx workbook or xls file"):
        read(workbook(staff=[["name"]])[:700])


def test_an_xls_file_whose_sectors_form_a_loop_is_refused(read):
    def sector(*numbers):
        return struct.pack(f"<{len(numbers)}i", *numbers).ljust(512, b"\xff")

    def entry(name, kind, child, first):
        fields = (2 * len(name) + 2, kind, 1, -1, -1, child, first, 64)
        return name.encode("utf-16-le").ljust(64, b"\0") + struct.pack("<HBBiii36xii4x", *fields)

    # Sectors: the allocation table, the directory, the table of short sectors (0 follows 0), and those.
    header = xls(staff=[])[:44] + sector(1, 1, 0, 4096, 2, 1, -2, 0, 0)[:468]
    directory = (entry("Root Entry", 5, 1, 3) + entry("Workbook", 2, -1, 0)).ljust(512, b"\0")
    with pytest.raises(InputError, match=r"not a readable .*ValueError"):
        read(header + sector(-3, -2, -2, -2) + directory + sector(0) + bytes(512))
