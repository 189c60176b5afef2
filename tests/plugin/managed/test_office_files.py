"""Files as offices keep them, from the command line to the hits, on every engine."""

import warnings

import pytest

from kanaseek import InputWarning
from tests.indexer.files.workbooks import xls, xlsx
from tests.plugin.managed.places import OnEmbedded, OnServer

# As Japanese Excel saves it. The last line is a total.
SHOWN = """id,name,born,sales,since
1,Ann Lee,1980/1/2,900,1/2/2001
2,Bob Lee,昭和60年4月1日,"6,000",3/4/2002
3,Cy Lee,2019年4月1日,"10,800円",5/6/2003
合計,3件
""".encode("cp932")
ALIASES = "id,name,aka\n1,Vladimir Lenin,Karl Meyer; William Frey\n"


@pytest.fixture
def shown(cli, place):
    result = cli("index", "-", *place.flags, "--field", "name", "--id", "id", stdin=SHOWN)
    assert (result.status, "skipped line 5" in result.err) == (0, True)
    return place.open()


class Filters:
    def test_shown_values_are_compared_as_dates_and_numbers(self, shown):
        for filters, ids in (
            ({"born": {"gte": "1985-01-01"}}, "23"),
            ({"born": {"lt": "平成元年1月8日"}}, "12"),
            ({"born": "1980-01-02"}, "1"),
            ({"born": "1985/4/1"}, "2"),
            ({"sales": {"gt": 1000, "lte": "10,000"}}, "2"),
            ({"sales": [900, 10800]}, "13"),
            ({"sales": 1}, ""),
        ):
            with warnings.catch_warnings(action="error"):
                assert sorted(hit.id for hit in shown.search("Lee", filters=filters)) == list(ids)
        assert shown.get(2)["sales"] == "6,000"

    def test_a_filter_that_cannot_work_is_named(self, cli, place, shown):
        for spec, warning in (
            ("bron=1980", "has the column 'bron'"),
            ("since>2001-01-01", "'since' of index"),
            ("born>=1985", "holds dates"),
            ("sales<2001-01-01", "holds numbers"),
        ):
            result = cli("search", "-", *place.flags, "--filter", spec, stdin="Lee\nAnn\n")
            assert (result.status, result.err.count(warning)) == (0, 1), result.err
        with pytest.warns(InputWarning, match="'bron'"):
            shown.suggest("Le", filters={"bron": "1980"})

    def test_a_column_that_one_row_has_is_there(self, shown):
        shown.add([{"id": "4", "name": "Di Fox", "東.(x)": "yes"}])
        with warnings.catch_warnings(action="error"):
            assert shown.search("Lee", filters={"東.(x)": "no"}) == []


class TestFiltersOnEmbedded(OnEmbedded, Filters):
    pass


class TestFiltersOnServer(OnServer, Filters):
    pass


def test_split_keeps_the_names_of_a_cell_apart(cli):
    fields = ("--field", "name", "--field", "aka")
    assert "--split aka" in cli("index", "-", "--index", "whole", *fields, stdin=ALIASES).err
    assert cli("index", "-", "--index", "split", *fields, "--split", "aka", stdin=ALIASES).err == ""
    answers = cli("search", "-", "--index", "split", stdin="William Frey\rWilliam Meyer\r").json_lines
    assert [len(answer["hits"]) for answer in answers] == [1, 0]


def test_repeated_ids_are_named_with_their_lines_and_sheets(cli):
    book = xlsx(east=[["id", "name"], [7, "Ann"]], west=[["id", "name"], [8, "Bob"], [7, "Cy"]])
    result = cli("index", "-", "--index", "a", "--field", "name", "--id", "id", "--all-sheets", stdin=book)
    assert "id '7' on line 2 of sheet 'east' and line 3 of sheet 'west'" in result.err


def test_other_commands_take_the_same_options(cli):
    book = xls(old=[["Jones", "ジョーンズ"]], new=[["Smith", "スミス"]])
    pairs = cli("match", "--file", "-", "--sheet", "new", "--no-header", "--json", stdin=book).json_lines
    assert [(pair["a"], pair["b"]) for pair in pairs] == [("Smith", "スミス")]
    cli("index", "-", "--index", "a", "--field", "1", "--no-header", stdin="Smith\n")
    options = ("--index", "a", "--all-sheets", "--header", "spelling,headword")
    assert cli("dict", "import", "-", *options, stdin=book).status == 0
    assert len(cli("dict", "list", "--index", "a", "--json").json["entries"]) == 2
