from collections import Counter
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kanaseek.analyzers.matching.cores import core_of, cores
from kanaseek.analyzers.text.names import Name
from kanaseek.analyzers.text.roles import all_forms, role_words

PLACES = {
    "anywhere",
    "after",
    "suffix",
    "prefix",
    "hiragana",
    "word",
    "first",
    "last",
    "edge",
    "lead",
    "inside",
    "capitals",
    "mark",
}


def roles(text):
    name = Name(text)
    return {name.surface(word.start, word.end): word.role for word in role_words(name)}


def test_the_data_file_is_well_formed():
    forms = all_forms()
    assert {form.place.split()[0] for form in forms} == PLACES
    assert [form for form in forms if Name(form.text).chars != form.text.replace(" ", "")] == []
    assert [form for form, count in Counter(forms).items() if count > 1] == []


@pytest.mark.parametrize(
    ("text", "core"),
    [
        ("株式会社ニトリ", "ニトリ"),  # Nitori, with its legal form in several dresses
        ("㈱ニトリ", "ニトリ"),
        ("ニトリ（株）", "ニトリ"),
        ("ｶ)ﾆﾄﾘ", "ニトリ"),
        ("ﾆﾄﾘ(ｶ", "ニトリ"),
        ("ﾆﾄﾘ(ｶ)ｶﾞｲｼﾖｳﾌﾞ", "ニトリガイシヨウブ"),
        ("ニトリカブシキガイシヤ", "ニトリ"),
        ("Nitori Co.,Ltd.", "nitori"),
        ("NITORICORPORATION", "nitori"),
        ("Ninth Wave GmbH & Co. KG", "ninthwave"),
        ("ООО Ромашка", "ромашка"),
        ("NPO法人こもれび", "コモレビ"),
        ("山田太郎様", "山田太郎"),  # Mr Tarō Yamada
        ("きしもとさん", "キシモト"),  # Ms Kishimoto
        ("ハッサン", "ハッサン"),  # Hassan
        ("王様", "王様"),  # king
        ("Corporation", "corporation"),
    ],
)
def test_the_core_of_a_name(text, core):
    assert core_of(Name(text)).chars == core


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Maria do Carmo", {"do": "particle"}),
        ("Nguyen Do", {}),
        ("Nestlé S.A.", {"S.A": "legal word"}),
        ("Eduardo Sá", {}),
        ("Smith, A. S.", {}),
        ("Prof. Dr. Weber", {"Prof": "title", "Dr": "title"}),
        ("テムズ川", {"川": "place"}),  # the River Thames
        ("品川", {}),  # Shinagawa
        ("六本木三丁目", {"三": "number"}),  # Roppongi 3-chōme
        ("鈴木三郎", {}),  # Saburō Suzuki
        ("Henry V", {"V": "number"}),
        ("Smith, V.", {}),
    ],
)
def test_a_role_depends_on_the_place(text, expected):
    assert roles(text) == expected


PIECES = [
    "株式会社",
    "(",
    ")",
    "ｶ",
    "㈱",
    "Co",
    ".",
    " ",
    "&",
    "ltd",
    "様",
    "さん",
    "山",
    "三十",
    "ﾞ",
    "-",
    "ヶ",
    "é",
]


@given(st.lists(st.sampled_from(PIECES), max_size=8).map("".join))
def test_role_words_and_cores_lie_in_their_name(text):
    name = Name(text)
    words = role_words(name)
    assert all(0 <= word.start < word.end <= len(name.chars) for word in words)
    assert all(one.end <= other.start for one, other in pairwise(words))
    for core in cores(name):
        assert core.name.chars == "".join(name.chars[at] for at in core.positions)
