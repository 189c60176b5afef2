import pytest
from hypothesis import given
from hypothesis import strategies as st

from kanaseek.analyzers.names import DIGITS, HAN, KANA, LATIN, OTHER, Name

TEXTS = st.text(
    st.characters(codec="utf-8") | st.sampled_from("ｶﾞﾊﾟカが゛\u3099ヽゞー〜-一ヶケ山'& ßé\u0301\U000e0100"),
    max_size=24,
)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Bedřich Smetana", ["bedrich", "smetana"]),
        ("ＢＡＣＨ, Łódź Straße", ["bach", "lodz", "strasse"]),
        ("O’Brien & Sons", ["obrien", "and", "sons"]),
        ("ｼｮﾊﾟﾝ", ["ショパン"]),  # Chopin, in half width
        ("しょぱんのワルツ", ["ショパンノ", "ワルツ"]),  # hiragana and katakana part
        ("ハ゛ッハ", ["バッハ"]),  # Bach, with a spacing voicing mark
        ("メ－ル", ["メール"]),  # mail, with a dash
        ("ジャン-リュック", ["ジャン", "リュック"]),  # ン cannot be long, so this is a hyphen
        ("コピ一", ["コピー"]),  # copy, with the kanji for one
        ("アジア一周", ["アジア", "一周"]),  # once around Asia
        ("山ヶ一", ["山ヶ一"]),
        ("みすゞ", ["ミスズ"]),
        ("& ・＝ !", []),
    ],
)
def test_words(text, words):
    assert [token.text for token in Name(text).tokens] == words


def test_scripts():
    assert [token.script for token in Name("ルイ14世 Louis 루이").tokens] == [KANA, DIGITS, HAN, LATIN, OTHER]


def test_surfaces_keep_their_marks():
    name = Name("ﾄﾞｲﾂ Cafe\u0301 d'Or")
    assert [name.surface(token.start, token.end) for token in name.tokens] == ["ﾄﾞｲﾂ", "Cafe\u0301", "d'Or"]


@given(TEXTS)
def test_every_character_leads_back_to_the_text(text):
    name = Name(text)
    spans = [name.span(at, at + 1) for at in range(len(name.chars))]
    assert all(0 <= start < end <= len(text) for start, end in spans)
    assert spans == sorted(spans)
    assert not any(character.isspace() for character in name.chars)
