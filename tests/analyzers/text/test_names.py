import pytest
from hypothesis import given
from hypothesis import strategies as st

from kanaseek.analyzers.text._names import split_plain
from kanaseek.analyzers.text.folding import GAP, fold, origins
from kanaseek.analyzers.text.names import DIGITS, HAN, KANA, LATIN, OTHER, Name, Token, _places, _split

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


@given(
    st.text("az09ァヴンぁゔ一龥々 ・,.-=()", max_size=12),
    TEXTS | st.text("ーヵヶゖ〆龦'&1あ", max_size=2),
    st.text("aア ", max_size=3),
)
def test_the_compiled_splitter_agrees_with_the_plain_one(start, middle, end):
    assert split_plain(start, Token) == _split(start)
    folded = fold(start + middle + end)
    assert split_plain(folded, Token) in (None, _split(folded))


def test_ascii_folds_as_it_does_beside_other_scripts():
    for character in map(chr, range(128)):
        assert fold(character) + "山" == fold(character + "山")


@given(TEXTS | st.text("aZéア山 ,", max_size=8), st.data())
def test_a_span_leads_back_to_the_letters_of_the_span(text, data):
    name = Name(text + " x")
    end = data.draw(st.integers(1, len(name.chars)))
    start = data.draw(st.integers(0, end - 1))
    (first, last), places, origin = name.span(start, end), _places(name), origins(name.text)
    assert first == origin[places[start]]
    assert last == origin[places[end - 1]] + 1 or name.folded[places[end - 1] + 1] == GAP


def test_an_empty_span_has_no_surface():
    assert Name("ab cd").surface(2, 2) == ""
