"""`kanaseek.dedupe`."""

import itertools

import pytest

from kanaseek import dedupe
from kanaseek.analyzers.matching.matcher import Matcher


def run(*names, **options):
    return list(dedupe([{"name": name} for name in names], fields="name", **options))


def clusters(*names, **options):
    return [row.cluster for row in run(*names, **options)]


def test_copies_in_kana_old_kanji_and_with_an_honorific_join_but_a_relative_does_not():
    # Watanabe Kenta four times, and Watanabe Naomi
    assert clusters("渡辺 健太", "渡辺 直美", "渡邊健太", "ワタナベ ケンタ", "渡辺健太様") == [1, 2, 1, 1, 1]


def test_each_row_says_what_it_matched():
    rows = run("夏目 漱石", "森 鴎外", "夏目 漱石")
    assert [(row.size, row.first, row.status, row.partner) for row in rows] == [
        (2, True, "match", 3),
        (1, True, "none", None),
        (2, False, "match", 1),
    ]


@pytest.mark.parametrize("names", [*itertools.permutations(["佐藤 裕子", "サトウ ユウコ", "佐藤 優子"])])
def test_a_kana_row_does_not_chain_two_people(names):
    rows = {row.source["name"]: row for row in run(*names)}
    assert len({row.cluster for row in rows.values()}) == 3
    assert rows["サトウ ユウコ"].status == "review"


def test_nor_do_two_rows_that_each_hold_on_to_one_of_them():
    found = clusters(
        "佐藤 裕子", "佐藤 優子", "サトウ ユウコ", "Yuko Sato", "佐藤 ゆうこ", "佐藤裕子様", sure=0.5
    )
    assert found[0] == found[5] != found[1]


def test_nor_does_a_name_without_its_legal_form_chain_two_companies():
    joint_stock, limited, _ = clusters("株式会社ミドリ電機", "有限会社ミドリ電機", "ミドリ電機")
    assert joint_stock != limited


def test_nor_does_a_column_of_furigana():
    rows = [{"name": name, "kana": "サトウ ユウコ"} for name in ("佐藤 裕子", "佐藤 優子", "佐藤裕子")]
    for columns in ({"fields": "name", "readings": {"name": "kana"}}, {"fields": ["name", "kana"]}):
        assert [row.cluster for row in dedupe(rows, **columns)] == [1, 2, 1]


def test_a_column_that_must_agree_parts_namesakes_and_settles_the_kana_row():
    people = [
        ("佐藤 裕子", "1975/6/30"),
        ("佐藤 裕子", "1980/1/2"),
        ("佐藤 優子", "1991/11/8"),
        ("サトウ ユウコ", "平成3年11月8日"),
        ("佐藤 裕子", ""),
    ]
    rows = list(dedupe([{"name": name, "born": born} for name, born in people], fields="name", agree="born"))
    assert [row.cluster for row in rows] == [1, 2, 3, 3, 4]
    assert rows[4].status == "review"


def test_rows_with_no_name_are_not_duplicates():
    assert clusters("", "", None, "-", "-") == [1, 2, 3, 4, 5]
    assert clusters() == []


def test_workers_give_the_same_clusters():
    assert clusters("渡辺 健太", "森 鴎外", "渡邊健太", jobs=2) == [1, 2, 1]


@pytest.mark.parametrize("agree", [None, "zip"])
def test_the_work_on_a_crowd_of_one_name_grows_in_step_with_it(agree, monkeypatch):
    same, compared = Matcher.same, []
    monkeypatch.setattr(Matcher, "same", lambda *given: compared.append(1) or same(*given))

    def work(count):
        compared.clear()
        rows = [{"name": ("佐藤 裕子", "佐藤裕子様")[n % 2], "zip": str(n // 2)} for n in range(count)]
        assert len({row.cluster for row in dedupe(rows, fields="name", agree=agree)}) == (
            count // 2 if agree else 1
        )
        return len(compared)

    assert 0 < work(600) <= 5 * work(150)
