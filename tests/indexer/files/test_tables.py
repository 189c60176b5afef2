import contextlib
import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kanaseek.analyzers.errors import InputError
from kanaseek.indexer.files import read_rows

CLEAN = [{"id": "007", "name": "Smith, John"}, {"id": "010", "name": "スミス"}]  # Smith
BODY = '007,"Smith, John"\n010,スミス\n'


@pytest.mark.parametrize(
    "content",
    [
        "id,name\n" + BODY,
        "ID, Name \n" + BODY,
        "ｉｄ,ＮＡＭＥ\n" + BODY,
        "Staff list\n\nid,name\n" + BODY,
        "Staff list,2024,draft\nid,name\n" + BODY,
        'The "new" list,\n,\nid,name\n' + BODY + ",\n \n",
        'id,name,\n007,"Smith, John",\n010,スミス\n',
        "id;name\n007;Smith, John\n010;スミス",
        "id|name\n007|Smith, John\n010|スミス",
        "sep=:\nid:name\n007:Smith, John\n010:スミス",
        "id\tname\n007\tSmith, John\n010\tスミス",
        '"id"\t"name"\n"007"\t"Smith, John"\n"010"\t"スミス"',
        'id, name\n007, "Smith, John"\n010, スミス',
        'id,name\n="007","Smith, John"\n"=""010""",スミス',
        'id,name\n007,"Smith, John"\n\ufeffid,name\n010,スミス',
    ],
)
@pytest.mark.parametrize("name", ["people.csv", "people.tsv", "people"])
def test_each_dialect_gives_the_clean_rows(read, content, name):
    assert read(content, name, ["id", "name"]) == CLEAN


def test_a_title_that_holds_the_columns_name_is_not_the_header(read):
    assert read("Name,Staff\nid,name,city\n1,Ann,Rome\n") == [{"id": "1", "name": "Ann", "city": "Rome"}]


def test_a_row_has_the_number_of_its_first_line(save):
    rows = read_rows(save('title\nid,name\n\n1,"a\nb"\n2,c\n'), ["name"])
    assert [(row.line, row.values["name"]) for row in rows] == [(4, "a\nb"), (6, "c")]


def test_stray_quotes_in_tsv_are_text(read):
    names = ['"Weird Al" Jones', '"Open', "Plain", 'Shut"', '"Heroes"', '5" disk', '"']
    content = "id\tname\n" + "".join(f"{number}\t{name}\n" for number, name in enumerate(names))
    assert [row["name"] for row in read(content, "a.tsv")] == names
    assert read('name\tsize\n"Big\t5"\n', "a.tsv") == [{"name": '"Big', "size": '5"'}]


@pytest.mark.parametrize("dialect", ["excel", "excel-tab", "unix"])
@given(st.lists(st.text('a ,;|"\n\tア', max_size=6), max_size=5))
def test_what_the_csv_module_writes_is_read_back(read, dialect, names):
    rows = [{"id": "1", "name": name, "end": "."} for name in names]
    writer = csv.DictWriter(text := io.StringIO(), ["id", "name", "end"], dialect=dialect)
    writer.writeheader()
    writer.writerows(rows)
    assert read(text.getvalue()) == rows


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("id,name\n1,Ann\n2,Smith, John\n", "line 3 has 3 cells where the header has 2"),
        ("id,name\n1\n", "line 2 has 1 cell where"),
        ('id,name\n1,"Ann\n2,Bob\n', "line 2: a quoted cell is not closed"),
        ('id,name\n1,"Ann\n2,"Bob"\n', "line 2: a quoted cell"),
        ("id,title\n1,Ann\n", "no column 'name'; it has 'id', 'title'"),
        ("name,name\na,b\n", "2 columns are called 'name'"),
        ("\n\n", "is empty"),
    ],
)
def test_a_malformed_table_gets_one_line(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_reading_can_go_on_past_bad_rows(read):
    errors = []
    assert read('id,name\n1\n2,"Bob\n3,Cy\n', on_error=errors.append) == [{"id": "3", "name": "Cy"}]
    assert ["line 2" in str(errors[0]), "line 3" in str(errors[1])] == [True, True]


def test_no_cell_is_lost_under_an_empty_or_repeated_heading(read):
    assert read(",name,x,x\n0,Ann,1,2\n") == [{"name": "Ann", "x": "1", "x (4)": "2", "column 1": "0"}]


def test_plain_lines(read):
    assert read("Ann\n\nSmith, John\n", "a.txt") == [{"name": "Ann"}, {"name": "Smith, John"}]
    assert read("name\nSmith, John\n", "a.txt") == [{"name": "Smith, John"}]
    assert read("name\na,b\n", format="lines") == [{"name": "name"}, {"name": "a,b"}]
    for table in ("id\ttitle\n1\tAnn\n", "Staff list\nid,title\n1,Ann\n2,Bob\n"):
        with pytest.raises(InputError, match="no column 'name'"):
            read(table, "a.txt")


def test_a_headerless_file_has_its_columns_in_order(read):
    options = {"columns": ["a", "b"], "headerless": True}
    assert read("x\ty\n", **options) == read("b,a\ny,x\n", **options) == [{"a": "x", "b": "y"}]
    assert read("", **options) == []


def test_the_format_option_settles_a_doubt(read):
    assert read("id name\n1 Ann\n", format="csv: ") == [{"id": "1", "name": "Ann"}]
    with pytest.raises(InputError, match="unknown format 'xml'"):
        read("name\n", format="xml")


PIECES = [
    b"name",
    b",",
    b"\t",
    b'"',
    b"\n",
    b"\r",
    b"{",
    b"}",
    b"[",
    b"]",
    b":",
    b"#",
    b"\xa5",
    b"\0",
    b"sep=",
]


@given(st.lists(st.sampled_from(PIECES)), st.booleans(), st.booleans())
def test_any_bytes_give_rows_or_an_input_error(read, pieces, headerless, comments):
    with contextlib.suppress(InputError):
        rows = read(b"".join(pieces), "any", headerless=headerless, comments=comments)
        assert all(isinstance(row, dict) for row in rows)
