"""Read the EDRDG's KANJIDIC2: each kanji's readings, and which kanji are forms of another."""

from __future__ import annotations

import gzip
import zlib
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

import numpy as np

from ...analyzers.errors import InputError
from ...analyzers.kanji import forms as kanji_forms
from ...analyzers.storage.tables import pack_table
from ...analyzers.text.folding import fold, to_hiragana

_LAST_EVERYDAY_GRADE, _UNGRADED = 8, 99
# Forms met in names that KANJIDIC2 lacks, or does not tie to the usual one. Each pair is variant, usual.
_NAME_FORMS = (
    "髙高 﨑崎 嵜崎 碕崎 𠮷吉 𡈽土 德徳 濵浜 濱浜 邉辺 邊辺 齋斎 齊斉 栁柳 桒桑 瀨瀬 槗橋 𣘺橋 曻昇 "
    "冨富 嶌島 嶋島 舘館 靑青 淸清 黑黒 賴頼 郞郎 緖緒 寬寛 增増 橫横 薰薫 敎教 內内 惠恵 眞真 籔藪 "
    "薮藪 﨔欅 鷗鴎 龍竜 嶽岳 峯峰 埜野 渕淵 渊淵 槇槙 萬万 莊荘 曾曽 俱倶 塡填 剝剥 頰頬 𠮟叱 竃竈 "
    "檜桧 諫諌 﨟臈"
)


class Kanji(NamedTuple):
    on: tuple[str, ...]  # in hiragana
    kun: tuple[str, ...]  # a dot stands before the okurigana: "う.る"
    names: tuple[str, ...]
    rank: tuple[int, bool, int]  # the usual form of a pair has the lesser
    variants: tuple[str, ...]


def read_kanjidic(path: Path) -> dict[str, Kanji]:
    try:
        with gzip.open(path) as file:
            characters = ElementTree.parse(file).findall("character")
    except (OSError, EOFError, zlib.error, ElementTree.ParseError) as error:
        raise InputError(
            f"cannot read {path}: {getattr(error, 'strerror', None) or error}; "
            "install Debian's kanjidic-xml package, or name the folder that holds the file"
        ) from None
    by_code = {
        (code.get("cp_type"), (code.text or "").lower()): fold(character.findtext("literal", ""))
        for character in characters
        for code in character.iter("cp_value")
    }
    found: dict[str, Kanji] = {}
    for character in characters:
        literal = character.findtext("literal", "")
        if fold(literal) != literal:
            continue
        readings = defaultdict(list)
        for reading in character.iter("reading"):
            readings[reading.get("r_type")].append(to_hiragana(reading.text or "").strip("-"))
        codes = [(code.get("var_type"), (code.text or "").lower()) for code in character.iter("variant")]
        rank = (
            int(character.findtext("misc/grade") or _UNGRADED),
            all(code.get("cp_type") != "jis208" for code in character.iter("cp_value")),
            int(character.findtext("misc/freq") or 9999),
        )
        found[literal] = Kanji(
            tuple(readings["ja_on"]),
            tuple(readings["ja_kun"]),
            tuple(name.text or "" for name in character.iter("nanori")),
            rank,
            tuple(by_code[code] for code in codes if code in by_code),
        )
    return found


def usual_forms(kanji: dict[str, Kanji]) -> dict[int, int]:
    """Map each variant to its usual form. Two everyday kanji stay apart, as 著 and 着 must."""
    usual: dict[str, str] = {}
    for one, entry in kanji.items():
        for other in entry.variants:
            if other not in kanji or not {*entry.on, *entry.kun} & {*kanji[other].on, *kanji[other].kun}:
                continue
            common, rare = sorted((one, other), key=lambda k: (kanji[k].rank, k))
            rival = usual.get(rare, rare)
            if kanji[rare].rank[0] > _LAST_EVERYDAY_GRADE and (
                (kanji[common].rank, common) < (kanji[rival].rank, rival)
            ):
                usual[rare] = common
    for rare, common in map(tuple, _NAME_FORMS.split()):
        if usual.get(common) == rare:
            del usual[common]
        usual[rare] = common
    forms = {}
    for rare in sorted(usual):
        common = usual[rare]
        while common in usual:
            common = usual[common]
        forms[ord(rare)] = ord(common)
    return forms


def pack_forms(forms: dict[int, int]) -> bytes:
    pairs = np.array(sorted(forms.items()), "<u4").reshape(-1, 2)
    return pack_table(kanji_forms.KIND, kanji_forms.VERSION, {"forms": pairs}, {})
