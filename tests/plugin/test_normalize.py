import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import kanaseek
from kanaseek import normalize

KANA = "".join(map(chr, [*range(0x3041, 0x3097), *range(0x3099, 0x3100)]))


@pytest.mark.parametrize(
    "spellings",
    [
        "スパゲッティ スパゲティー スパゲテイ すぱげってぃ ｽﾊﾟｹﾞｯﾃｨ",  # spaghetti
        "ヴァイオリン バイオリン ゔぁいおりん ウ゛ァイオリン ワ゛イオリン ハ\u3099イオリン",  # violin
        "ダイヤモンド ダイアモンド",  # diamond
        "プラスティック プラスチック プラスチツク",  # plastic
        "モーター モ－タ モ〜タ一",  # motor
        "アイス・クリーム アイスクリーム アイス＝クリーム",  # ice cream
        "バナナ バナヽ",  # banana
        "市ヶ谷 市ケ谷 市が谷 市ヵ谷",  # Ichigaya
        "3ヶ月 3か月 ３カ月",  # three months
        "アボカド アボガド",  # avocado: only the dictionary joins these
        "ゾルヴァティーニャ ゾルバチーニア ぞるばてぃにゃ",  # in no dictionary
        "Café CAFE ｃａｆｅ",
    ],
)
def test_spellings_share_a_key(spellings):
    assert len({normalize(spelling) for spelling in spellings.split()}) == 1


@pytest.mark.parametrize(
    "pair",
    [
        "ビル ビール",  # building, beer
        "バス パス",  # bus, pass
        "サバ サーバー",  # mackerel, server
        "スキ スキー",  # liking, ski
        "スモーキング スモッキング",  # smoking, smocking
        "おばさん おばあさん",  # aunt, grandmother
        "ストライク ストライキ",  # a strike in baseball, a walkout
        "ボウリング ボーリング",  # bowling; also boring
        "キッチン キチン",  # kitchen; also chitin
        "プレミア プレミアム",  # premiere, premium
        "ゾヌ ゾーヌ",  # short, and in no dictionary
    ],
)
def test_other_words_keep_their_keys(pair):
    assert len({normalize(word) for word in pair.split()}) == 2


@settings(max_examples=500)
@example("3カ'一")
@given(
    st.one_of(
        st.text(KANA, max_size=9),
        st.text("アカケヵヶがーッ一山3a&'・- ゛ゝｶﾞ", max_size=9),
        st.text(max_size=9),
    )
)
def test_a_key_is_its_own_key(text):
    key = normalize(text)
    assert normalize(key) == key
    pieces = normalize(text, offsets=True)
    assert "".join(piece for piece, _, _ in pieces) == key.replace(" ", "")
    assert all(0 <= start < end <= len(text) for _, start, end in pieces)


def test_offsets_count_the_text_as_typed():
    assert normalize("「ﾚｳﾞｪﾙ」 Ｕｐ", offsets=True) == [("レベル", 1, 6), ("up", 8, 10)]  # level up


def test_bad_input():
    with pytest.raises(kanaseek.LimitError):
        normalize("ア" * 100_001)
    with pytest.raises(kanaseek.InputError, match="must be a str"):
        normalize(None)


def test_command(cli):
    assert cli("normalize", "レヴェル", "--json").json == {"input": "レヴェル", "key": "レベル"}
    assert [row["key"] for row in cli("normalize", "-", stdin="ﾋﾞﾙ\n\nびーる\n").json_lines] == [
        "ビル",
        "",
        "ビール",
    ]
    assert cli("normalize", "ﾋﾞﾙ", "--offsets").out.split()[-4:] == ["ﾋﾞﾙ", "ビル", "0", "3"]
