import pytest

import kanaseek


def test_the_forms_of_a_reading():
    reading = kanaseek.read("私は東京へ行く。")  # I go to Tokyo.
    assert reading.words[2] == ("東京", "とうきょう", 2, 4)
    assert reading.kana() == reading.alternatives(1)[0][0] == "わたしはとうきょうへいく。"
    assert ["".join(word.surface for word in phrase) for phrase in reading.phrases()] == [
        "私は",
        "東京へ",
        "行く。",
    ]
    assert reading.romaji() == "watashi wa toukyou e iku."


def test_romaji_joins_a_clipped_number_to_its_counter():
    assert kanaseek.read("1本").romaji() == "ippon"


def test_ruby_escapes_the_text_and_leaves_kana_bare():
    assert kanaseek.read('<b a="&">食べる').ruby() == (
        "&lt;b a=&quot;&amp;&quot;&gt;<ruby>食<rp>(</rp><rt>た</rt><rp>)</rp></ruby>べる"
    )


def test_empty_text():
    reading = kanaseek.read("")
    assert (reading.words, reading.phrases(), reading.romaji(), reading.ruby()) == ([], [], "", "")


def test_refusals():
    with pytest.raises(kanaseek.InputError, match="must be a str"):
        kanaseek.read(b"bytes")
    with pytest.raises(kanaseek.LimitError, match="100,000"):
        kanaseek.read("山" * 100_001)
    with pytest.raises(kanaseek.LimitError, match="limit is 50"):
        kanaseek.read("山").alternatives(51)


def test_command_json(cli):
    result = cli("read", "京都の寺", "--json", "--phrases", "--romaji").json  # temples of Kyoto
    assert result["words"][0] == {"surface": "京都", "reading": "きょうと", "start": 0, "end": 2}
    assert result["alternatives"][0]["reading"] == "きょうとのてら"
    assert (result["phrases"], result["romaji"]) == (["京都の", "寺"], "kyouto no tera")


def test_command_table_and_marks(cli):
    assert cli("read", "京都").out.splitlines()[2].split() == ["京都", "きょうと", "0", "2"]
    assert cli("read", "京都の寺", "--phrases").out == "京都の|寺\n"


def test_command_answers_each_line(cli):
    lines = cli("read", "-", stdin="山\n\n川\n").json_lines
    assert [[word["surface"] for word in line["words"]] for line in lines] == [["山"], [], ["川"]]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("sentence\n山/やま\n東京 へ/へ\n", "line 3: '東京' is not a word with its reading"),
        ("sentence\n", "no sentences"),
        ("sentence\nへ/へ\n", "no kanji word"),
    ],
)
def test_training_refuses_a_bad_corpus(cli, tmp_path, content, message):
    (tmp_path / "corpus.tsv").write_text(content, "utf-8")
    result = cli("train", "readings", tmp_path / "corpus.tsv", "--out", tmp_path / "model")
    assert result.status == 1 and message in result.err
    assert not (tmp_path / "model").exists()
