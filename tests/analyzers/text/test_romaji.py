from itertools import product
from string import ascii_lowercase

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kanaseek.analyzers.kanji.sounds import Sounds
from kanaseek.analyzers.text.hepburn import hepburn
from kanaseek.analyzers.text.names import Name
from kanaseek.analyzers.text.romaji import _FOREIGN, _parse, key_of, spell_kana, spell_romaji

MORAE = [*"あいうえおかしちつふじなにのまやゆわん", "きょ", "しゃ", "じゅ", "っと", "っち"]


@pytest.mark.parametrize(
    ("kana", "styles"),
    [
        ("ふじしろ", "fujishiro huzisiro fuzishiro"),
        ("おおの", "ono oono ohno ouno"),
        ("おおやま", "oyama ohyama ooyama"),
        ("なんば", "nanba namba nannba"),
        ("ほんま", "honma homma"),
        ("はっちょうぼり", "hatchobori hacchoubori hattyoubori"),
        ("けんいち", "kenichi kenniti"),
        ("じゅんや", "junya zyunya jyunnya"),
        ("つづき", "tsuzuki tuduki tsudzuki"),
        ("いのうえ", "inoue inouye"),
        ("ゆうき", "yuki yuuki yuhki"),
    ],
)
def test_every_style_has_the_key_of_the_kana(kana, styles):
    for word in styles.split():
        assert spell_kana(kana).key in [way.key for way in spell_romaji(word)], word


@pytest.mark.parametrize("word", ["smith", "marial", "victoria", "andrea", "ttaro", "h", "sarah"])
def test_other_words_are_not_romaji(word):
    assert spell_romaji(word) == ()


@pytest.mark.parametrize(
    ("kana", "text"),
    [
        ("しんいち", "shin'ichi"),
        ("まっちゃ", "matcha"),
        ("ファミリー", "famirii"),
        ("あっ", "a"),
        ("A級", "A級"),
    ],
)
def test_hepburn(kana, text):
    assert hepburn(kana) == text


@given(st.lists(st.sampled_from(MORAE), max_size=6))
def test_our_own_romaji_reads_back(morae):
    kana = "か" + "".join(morae)
    assert spell_kana(kana).key in [way.key for way in spell_romaji(hepburn(kana).replace("'", ""))]


@given(st.lists(st.sampled_from([*MORAE, "ー", " ", "ohya", "nn", "Ō"]), max_size=8))
def test_a_span_is_filed_under_the_key_of_its_letters(pieces):
    sounds = Sounds(Name("".join(pieces)))
    for key, spans in sounds.spans.items():
        assert {key_of(sounds.letters[first:last]) for first, last in spans} == {key}


def test_the_quick_check_for_foreign_words_refuses_no_romaji():
    words = (f"o{''.join(letters)}a" for letters in product(ascii_lowercase, repeat=3))
    assert [word for word in words if _FOREIGN.search(word) and _parse(word, ())] == []
