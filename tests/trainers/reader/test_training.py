"""The trainer, on dictionaries of a few lines."""

import gzip
import itertools
import math

import numpy as np
import pytest

import kanaseek
from kanaseek.trainers.reader._crf import Field
from kanaseek.trainers.reader.corpus import parse_sentence
from kanaseek.trainers.reader.everyday import everyday_sentences
from kanaseek.trainers.reader.kanji import KanjiDictionary
from kanaseek.trainers.reader.sources import HAS_KANJI, IS_READING
from kanaseek.trainers.sources.kanjidic import Kanji, usual_forms

KANJI = {
    "山": ("サン", "やま"),
    "川": ("セン", "かわ"),
    "学": ("ガク", "まな.ぶ"),
    "校": ("コウ", "かせ"),
    "行": ("コウ", "い.く"),
}
SENTENCES = [
    "山/やま へ/へ|行く/いく",  # go to the mountain
    "川/かわ へ/へ|行った/いった",  # went to the river
    "学校/がっこう へ/へ|行く/いく",  # go to school
    "山川/やまかわ の/の|学校/がっこう",
]


@pytest.fixture
def sources(tmp_path):
    characters = "".join(
        f'<character><literal>{kanji}</literal><reading r_type="ja_on">{on}</reading>'
        f'<reading r_type="ja_kun">{kun}</reading></character>'
        for kanji, (on, kun) in KANJI.items()
    )
    (tmp_path / "kanjidic2.xml.gz").write_bytes(
        gzip.compress(f"<kanjidic2>{characters}</kanjidic2>".encode())
    )
    (tmp_path / "edict").write_text("notice\n学校 [がっこう] /(n) school/(P)/\n", "euc_jp")
    (tmp_path / "enamdict").write_text("notice\n山川 [やまかわ] /(s) Yamakawa/\n", "euc_jp")
    (tmp_path / "Verb.csv").write_text(
        "行っ,1,1,5000,動詞,自立,*,*,五段・カ行,連用タ接続,行く,イッ,イッ\n", "euc_jp"
    )
    (tmp_path / "corpus.txt").write_text("\n".join(SENTENCES * 5), "utf-8")
    return tmp_path


def train(cli, folder, out):
    result = cli(
        "train",
        "readings",
        folder / "corpus.txt",
        "--edrdg",
        folder,
        "--ipadic",
        folder,
        "--out",
        out,
        "--json",
    )
    assert result.status == 0, result.err
    return result.json


def test_training_from_scratch_is_repeatable_and_learns_the_corpus(cli, sources):
    assert train(cli, sources, sources / "a")["read_as_given"] == 1
    train(cli, sources, sources / "b")
    assert (sources / "a/readings.ksk").read_bytes() == (sources / "b/readings.ksk").read_bytes()
    reading = kanaseek.read("学校へ行った", model=sources / "a")
    assert [[word.reading for word in phrase] for phrase in reading.phrases()] == [
        ["がっこう", "へ"],
        ["いった"],
    ]


def test_a_listed_word_beats_a_reading_pieced_together(cli, sources):
    with (sources / "enamdict").open("a", encoding="euc_jp") as names:
        names.write("山川学校 [やまなし] /(s) Yamanashi/\n")
    (sources / "corpus.txt").write_text("\n".join([*SENTENCES, "山川/やまかわ 学校/がっこう"] * 5), "utf-8")
    train(cli, sources, sources / "a")
    assert kanaseek.read("山川学校", model=sources / "a").kana() == "やまなし"


def test_the_everyday_sentences_read_every_kanji_in_kana():
    words = [word for sentence in everyday_sentences() for word in sentence.words]
    assert len(words) > 1_000
    assert [
        word for word in words if HAS_KANJI.search(word.surface) and not IS_READING.fullmatch(word.reading)
    ] == []


def test_a_small_corpus_adapts_a_table_and_keeps_the_rest(cli, sources):
    train(cli, sources, sources / "base")
    (sources / "own.tsv").write_text("sentence\n山川/さんせん へ/へ\n鰯雲/イワシグモ\n", "utf-8")
    assert (
        cli(
            "train", "readings", sources / "own.tsv", "--model", sources / "base", "--out", sources / "own"
        ).status
        == 0
    )
    texts = ("山川へ", "鰯雲", "学校へ行く")
    assert [kanaseek.read(text, model=sources / "own").kana() for text in texts] == [
        "さんせんへ",
        "いわしぐも",
        "がっこうへいく",
    ]


def test_a_missing_dictionary_names_its_package(cli, sources):
    (sources / "enamdict").unlink()
    result = cli(
        "train",
        "readings",
        sources / "corpus.txt",
        "--edrdg",
        sources,
        "--ipadic",
        sources,
        "--out",
        sources / "a",
    )
    assert result.status == 1 and "install Debian's enamdict" in result.err


def test_parsing_keeps_slashes_and_wide_spaces():
    assert parse_sentence("山/ヤマ ///|　/　") == [("山", "やま", True), ("/", "/", False), ("　", " ", True)]


def test_alignment_allows_sound_changes():
    kanji = KanjiDictionary({k: Kanji((), (kun,), (), (1, False, 1), ()) for k, kun in ("人ひ", "山や")}, {})
    assert kanji.align("人々", "ひび") == ["ひ", "び"]
    assert kanji.align("山ノ人", "やのぴ") == ["や", "の", "ぴ"]
    assert kanji.align("山人", "やま") is None


def test_only_a_rare_kanji_folds_into_its_variant():
    def entry(grade, variant):
        return Kanji(("こく",), (), (), (grade, False, 1), (variant,))

    forms = usual_forms(
        {"国": entry(2, "國"), "國": entry(10, "国"), "着": entry(3, "著"), "著": entry(6, "着")}
    )
    assert "國国著着".translate(forms) == "国国著着"


def test_a_step_of_the_kernel_follows_the_gradient_over_all_paths():
    edges = np.array([(0, 1, 0, 1), (0, 1, 1, 0), (1, 2, 2, 1), (0, 2, 3, 0)], np.intc)
    offsets, classes = np.array([1, 0.5, 0.2, 2], np.float32), np.array([1, 0, 1, 1], np.intc)
    base = np.array([[0.1, 0.7], [0.3, 0.9]])
    own = np.arange(4, 8, dtype=np.intc)[:, None]
    weights, damping = np.zeros(8), 1e8
    field = Field(
        edges, np.array([0, 4], np.longlong), own, np.ones((4, 1), np.float32), offsets, classes,
        np.arange(2, dtype=np.intc), base, weights, np.full(8, damping), 0,
    )  # fmt: skip
    assert field.learn(np.zeros(1, np.longlong), math.sqrt(damping)) == 1

    def weight(path):
        joins = itertools.pairwise([0, *classes[list(path)], 0])
        return math.exp(-offsets[list(path)].sum() - sum(base[after, before] for before, after in joins))

    paths = [(0, 2), (1, 2), (3,)]  # the first is right
    total = sum(map(weight, paths))
    slopes = [
        sum(weight(path) for path in paths if item in path) / total - (item in paths[0]) for item in range(4)
    ]
    assert weights[4:] == pytest.approx(slopes, abs=1e-4)
