"""What the shipped score must say of pairs that users meet."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import kanaseek
from kanaseek.analyzers.chain import load_routes
from kanaseek.analyzers.matching.contexts import WORD
from kanaseek.analyzers.matching.matcher import Matcher
from kanaseek.analyzers.matching.weights import SHARED, Weights
from kanaseek.analyzers.storage.model import shipped_model
from kanaseek.analyzers.text.names import Name

MATCHER = Matcher(shipped_model().part(load_routes, "default"), shipped_model())
WORDS = [
    "Taro",
    "山田",
    "太郎",
    "様",
    "ｶ)",
    "Bank",
    "銀行",
    "ヤマダ",
    "Jr.",
    "III",
    "van",
    "(",
    "の",
    "J.",
    "Ltd",
    "3",
]
TEXTS = st.lists(st.sampled_from([*WORDS, " ", "・"]), min_size=1, max_size=7).map("".join)


def score(query, row):
    return MATCHER.compare(Name(query), Name(row)).score


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ("高橋誠様", "高橋 誠"),  # Mr. Takahashi Makoto
        ("高橋誠殿", "Makoto Takahashi"),
        ("Takahashi Makoto-san", "高橋誠"),
        ("株式会社北斗御中", "北斗"),  # Messrs. Hokuto
        ("渡邊 健太", "渡辺健太"),  # an old form of the kanji
        ("K. Okada", "岡田健二"),
        ("Naoko Ueda (上田直子)", "上田直子"),
        ("セントルイス", "St. Louis"),
        ("ﾊﾂﾄﾘ ｷﾖｳｺ", "服部 京子"),  # bank kana, with no small letters
        ("ﾐﾖｼ ｼﾖｳｼﾞ", "三好 昌司"),  # one large ヨ is really large
        ("ｶ)ﾆﾄﾘ", "株式会社ニトリ"),
        ("ｶﾞｸ)ｾｲﾘﾖｳｶﾞｸｴﾝ", "学校法人青陵学園"),  # a mark with a voiced kana
        ("Intl Widget Mgmt", "International Widget Management Corp"),
        ("Acme Technology Co", "Acme Technologies Company"),
        ("ｲ)ｻｸﾗｶｲ", "医療法人さくら会"),
        ("ｱｵｿﾞﾗｺﾝｻﾙﾃｲﾝｸﾞｱﾝﾄﾞｲﾝﾍﾞｽﾄﾒﾝ", "あおぞらコンサルティングアンドインベストメント株式会社"),  # cut off
        ("Acme GmbH", "ACME Gesellschaft mit beschränkter Haftung"),
        ("千葉銀行", "The Chiba Bank, Ltd."),
        ("日本磁気学会", "The Magnetics Society of Japan"),
        ("品川駅", "Shinagawa"),
        ("東京都", "Tokyo"),
        ("大阪府", "Osaka Prefecture"),
        ("岡田電気株式会社", "Okada Denki Co., Ltd."),  # 電気 is read here
        ("岡田電気株式会社", "Okada Electric Co., Ltd."),  # and translated here
        ("オカダカガクカブシキガイシャ", "Okada Chemicals Inc."),
        ("青空信金", "青空信用金庫"),
        ("Aozora HD", "Aozora Holdings"),
        ("TOSNETCORPORATION", "株式会社トスネット"),
        ("JohnSmith", "Smith, John"),
        ("HildaBergstrom", "Hilda M. Bergstrom"),
        ("Fujifilm", "富士フイルム"),
        ("銀座四丁目", "銀座4丁目"),
        ("Havbris A/S", "Havbris Aktieselskab"),
        ("Acme Trading S.A.", "Acme Trading Sociedad Anónima"),
        ("Al-Noor Trading Co.", "Al Nour Trading Company"),
        ("A.B.C. Shipping Inc.", "ABC Shipping Incorporated"),
    ],
)
def test_one_name(a, b):
    assert kanaseek.match(a, b).score > 0.5


@pytest.mark.parametrize(
    ("query", "row"),
    [
        ("Mai Tsukamoto", "塚本 真一"),  # a sure surname does not pay for a forced reading
        ("Santa", "山田"),
        ("Kangoo", "関口"),
        ("とうかいむら", "読谷村"),  # nor does the word for a village
        ("おうめし", "下妻市"),
        ("京都府", "東京都"),
        ("さとう たろう", "山田 太郎"),
        ("佐藤 一郎", "佐藤 健一郎"),  # a part of a word is not the word
        ("林 一郎", "小林 一郎"),
        ("アントニン・ドヴォルザーク", "Ann Dvorak"),
        ("Francesca Bianchi", "フランチェスコ・ビアンキ"),
        ("Michael Brown", "Michelle Brown"),
        ("John Smith", "John Smithson"),
        ("John Brown Jr.", "John Brown Sr."),
        ("Nguyen Van An", "Nguyen Van Do"),
        ("佐藤 裕子", "佐藤 優子"),  # both are Sato Yuko
        ("Corporation", "Hitachi Corporation"),
        ("Bank", "The Chiba Bank"),
        ("Hitachi, Ltd.", "日立市"),  # the city
        ("青空信金", "青空銀行"),  # a credit union and a bank
        ("ｶ)ﾐﾂｲｽﾐﾄﾓｷﾞﾝｺｳ", "三井住友海上火災保険"),  # it fills a field, but its last word is whole
        ("ﾎｸﾘｸｾｲﾐﾂﾃﾞﾝｼ(ｶ", "北陸精密化学株式会社"),
        ("ﾅﾝｷｼﾗﾊﾏｶﾝｺｳｶｲﾊﾂ", "南紀白浜観光ホテル株式会社"),
        ("銀座四丁目", "銀座5丁目"),
    ],
)
def test_two_names(query, row):
    assert score(query, row) < 0.5
    assert kanaseek.match(query, row).score < 0.5


@pytest.mark.parametrize(
    ("query", "row"),
    [
        ("ショパンの曲", "Frédéric Chopin"),  # a piece by Chopin
        ("川端康成について", "川端康成"),  # about Kawabata
        ("宮沢", "みやざわけんじ"),
        ("ニーチェ", "Friedrich Nietzsche"),
        ("Harry Potter", "Harry Potter and the Goblet of Fire"),
    ],
)
def test_a_search_finds_a_part_of_a_name(query, row):
    assert score(query, row) > 0.5


def test_a_subsidiary_is_found_by_a_search_but_is_not_the_same_name():
    assert score("Kestrel Motor Europe", "Kestrel Motor") > 0.5
    assert kanaseek.match("Kestrel Motor Europe", "Kestrel Motor").score < 0.5


def test_a_missing_legal_form_costs_less_than_a_conflicting_one():
    same, missing, other = (
        score("株式会社青空企画", row) for row in ("(株)青空企画", "青空企画", "有限会社青空企画")
    )
    assert same >= missing > other
    assert missing > 0.95


def test_a_rare_word_says_more_than_a_common_one():
    assert score("Zenbara Trading", "Zenbara Shipping") > score("Global Trading", "Global Shipping")


def test_the_evidence_adds_up_to_the_score_and_names_the_roles():
    result = kanaseek.match("山田太郎様", "Jiro Yamada", explain=True)
    evidence = result.explanation["evidence"]
    assert sum(item["weight"] for item in evidence) == pytest.approx(
        math.log(result.score / (1 - result.score)), abs=0.05
    )
    words = {item["query"] or item["document"]: item for item in evidence}
    assert (words["様"]["role"], words["山田"]["document"]) == ("honorific", "Yamada")
    assert words["山田"]["weight"] > words["様"]["weight"] > words["太郎"]["weight"] + words["Jiro"]["weight"]


@given(TEXTS, TEXTS)
def test_a_match_is_symmetric_and_can_always_be_explained(a, b):
    there, back = kanaseek.match(a, b, explain=True), kanaseek.match(b, a)
    assert 0 <= there.score <= 1
    assert there.score == pytest.approx(back.score, abs=0.02)
    assert all(item["query"] in a for item in there.explanation["evidence"] if item["query"])


@given(TEXTS.filter(lambda text: Name(text).tokens))
def test_a_name_matches_itself(text):
    assert score(text, text) > 0.9


def test_a_weight_falls_back_on_all_contexts_and_then_on_its_prior():
    fitted = {SHARED: {"bias": 1, "transliteration: link": -2}, "company": {"bias": 3}}
    weights = Weights(fitted, [("bias", 0, 9), ("*", -1, 0)])
    assert [weights[context]["bias"] for context in ("company", "place", WORD)] == [3, 1, 9]
    assert (weights["company"]["rules: link"], weights["company"]["order differs"]) == (-2, -1)
