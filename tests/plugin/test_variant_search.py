"""Kana against kana, through a real index."""

import pytest

import kanaseek
from kanaseek.analyzers.variants.known_words import WORD
from kanaseek.trainers.variants.rules import compile_rules
from kanaseek.trainers.variants.table import Draft

FOUND = [
    ("ファイルサーバー", "サーバ"),  # file server, by a part
    ("グラフデータベース", "データベース"),  # graph database, by two of three parts
    ("ゾルヌペサーバー", "サーバ"),  # the other part is in no dictionary
    ("ヴァイオリン", "ばいおりん"),  # violin
    ("アレスタ", "アレスター"),  # arrester: two lemmas, apart by a final ー
    ("シヨツピング", "ショッピング"),  # shopping
    ("ゾルペ・ヌギャモ", "ゾルペヌギャモ"),  # invented names from here on
    ("ゾルペ・ヌギャモ", "ヌギャモゾルペ"),
    ("ペゾラ・ミュゲ・ヴォヌザ", "ペゾラボヌザ"),
    ("ギョペルムザヌ", "ギョペル・ムザヌ"),
    ("ペルゾネンブルク", "ペルゾネンブルグ"),  # no key joins these; the penalty does
]
REFUSED = [
    ("ビール", "ビル"),  # beer, building
    ("パス", "バス"),  # pass, bus
    ("バスケット", "バス"),  # basket, bus
    ("サーバント", "サーバ"),  # servant, server
    ("カーペット", "ペット"),  # carpet, pet
]


@pytest.fixture(scope="module")
def index(tmp_path_factory):
    with kanaseek.open_index(
        "kana", fields=["name"], id_field="name", home=tmp_path_factory.mktemp("kana")
    ) as index:
        names = {name for name, _ in FOUND + REFUSED} | {"ミザノペルク", "ミザノペールク", "ミザノペルグ"}
        index.add({"name": name} for name in sorted(names))
        yield index


@pytest.mark.parametrize(("document", "query"), FOUND)
def test_found(index, document, query):
    assert document in [hit.id for hit in index.search(query)]


@pytest.mark.parametrize(("document", "query"), REFUSED)
def test_refused(index, document, query):
    assert document not in [hit.id for hit in index.search(query)]


def test_exact_ranks_above_key_above_penalty(index):
    hits = index.search("ミザノペルク")
    assert [hit.id for hit in hits] == ["ミザノペルク", "ミザノペールク", "ミザノペルグ"]
    assert hits[0].score > hits[1].score > hits[2].score


@pytest.mark.parametrize(
    ("document", "query"),
    [
        ("アボガド", "アボカド"),  # avocado: the earlier table chose another spelling as the key
        ("スパゲッティー", "スパゲティ"),  # spaghetti: it did not know the word, and keyed it by rule
        ("コンピューター", "コンピュータ"),  # computer
        ("バーディ", "バーディー"),  # birdie: its rules gave バージ, which is now a word (barge)
    ],
)
def test_an_index_with_the_keys_of_an_earlier_table_still_finds_variants(tmp_path, document, query):
    earlier = Draft(*compile_rules(), dict.fromkeys(("アボカド", "アボガド"), WORD), {"アボカド": "アボガド"})
    (tmp_path / "variants.ksk").write_bytes(earlier.pack())
    assert kanaseek.normalize(document, model=tmp_path) != kanaseek.normalize(document)
    with kanaseek.open_index("old", fields=["name"], id_field="name", model=tmp_path) as index:
        index.add([{"name": document}])
    with pytest.warns(kanaseek.StaleIndexWarning), kanaseek.open_index("old") as index:
        assert [hit.id for hit in index.search(query)] == [document]
