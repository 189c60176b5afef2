import itertools

import pytest

from kanaseek.analyzers.methods.registry import load_method
from kanaseek.analyzers.storage.model import Model
from kanaseek.analyzers.storage.vocabulary import Vocabulary

# In this invented spelling x is read as シ (shi), which no shipped table believes.
SYLLABLES = {"xa": "シャ", "mo": "モ", "ri": "リ", "te": "テ", "nu": "ヌ"}
ROWS = [
    ("".join(chain), "".join(map(SYLLABLES.get, chain)), "West" if chain[0] < "r" else "East")
    for chain in itertools.product(SYLLABLES, repeat=3)
]


def write(path, rows, separator="\t", encoding="utf-8"):
    path.write_text("".join(separator.join(row) + "\n" for row in rows), encoding)
    return path


@pytest.fixture
def pairs(tmp_path):
    return write(tmp_path / "pairs.tsv", [("latin", "katakana", "origin"), *ROWS])


@pytest.mark.parametrize("method", ["rules", "ab", "hard", "soft", "latent"])
def test_a_trained_folder_drives_its_method(cli, pairs, tmp_path, method):
    result = cli("train", method, pairs, "--out", tmp_path / "model", "--json")
    assert (result.status, result.err, result.json["pairs"]) == (0, "", 125)
    trained = load_method(Model(tmp_path / "model"), method)
    found = trained.to_latin("シャモシャリ", Vocabulary.of(["xamoxari", "shamoshari"]), 1)
    assert found[0][0] == "xamoxari"


def test_options_reach_the_trainers(cli, pairs, tmp_path):
    def train(*arguments):
        return cli("train", *arguments, pairs, "--out", tmp_path, "--json").json

    assert len(train("latent", "-K", 3, "--iterations", 2)["class_shares"]) == 3
    assert train("soft")["origins"] == ["East", "West"]
    assert train("rules")["rules"] == 30  # 5 syllables, and 25 halves of two
    assert train("rules", "--halving")["rules"] == 30
    assert "lower R or raise T" in cli("train", "rules", pairs, "--export", "-", "-R", 26).err
    assert "lower R or raise T" in cli("train", "rules", pairs, "--export", "-", "-T", "1/5").err


def test_rules_export_as_tsv(cli, pairs):
    lines = cli("train", "rules", pairs, "--export", "-").out.splitlines()
    assert lines[0] == "latin\tkatakana\tas_prefix\tas_suffix"
    assert "xa\tシャ\t25\t25" in lines


def test_the_shipped_rules_export_too(cli, tmp_path):
    assert cli("train", "rules", "--export", tmp_path / "rules.tsv").status == 0
    assert "\nson\tソン\t" in (tmp_path / "rules.tsv").read_text("utf-8")


def test_files_are_read_as_people_save_them(cli, tmp_path):
    rows = [
        ("シャモ・リテ", "Xamo Rité", "west"),
        ("ﾘﾇ", "RINU", " West."),
        ("もて", "mote", ""),
        ("山", "yama", ""),
    ]
    path = write(tmp_path / "pairs.csv", [("Kana", "Spelling", "Language"), *rows], ";", "utf-16")
    result = cli("train", "hard", path, "--out", tmp_path, "--json")
    assert (result.json["pairs"], result.json["origins"]) == (4, ["west"])
    assert "skipped 1 of 4 rows, first on line 5" in result.err


def test_json_may_number_its_origins(cli, tmp_path):
    path = tmp_path / "pairs.jsonl"
    path.write_text('{"latin": "mori", "katakana": "モリ", "origin": 0}\n', "utf-8")
    assert cli("train", "soft", path, "--out", tmp_path, "--json").json["origins"] == ["0"]


def test_a_file_needs_no_header_and_may_start_with_the_katakana(cli, tmp_path):
    path = write(tmp_path / "pairs.tsv", [(kana, latin) for latin, kana, _ in ROWS])
    assert cli("train", "ab", path, "--out", tmp_path, "--json").json["pairs"] == 125


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("ab --out model", "nothing to train on"),
        ("ab missing.tsv --out model", "missing.tsv"),
        ("ab latin.tsv --out model", "no usable row"),
        ("ab pairs.tsv --out pairs.tsv", "is not a folder"),
        ("ab pairs.tsv --out pairs.tsv/model", "choose another --out"),
        ("ab --edrdg . --out model", "install Debian's enamdict"),
        ("hard plain.tsv --out model", "origin"),
        ("latent pairs.tsv --out model -K 33", "from 1 to 32"),
        ("latent pairs.tsv --out model --seed -1", "the seed is -1"),
        ("rules pairs.tsv", "nowhere to go"),
    ],
)
def test_mistakes_get_one_line_and_write_nothing(cli, pairs, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    write(tmp_path / "latin.tsv", [("latin", "katakana"), ("mori", "mori")])
    write(tmp_path / "plain.tsv", [("latin", "katakana"), ("mori", "モリ")])
    result = cli("train", *arguments.split())
    assert (result.status, result.err.count("\n")) == (1, 1)
    assert message in result.err
    assert not (tmp_path / "model").exists()


@pytest.mark.parametrize("ratio", ["0", "3/2", "1/0", "nan", "1e999999999"])
def test_a_bad_threshold_is_refused(cli, pairs, ratio):
    assert "is not a ratio" in cli("train", "rules", pairs, "--export", "-", "-T", ratio).err
