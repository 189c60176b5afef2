"""Searches for companies and bank records, through a real index."""

import pytest

import kanaseek

ROWS = [
    "株式会社ミドリ電機",  # Midori Electric
    "ミドリ運輸株式会社",  # Midori Transport
    "カブシキガイシャコンテック",  # Contec, as a reading
    "ｶﾜﾆｼｿｳｺ(ｶ",  # Kawanishi Warehouse, in bank kana
    "The Magnetics Society of Japan",
    "The Chemical Society of Japan",
    "早稲田大学",  # Waseda University
    "早稲田駅",  # Waseda Station
    "あおきあい",  # Aoki Ai
    "ｷﾖｳｺﾞｸ ｼﾕｳﾍｲ",  # Kyogoku Shuhei
    "R.E.M.",
]


@pytest.fixture
def index(home):
    with kanaseek.open_index("rows", fields=["name"]) as index:
        index.add({"name": name} for name in ROWS)
        yield index


def test_each_query_finds_its_row_first(index):
    wanted = {
        "Midori Electric Co., Ltd.": ROWS[0],
        "ｶ)ﾐﾄﾞﾘﾃﾞﾝｷ": ROWS[0],
        "㈱ミドリ電機 御中": ROWS[0],
        "コンテック": ROWS[2],
        "CONTEC CO.,LTD.": ROWS[2],
        "川西倉庫株式会社": ROWS[3],
        "Kawanishi Warehouse Co., Ltd.": ROWS[3],
        "公益社団法人日本磁気学会": ROWS[4],
        "Waseda University": ROWS[6],
        "Waseda Station": ROWS[7],
        "青木": ROWS[8],
        "京極修平": ROWS[9],
        "Shuhei Kyogoku": ROWS[9],
        "REM": ROWS[10],
    }
    found = {query: [hit.source["name"] for hit in index.search(query, size=1)] for query in wanted}
    assert found == {query: [row] for query, row in wanted.items()}


@pytest.mark.parametrize("query", ["服部京子", "はっとり きょうこ", "Kyoko Hattori", "ﾊﾂﾄﾘ ｷﾖｳｺ", "ハットリ"])
def test_a_reading_column_of_bank_kana_hides_nothing(home, query):
    with kanaseek.open_index("rows", fields=["name"], readings={"name": "kana"}) as index:
        index.add([{"name": "服部 京子", "kana": "ﾊﾂﾄﾘ ｷﾖｳｺ"}, {"name": "株式会社北斗", "kana": "ｶ)ﾎｸﾄ"}])
        assert [hit.source["name"] for hit in index.search(query)] == ["服部 京子"]
        assert [hit.source["name"] for hit in index.search("Hokuto Inc.")] == ["株式会社北斗"]


def test_the_key_of_an_organization_has_no_legal_form(cli):
    names = ["株式会社ニトリ", "ｶ)ﾆﾄﾘ", "ニトリ㈱", "カブシキガイシャ ニトリ"]
    assert {kanaseek.normalize(name, organization=True) for name in names} == {"ニトリ"}
    assert kanaseek.normalize(names[0]) == "株式会社ニトリ"
    assert kanaseek.normalize("株式会社", organization=True) == "株式会社"
    assert kanaseek.normalize("Acme Co., Ltd.", offsets=True, organization=True) == [("acme", 0, 4)]
    assert cli("normalize", "ｶ)ﾆﾄﾘ", "--organization", "--json").json["key"] == "ニトリ"
