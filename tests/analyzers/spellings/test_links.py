"""Which spellings the routes link, with the shipped tables."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kanaseek.analyzers.chain import load_routes
from kanaseek.analyzers.matching.routes import EXACT_ODDS
from kanaseek.analyzers.spellings.romanization import romanize
from kanaseek.analyzers.storage.model import shipped_model
from kanaseek.analyzers.text.names import Name

OURS = {"respelling", "nickname", "romanization", "romaji typo", "chinese", "korean"}


def links(a, b):
    return [link for route in shipped_model().part(load_routes, "default") for link in route.links(a, b)]


def best_odds(a, b):
    found = links(Name(a), Name(b))
    return max([link.odds for link in found if link.source in OURS], default=-99)


@pytest.mark.parametrize(
    "pair",
    [
        *("Mozrat Mozart", "Hitchcok Hitchcock", "Puttin Putin", "Microsift Microsoft", "Barak Barack"),
        *("Chaikovskii Tchaikovsky", "Husayn Hussein", "Qadhafi Gaddafi", "Victor Viktor"),
        *("Organisation Organization", "Centre Center", "Industry Industries"),
        *("Bill William", "Peggy Margaret", "Sasha Aleksandr"),
        *("Шекспир Shakespeare", "Джон John", "Παπανδρέου Papandreou", "스미스 Smith"),
    ],
)
def test_one_name_in_two_spellings_is_linked_below_the_exact_one(pair):
    a, b = pair.split()
    assert 0 < best_odds(a, b) < EXACT_ODDS
    assert best_odds(a, b) == pytest.approx(best_odds(b, a))


@pytest.mark.parametrize(
    "pair",
    [
        *("Mario Maria", "BP BD", "IBM IBN", "John Joan", "Iran Iraq", "Wright Light", "Import Export"),
        *("Hernandez Fernandez", "Kuznetsov Kuznetsova", "Yuko Yoko", "VII VIII", "Gazprombank Gazpromneft"),
        *("Bill Robert", "Beth Liz", "Иванова Ivanov"),
        *("Xiaoming Xiaoping", "Alexander Alexandra", "Christian Christina", "Michael Michelle"),
    ],
)
def test_another_name_does_not_pass_for_a_spelling(pair):
    assert best_odds(*pair.split()) < 0


@pytest.mark.parametrize(
    ("japanese", "reading"),
    [("高橋", "Gao Qiao"), ("田中", "Tian Zhong"), ("林 一郎", "Lin"), ("金子", "Kim"), ("安全", "An Quan")],
)
def test_japanese_is_not_read_as_chinese_or_korean(japanese, reading):
    assert best_odds(japanese, reading) == -99


@pytest.mark.parametrize(
    ("a", "b", "linked"),
    [
        ("Wm. Shatner", "William Shatner", True),
        ("Mohd Ali", "Mohammed Ali", True),
        ("BP Trading", "Bishop Trading", False),
        ("Lee Myung-bak", "Yi Myong-pak", True),
        ("Kim Jong Un", "Kim Jong Il", False),
    ],
)
def test_links_that_need_the_whole_name(a, b, linked):
    assert any(link.source in OURS and link.a_start == 0 for link in links(Name(a), Name(b))) == linked


def test_a_join_does_not_swallow_an_initial():
    assert [link[:4] for link in links(Name("J Smyth"), Name("Smith"))] == [(1, 6, 0, 5)]


@pytest.mark.parametrize(
    ("word", "spelled"),
    [("чехов", "chekhov"), ("ευαγγελοσ", "evangelos"), ("스미스", "smis"), ("ь", ""), ("محمد", "")],
)
def test_romanize(word, spelled):
    assert romanize(word) == spelled


PIECES = [
    "Ким",
    "ь",
    "Τσ",
    "김",
    "정은",
    "ㅋ",
    "金",
    "正恩",
    "习",
    "叶",
    "Kim",
    "jong",
    "un",
    "キム",
    "むら",
    "1",
    "&",
    " ",
]
names = st.lists(st.sampled_from(PIECES), max_size=6).map("".join).map(Name)


@given(names, names)
def test_links_lie_inside_both_names(a, b):
    for link in links(a, b):
        assert 0 <= link.a_start < link.a_end <= len(a.chars)
        assert 0 <= link.b_start < link.b_end <= len(b.chars)
