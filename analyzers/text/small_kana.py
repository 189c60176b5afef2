"""Small kana, which banks, old systems and some brands write large: キヤノン, ジヨン."""

import re
import unicodedata

ENLARGED = str.maketrans("ァィゥェォャュョッ", "アイウエオヤユヨツ")

NO_START = frozenset("ーンァィゥェォャュョッ々ヶ")  # no word starts with one of these

_SURELY_SMALL = "(?<=[フヴ])[アイエオ]|(?<=[テデ])イ"
_LIKELY_SMALL = "(?<=[キシチニヒミリギジビピ])[ヤユヨ]|(?<=[シジチ])エ|(?<=[^ーン])ツ(?=[キクケコトドプグチ])"
_ONCE_SMALL = re.compile(f"{_SURELY_SMALL}|{_LIKELY_SMALL}"), re.compile(_SURELY_SMALL)
_MAY_BE_SMALL = re.compile(
    f"{_SURELY_SMALL}|(?<=[キシチニヒミリギジヂビピテデフ])[ヤユヨ]|(?<=[シジチウク])[エオ]|(?<=ウ)イ|(?<=[トド])ウ"
    "|(?<=[^ーン])ツ(?=[カ-ゴサ-ゾタ-ドハ-ポ]|$)"
)
_MOST_DOUBTFUL = 4  # kana of one word whose size is tried both ways

_BANK_TEXT = re.compile(r"[A-Z0-9 ().,/ー-]*[ァ-ヶ][ァ-ヶA-Z0-9 ().,/ー-]*").fullmatch
_NARROWEST_FIELD = 15  # the transfer format keeps 15 characters of a bank's name, and 30 of a payee's

has_small_kana = re.compile("[ァィゥェォャュョッ]").search


def with_small_kana(word: str, *, sure: bool = False) -> str:
    """フアイル is ファイル and, unless only `sure` changes are wanted, ジヨン is ジョン."""
    return _ONCE_SMALL[sure].sub(lambda large: chr(ord(large[0]) - 1), word)


def small_ways(word: str) -> list[str]:
    """The other ways to write a word of large kana: ハツトリキヨウコ may be ハットリキョウコ."""
    ways = [word]
    for count, large in enumerate(_MAY_BE_SMALL.finditer(word)):
        at = large.start()
        small = [f"{way[:at]}{chr(ord(large[0]) - 1)}{way[at + 1 :]}" for way in ways]
        ways = ways + small if count < _MOST_DOUBTFUL else small
    return [way for way in ways if way != word]


def may_be_cut_off(text: str) -> bool:
    """Whether `text` looks like bank kana that fills a field. A voicing mark takes a place of its own."""
    if len(text) < _NARROWEST_FIELD // 2 or has_small_kana(folded := unicodedata.normalize("NFKC", text)):
        return False
    return _BANK_TEXT(folded) is not None and len(unicodedata.normalize("NFD", folded)) >= _NARROWEST_FIELD
