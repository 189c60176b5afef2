"""Whole names between katakana and the alphabet, on both engines."""

import kanaseek

# The kind of case, a document, and a query that must put it first.
FOUND = [
    ("middle dot", "Clara Schumann", "クララ・シューマン"),
    ("to katakana", "フランツ・カフカ", "Franz Kafka"),
    ("double hyphen", "Jean-Luc Godard", "ジャン＝リュック・ゴダール"),
    ("no separator", "Ernest Hemingway", "アーネストヘミングウェイ"),
    ("document with no separator", "パブロピカソ", "Picasso, Pablo"),
    ("order", "Lindgren, Astrid", "アストリッド・リンドグレーン"),
    ("middle name only in the document", "Johann Sebastian Bach", "ヨハン・バッハ"),
    ("middle name only in the query", "Edgar Poe", "エドガー・アラン・ポー"),
    ("middle name and no separator", "Ralph Emerson", "ラルフウォルドエマーソン"),
    ("hiragana", "Rossini", "ろっしーに"),
    ("half width", "Debussy", "ﾄﾞﾋﾞｭｯｼｰ"),
    ("accents", "Leoš Janáček", "ヤナーチェク"),
    ("accents left out", "Béla Bartók", "bela bartok"),
    ("umlaut spelled out", "Gerd Müller", "Mueller"),
    ("both scripts in the query", "Hermann Hesse", "Hermann ヘッセ"),
    ("both scripts in the field", "Thomas マン", "トーマス Mann"),
    ("initials", "T. S. Eliot", "T・S・エリオット"),
    ("initial for a name", "G. Orwell", "ジョージ・オーウェル"),
    ("particle", "Ludwig van Beethoven", "ルートヴィヒ・ベートーヴェン"),
    ("Arabic article", "Al-Farabi", "ファーラービー"),
    ("elision", "Jeanne d'Arc", "ジャンヌ・ダルク"),
    ("possessive", "Schubert's songs", "schubert"),
    ("acronym", "KLM", "ケーエルエム"),
    ("acronym to katakana", "エイチエスビーシー", "HSBC"),
    ("acronym with dots", "I.B.M.", "アイ・ビー・エム"),
    ("acronym as a word", "UNESCO", "ユネスコ"),
    ("number read out", "Formula 1", "フォーミュラワン"),
    ("numeral", "Henry VIII", "ヘンリー8世"),
    ("ampersand", "Procter & Gamble", "プロクターアンドギャンブル"),
    ("legal forms", "Siemens AG", "シーメンス株式会社"),
    ("legal form and more words", "The Walt Disney Company", "ディズニー社"),
    ("large kana for small", "Canon", "キヤノン"),
    ("two words as one", "San Francisco", "サンフランシスコ"),
    ("one word as two", "Volkswagen", "フォルクス・ワーゲン"),
    ("one Latin word as two", "Le Corbusier", "lecorbusier"),
    ("loanwords", "digital camera case", "デジタルカメラケース"),
    ("translated kind", "Stanford University", "スタンフォード大学"),
    ("exonym", "Switzerland", "スイス"),
    ("Chinese", "Zhang Ziyi", "チャン・ツィイー"),
    ("Korean", "Bong Joon-ho", "ポン・ジュノ"),
    ("Slavic", "Krzysztof Kieślowski", "クシシュトフ・キェシロフスキ"),
    ("one word of a name", "Gustav Mahler", "マーラー"),
    ("in a sentence", "A late quartet by Shostakovich, played in the rain", "ショスタコーヴィチ"),
]
ABSENT = [
    "クララ・ツェトキン",
    "グスタフ・クリムト",
    "M・カフカ",
    "ヘンリー7世",
    "ブラームス",
    "Gustav Holst",
    "・＝",
    "",
]


def check_names(name, url):
    with kanaseek.open_index(name, fields=["name"], url=url) as index:
        index.add({"name": document} for _, document, _ in FOUND)
        answers = index.search_many(query for _, _, query in FOUND)
        firsts = [hits[0].source["name"] if hits else None for hits in answers]
        assert [(*row, first) for row, first in zip(FOUND, firsts, strict=True) if first != row[1]] == []
        assert {query: hits for query in ABSENT if (hits := index.search(query))} == {}


def test_names_are_found_and_absent_ones_are_not():
    check_names("names", None)


def test_the_same_on_a_server(server_url, server_prefix):
    check_names(server_prefix, server_url)


def test_a_whole_name_outranks_the_many_that_only_hold_a_likelier_spelling():
    index = kanaseek.open_index("people", fields=["name"])
    index.add([*({"name": f"Gray Number{n}"} for n in range(60)), {"name": "Grey"}])
    assert index.search("グレイ")[0].source["name"] == "Grey"
