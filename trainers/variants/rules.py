"""The spelling rules that are compiled into a variants table.

The light rules are safe for a word of any length. The deep rules also drop long vowels and ッ, which
tell short words apart (ビル, ビール) but seldom long ones. Both are applied until nothing changes, so
a letter that may stand for either of two others makes all three alike: ティ is written チ and テ.
"""

from ...analyzers.text.alphabets import KANA_ALPHABET
from ...analyzers.variants._spelling import Rewriter

Rules = dict[str, str]

_A = "アカガサザタダナハバパマヤラワ"
_I = "イキギシジチニヒビピミリ"
_U = "ウクグスズツヌフブプムユル"
_E = "エケゲセゼテデネヘベペメレ"
_O = "オコゴソゾトドノホボポモヨロ"
# The vowels that only lengthen the kana before them: メイル = メール, ボウル = ボール.
_LENGTHENERS = ((_A, "ア"), (_I, "イ"), (_U, "ウ"), (_E, "エイ"), (_O, "オウ"))
_LONG_VOWELS = [kana + vowel for row, vowels in _LENGTHENERS for kana in row for vowel in vowels]


def _parse(text: str) -> list[tuple[str, str]]:
    return [(old, new) for old, _, new in (rule.partition(">") for rule in text.split())]


_SHARED = [
    *zip("ァィゥェォャュョヮヵヶ", "アイウエオヤユヨワカケ", strict=True),  # ウィルス = ウイルス
    *_parse("ヂ>ジ ヅ>ズ ヰ>イ ヱ>エ ヲ>オ"),  # ラヂオ = ラジオ, ウヰスキー = ウイスキー
    *_parse(
        "ヴ>ブ ブァ>バ ブィ>ビ ブェ>ベ ブォ>ボ ブャ>ビヤ ブュ>ビユ ブョ>ビヨ ブゥ>ブ"
    ),  # レヴェル = レベル
    *_parse("ティ>チ ディ>ジ テュ>チユ デュ>ジユ"),  # ティーム = チーム, ラディオ = ラジオ
    *((kana + "ヤ", kana + "ア") for kana in _I + _E),  # イタリヤ = イタリア, ヘヤ = ヘア
]
_LIGHT = [
    *((pair, pair[0] + "ー") for pair in _LONG_VOWELS),
    *_parse("ーー>ー ッッ>ッ トゥ>ト ドゥ>ド"),
]
_DEEP = [
    *((pair, pair[0]) for pair in _LONG_VOWELS if pair[0] not in "テデ"),
    *_parse("ー> ッ>"),  # スパゲッティー = スパゲティ
    *(("ツ" + kana, kana) for kana in "カキクケコサシスセソタチツトパピプペポグジズドハフホ"),  # キヤツシユ
    *_parse("テ>チ デ>ジ チエ>チ ツイ>チ"),  # スパゲテイ = スパゲティ, デジタル = ディジタル
    *_parse("ブア>バ ブイ>ビ ブエ>ベ ブオ>ボ"),  # ヴアイオリン = バイオリン
    *_parse("シエ>セ ジエ>ゼ フオ>ホ イエ>エ"),  # ジェネラル = ゼネラル, テレフォン = テレホン
    *((kana + "ウ", kana + "ユ") for kana in _I),  # アルミニウム = アルミニューム
    *((kana + "ワ", kana + "ア") for kana in _U + _O),  # ロワール = ロアール
    *(("ム" + kana, "ン" + kana) for kana in "バビブベボパピプペポ"),  # シムポジウム = シンポジウム
]
# These make no key. Applied after the deep rules, they bring up the known words that an unknown one
# may spell, for the learned odds to judge: アボガド brings up アボカド.
_LOOSE = [
    *zip("ガギグゲゴザジズゼゾダドバビブベボ", "カククケコサシスセソタトハヒフヘホ", strict=True),
    *zip("パピプペポ", "ハヒフヘホ", strict=True),
    *_parse("キ>ク チ>シ ム>ン ヌ>ン レ>リ ワ>ア ヤ>ア ヨ>オ ユ> イ> ウ>"),
    *_parse("フア>ハ フエ>ヘ クア>カ クオ>コ クエ>ケ"),
]


def compile_rules() -> tuple[Rules, Rules, Rules]:
    """The light, deep and loose rules, checked."""
    return check_rules(_SHARED + _LIGHT), check_rules(_SHARED + _DEEP), check_rules(_LOOSE)


def check_rules(listed: list[tuple[str, str]]) -> Rules:
    """Raise `ValueError` if a rule is given twice, is malformed, or undoes another."""
    rules = dict(listed)
    if len(rules) < len(listed):
        sources = [old for old, _ in listed]
        raise ValueError(f"two rules rewrite {max(sources, key=sources.count)}")
    rewriter = Rewriter(rules)
    for old in rules:
        for letter in KANA_ALPHABET.letters:
            rewriter.apply(letter + old)
            rewriter.apply(old + letter)
    return rules
