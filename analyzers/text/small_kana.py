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
FIELD_WIDTHS = (15, 20, 30, 40, 48)  # for names, in the banks' transfer formats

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


def bank_width(text: str) -> int:
    """The places that `text` takes if it is bank kana, and else 0. A voicing mark takes one of its own."""
    folded = unicodedata.normalize("NFKC", text).strip()
    return (
        len(unicodedata.normalize("NFD", folded)) if _BANK_TEXT(folded) and not has_small_kana(folded) else 0
    )


def may_be_cut_off(text: str) -> bool:
    """Whether `text` is bank kana that is long enough to fill a field."""
    return len(text) >= FIELD_WIDTHS[0] // 2 and bank_width(text) >= FIELD_WIDTHS[0] - 1
