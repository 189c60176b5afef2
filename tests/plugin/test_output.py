import io
import json
import os
import subprocess
import sys

from kanaseek.analyzers.errors import InputError
from kanaseek.cli.answering import answer_lines
from kanaseek.cli.output import Progress, format_table, print_json, width
from kanaseek.indexer.files import MAX_LINE_CHARS

ASCII_LOCALE = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}


def test_columns_line_up_whatever_the_script():
    table = format_table(["name", "score"], [["スミス", 0.5], ["Jose\u0301", 12]])  # Smith
    assert table.splitlines() == ["name    score", "------  -----", "スミス  0.500", "Jose\u0301       12"]


def test_a_cell_cannot_steer_the_terminal_or_flood_it():
    lines = format_table(["name"], [["a\x1b[2J\n\u202eb"], ["ア" * 999]]).splitlines()
    assert lines[2] == r"a\x1b[2J\n\u202eb"
    assert width(lines[3]) <= 60


def test_json_stays_on_one_line(capsys):
    print_json({"text": "a\u2028b\x85"})
    assert [json.loads(line) for line in capsys.readouterr().out.splitlines()] == [{"text": "a\u2028b\x85"}]


def test_each_line_gets_one_answer_and_bad_ones_fail_at_the_end(capsys, monkeypatch):
    def echo(text):
        if text == "bad":
            raise InputError("no good")
        return {"input": text}

    data = b"\xef\xbb\xbfa\r\n\nbad\n\xff\n" + b"x" * (MAX_LINE_CHARS + 99_999) + b"\nb\rc"
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
    assert answer_lines(echo) == 1
    answers = map(json.loads, capsys.readouterr().out.splitlines())
    assert [answer.get("input", answer.get("line")) for answer in answers] == ["a", "", 3, 4, 5, "b\rc"]


def test_a_command_works_as_a_co_process_in_an_ascii_locale(command):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen([*command, "normalize", "-"], env=os.environ | ASCII_LOCALE, **pipes) as process:
        for text in ("a", "スミス", ""):
            print(text, file=process.stdin, flush=True)
            assert json.loads(process.stdout.readline())["input"] == text
    assert process.returncode == 0


def test_arguments_are_utf8_in_an_ascii_locale(command):
    out = subprocess.check_output([*command, "normalize", "スミス", "--json"], env=os.environ | ASCII_LOCALE)
    assert json.loads(out)["input"] == "スミス"


def test_progress_is_a_bar_on_a_terminal_and_quiet_in_a_pipe(capsys, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    for terminal in (False, True):
        monkeypatch.setattr(sys.stderr, "isatty", lambda terminal=terminal: terminal)
        with Progress("indexing") as bar:
            bar.update(1, 2)
        assert ("50%" in capsys.readouterr().err) == terminal
