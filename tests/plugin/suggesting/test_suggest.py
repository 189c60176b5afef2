"""Suggestions from a managed index, on each engine."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

import kanaseek
from tests.plugin.managed.places import OnEmbedded, OnServer, ids, word
from tests.plugin.suggesting.names import NAMES, ROWS, UNFINISHED, first_suggestions, names


def rows(*texts):
    return [{"id": str(id), "name": text} for id, text in enumerate(texts)]


def marked(hit):
    return [part.text[part.start : part.end] for part in hit.highlights]


class Suggesting:
    def test_the_last_word_may_be_unfinished_in_any_script(self, place):
        assert first_suggestions(place.filled(ROWS)) == UNFINISHED

    def test_a_finished_name_leads_a_crowd(self, place):
        crowd = [f"Mozart{word(number)}" for number in range(60)] + [f"{word(n)} Moz" for n in range(60)]
        index = place.filled(rows(*crowd, "Mozart", "Mozart Jr", "Moz Ab", "Wolfgang Mozart"))
        for text in ("mozart", "モーツァルト"):
            assert names(index.suggest(text, size=3))[0] == "Mozart"

    def test_a_column_orders_all_the_rows_that_fit(self, place):
        sold = [{"id": n, "name": f"Smith {word(n)}", "sales": n * 7 % 601, "odd": n % 2} for n in range(601)]
        others = [{"id": "whole", "name": "Smi"}, {"id": "other", "name": "Jones", "sales": 9_999}]
        index = place.filled([*sold, *others, {"id": "text", "name": "Smithers", "sales": "1,200"}])
        found = index.suggest("Smi", size=4, order_by="sales")
        assert [hit.source.get("sales") for hit in found] == [None, "1,200", 600, 599]
        found = index.suggest("スミ", size=2, order_by="sales", filters={"odd": 0, "sales": {"lt": 300}})
        wanted = sorted((row["sales"] for row in sold if not row["odd"] and row["sales"] < 300), reverse=True)
        assert [hit.source["sales"] for hit in found] == wanted[:2]

    def test_an_earlier_word_does_not_also_count_as_the_last(self, place):
        index = place.filled(
            rows(*(f"John {word(n)[:5]}" for n in range(80)), "John Jefferson", "John Podesta")
        )
        assert names(index.suggest("John J")) == ["John Jefferson"]
        assert names(index.suggest("ジョンポ"))[0] == "John Podesta"


class TestEmbedded(OnEmbedded, Suggesting):
    pass


class TestServer(OnServer, Suggesting):
    pass


@pytest.fixture(scope="module")
def index(tmp_path_factory):
    companies = ["株式会社静岡銀行", "ホシザキ株式会社", "HOSHIZAKI CORPORATION", "John Connor", "John Smith"]
    with kanaseek.open_index("n", fields=["name"], id_field="id", home=tmp_path_factory.mktemp("n")) as index:
        index.add(rows(*NAMES, *companies))
        yield index


@pytest.mark.parametrize(
    ("typed", "name", "least"),
    [
        ("Wolfgang Amadeus Mozart", "Wolfgang Amadeus Mozart", 1),
        ("ヴォルフガング・モーツァルト", "Wolfgang Amadeus Mozart", 3),
        ("アントニンドヴォルザーク", "Antonín Dvořák", 2),
        ("dovoruza-ku", "Antonín Dvořák", 4),
        ("Shostakovich", "ショスタコーヴィチ", 3),
        ("あくたがわ りゅうのすけ", "芥川龍之介", 2),
        ("あくたがわりゅうのすけ", "芥川龍之介", 2),
        ("Akutagawa Ryunosuke", "芥川龍之介", 2),
        ("トヨタジドウシャ", "トヨタ自動車", 1),
        ("株式会社静岡銀行", "株式会社静岡銀行", 5),
        ("カブシキガイシャシズオカギンコウ", "株式会社静岡銀行", 10),
        ("ホシザキ株式会社", "HOSHIZAKI CORPORATION", 2),
        ("Hoshizaki Co., Ltd.", "ホシザキ株式会社", 2),
        ("Claude Debussi", "Claude Debussy", 2),
        ("芥川龍之介さん", "芥川龍之介", 1),
    ],
)
def test_a_row_stays_offered_while_its_name_is_typed(index, typed, name, least):
    texts = [typed[:length] for length in range(least, len(typed) + 1)]
    assert [text for text in texts if name not in names(index.suggest(text, size=5))] == []


def test_only_a_finished_word_may_be_a_typo(index):
    for text in ("Wolfgnag Moz", "Wolfgang Mzoart"):
        assert names(index.suggest(text)) == ["Wolfgang Amadeus Mozart"]
        assert index.suggest(text, typos=False) == []


def test_the_start_of_a_legal_form_may_be_the_start_of_a_name(index):
    assert names(index.suggest("John Co"))[0] == "John Connor"


@pytest.mark.parametrize(
    ("text", "spans"),
    [("amad moz", ["Amad", "Moz"]), ("dvor", ["Dvoř"]), ("あくた", ["芥"]), ("静岡銀", ["静岡銀"])],
)
def test_what_has_been_typed_is_highlighted(index, text, spans):
    assert "".join(marked(index.suggest(text)[0])) == "".join(spans)
    assert index.suggest(text, highlight=False)[0].highlights is None


@pytest.mark.parametrize("text", ["", " ", "・", "xqzt", "ぬぬぬぬ"])
def test_an_empty_or_strange_text_suggests_nothing(index, text):
    assert index.suggest(text) == []


@pytest.mark.parametrize(
    "options",
    [{"size": -1}, {"size": 101}, {"order_by": ""}, {"order_by": 7}, {"filters": {"a": {"over": 1}}}],
)
def test_a_bad_option_is_refused_whatever_the_text(index, options):
    for text in ("", "Moz", "xqzt"):
        with pytest.raises(kanaseek.InputError):
            index.suggest(text, **options)


@given(st.text("モーツァっゃんジョ芥川株式会社々ヶ・ -/*'.&nmoxaｓ1\u0301𠮷Ж", max_size=8))
def test_any_text_gives_distinct_rows_with_highlights_inside_them(index, text):
    hits = index.suggest(text, size=4)
    assert len(set(ids(hits))) == len(hits) <= 4
    for hit in hits:
        assert 0.5 <= hit.score <= 1
        assert all(0 <= part.start < part.end <= len(part.text) for part in hit.highlights)


def test_columns_are_read_as_one_name_and_furigana_count():
    with kanaseek.open_index("split", fields=["姓", "名"], readings={"姓": "せい", "名": "めい"}) as index:
        index.add(
            [{"姓": "東海林", "名": "月", "せい": "しょうじ", "めい": "るな"}, {"姓": "東海林", "名": "太郎"}]
        )
        for text in ("しょうじ る", "しょうじる", "shoji ru", "東海林月"):
            assert marked(index.suggest(text)[0]) == ["東海林", "月"], text


def test_the_user_dictionary_completes_and_forbids():
    with kanaseek.open_index("taught", fields=["name"]) as index:
        index.add(rows("Antonín Dvořák", "小鳥遊 六花", "Right", "Light"))
        assert names(index.suggest("巨")) == []
        index.dictionary.add("巨匠", "Dvořák")  # maestro
        index.dictionary.add("小鳥遊", readings="ぴよぴよ")
        index.dictionary.add("ライト", forbidden="Right")
        assert names(index.suggest("巨")) == ["Antonín Dvořák"]
        assert names(index.suggest("ぴよ")) == ["小鳥遊 六花"]
        assert names(index.suggest("ライト")) == ["Light"]


def test_a_word_deep_in_a_long_value_is_found_once_it_is_whole():
    with kanaseek.open_index("long", fields=["name"]) as index:
        index.add(rows(text := "Mozart wrote. " + "And so on. " * 200 + "So did Smetana."))
        for typed, span in (("Moz", "Moz"), ("Smetana", "Smetana")):
            [hit] = index.suggest(typed)
            assert (marked(hit), hit.highlights[0].text) == ([span], text)


def test_the_command_prints_a_table_json_or_a_line_for_each_input(cli):
    with kanaseek.open_index("people", fields=["name"], id_field="id") as index:
        index.add(ROWS)
    assert "Antonín Dvořák" in cli("suggest", "ドヴォ", "--index", "people").out
    printed = cli("suggest", "Jean", "--index", "people", "--size", 1, "--order-by", "sales", "--json").json
    assert printed["query"] == "Jean" and [hit["id"] for hit in printed["hits"]] == ["4"]
    lines = cli("suggest", "-", "--index", "people", stdin="Moz\n\nモーツ\n").out.splitlines()
    assert [[hit["id"] for hit in json.loads(line)["hits"]][:1] for line in lines] == [["0"], [], ["0"]]
