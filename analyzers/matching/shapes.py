"""How much each character of a name counts, and which of its words may well be left out.

A shape has a byte for each character of `Name.chars`: its size, and three flags.
"""

import re

from ..text.names import DIGITS, HAN, KANA, LATIN, OTHER, Name
from ..text.numbers import ROMAN

SIZE, WORD_START, MINOR, VITAL = 15, 16, 32, 64

# Roughly how much a character says: 漱石, ソウセキ and soseki come out alike. A missing kanji or
# number is never just a middle name.
_CHARACTER = {LATIN: 3, KANA: 5, HAN: 10 | VITAL, DIGITS: 6 | VITAL, OTHER: 4}

_PARTICLES = """
    a al an and ap bin d da das de dei del della den der des di do dos du e el et ibn l la las le les los
    of the ten ter und van von y zu アル アンド イ イブン エル オブ ザ ジ ダ ツー デ ディ デア デル デン
    ド ドゥ ドス ビン ファン フォン ラ ル レ ヴァン ノ ト
"""
_TITLES = "dr jr mr mrs ms prof sir sr サー ジュニア シニア サン サマ 氏 様 博士 卿 世"
_LEGAL_FORMS = """
    ab ag as bhd bv co company corp corporation cie gmbh inc incorporated kg kk limited llc llp lp ltd nv
    oy oyj plc pte pty sa sarl sas se spa srl インク インコーポレイテッド カンパニー コーポレーション
    リミテッド 社
"""
MINOR_WORDS = frozenset((_PARTICLES + _TITLES + _LEGAL_FORMS).split())
_UNUSUAL_WORDS = MINOR_WORDS.union(ROMAN)
# Beside a name in another script, these only say what kind of thing it is: テムズ川 is the Thames.
_KINDS = "州 県 郡 市 町 村 区 島 諸島 半島 川 河 湖 山 山脈 海 湾 岬 語 人 族 家 朝 賞 号 地方 共和国 駅"
_COMPANY = "(?:株式|有限|合同|合資|合名)会社|(?:一般|公益)?(?:社団|財団)法人|有限公司|^[株有]$"

_TENTHS = bytes((code & SIZE) * (3 if code & MINOR else 10) for code in range(256))
_WORDS: dict[tuple[int, int, bool], bytes] = {}


def _word_shape(script: int, length: int, minor: bool) -> bytes:
    code = _CHARACTER[script] | MINOR * minor
    shape = bytes([code | WORD_START]) + bytes([code]) * (length - 1)
    if length < 64:
        _WORDS[script, length, minor] = shape
    return shape


def shape_of(name: Name) -> bytes:
    return name.derived(_shape)


def _shape(name: Name) -> bytes:
    return _all_major(name) or _with_minor_words(name)


def _all_major(name: Name) -> bytes:
    """The quick way, for most names. Empty if a word may be minor or a numeral."""
    shapes = []
    for text, script, _, _, _, _ in name.tokens:
        if script == HAN or len(text) == 1 or text in _UNUSUAL_WORDS:
            return b""
        shapes.append(_WORDS.get(key := (script, len(text), False)) or _word_shape(*key))
    return b"".join(shapes)


def _with_minor_words(name: Name) -> bytes:
    words = _han_words(name) if name.scripts & HAN else [token[:2] for token in name.tokens]
    keys = [
        (script, len(text), text in MINOR_WORDS or (script == LATIN and len(text) == 1) or script < 0)
        for text, script in words
    ]
    if len(words) > 1 and words[-1][0] in ROMAN and not name.text.endswith("."):  # Henry V, not Smith, V.
        keys[-1] = (DIGITS, len(words[-1][0]), False)
    some_major = not all(minor for _, _, minor in keys)
    keys = [(abs(script), length, minor and some_major) for script, length, minor in keys]
    return b"".join([_WORDS.get(key) or _word_shape(*key) for key in keys])


def _han_words(name: Name) -> list[tuple[str, int]]:
    """The words, with company forms cut off. A minor word of kanji has its script negated."""
    words = []
    for before, token in zip([None, *name.tokens], name.tokens, strict=False):
        if token.script != HAN:
            words.append((token.text, token.script))
        elif (
            token.text in _KINDS.split()
            and before
            and before.script != HAN
            and name.folded[before.place] >= "ァ"
        ):
            words.append((token.text, -HAN))
        else:
            pieces = re.split(f"({_COMPANY})", token.text)
            words += [(piece, -HAN if index % 2 else HAN) for index, piece in enumerate(pieces) if piece]
    return words


def size_of(name: Name, start: int, end: int) -> float:
    """How much of the name a span is. Minor words count for little."""
    return sum(shape_of(name)[start:end].translate(_TENTHS)) / 10
