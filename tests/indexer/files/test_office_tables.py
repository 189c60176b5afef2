"""Text tables as offices keep them: with footers, stacked headers or none, and lists in cells."""

import pytest

from kanaseek import InputError, InputWarning
from kanaseek.indexer.files.lists import as_list

TABLE = "id,name,sales\n1,Ann,5\n2,Bob,7\n"


def names(rows):
    return [row["name"] for row in rows]


@pytest.mark.parametrize(
    "footer",
    [
        "合計,2件",  # total: 2 rows
        "合　計,,12",
        ',合計,"1,200"',
        "以上",  # that is all
        ",,以上",
        "以上 2名,,",
        "計,2名,12",
        "Total,,12",
        "TOTAL: 2 records",
        "(2 rows)",
        "※ 金額は税込です,,",  # amounts include tax
        "合計,,12\n\n出典: 社内調査\n総務部",  # a source, and a department
        "Generated on 2024-01-05",
    ],
)
def test_a_footer_is_skipped_with_a_note(read, footer):
    with pytest.warns(InputWarning, match="skipped line 4"):
        assert names(read(f"{TABLE}{footer}\n")) == ["Ann", "Bob"]


@pytest.mark.parametrize(
    "name", ["Total", "合計屋", "Sum", "計", "*NSYNC", "Source", "全", "注文の多い料理店", "End"]
)
@pytest.mark.parametrize(
    "table", ["id,name,sales\n1,Ann,5\n2,{},7", "name,sales\nAnn,5\n{},7", "name\nAnn\n{}"]
)
def test_a_last_row_with_such_a_name_is_a_row(read, table, name):
    assert names(read(table.format(name))) == ["Ann", name]


def test_subtotals_are_skipped_and_other_short_rows_are_still_errors(read):
    assert names(read(f"{TABLE}小計,,12\n3,Cy,1\n", on_note=None)) == ["Ann", "Bob", "Cy"]
    with pytest.raises(InputError, match="line 4 has 2 cells"):
        read(f"{TABLE}3,Cy")


@pytest.mark.parametrize("units", [",,（千円）", "--,----,-----"])  # thousands of yen
def test_units_under_the_header_are_no_row(read, units):
    with pytest.warns(InputWarning, match="skipped line 2"):
        assert names(read(TABLE.replace("\n", f"\n{units}\n", 1))) == ["Ann", "Bob"]


def test_a_header_of_two_rows_saved_as_csv(read):
    content = "番号,氏名,,住所\n,姓,名,\n01,山田,太郎,東京\n"  # number, name (family, given), address
    row = {"番号": "01", "姓": "山田", "名": "太郎", "住所": "東京"}
    assert read(content, columns=["番号", "姓"], on_note=None) == [row]
    assert read(content, columns=["氏名"], on_note=None) == [row | {"氏名": "山田 太郎"}]
    stacked = content.replace("名,\n", "名,(自宅)\n")  # a remark under the last heading: home
    assert read(stacked, columns=["番号", "姓", "住所"], on_note=None) == [row]


@pytest.mark.parametrize(
    "content",
    ["id,name,\n1,Ann,x\n2,Bob,y", "id,name,,note\n1,Ann,x,\n2,Bob,y,z", "name,,note\nAnn,x,y\nBob,y,z"],
)
def test_a_gap_in_the_header_does_not_make_data_a_second_row_of_it(read, content):
    assert names(read(content)) == ["Ann", "Bob"]


def test_without_a_header_columns_go_by_place_or_by_given_names(read):
    for column in ("2", "B", "b", "column 2"):
        assert [row[column] for row in read("1,Ann\n2,Bob\n", columns=[column], header=())] == ["Ann", "Bob"]
    assert read("1,Ann,x\n", header=["id", "Name"]) == [{"id": "1", "name": "Ann", "column 3": "x"}]
    with pytest.raises(InputError, match="no column 'name'; it has 'column 1', 'column 2'"):
        read("1,Ann\n", header=())
    with pytest.raises(InputError, match="--no-header"):
        read("1,Ann\n")


@pytest.mark.parametrize(
    ("cell", "items"),
    [
        ("Ilyich; Karl Meyer ;", ["Ilyich", "Karl Meyer"]),
        ("a|b、c／d\ne；f", list("abcdef")),
        ('["Clemens; Samuel", "\\u30ed", 7, null]', ["Clemens; Samuel", "ロ", "7"]),
        ("['Ann', \"O'Neil\"]", ["Ann", "O'Neil"]),
        ("Smith, John", ["Smith, John"]),
        ("Maersk A/S", ["Maersk A/S"]),
        ("[Alexandros]", ["[Alexandros]"]),
        ("", []),
    ],
)
def test_the_items_of_a_cell(cell, items):
    assert as_list(cell) == items


def test_only_the_named_columns_are_split(read):
    assert read("name,Aliases\na;b,c;d\n", split=["aliases"]) == [{"name": "a;b", "aliases": ["c", "d"]}]
    row = '{"name": "a", "more": [{"aka": "b|c"}]}'
    assert read(row, split=["more.aka"]) == [{"name": "a", "more": [{"aka": ["b", "c"]}]}]
    with pytest.raises(InputError, match="no column 'alias'"):
        read("name,aka\na,b\n", split=["alias"])
