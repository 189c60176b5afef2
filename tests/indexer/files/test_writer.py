import csv

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kanaseek.analyzers.errors import InputError
from kanaseek.indexer.files import format_row, read_rows, write_rows


@pytest.mark.parametrize("cell", ["=1+1", "+1", "-1", "@SUM(A1)", " =1", "\t=1", "\r=1", "＝1"])
def test_a_formula_is_written_as_text(cell):
    assert list(csv.reader([format_row([cell, -1.5], ",")])) == [[f"'{cell}", "-1.5"]]


@pytest.mark.parametrize("name", ["a.csv", "a.tsv", "a.tsv.gz"])
@given(st.lists(st.text("a0='\"\t\n,; -ア", max_size=6), max_size=5))
def test_what_is_written_is_read_back(tmp_path, name, cells):
    write_rows(tmp_path / name, ["id", "name"], [["1", cell] for cell in cells])
    assert [row.values["name"] for row in read_rows(tmp_path / name, ["name"])] == cells


def test_a_failed_export_leaves_the_old_file(tmp_path):
    def rows():
        yield ["new"]
        raise InputError("stop")

    write_rows(tmp_path / "a.tsv", ["name"], [["old"]])
    with pytest.raises(InputError):
        write_rows(tmp_path / "a.tsv", ["name"], rows())
    assert (tmp_path / "a.tsv").read_text() == "name\nold\n"
