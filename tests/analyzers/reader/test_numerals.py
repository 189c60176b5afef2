import pytest
from hypothesis import given
from hypothesis import strategies as st

from kanaseek.analyzers.reader.numerals import NUMERALS, count, read_number, value_of


@pytest.mark.parametrize(
    ("number", "reading"),
    [
        ("0", "ぜろ"),
        ("10", "じゅう"),
        ("368", "さんびゃくろくじゅうはち"),
        ("8,600", "はっせんろっぴゃく"),
        ("10000", "いちまん"),
        ("1兆", "いっちょう"),  # a trillion
        ("12万3000", "じゅうにまんさんぜん"),
        ("二千二十四", "にせんにじゅうよん"),  # 2024
        ("一九八四", "せんきゅうひゃくはちじゅうよん"),  # 1984
        ("1.25", "いってんにご"),
        ("0.5", "れいてんご"),
        ("007", "ぜろぜろなな"),
    ],
)
def test_numbers(number, reading):
    assert read_number(number) == reading


@pytest.mark.parametrize(
    ("number", "counter", "readings"),
    [
        ("1", "本", ("いっ", "ぽん")),  # long things
        ("2", "本", ("に", "ほん")),
        ("3", "本", ("さん", "ぼん")),
        ("4", "本", ("よん", "ほん")),
        ("300", "匹", ("さんびゃっ", "ぴき")),  # animals
        ("4", "分", ("よん", "ぷん")),  # minutes
        ("6", "歳", ("ろく", "さい")),  # years old
        ("6", "回", ("ろっ", "かい")),  # times
        ("2", "人", ("ふた", "り")),  # people
        ("14", "人", ("じゅうよ", "にん")),
        ("9", "月", ("く", "がつ")),  # September
        ("20", "日", ("はつ", "か")),  # the 20th
        ("三", "つ", ("みっ", "つ")),  # three things
    ],
)
def test_counters(number, counter, readings):
    assert count(number, counter) == readings


def test_the_first_of_a_month_is_not_one_day():
    assert "".join(count("1", "日", after_month=True)) == "ついたち"
    assert "".join(count("1", "日")) == "いちにち"


@given(st.integers(0, 10**16 - 1))
def test_digits_keep_their_value(value):
    assert value_of(f"{value:,}") == value


@given(st.text("0123456789,." + NUMERALS, min_size=1, max_size=40).filter(lambda text: text[0] not in ",."))
def test_any_run_of_numerals_reads_as_hiragana(number):
    reading = read_number(number)
    assert reading and all("ぁ" <= kana <= "ゖ" for kana in reading)
