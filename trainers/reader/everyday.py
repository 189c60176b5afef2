"""Everyday language, which an encyclopedia lacks: its words, how common they are, and sentences."""

from __future__ import annotations

import math
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

from ...analyzers.text.folding import KANJI
from ..sources.juman import JumanEntry
from ..sources.sudachi import SudachiEntry
from ..sources.unidic import UnidicEntry
from .corpus import AnnotatedSentence, parse_sentence
from .sources import (
    COMMON,
    HAS_KANJI,
    JUMAN,
    NA_ENDINGS,
    NAMES,
    NOUN,
    PROPER,
    RARE_FORMS,
    Dictionaries,
    Pair,
    Sentence,
    add_word,
    mark,
    pair_of,
)

SUDACHI_SURFACES = f"(?=.*[{KANJI}]).{{2,6}}"  # those worth reading for the reserve
_LONGEST_PROPER_NOUN = 4  # a longer one is several words, and a search needs their cuts

# JUMAN's parts of speech and forms, as `sources.py` names IPADIC's.
_PARTS = {
    "普通名詞": NOUN,
    "サ変名詞": "サ変接続 *",
    "時相名詞": "副詞可能 *",
    "副詞的名詞": "非自立 副詞可能",
    "副詞": "副詞 一般",
    "連体詞": "連体詞 *",
    "接続詞": "接続詞 *",
    "名詞接頭辞": "接頭詞 名詞接続",
    "名詞性名詞接尾辞": "接尾 一般",
    "名詞性名詞助数辞": "接尾 助数詞",
}
_VERB_FORMS = {
    "基本形": "動詞 基本形",
    "タ形": "動詞 基本形",
    "未然形": "動詞 未然形",
    "基本連用形": "動詞 連用形",
    "タ系連用テ形": "動詞 テ形",
    "タ系連用タリ形": "動詞 タリ形",
    "タ系連用チャ形": "動詞 タリ形",
    "基本条件形": "仮定形",
    "タ系条件形": "仮定形",
    "意志形": "意志形",
    "命令形": "動詞 命令ｅ",
}
_ADJECTIVE_FORMS = {
    "基本形": "形容詞 基本形",
    "タ形": "形容詞 基本形",
    "基本連用形": "形容詞 連用テ接続",
    "タ系連用テ形": "動詞 テ形",
    "基本条件形": "仮定形",
    "語幹": "形容詞 ガル接続",
}
_LONGEST_RARE_FORM = 4  # in a longer word, the stem gives the same reading

# Where a word of each part of speech is drilled; None is its place.
_FRAMES: dict[str, list[tuple[str | None, ...]]] = {
    NOUN: [(None, "を"), (None, "が", "ある"), ("この", None, "は"), ("その", None, "に"), (None, "の")],
    "動詞 基本形": [("を", None), ("が", None, "こと"), ("に", None, "。"), (None, "と"), (None, "ので")],
    "動詞 連用形": [
        ("を", None, "ます"),
        ("が", None, "ました"),
        (None, "たい"),
        ("は", None, "たく", "ない"),
        ("が", None, "そうです"),
        ("も", None, "ませ", "ん"),
    ],
    "動詞 未然形": [("は", None, "ない"), (None, "ない"), (None, "なかった"), ("を", None, "なくて", "も")],
    "動詞 テ形": [("を", None, "いる"), (None, "も"), ("が", None, "る"), (None, "ください"), (None, "ない")],
    "形容詞 基本形": [("が", None), (None, "です"), (None, "けど")],
    "形容詞 連用テ接続": [(None, "なる"), ("は", None, "ない")],
    "形容詞 ガル接続": [("は", None, "そうだ"), (None, "すぎる"), ("の", None, "さ")],
}
_FRAMES["サ変接続 *"] = _FRAMES["副詞可能 *"] = _FRAMES[NOUN]
_CLEAR_LEAD = 500  # in UniDic's costs: a drilled reading is twice as likely as the next
_LONGEST_DRILLED = 3


def add_everyday_words(
    dictionaries: Dictionaries,
    juman: Iterable[JumanEntry],
    unidic: Iterable[UnidicEntry],
    sudachi: Iterable[SudachiEntry],
    forms: dict[int, int],
) -> None:
    """JUMAN gives the basic words, UniDic their frequencies, and SudachiDict more for the reserve."""
    words, costs = dictionaries.words, dictionaries.costs
    for written, reading, (major, minor), cost in unidic:
        if HAS_KANJI.search(written) and major != "記号" and (pair := pair_of(written, reading, forms)):
            key = (*pair, _role(PROPER if minor == PROPER else major))
            costs[key] = min(cost, costs.get(key, cost))
    least: dict[str, int] = {}
    for (spelling, _, _), cost in costs.items():
        least[spelling] = min(cost, least.get(spelling, cost))
    for entry in juman:
        for ending, part in _juman_forms(entry):
            if not (pair := pair_of(entry.surface + ending, entry.reading + ending, forms)):
                continue
            stem = pair[0].removesuffix(ending), pair[1].removesuffix(ending), "word"
            if ending and stem[0] in least and costs.get(stem) != least[stem[0]]:
                continue  # 円の is 円 (yen) and の far more often than つぶらの (round)
            if part in words.get(pair, ()) or (pair[1] and (entry.form != "*" or len(pair[0]) == 1)):
                mark(words.setdefault(pair, {}), [part], JUMAN)
            elif pair[1] or pair in words or entry.major in ("接尾辞", "助動詞", "判定詞"):
                add_word(words.setdefault(pair, {}), part, JUMAN)
    for written, reading, _, (_, minor, kind, _), _ in sudachi:
        is_proper = (minor, kind) == (PROPER, "一般") and len(written) <= _LONGEST_PROPER_NOUN
        if (is_proper or minor == "普通名詞") and (pair := pair_of(written, reading, forms)):
            dictionaries.reserve.setdefault(pair, PROPER if is_proper else NOUN)


def _juman_forms(entry: JumanEntry) -> Iterator[Pair]:
    """The endings that an entry takes here, each with its part of speech."""
    if entry.form == "*":
        part = _PARTS.get(entry.minor) or _PARTS.get(entry.major)
    elif entry.major in ("助動詞", "判定詞"):
        part = "助動詞 *" if entry.form.endswith(("基本形", "タ形", "基本推量形")) else None
    elif entry.inflection.startswith("ナ") and entry.major == "接尾辞":
        part = None  # 気に would be げに, as it is in 悲し気に
    elif entry.inflection.startswith("ナ"):
        part = "形容動詞語幹 *" if entry.form == "語幹" else None
        yield from ((ending, f"形容動詞 {ending}") for ending in NA_ENDINGS if part)
    else:
        part = (_ADJECTIVE_FORMS if "形容詞" in entry.inflection else _VERB_FORMS).get(entry.form)
    if part and (part not in RARE_FORMS or len(entry.surface) <= _LONGEST_RARE_FORM):
        yield "", part


def _role(part: str) -> str:
    """As much of a part of speech as all the dictionaries agree on."""
    if part in NAMES or part.startswith(PROPER):
        return "name"
    return "affix" if part.startswith(("接尾", "接頭")) else "word"


def unidic_cost(dictionaries: Dictionaries, spelling: str, reading: str, part: str) -> float:
    """NaN if UniDic lacks the word. It cuts 行った as 行っ and た, so endings are taken off."""
    role = _role(part)
    for _ in range(3 if part.startswith(("動詞", "形容", "仮定", "意志")) else 1):
        if (cost := dictionaries.costs.get((spelling, reading, role))) is not None:
            return cost
        if not spelling or spelling[-1] != reading[-1:]:
            break
        spelling, reading = spelling[:-1], reading[:-1]
    return math.nan


def drill_sentences(dictionaries: Dictionaries) -> list[Sentence]:
    """Each short basic word between particles, with the reading that it usually has there.

    An encyclopedia has 話 mostly in 第3話 and 朝 in 南北朝, and would leave them わ and ちょう everywhere.
    """
    rivals: dict[tuple[str, str], list[tuple[float, str, str]]] = defaultdict(list)
    for (spelling, reading), parts in dictionaries.words.items():
        for part, source in parts.items() if reading and len(spelling) <= _LONGEST_DRILLED else ():
            cost = unidic_cost(dictionaries, spelling, reading, part)
            is_basic = source.found_in & JUMAN and source.found_in & COMMON
            if is_basic and part in _FRAMES and not math.isnan(cost):
                rivals[spelling, part if part.startswith(("動詞", "形容詞")) else NOUN].append(
                    (cost, reading, part)
                )
    sentences = []
    for (spelling, _), found in sorted(rivals.items()):
        least, usual, _ = min(found)
        if any(reading != usual and cost < least + _CLEAR_LEAD for cost, reading, _ in found):
            continue
        if len(HAS_KANJI.findall(spelling)) > 1:
            continue
        for part in sorted({part for _, reading, part in found if reading == usual}):
            frames = _FRAMES[part]
            if len(spelling) > 1:
                frames = [frames[zlib.crc32(spelling.encode()) % len(frames)]]
            sentences += [[(word, "") if word else (spelling, usual) for word in frame] for frame in frames]
    return sentences


def everyday_sentences() -> list[AnnotatedSentence]:
    """Model-labelled sentences of shops, mail and talk, rich in the kanji that have several readings."""
    lines = Path(__file__).with_name("everyday.tsv").read_text("utf-8").splitlines()[1:]
    return [AnnotatedSentence(line, parse_sentence(line)) for line in lines]
