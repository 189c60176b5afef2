"""What `kanaseek link` and `kanaseek dedupe` write, and what they leave alone."""

import csv
import json
import os
import signal
import subprocess
import time
from pathlib import Path

import openpyxl
import pytest

from kanaseek.jobs import workbook

LEFT = "code,name,note\n001,ﾅﾂﾒ ｿｳｾｷ,=1+1\n002,サトウ ユウコ,-1200\n003,田中 一郎,@home\n"
RIGHT = "id,氏名\n007,夏目 漱石\n009,佐藤 裕子\n010,佐藤 優子\n"  # Natsume Soseki, and two Sato Yukos
LINK = ("link", "left.csv", "--field=name", "--to=right.csv", "--to-field=氏名", "--to-id=id")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("left.csv").write_text(LEFT, "cp932")
    Path("right.csv").write_text(RIGHT, "utf-8")


def json_lines(path):
    return [json.loads(line) for line in Path(path).read_text("utf-8").splitlines()]


def csv_rows(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_json_lines_and_the_summary(cli):
    assert cli(*LINK, "--output=out.jsonl").out == "3 rows: 1 match, 1 review, 1 none; wrote out.jsonl\n"
    first, *others = json_lines("out.jsonl")
    assert first["source"] == {"code": "001", "name": "ﾅﾂﾒ ｿｳｾｷ", "note": "=1+1"}
    assert first["hits"] == [
        {"id": "007", "score": pytest.approx(1, abs=0.2), "source": {"id": "007", "氏名": "夏目 漱石"}}
    ]
    assert [(row["status"], len(row["hits"])) for row in others] == [("review", 2), ("none", 0)]
    assert cli(*LINK, "--output=-").json_lines == [first, *others]


def test_the_workbook(cli):
    cli(*LINK, "--output=out.xlsx")
    sheet = openpyxl.load_workbook("out.xlsx").active
    header, *rows = sheet.rows
    first = {heading.value: cell for heading, cell in zip(header, rows[0], strict=True)}
    assert list(first)[:5] == ["code", "name", "note", "link_status", "link_score"]
    assert [first[column].value for column in ("code", "note", "to_id")] == ["001", "=1+1", "007"]
    assert first["note"].data_type == "s" and first["link_score"].data_type == "n"
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("A2", sheet.dimensions)
    assert [row[0].fill.fill_type for row in rows] == [None, "solid", None]


def test_what_a_workbook_cannot_hold(cli, monkeypatch):
    monkeypatch.setattr(workbook, "MAX_SHEET_ROWS", 3)
    rows = [{"name": "a\x0bb"}, {"name": "c", "long": "x" * 40_000}, {"name": "d", "big": 10**17 + 1}]
    result = cli("dedupe", "-", "--field=name", "--output=out.xlsx", stdin="\n".join(map(json.dumps, rows)))
    assert "has 2 sheets" in result.err and "cut at Excel's limit" in result.err
    assert openpyxl.load_workbook("out.xlsx").worksheets[1]["C2"].value == "100000000000000001"


def test_csv_for_japanese_excel(cli):
    result = cli(*LINK, "--output=out.csv")
    assert Path("out.csv").read_bytes().startswith(b"\xef\xbb\xbfcode,name,note,link_status")
    assert [(row["code"], row["note"], row["link_status"]) for row in csv_rows("out.csv")] == [
        ("001", "'=1+1", "match"),
        ("002", "-1200", "review"),
        ("003", "'@home", "none"),
    ]
    assert "write .xlsx" in result.err


def test_an_output_can_be_linked_again_without_losing_a_column(cli):
    cli(*LINK, "--output=once.csv")
    cli("link", "once.csv", *LINK[2:], "--output=twice.csv")
    row = csv_rows("twice.csv")[0]
    assert (row["note"], row["link_status"], row["link_status (2)"]) == ("'=1+1", "match", "match")


def test_dedupe(cli):
    rows = "姓,名\n渡辺,健太\n渡辺,直美\n渡邊,健太\n"  # family and given names
    result = cli("dedupe", "-", "--field=姓", "--field=名", "--output=out.jsonl", stdin=rows)
    assert "read as 姓 + 名" in result.err and "2 clusters; 1 duplicate;" in result.out
    assert [(row["source"]["姓"], row["cluster"]) for row in json_lines("out.jsonl")] == [
        ("渡辺", 1),
        ("渡辺", 2),
        ("渡邊", 1),
    ]
    cli("dedupe", "-", "--field=姓", "--field=名", "--output=out.csv", stdin=rows)
    assert [row["cluster_first"] for row in csv_rows("out.csv")] == ["yes", "yes", "no"]


def test_a_column_that_never_agrees_is_pointed_out(cli):
    Path("right.csv").write_text("id,氏名,born\n1,夏目漱石,1867-02-09\n", "utf-8")
    for born, is_warned in (("09/02/1867", True), ("1867/2/9", False)):
        Path("left.csv").write_text(f"name,born\n夏目漱石,{born}\n", "utf-8")
        assert ("lost their partner over 'born'" in cli(*LINK, "--agree=born").err) == is_warned


def test_lists_in_cells(cli):
    Path("right.csv").write_text("id,氏名\n1,夏目金之助; 夏目漱石\n", "utf-8")
    assert cli(*LINK, "--to-split=氏名", "--json").json_lines[0]["status"] == "match"


@pytest.mark.parametrize("output", ["left.csv", "./right.csv", "hard.csv", "soft.csv"])
def test_an_input_is_never_overwritten(cli, output):
    os.link("left.csv", "hard.csv")
    os.symlink("right.csv", "soft.csv")
    result = cli(*LINK, "--output", output)
    assert result.status == 1 and "never overwritten" in result.err
    assert (Path("left.csv").read_text("cp932"), Path("right.csv").read_text("utf-8")) == (LEFT, RIGHT)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([*LINK, "--output=out.pdf"], "end its name in .xlsx"),
        ([*LINK, "--output=nowhere/out.csv"], "cannot write nowhere/out.csv"),
        ([*LINK, "--agree=born"], "born"),
        ([*LINK[:3], "--index=missing"], "missing"),
        ([*LINK[:3], "--index=people", "--to-id=id"], "leave out --to-id"),
        (["link", "-", "--field=name", "--to=-"], "only one of the two"),
    ],
)
def test_a_mistake_is_one_line(cli, arguments, message):
    result = cli(*arguments)
    assert result.status == 1 and message in result.err and result.err.count("\n") == 1


def test_a_bad_row_leaves_the_old_output_whole(cli):
    Path("out.jsonl").write_text("old")
    Path("left.csv").write_text("code,name\n" + "1,夏目漱石\n" * 1_500 + '2,"unclosed\n', "utf-8")
    assert cli(*LINK, "--output=out.jsonl").status == 1
    assert Path("out.jsonl").read_text() == "old"
    assert sorted(os.listdir()) == ["left.csv", "out.jsonl", "right.csv"]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_run_leaves_nothing(command, number):
    os.mkdir("temporary")
    arguments = [*command, "link", "-", *LINK[2:], "--output=out.xlsx"]
    with subprocess.Popen(
        arguments,
        stdin=subprocess.PIPE,
        stderr=subprocess.PIPE,
        env={**os.environ, "TMPDIR": "temporary"},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job ignores it
    ) as process:
        process.stdin.write(("code,name\n" + "1,夏目漱石\n" * 20_000).encode())
        process.stdin.flush()
        while process.poll() is None and not any(Path("temporary").glob("kanaseek-*/*")):
            time.sleep(0.05)
        process.send_signal(number)
        assert (process.wait(60), process.stderr.read()) == (128 + number, b"")
    assert sorted(map(str, Path().rglob("*"))) == ["left.csv", "right.csv", "temporary"]
