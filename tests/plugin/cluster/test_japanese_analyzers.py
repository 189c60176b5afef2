"""An existing index finds what a managed one does, however its analyzer cuts Japanese."""

from itertools import product

import pytest

from tests.plugin.cluster.own_index import create, create_with_plugins, named, names, open_existing, write
from tests.plugin.managed.places import ids

ICU = {"char_filter": ["icu_normalizer"], "tokenizer": "icu_tokenizer", "filter": ["icu_folding"]}
ANALYZERS = {kind: {"type": "text", "analyzer": kind} for kind in ("kuromoji", "icu", "cjk", "standard")}
ANALYZERS["keyword"] = {"type": "keyword"}
FINDS = {
    "セシル・スコット": "セシル・スコット",  # kuromoji cuts セシル alone in two
    "Cecil Scott": "セシル・スコット",
    "Nomura": "野村哲郎",
    "のむらてつろう": "野村哲郎",
    "Ai Hayashi": "林愛",  # bigrams have no token for either word
    "林愛": "林愛",
    "たなかたろう": "田中太郎",
    "Sato Ichiro": "佐藤 一郎",
    "ドヴォルザーク": "Antonín Dvořák",
    "やまだはなこ": "Hanako Yamada",
    "長野県信組": "長野県信用組合",  # a credit union, by its short form
    "Chiba Bank": "株式会社千葉銀行",
    "ｶ)ﾆﾄﾘ": "株式会社ニトリ",
    "Mozrat": "Wolfgang Mozart",
    "Tchaikovsky": "Пётр Чайковский",
    "Xi Jinping": "習近平",
    "suzukijiro": "スズキ ジロウ",
}
# Names that share kanji or sounds with those, more than one request fetches.
CROWD = [
    *map(
        "".join,
        product(
            ["中田", "小林", "田村", "野田", "佐々木", "中野", "若林"],
            ["愛子", "太郎", "哲也", "一郎", "愛美", "太一"],
        ),
    ),
    *(f"{given}・スコット" for given in ["ジョン", "メアリー", "トム", "アン", "ポール"]),
]


def test_every_direction_under_every_analyzer(server_url, server_prefix):
    documents = named(*CROWD, *dict.fromkeys(FINDS.values()))
    mapping, settings = (
        {"name": {"type": "text", "fields": ANALYZERS}},
        {"analysis": {"analyzer": {"icu": ICU}}},
    )
    create_with_plugins(server_url, server_prefix, mapping, documents, settings)
    for kind in ANALYZERS:
        with open_existing(server_prefix, server_url, f"name.{kind}") as index:
            firsts = {query: "".join(names(index.search(query, size=1))) for query in FINDS}
            assert (kind, firsts) == (kind, FINDS)
            assert (kind, names(index.suggest("のむらて"))) == (kind, ["野村哲郎"])
        write(server_url, server_prefix, {"new": {"name": "長谷川美咲"}})
        with open_existing(server_prefix, server_url) as index:
            assert (kind, ids(index.search("Misaki Hasegawa"))) == (kind, ["new"])
        write(server_url, server_prefix, {"new": None})


@pytest.mark.parametrize("kind", ["text", "keyword"])
def test_a_name_split_over_fields_leads_its_namesakes(server_url, server_prefix, kind):
    people = [*product(["佐藤"], CROWD), *product(CROWD, ["花子"]), ("佐藤", "花子")]
    documents = [{"family": family, "given": given} for family, given in people]
    create(server_url, server_prefix, {"family": {"type": kind}, "given": {"type": kind}}, documents)
    with open_existing(server_prefix, server_url, "family", "given") as index:
        for query in ("佐藤花子", "Hanako Sato", "さとうはなこ"):
            assert index.search(query)[0].source == documents[-1], query


def test_furigana_and_a_long_text(server_url, server_prefix):
    text = (
        "明治の文学を読む。" * 20 + "夏目漱石の小説も読む。"
    )  # on reading the literature of Meiji, and Soseki
    create(server_url, server_prefix, {}, [{"name": "山川岳", "kana": "やまかわ まなぶ"}, {"name": text}])
    with open_existing(server_prefix, server_url, "name", readings={"name": "kana"}) as index:
        assert ids(index.search("manabu")) == ["0"]
        assert ids(index.search("soseki", min_score=0.01)) == ["1"]
