import random

import pytest

import kanaseek
from kanaseek import normalize

# Invented words. This writer swaps ヌ and ペ, which nobody else does.
STEMS = [
    "ゾルマキア",
    "ギョラミト",
    "ムザリコン",
    "ベギョナサ",
    "ダゾミケラ",
    "ロギュサメ",
    "ケゾナミロ",
    "ミョダラゴ",
]
PAIRS = [(stem + "ヌ", stem + "ペ") for stem in STEMS]
TOPICS = ["駅 電車 線路 切符 改札", "料理 野菜 包丁 味噌 台所"]  # railways; cooking


def sentence(word, topic, seed=0):
    around = random.Random(seed).sample(TOPICS[topic].split(), 4)
    return "の".join([*around[:2], word, *around[2:]]) + "です。\n"


@pytest.fixture
def corpus(tmp_path):
    folder = tmp_path / "corpus"
    folder.mkdir()
    words = [word for pair in PAIRS for word in pair] + ["ビル", "ビール", "ザモギラヌ"]  # building, beer
    (folder / "a.txt").write_text("".join(sentence(word, 0, n) for n, word in enumerate(words)), "cp932")
    (folder / "b.html").write_text(f"<script>スクリプト</script><p>{sentence('ザモギラペ', 1)}</p>", "utf-8")
    return folder


def reasons(out):
    rows = [line.split("\t") for line in (out / "variants.tsv").read_text("utf-8").splitlines()[1:]]
    return {frozenset(row[:2]): row[3] for row in rows}


def test_a_new_edit_is_learned_and_used(cli, corpus, tmp_path):
    out, (a, b) = tmp_path / "model", PAIRS[0]
    summary = cli("train", "variants", corpus, "--out", out, "--json").json
    assert (summary["words"], summary["new"]) == (20, len(PAIRS))
    found = reasons(out)
    assert found[frozenset(("ビル", "ビール"))] == "dictionary"
    assert found[frozenset(("ザモギラヌ", "ザモギラペ"))] == "context"
    assert f"{a}, {b}\n" in (out / "synonyms.txt").read_text("utf-8")
    assert normalize(a) != normalize(b)
    assert normalize(a, model=out) == normalize(b, model=out)
    assert normalize("アボガド", model=out) == normalize("アボカド")  # avocado: shipped knowledge stays
    with kanaseek.open_index("own", fields=["name"], id_field="name", model=out) as index:
        index.add([{"name": a}])
        assert [hit.id for hit in index.search(b)] == [a]


def test_a_short_word_of_ones_own_meets_its_long_form_by_context(cli, tmp_path):
    topics = {"ゾヌパ": 0, "ゾヌパー": 0, "ギヌザ": 0, "ギヌザー": 1}
    for n, (word, topic) in enumerate(topics.items()):
        (tmp_path / f"{n}.txt").write_text(sentence(word, topic, n), "utf-8")
    out = tmp_path / "model"
    assert cli("train", "variants", tmp_path, "--out", out).status == 0
    assert reasons(out)[frozenset(("ゾヌパ", "ゾヌパー"))] == "mined"
    assert normalize("ゾヌパ", model=out) == normalize("ゾヌパー", model=out)
    assert normalize("ギヌザ", model=out) != normalize("ギヌザー", model=out)


def test_one_pair_of_words_in_many_compounds_teaches_no_edit(cli, tmp_path):
    words = [stem + word for stem in ("", *STEMS) for word in ("ゾギヌ", "ゾギペ")]
    text = "".join(sentence(word, 0, n) for n, word in enumerate(words))
    assert cli("train", "variants", "-", "--out", tmp_path, stdin=text).status == 0
    assert normalize(words[2], model=tmp_path) != normalize(words[3], model=tmp_path)


def test_a_review_overrules_the_miner(cli, corpus, tmp_path):
    out, review, (a, b) = tmp_path / "model", tmp_path / "review.csv", PAIRS[0]
    rows = f"a,b,verdict\n{a},{b},different\nザモギラヌ,ザモギラペ,Same\nメモリ,メモリー,different\n"
    review.write_text(rows, "utf-8-sig")
    assert cli("train", "variants", corpus, "--out", out, "--review", review).status == 0
    assert normalize(a, model=out) != normalize(b, model=out)
    assert normalize("メモリ", model=out) != normalize("メモリー", model=out)  # a scale mark, memory
    assert normalize("ザモギラヌ", model=out) == normalize("ザモギラペ", model=out)


def test_standard_input_and_words_broken_by_wrapping(cli, tmp_path):
    text = "この文章は一行の長さを決めて折り返してあるのでコマン\nドが切れる。\nテスト\nリスト\n"
    assert cli("train", "variants", "-", "--out", tmp_path, "--json", stdin=text).json["words"] == 3


@pytest.mark.parametrize(
    ("text", "review", "message"),
    [
        ("no kana here", "", "no katakana words"),
        ("テスト", "テスト\tテキスト\tperhaps\n", "line 2"),
        ("テスト", "test\tテキスト\tsame\n", "must be a kana word"),
    ],
)
def test_bad_input_writes_nothing(cli, tmp_path, text, review, message):
    (tmp_path / "review.tsv").write_text("a\tb\tverdict\n" + review, "utf-8")
    result = cli(
        "train", "variants", "-", "--out", tmp_path / "out", "--review", tmp_path / "review.tsv", stdin=text
    )
    assert result.status == 1 and message in result.err
    assert not (tmp_path / "out").exists()
