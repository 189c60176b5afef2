"""The commands on managed indexes, on every engine."""

import json
import subprocess

import pytest

from tests.plugin.managed.places import OnEmbedded, OnServer, write_many

TABLE = "id,name,kana,born\n007,John Smith,,1841\n2,Jane Smith,,1901\n3,東,あずま,1950\n"  # 東: Azuma


@pytest.fixture
def table(tmp_path):
    (tmp_path / "people.csv").write_text(TABLE, encoding="utf-8")
    return tmp_path / "people.csv"


@pytest.fixture
def filled(cli, place, table):
    result = cli("index", table, *place.flags, "--field", "name", "--id", "id", "--reading", "kana")
    assert result == (0, f"indexed 3 rows into {place.name}\n", "")


def one_line(result, *words):
    assert (result.status, result.out, result.err.count("\n")) == (1, "", 1), result
    assert all(word in result.err for word in words), result.err


class Commands:
    def test_search(self, cli, place, filled):
        result = cli("search", "john smith", *place.flags, "--json", "--size", "1").json
        source = {"id": "007", "name": "John Smith", "kana": "", "born": "1841"}
        hit = {"id": "007", "score": result["hits"][0]["score"], "source": source}
        assert result == {"query": "john smith", "hits": [hit]}
        shown = cli("search", "smith", *place.flags, "--explain", "--highlight", "--filter", "born>=1900").out
        assert "Jane Smith" in shown
        assert "John" not in shown
        assert cli("search", "", *place.flags) == (0, "no hits\n", "")
        assert place.open().readings == {"name": "kana"}

    def test_a_batch_is_the_same_with_workers(self, cli, command, place, filled):
        lines = f"smith\n\n{'a' * 2000}\njane\n" * 40
        alone = cli("search", "-", *place.flags, stdin=lines)
        assert [len(line.get("hits", "err")) for line in alone.json_lines] == [2, 0, 3, 1] * 40
        arguments = [*command, "search", "-", *place.flags, "--jobs", "2"]
        shared = subprocess.run(arguments, input=lines, capture_output=True, encoding="utf-8")
        assert (shared.returncode, shared.stdout, shared.stderr) == alone

    def test_a_line_is_answered_before_the_next_is_sent(self, command, place, filled):
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "encoding": "utf-8"}
        with subprocess.Popen([*command, "search", "-", *place.flags], **pipes) as process:
            for lines, counts in (("smith\njane\njo", [2, 1]), ("hn\n", [1])):
                print(lines, end="", file=process.stdin, flush=True)
                assert [len(json.loads(process.stdout.readline())["hits"]) for _ in counts] == counts
        assert process.returncode == 0

    def test_expand(self, cli, place, filled):
        result = cli("expand", "SMITH", *place.flags, "--json").json
        assert "smith" in [spelling["term"] for spelling in result["alternatives"]]
        assert cli("expand", "SMITH", *place.flags, "--dsl").json == result["dsl"]
        assert "exact" in cli("expand", "SMITH", *place.flags).out

    def test_add_delete_rebuild_list_and_drop(self, cli, place, filled, tmp_path):
        more = write_many(tmp_path / "more.jsonl", 5, 100)
        assert cli("index", more, *place.flags, "--json").json["indexed"] == 5
        assert cli("delete", "-", *place.flags, "--json", stdin="100\n\n7\n007\n").json["deleted"] == 2
        assert cli("rebuild", *place.flags, "--field", "name^2", "--field", "born").status == 0
        listed = {index["name"]: index for index in cli("list", *place.options, "--json").json["indexes"]}
        assert (listed[place.name]["count"], listed[place.name]["fields"]) == (6, ["name^2", "born"])
        assert cli("rebuild", more, *place.flags, "--json").json["indexed"] == place.open().count() == 5
        assert cli("drop", *place.flags).status == 0
        assert place.name not in cli("list", *place.options).out

    def test_rejected_rows_are_named_by_line(self, cli, place):
        rows = "id,name\n1,Ann\n,No Id\n1,Again\n2,\n"
        result = cli("index", "-", *place.flags, "--field", "name", "--id", "id", stdin=rows)
        assert (result.status, place.open().count()) == (1, 2)
        for part in ("line 3 is rejected", "1 row had an empty name", "1 row had a duplicate id"):
            assert part in result.err
        result = cli("rebuild", "-", *place.flags, stdin="id,name\n5,Eve\n,No Id\n")
        assert (result.status, place.open().count()) == (1, 2)

    def test_bad_input_gets_one_line_and_creates_nothing(self, cli, place, table):
        one_line(cli("index", "absent.csv", *place.flags, "--field", "name"), "absent.csv")
        one_line(cli("index", table, *place.flags, "--field", "nmae"), "nmae", "born")
        one_line(cli("index", table, *place.flags), "--field")
        malformed = '{"name": "Ann"}\n{"name": "Bob"}\n{"name"\n'
        one_line(cli("index", "-", *place.flags, "--field", "name", stdin=malformed), "line 3")
        for arguments in (["search", "x"], ["search", "-"], ["search", "-", "--jobs", "2"], ["expand", "x"]):
            one_line(cli(*arguments, *place.flags, stdin="x\n"), "no index", place.name)
        for arguments in (["delete", "1"], ["rebuild"], ["drop"]):
            one_line(cli(*arguments, *place.flags), "no index", place.name)

    def test_other_settings_and_bad_filters_are_refused(self, cli, place, filled, table):
        one_line(cli("index", table, *place.flags, "--field", "born"), "searches name")
        one_line(cli("search", "x", *place.flags, "--filter", "born"), "the filter")
        one_line(cli("search", "-", *place.flags, "--filter", "born>old", stdin="x\ny\n"), "number")


class TestEmbedded(Commands, OnEmbedded):
    def test_a_search_imports_no_server_client(self, command, place, filled):
        arguments = [command[0], "-X", "importtime", *command[1:], "search", "smith", *place.flags]
        imports = subprocess.run(arguments, capture_output=True, text=True, check=True).stderr
        assert "tantivy" in imports
        assert not [name for name in ("elastic", "urllib3", "tqdm", "trainers") if name in imports]


class TestServer(Commands, OnServer):
    def test_a_refused_line_does_not_break_up_its_batch(self, cli, place, filled, proxy):
        lines = f"smith\n{'a' * 2000}\njane\njohn\n"
        result = cli("search", "-", "--index", place.name, "--url", proxy.url, stdin=lines)
        assert [len(line.get("hits", "err")) for line in result.json_lines] == [2, 3, 1, 1]
        assert [request.path.endswith("/_msearch") for request in proxy.requests].count(True) == 1
