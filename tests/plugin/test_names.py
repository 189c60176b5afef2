"""`match`, `transliterate` and `train transliteration`."""

from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import kanaseek

WORDS = ["Anna", "アンナ", "Berg", "ベルク", "A.", "de", "山田", "やまだ", "Inc.", "7", "&", "ビーエム"]
NAMES = st.lists(st.sampled_from(WORDS), max_size=4).map(" ".join) | st.text(max_size=12)


@given(NAMES, NAMES)
def test_match_is_symmetric_and_explains_itself(a, b):
    pair = kanaseek.match(a, b, explain=True)
    assert 0 <= pair.score == kanaseek.match(b, a).score <= 1
    assert all(link["query"] in a and link["document"] in b for link in pair.explanation["links"])


@pytest.mark.parametrize(
    ("a", "b", "same"),
    [
        ("クララ・シューマン", "Schumann, Clara", True),
        ("ヨハン・バッハ", "Johann Sebastian Bach", True),
        ("クララ", "Clara Schumann", False),  # a given name alone
        ("クララ・シューマン", "Clara Zetkin", False),
        ("ヨハン・クリスティアン・バッハ", "Johann Sebastian Bach", False),  # another middle name
        ("アントニン・ドヴォルザーク", "Ann Dvorak", False),  # アン is only the start of Antonín
        ("ショスタコーヴィチ・イワン", "Shostakovich", False),  # a long word does not pay for another
        ("Elizabeth II", "Elizabeth I", False),
        ("Rocky III", "Rocky II", False),
        ("Henry V", "ヘンリー5世", True),
        ("セントルイス", "St. Louis", True),
        ("ドクターペッパー", "Dr. Pepper", True),
        ("ｼﾞﾖﾝ ﾌｲﾘﾂﾌﾟ", "John Philip", True),  # all in large kana, as banks write
        ("Boeing 747", "ボーイング777", False),
    ],
)
def test_match(a, b, same):
    assert (kanaseek.match(a, b).score >= 0.5) == same


def test_the_same_order_scores_higher_without_separators_too():
    assert (
        kanaseek.match("クララシューマン", "Clara Schumann").score
        > kanaseek.match("クララシューマン", "Schumann Clara").score
    )


def test_the_explanation_shows_pieces_as_typed(cli):
    explanation = cli("match", "ジャン・ﾋﾟｱｼﾞｪ", "Piaget", "--explain", "--json").json["explanation"]
    assert explanation["links"][0]["pieces"] == [["ﾋﾟ", "Pi"], ["ｱ", "a"], ["ｼﾞｪ", "get"]]
    assert explanation["unmatched"] == {"query": ["ジャン"], "document": []}
    assert "ピ·ア·ジェ ↔ pi·a·get" in cli("match", "ピアジェ", "piaget", "--explain").out


@pytest.mark.parametrize(
    ("content", "scores", "warning"),
    [("", [], "no pairs"), ("a,b\n", [], "no pairs"), ("a,b\nAnna,Anna\nAnna,\n", [1, 0], "1 of 2 pairs")],
)
def test_a_file_without_pairs_or_with_empty_names_is_reported(cli, tmp_path, content, scores, warning):
    (tmp_path / "pairs.csv").write_text(content, "utf-8")
    result = cli("match", "--file", tmp_path / "pairs.csv", "--json")
    status, _, err = result
    assert (status, [round(pair["score"]) for pair in result.json_lines]) == (0, scores)
    assert warning in err


def test_pairs_from_a_file_and_from_standard_input(cli, tmp_path):
    (tmp_path / "pairs.csv").write_text("n,ja,en\n1,カフカ,Kafka\n2,カフカ,Camus\n", "utf-8")
    from_file = cli("match", "--file", tmp_path / "pairs.csv", "--columns", "ja", "en", "--json")
    assert [pair["score"] > 0.5 for pair in from_file.json_lines] == [True, False]
    piped = cli("match", "-", stdin="カフカ\tKafka\nカフカ\tCamus\nalone\n")
    assert (piped.status, piped.json_lines[:2]) == (1, from_file.json_lines)
    assert "tab" in piped.json_lines[2]["error"]


@pytest.mark.parametrize("method", ["default", "joint", "latent"])
def test_transliterate_goes_both_ways(method):
    assert kanaseek.transliterate("マリア・カラス", method=method)[0].text.startswith("maria ")
    spellings = kanaseek.transliterate("Roma 2", size=3, method=method)
    assert "ロマ・2" in [spelling.text for spelling in spellings]
    assert 0 < sum(spelling.probability for spelling in spellings) <= 1 + 1e-9


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["match", "one"], "two names"),
        (["match", "a", "b", "--method", "best"], "no method"),
        (["match", "a", "b", "--model", "nowhere"], "not a model folder"),
        (["transliterate", "カ" * 64], "limit is 63"),
        (["transliterate", "カ", "--size", "101"], "limit of 100"),
    ],
)
def test_bad_input_gets_one_line(cli, arguments, message):
    status, _, err = cli(*arguments)
    assert (status, err.count("\n")) == (1, 1)
    assert message in err


def test_a_trained_model_is_used_and_a_damaged_one_refused(cli, tmp_path):
    invented = {"xa": "カ", "qi": "ミ", "zo": "ト", "vu": "ル"}  # a spelling that no real language has
    rows = [f"{''.join(invented[s] for s in word)},{''.join(word)}" for word in product(invented, repeat=3)]
    (tmp_path / "pairs.csv").write_text("\n".join(rows), "utf-8")
    model = tmp_path / "model"
    assert (
        cli("train", "transliteration", tmp_path / "pairs.csv", "--out", model, "--json").json["pairs"] == 64
    )
    assert (
        cli("transliterate", "ルミカト", "--model", model, "--json").json["spellings"][0]["text"]
        == "vuqixazo"
    )
    assert (
        kanaseek.match("ルミカト", "vuqixazo", model=model).score
        > 0.5
        > kanaseek.match("ルミカト", "vuqixazo").score
    )

    table = model / "transliteration.ksk"
    damaged = tmp_path / "damaged"
    damaged.mkdir()
    (damaged / table.name).write_bytes(table.read_bytes()[:-9])
    status, _, err = cli("match", "ルミ", "vuqi", "--model", damaged)
    assert status == 1 and "transliteration.ksk is damaged" in err
