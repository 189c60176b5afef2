"""`kanaseek dict`. サーバー and サーバ both spell "server", and have one key."""

import os
import pty
import subprocess

import pytest

import kanaseek


@pytest.fixture
def run(cli):
    kanaseek.open_index("names", fields=["name"]).close()
    return lambda *arguments, **options: cli("dict", *arguments, "--index", "names", **options)


@pytest.fixture
def load(run, tmp_path):
    def load(content, name="words.csv", *options, encoding="utf-8"):
        (tmp_path / name).write_text(content, encoding)
        return run("import", tmp_path / name, *options)

    return load


def entries():
    with kanaseek.open_index("names") as index:
        return list(index.dictionary)


def test_add_list_check_and_remove(run):
    assert run("add", "スパゲティー", "spaghetti").status == 0
    assert run("list").out.split()[-2:] == ["スパゲティー", "spaghetti"]
    checked = run("check", "-", stdin="スパゲティー\nスパゲッティ\nピザ\n").json_lines  # the last is pizza
    assert [(bool(line["entry"]), line["collides"]) for line in checked] == [(1, 0), (1, 1), (0, 0)]
    assert run("check", "--json").json == {"entries": 1, "collisions": []}
    assert run("remove", "スパゲティー").status == 0
    assert run("list", "--json").json == {"entries": []}
    assert run("remove", "スパゲティー").status == 1


def test_a_missing_index_is_one_line(cli):
    status, _, message = cli("dict", "add", "a", "b", "--index", "nothing")
    assert (status, message.count("\n"), "'nothing'" in message) == (1, 1, True)


@pytest.mark.parametrize(("flag", "count"), [("--same", 1), ("--different", 2)])
def test_a_script_needs_a_flag_on_a_collision(run, flag, count):
    run("add", "サーバー", "server")
    refused = run("add", "サーバ", "host")
    assert refused.status == 1
    assert "サーバ may be a variant of サーバー" in refused.err
    assert run("add", "サーバ", "host", flag).status == 0
    assert len(entries()) == count


@pytest.mark.parametrize(
    ("typed", "status", "count"), [(b"what\ny\n", 0, 1), (b"n\n", 0, 2), (b"\x04", 1, 1)]
)
def test_a_terminal_is_asked(run, command, typed, status, count):
    run("add", "サーバー", "server")
    ours, theirs = pty.openpty()
    os.write(ours, typed)
    arguments = [*command, "dict", "add", "サーバ", "host", "--index", "names"]
    assert subprocess.run(arguments, stdin=theirs, stderr=theirs, timeout=120).returncode == status
    assert "Is サーバ the same word as サーバー?" in os.read(ours, 4096).decode()
    os.close(ours)
    os.close(theirs)
    assert len(entries()) == count


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.csv", "headword,spelling\nサーバー,server\nサーバー,server\n"),
        ("a.csv", "Our words\nSpelling;HEADWORD;note\nserver;サーバー;checked\n"),
        ("a.csv", "見出し語,綴り\nサーバー,server\n"),
        ("a.csv", "サーバー,server\n"),
        ("a.txt", "# a comment\nサーバー\tserver\n"),
        ("a.tsv", '"サーバー"\t"server"\n'),
        ("a.txt", "サーバー => server\n"),
        ("a.jsonl", '{"headword": "サーバー", "spellings": ["server"]}'),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp932", "utf-16"])
def test_each_kind_of_file_gives_the_entry(load, name, content, encoding):
    assert load(content, name, encoding=encoding).status == 0
    assert entries() == [kanaseek.DictionaryEntry(("サーバー",), ("server",))]


def test_kuromoji_and_solr(run):
    run("import", "-", stdin="# Kansai Airport\n関西空港,関西 空港,カンサイ クウコウ,カスタム名詞\n")
    run("import", "-", stdin="tv, television, telly\nnyc, big apple => New York\\, NY\n")
    assert {entry.headword: entry.words[1:] for entry in entries()} == {
        "関西空港": ("カンサイ クウコウ", "関西 空港"),
        "tv": ("television", "telly"),
        "nyc": ("New York, NY",),
        "big apple": ("New York, NY",),
    }


@pytest.mark.parametrize(
    "line", ["朝日,朝日,アサヒ,名詞,", "朝日\t朝日\tアサヒ\t名詞", "朝日;朝日;アサヒ;名詞\n;;;"]
)
def test_a_kuromoji_file_saved_by_a_spreadsheet(load, line):
    load(line)
    assert entries() == [kanaseek.DictionaryEntry(("朝日",), readings=("アサヒ",))]  # Asahi


def test_an_import_is_all_or_nothing_and_names_each_bad_line(load):
    status, _, message = load('headword,spelling\nサーバー,server\n,lost\nサーバ,host\nalone,\na,b,c\nx,"y\n')
    assert status == 1
    assert [number for number in range(1, 8) if f"line {number}" in message] == [3, 4, 5, 6, 7]
    assert entries() == []


@pytest.mark.parametrize("content", ["kana,latin\nサーバー,server\n", "Word,Spelling\nserver,host\n"])
def test_another_header_is_not_taken_for_an_entry(load, content):
    assert "no column 'headword'" in load(content).err


def test_an_empty_file_changes_nothing(load, run):
    run("add", "サーバー", "server")
    assert [load("").status, load("headword,spelling\n").status, load("# none\n", "a.txt").status] == [
        0,
        0,
        0,
    ]
    assert load("", "a.csv", "--replace").status == 1
    assert load("a,b\n", "a.csv", "--dry-run", "--replace").status == 0
    assert [entry.headword for entry in entries()] == ["サーバー"]


@pytest.mark.parametrize("name", ["copy.csv", "copy.tsv", "copy.json"])
def test_an_export_comes_back_whole(run, tmp_path, name):
    run("add", "サーバー", "server", 'the "box", big', "--variant", "鯖", "--forbid", "surfer")
    run("add", "サーヴァー", "--same")
    run("add", "サーバ", "Sava", "--different")
    run("add", "=SUM(A1)", "@home", "--reading", "さむ")
    run("add", "#tag", "headword")
    before, path = entries(), tmp_path / name
    if name.endswith("json"):
        path.write_text(run("export", "--json").out, "utf-8")
    else:
        run("export", path)
        assert "'=SUM(A1)" in path.read_text("utf-8")
    assert run("import", path, "--json").json["changed"] == 0
    run("add", "extra", "word")
    assert run("import", path, "--replace").status == 0
    assert entries() == before
