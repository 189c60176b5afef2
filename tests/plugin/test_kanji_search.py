"""Kanji, kana and romaji finding one another, on both engines."""

import pytest

import kanaseek

NAMES = [
    "森鷗外",  # Mori Ōgai, with an old kanji
    "芥川 龍之介",  # Akutagawa Ryūnosuke
    "佐々木希",  # Sasaki Nozomi
    "髙橋",  # Takahashi, with a variant kanji
    "齋藤",  # Saitō
    "辻\U000e0100本",  # Tsujimoto, with a variation selector
    "霞ヶ関",  # Kasumigaseki
    "山ノ内",  # Yamanouchi
    "さいたま市",  # Saitama City
    "青木ゆかり",
    "大山",  # Ōyama
    "小山",  # Oyama
    "南波",  # Nanba
    "山田健一",  # Yamada Ken'ichi
    "長谷川悠翔",  # Hasegawa, and a given name with many readings
    "雨",  # rain, ame
    "飴",  # a sweet, also ame
    "柱",  # a pillar, hashira
    "東京都",  # Tokyo
    "京都",  # Kyoto
    "つちや しんじ",
    "Ichiyo Higuchi",
    "Kōbe",
    "Ohtani",
    "太宰治の小説をテレビで紹介した",  # Dazai Osamu's novel was presented on television
]


@pytest.fixture
def make_index(url, prefix):
    opened = []

    def make(rows, **settings):
        opened.append(kanaseek.open_index(prefix, fields=["name"], url=url, **settings))
        opened[-1].add(rows)
        return opened[-1]

    yield make
    for index in opened:
        index.drop()
        index.close()


def found(index, query):
    return [hit.source["name"] for hit in index.search(query)]


class Searches:
    def test_each_query_finds_its_name_first(self, make_index):
        index = make_index({"name": name} for name in NAMES)
        wanted = {
            "森鷗外": ["森鴎外", "森 鴎外", "もりおうがい", "モリ", "Ogai Mori", "MORI Ōgai", "おうがいもり"],
            "芥川 龍之介": [
                "芥川竜之介",
                "芥川龍ノ介",
                "あくたがわりゅうのすけ",
                "ryunosuke",
                "龍之介 芥川",
                "芥川りゅうのすけ",
            ],
            "佐々木希": ["佐佐木", "ささき", "ｻｻｷ ﾉｿﾞﾐ"],
            "髙橋": ["高橋", "takahasi"],
            "齋藤": ["斎藤", "Saitoh", "Saitou", "saito"],
            "辻\U000e0100本": ["辻本", "tuzimoto"],
            "霞ヶ関": ["霞が関", "霞ケ関", "霞関", "Kasumigaseki"],
            "山ノ内": ["山の内", "山之内"],
            "さいたま市": ["さいたまし", "Saitama-shi", "saitamashi", "埼玉市"],
            "青木ゆかり": ["あおきゆかり", "Yukari Aoki", "青木"],
            "大山": ["おおやま", "Ohyama", "Ōyama"],
            "小山": ["おやま", "こやま"],
            "南波": ["Namba"],
            "山田健一": ["Ken'ichi Yamada", "Ken-ichi Yamada", "yamada kenniti"],
            "長谷川悠翔": ["はせがわ ゆうと", "はせがわはるか"],
            "雨": ["雨"],
            "飴": ["飴"],
            "京都": ["京都", "きょうと"],
            "つちや しんじ": ["tutiya sinzi", "Shinji Tsuchiya", "土屋真二", "tsuchiyashinji"],
            "Ichiyo Higuchi": ["樋口一葉", "ひぐちいちよう"],
            "Kōbe": ["神戸", "koube"],
            "Ohtani": ["Ōtani", "Ootani", "大谷"],
            NAMES[-1]: ["太宰治", "だざいおさむ", "Dazai", "小説", "テレビ", "紹介した"],
        }
        firsts = {
            query: (found(index, query)[:1], name) for name, queries in wanted.items() for query in queries
        }
        assert {query: first for query, (first, name) in firsts.items() if first != [name]} == {}

    def test_a_reading_that_no_dictionary_has_is_a_near_miss(self, make_index):
        hits = make_index({"name": name} for name in NAMES).search("Hasegawa Hisato")
        assert [hit.source["name"] for hit in [*hits, *hits.near_misses]][:1] == ["長谷川悠翔"]

    def test_fragments_and_other_words_do_not_lead(self, make_index):
        index = make_index({"name": name} for name in NAMES)
        assert found(index, "はし") == found(index, "hashi") == []  # a bridge is not a pillar
        assert found(index, "雨") == ["雨", "飴"]
        assert found(index, "京都") == ["京都", "東京都"]
        assert "東京都" not in found(index, "きょうと")
        assert found(index, "田山") == []  # not 山田 backwards
        assert found(index, "やまだ はなこ") == []  # another Yamada

    def test_the_closest_of_several_full_names_leads(self, make_index):
        names = [
            "神田玲子",
            "上田良子",
            "玲子 神田",
            "渡邊 太郎",
            "渡辺太郎",
        ]  # 上田良子 is かんだれいこ at a stretch
        index = make_index({"name": name} for name in names)
        for query in ("かんだ れいこ", "かんだれいこ", "Kanda Reiko", "神田玲子", "神田 玲子"):
            assert found(index, query)[0] == "神田玲子", query
        assert found(index, "渡辺太郎") == ["渡辺太郎", "渡邊 太郎"]

    def test_offsets_inside_a_sentence(self, make_index):
        text = (
            "ｶﾞｲﾄﾞは髙橋さんと夏目漱石の家へ行った"  # the guide went to Natsume Sōseki's house with Takahashi
        )
        index = make_index([{"name": text}])
        for query, shown in [
            ("たかはし", "髙橋"),
            ("Soseki", "漱石"),
            ("夏目漱石", "夏目漱石"),
            ("ガイド", "ｶﾞｲﾄﾞ"),
        ]:
            (hit,) = index.search(query, highlight=True)
            assert "".join(text[mark.start : mark.end] for mark in hit.highlights) == shown

    def test_furigana_overrides_the_guess(self, make_index):
        rows = [
            ("田中月", "たなからいと"),
            ("東海林 太郎", "トウカイリン タロウ"),
            ("鈴木一郎", ""),
            ("XYZ", "くろねこ"),
        ]
        index = make_index([{"name": name, "kana": kana} for name, kana in rows], readings={"name": "kana"})
        for query in ("たなからいと", "らいと", "Raito Tanaka", "田中月"):
            assert found(index, query) == ["田中月"]
        assert found(index, "たなかつき") == found(index, "しょうじ") == []  # the usual readings
        assert found(index, "とうかいりん") == ["東海林 太郎"]
        assert found(index, "すずき") == ["鈴木一郎"]
        assert found(index, "kuroneko") == ["XYZ"]

    def test_a_common_family_name_does_not_crowd_out_the_one_asked_for(self, make_index):
        crowd = [f"佐藤{one}{other}" for one in "健正和浩直義信秀" for other in "一二三雄夫男郎樹"]
        index = make_index({"name": name} for name in [*crowd, "佐藤", "佐藤花子"])
        assert found(index, "さとうはなこ")[0] == found(index, "Hanako Sato")[0] == "佐藤花子"
        assert found(index, "さとう")[0] == found(index, "佐藤")[0] == "佐藤"


class TestEmbedded(Searches):
    @pytest.fixture
    def url(self):
        return None


class TestServer(Searches):
    @pytest.fixture
    def url(self, server_url):
        return server_url
