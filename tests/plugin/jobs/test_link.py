"""`kanaseek.link`, on rows and on an index."""

import datetime
import itertools
import tempfile

import pytest

import kanaseek
from kanaseek import InputError, link
from tests.plugin.managed.places import OnEmbedded, OnServer, ask, word

CUSTOMERS = [
    {"id": "007", "name": "夏目 漱石", "born": "1867/2/9"},  # Natsume Soseki
    {"id": "008", "name": "Michael Schneider", "born": "1950-05-05"},
    {"id": "009", "name": "佐藤 裕子", "born": "1975/6/30"},  # Sato Yuko
    {"id": "010", "name": "佐藤 優子", "born": "1991/11/8"},  # another Sato Yuko
]


def named(*names):
    return [{"name": name} for name in names]


def outcomes(rows, to=CUSTOMERS, **options):
    """Each row's status, with the id of its partner if it is a match."""
    options = {"fields": "name"} | ({} if isinstance(to, kanaseek.Index) else {"to_id": "id"}) | options
    return [row.hits[0].id if row.status == "match" else row.status for row in link(rows, to, **options)]


def test_each_row_is_a_match_a_review_or_none():
    rows = named("ﾅﾂﾒ ｿｳｾｷ", "マイケル・シュナイダー", "サトウ ユウコ", "佐藤優子", "田中 一郎")
    assert outcomes(rows) == ["007", "008", "review", "010", "none"]


def test_a_review_shows_both_candidates_with_their_rows():
    (row,) = link(named("サトウ ユウコ"), CUSTOMERS, fields="name")
    assert {hit.id: hit.source for hit in row.hits} == {"3": CUSTOMERS[2], "4": CUSTOMERS[3]}
    assert row.reason.endswith("is close")


def test_a_part_of_a_name_is_no_match():
    assert {*outcomes(named("Schneider", "夏目"))} <= {"none", "review"}


def test_a_row_that_cannot_be_searched_keeps_its_place():
    rows = list(link(named("", None, "---", "あ" * 5_000, "夏目漱石"), CUSTOMERS, fields="name"))
    assert [row.status for row in rows] == ["none"] * 4 + ["match"]
    assert [row.reason.partition(":")[0] for row in rows[:4]] == ["no name"] * 3 + ["not searched"]


@pytest.mark.parametrize("born", ["1991-11-08", "平成3年11月8日", datetime.date(1991, 11, 8)])
def test_a_column_that_must_agree_settles_namesakes(born):
    assert outcomes([{"name": "サトウ ユウコ", "dob": born}], agree={"dob": "born"}) == ["010"]


@pytest.mark.parametrize(
    ("ours", "theirs", "outcome"),
    [
        ("東京", "東京都", "1"),  # Tokyo, and Tokyo Metropolis
        ("京都", "東京都", "none"),  # Kyoto
        ("〒060-0001", "0600001", "1"),
        (19800102, "1980/1/2", "1"),
        (datetime.datetime(1980, 1, 2), "1980/1/2", "1"),
        ("ＪＰ", "jp", "1"),
        ("JP", ["US", "JP"], "1"),
        (6000.0, "6,000", "1"),
        (float("nan"), "JP", "review"),
    ],
)
def test_values_agree_however_they_were_typed(ours, theirs, outcome):
    rows, to = ([{"id": "1", "name": "夏目 漱石", "key": key}] for key in (ours, theirs))
    assert outcomes(rows, to, agree="key") == [outcome]


def test_a_column_that_differs_or_is_blank():
    rows = [{"name": "夏目漱石", "born": "1900/1/1"}, {"name": "夏目漱石", "born": ""}]
    assert [(row.status, row.reason) for row in link(rows, CUSTOMERS, fields="name", agree="born")] == [
        ("none", "夏目 漱石 has another born"),
        ("review", "same name, but born is blank"),
    ]


def test_the_one_who_agrees_is_found_in_a_crowd_of_namesakes():
    crowd = [{"id": n, "name": "佐藤 裕子", "zip": f"{n:03}-0001" if n % 2 else ""} for n in range(200)]
    rows = [{"name": "佐藤 裕子", "zip": f"{n:03}0001"} for n in (1, 77, 199)]
    assert outcomes(rows, crowd, agree="zip") == ["1", "77", "199"]


def test_names_split_over_columns_on_either_side():
    split = [{"id": "1", "姓": "夏目", "名": "漱石"}, {"id": "2", "姓": "夏目", "名": "雅子"}]
    assert outcomes(named("なつめ そうせき"), split, to_fields=["姓", "名"]) == ["1"]
    assert outcomes(split, fields=["姓", "名"], to_fields="name") == ["007", "none"]


def test_whole_names_in_several_columns_are_alternatives():
    to = [{"id": "1", "name": "Samuel Clemens", "pen": "Mark Twain", "aliases": ["Josh Snodgrass"]}]
    rows = named("マーク・トウェイン", "Samuel Clemens", "Josh Snodgrass")
    assert outcomes(rows, to, to_fields=["name", "pen", "aliases"]) == ["1"] * 3


def test_furigana_is_used_on_either_side():
    written = [{"id": "1", "name": "小鳥遊 月", "kana": "タカナシ ルナ"}]  # 月, the moon, read as Luna
    assert outcomes(named("タカナシ ルナ"), written, to_readings={"name": "kana"}) == ["1"]
    assert outcomes(written, [{"id": "2", "name": "タカナシ ルナ"}], readings={"name": "kana"}) == ["2"]


@pytest.mark.parametrize(
    "columns",
    [{"fields": ["name", "kana"]}, {"readings": {"name": "kana"}, "to_readings": {"name": "kana"}}],
)
def test_one_sound_does_not_make_two_kanji_names_a_match(columns):
    ours, theirs = (
        [{"id": "1", "name": name, "kana": "サトウ ユウコ"}] for name in ("佐藤 裕子", "佐藤 優子")
    )
    assert outcomes(ours, theirs, **columns) in (["review"], ["none"])


def test_the_same_kanji_read_in_two_ways_are_reviewed():
    ours, theirs = ([{"name": "佐藤 裕子", "kana": kana}] for kana in ("サトウ ユウコ", "サトウ ヒロコ"))
    columns = {"fields": "name", "readings": {"name": "kana"}, "to_readings": {"name": "kana"}}
    (row,) = link(ours, theirs, **columns)
    assert (row.status, row.reason) == ("review", "same name, but the furigana differ")
    assert next(link([{"name": "佐藤 裕子", "kana": "ｻﾄｳﾋﾛｺ"}], theirs, **columns)).status == "match"


def test_another_legal_form_is_never_a_sure_match():
    to = [{"id": "1", "name": "株式会社ミドリ電機"}]  # a joint-stock company; 有限会社 is a limited one
    same, other = outcomes(named("(株)ミドリ電機", "有限会社ミドリ電機"), to)
    assert same == "1" and other in ("review", "none")


def test_one_to_one():
    rows = named("ナツメ ソウセキ", "夏目 漱石")
    assert outcomes(rows) == ["007", "007"]
    assert outcomes(rows, one_to_one=True) == ["none", "007"]


def test_it_streams_and_leaves_no_index(tmp_path, monkeypatch, home):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    endless = link(itertools.cycle(named("夏目漱石")), CUSTOMERS, fields="name")
    assert next(endless).status == "match" and any(tmp_path.iterdir())
    endless.close()
    assert [*tmp_path.iterdir(), *home.iterdir()] == []


def test_workers_give_the_same_rows_in_order():
    to = [{"id": n, "name": f"{word(n)} {word(n + 1_000)}"} for n in range(300)]
    assert outcomes(to[::-1], to, jobs=2) == [str(n) for n in reversed(range(300))]


def test_empty_lists():
    assert outcomes([]) == []
    assert outcomes(named("夏目漱石"), []) == ["none"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"fields": "nmae"}, "no column 'nmae'"),
        ({"agree": "born"}, "no column 'born'"),
        ({"rows": {"name": "x"}}, "not a dict"),
        ({"rows": ["x"]}, "row 1 is a str"),
        ({"to": [{"id": "", "name": "x"}]}, "no value in the id column 'id'"),
        ({"size": 0}, "size must be"),
        ({"jobs": 0}, "jobs must be"),
    ],
)
def test_mistakes_are_named(options, message):
    with pytest.raises(InputError, match=message):
        outcomes(**{"rows": named("夏目漱石")} | options)


class ToAnIndex:
    def test_it_answers_as_for_rows(self, place):
        rows = named("ﾅﾂﾒ ｿｳｾｷ", "サトウ ユウコ", "田中 一郎")
        assert outcomes(rows, place.filled(CUSTOMERS)) == ["007", "review", "none"]

    def test_a_date_agrees_in_a_crowd(self, place):
        crowd = [{"id": str(day), "name": "佐藤 裕子", "born": f"1980/1/{day}"} for day in range(1, 31)]
        rows = [{"name": "佐藤 裕子", "born": f"昭和55年1月{day}日"} for day in (1, 15, 30)]
        assert outcomes(rows, place.filled(crowd), agree="born") == ["1", "15", "30"]

    def test_its_dictionary_counts(self, place):
        index = place.filled([{"id": "1", "name": "Vincent van Gogh"}])
        index.dictionary.add("炎の画家", ["Vincent van Gogh"])  # "the painter of flame"
        assert outcomes(named("炎の画家"), index) == ["1"]

    def test_the_command_with_workers(self, place, cli):
        place.filled(CUSTOMERS)
        result = cli(
            "link", "-", "--field=name", *place.flags, "--json", "--jobs=2", stdin="name\n夏目漱石\n"
        )
        assert result.json["hits"][0]["source"] == CUSTOMERS[0]


class TestEmbedded(ToAnIndex, OnEmbedded):
    pass


class TestServer(ToAnIndex, OnServer):
    def test_a_date_agrees_in_a_crowd_of_an_existing_index(self, place):
        for day in range(10, 30):
            row = {"name": "佐藤 裕子", "born": f"1980-01-{day}"}
            ask(place.url, "PUT", f"/{place.name}/_doc/{day}?refresh={str(day == 29).lower()}", row)
        index = place.open(existing=True, fields=["name"])
        rows = [{"name": "佐藤 裕子", "born": born} for born in ("1980/1/10", "1980/1/29", "unknown")]
        assert outcomes(rows, index, agree="born") == ["10", "29", "none"]
