from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kanaseek.analyzers.matching.rarity import KIND, ORGANIZATIONS, UNSEEN, VERSION, Rarities
from kanaseek.analyzers.storage.tables import Table
from kanaseek.analyzers.text.names import HAN, KANA, LATIN
from kanaseek.trainers.score.rarity import compile_rarity

COMPANIES = Counter({"シヨウジ": 90, "商事": 90, "小松": 2, "film": 9, "fuji": 9, "once": 1})
PEOPLE = Counter({"小松": 400, "コマツ": 400})
RARITIES = Rarities(Table(compile_rarity([COMPANIES], [PEOPLE], [], ["化学"]), KIND, VERSION))


def words(text, script):
    ends = [end for end, _ in RARITIES.split(text, script)]
    return [text[start:end] for start, end in zip([0, *ends], ends, strict=False)]


@pytest.mark.parametrize(
    ("text", "script", "expected"),
    [
        ("小松化学商事", HAN, ["小松", "化学", "商事"]),
        ("コマツショウジ", KANA, ["コマツ", "ショウジ"]),  # the table has the large kana
        ("ゼンバラショウジ", KANA, ["ゼンバラ", "ショウジ"]),
        ("コマツス", KANA, ["コマツス"]),  # not a word and a scrap
        ("fujifilm", LATIN, ["fuji", "film"]),
        ("filmfuji", LATIN, ["filmfuji"]),  # only a Japanese word is cut off the front
    ],
)
def test_a_run_is_cut_into_its_likeliest_words(text, script, expected):
    assert words(text, script) == expected


def test_a_family_name_can_be_rare_among_companies():
    assert RARITIES.split("小松", HAN)[0][1] < 5 < 10 < RARITIES.of("小松", ORGANIZATIONS)


def test_a_word_seen_once_is_not_kept():
    assert RARITIES.split("once", LATIN) == ((4, UNSEEN),)


@given(st.text("コマツショウジンー", min_size=1, max_size=80))
def test_the_words_fill_the_run(text):
    assert "".join(words(text, KANA)) == text
