"""Gather the reader's words from IPADIC, EDICT and ENAMDICT.

Words are cut as in the Kyoto corpora, where an ending stays on its verb or adjective: 呼んだ, 静かな.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ...analyzers.errors import InputError
from ...analyzers.text.folding import GAP, KANJI, fold, to_hiragana
from ..sources.edrdg import read_entries
from ..sources.kanjidic import Kanji, read_kanjidic

IPADIC_FOLDER = Path("/usr/share/mecab/dic/ipadic")
IPADIC, EDICT, COMMON, ENAMDICT, JUMAN = 1, 2, 4, 8, 16  # where a word was found, as bits
NOUN, FAMILY, GIVEN, PLACE, NAME = "noun", "family name", "given name", "place", "name"
NAMES = (FAMILY, GIVEN, PLACE, NAME)
PROPER = "固有名詞"  # IPADIC's organizations, mountains and the like

HAS_KANJI = re.compile(f"[{KANJI}]")
IS_READING = re.compile("[ぁ-ゖー]+")
_JAPANESE = re.compile(f"[{KANJI}ぁ-ゖァ-ヺー]+")
_PROPER = {("人名", "姓"): FAMILY, ("人名", "名"): GIVEN, ("地域", "一般"): PLACE}
_BARE_FORMS = ("基本形", "未然形", "連用形", "連用テ接続", "体言接続", "ガル接続", "命令ｅ", "未然レル接続")
RARE_FORMS = ("仮定形", "意志形", "動詞 タリ形", "動詞 命令ｅ", "形容詞 命令ｅ", "形容詞 ガル接続")
NA_ENDINGS = ("な", "に", "だ", "で", "の", "である")
# By the last kana of a verb: its ending before ない, before ます, and before た.
_GODAN = {
    verb[0]: verb[1:]
    for verb in (
        "うわいっ",
        "くかきい",
        "ぐがぎい",
        "すさしし",
        "つたちっ",
        "ぬなにん",
        "ぶばびん",
        "むまみん",
        "るらりっ",
    )
}
_LONGEST_COMPOUND = 7  # a longer headword is a phrase or a proverb

Pair = tuple[str, str]  # spelling and reading; the reading of a word without kanji is ""
Sentence = list[Pair]


class Source(NamedTuple):
    found_in: int
    cost: int = 0  # IPADIC's


class Dictionaries(NamedTuple):
    words: dict[Pair, dict[str, Source]]  # by part of speech
    people: list[Sentence]  # family name, given name
    kanji: dict[str, Kanji]
    # Compounds and rare words, with their parts of speech, the usual reading of a spelling first.
    # Few are worth their room: the table takes only those that it would misread.
    reserve: dict[Pair, str]
    costs: dict[tuple[str, str, str], int]  # UniDic's, by spelling, reading and role


def spelling_of(text: str, forms: dict[int, int]) -> str:
    """A text as the lattice sees it."""
    return fold(text).replace(GAP, "").translate(forms)


def pair_of(written: str, reading: str, forms: dict[int, int]) -> Pair | None:
    """None for a word that is not all Japanese."""
    spelling, reading = spelling_of(written, forms), to_hiragana(reading)
    if not _JAPANESE.fullmatch(spelling):
        return None
    if not HAS_KANJI.search(spelling):
        return spelling, ""
    return (spelling, reading) if IS_READING.fullmatch(reading) else None


def read_dictionaries(edrdg: Path, ipadic: Path, forms: dict[int, int]) -> Dictionaries:
    words: dict[Pair, dict[str, Source]] = {}
    for written, reading, part, cost in _ipadic(ipadic):
        if pair := pair_of(written, reading, forms):
            parts = words.setdefault(pair, {})
            parts[part] = min(parts.get(part, Source(IPADIC, cost)), Source(IPADIC, cost))
    reserve: dict[Pair, str] = {}
    for written, reading, part, is_common in sorted(_edict(edrdg / "edict"), key=lambda word: not word[3]):
        if not (pair := pair_of(written, reading, forms)):
            continue
        if pair[1] and len(written) <= _LONGEST_COMPOUND:
            reserve.setdefault(pair, part)
        found_in = EDICT | COMMON * is_common
        # A longer headword is nearly always a compound of shorter ones.
        if part == NOUN and (is_common or (reading and len(written) <= 4)):
            add_word(words.setdefault(pair, {}), part, found_in)
        elif part in words.get(pair, ()):
            mark(words[pair], [part], found_in)
    full_names: list[Pair] = []
    for written, reading, kind in _enamdict(edrdg / "enamdict"):
        if not (pair := pair_of(written, reading, forms)):
            continue
        if kind is None:
            full_names.append(pair)
            continue
        parts = words.setdefault(pair, {})
        known = [other for other in parts if other == kind or (kind == NAME and other in NAMES)]
        mark(parts, known or [kind], ENAMDICT)
    people = [person for pair in full_names if (person := _split_name(pair, words))]
    for pair in [pair for pair in words if len(pair[0]) >= 4 and _is_plain_compound(pair, words)]:
        reserve.setdefault(pair, min(words.pop(pair)))
    return Dictionaries(words, people, read_kanjidic(edrdg / "kanjidic2.xml.gz"), reserve, {})


def mark(parts: dict[str, Source], chosen: list[str], found_in: int) -> None:
    """Note where a word was found with the chosen parts of speech."""
    for part in chosen:
        old = parts.get(part, Source(0))
        parts[part] = Source(old.found_in | found_in, old.cost)


def add_word(parts: dict[str, Source], part: str, found_in: int) -> None:
    """A word keeps the finer parts of speech that IPADIC gave it, if any."""
    mark(parts, [known for known in parts if known not in NAMES] or [part], found_in)


def _ipadic(folder: Path) -> Iterator[tuple[str, str, str, int]]:
    paths = sorted(folder.glob("*.csv"))
    if not paths:
        raise InputError(
            f"{folder} holds no IPADIC .csv file; install Debian's mecab-ipadic package, or name its folder"
        )
    for path in paths:
        for number, line in enumerate(path.read_bytes().decode("euc_jp", "replace").splitlines(), 1):
            fields = line.split(",")
            if len(fields) < 13 or not fields[3].lstrip("-").isdecimal():
                raise InputError(f"{path}, line {number}, is not an IPADIC entry; reinstall mecab-ipadic")
            for ending, part in _forms(*fields[4:10]):
                if len(fields[0]) > 2 and part in RARE_FORMS:
                    continue  # its stem gives the same reading
                yield fields[0] + ending, fields[11] + ending, part, int(fields[3])


def _forms(major: str, minor: str, kind: str, detail: str, verb: str, form: str) -> Iterator[Pair]:
    """The endings that an IPADIC entry takes here, each with its part of speech."""
    if major in ("動詞", "形容詞"):
        if form in _BARE_FORMS:
            yield "", f"{major} {form}"
        if form == "命令ｉ":  # 下さい
            yield "", "動詞 命令ｅ"
        if form == "連用タ接続" or (form == "連用形" and ("五段" not in verb or "サ行" in verb)):
            endings = "だで" if re.search("[ガナバマ]行", verb) else "たて"
            yield endings[0], f"{major} 基本形"
            if major == "動詞":
                yield endings[1], "動詞 テ形"
                yield endings[0] + "り", "動詞 タリ形"
        elif form == "仮定形":
            yield "ば", "仮定形"
        elif form == "未然ウ接続" and major == "動詞":
            yield "う", "意志形"
    elif minor == "固有名詞":
        yield "", _PROPER.get((kind, detail), PROPER)
    elif major == "名詞":
        yield "", NOUN if minor == "一般" else f"{minor} {kind}"
        if minor == "形容動詞語幹":
            yield from ((ending, f"形容動詞 {ending}") for ending in NA_ENDINGS)
    elif kind != "連語" and major != "フィラー":
        yield "", f"{major} {minor}"


def _edict(path: Path) -> Iterator[tuple[str, str, str, bool]]:
    """Each form of each word, with its part of speech and whether it is common."""
    for entry in read_entries(path):
        tags = entry.glosses[0].tags if entry.glosses else frozenset()
        written, reading = entry.headword, entry.reading or ""
        if not any(re.match("v[15kz]|vs-|adj-i|exp", tag) for tag in tags):
            yield written, reading, NOUN, entry.common
        elif written[-1] == reading[-1:]:
            for ending, part in _inflected(written[-1], tags):
                yield written[:-1] + ending, reading[:-1] + ending, part, entry.common
        elif "exp" in tags:  # この度
            yield written, reading, "副詞可能 *", entry.common


def _inflected(last: str, tags: frozenset[str]) -> Iterator[Pair]:
    """What may stand for the last kana of an EDICT verb or adjective, each with its part of speech."""
    if "adj-i" in tags and last == "い":
        yield from (("い", "形容詞 基本形"), ("かった", "形容詞 基本形"), ("く", "形容詞 連用テ接続"))
        yield "", "形容詞 ガル接続"
        return
    if "v1" in tags:
        negative = polite = past = ""
    elif last in _GODAN and any(re.fullmatch("v5[a-z]", tag) for tag in tags):
        negative, polite, past = tuple(_GODAN[last])
    else:
        return
    ta, te = ("だ", "で") if last in "ぐぬぶむ" else ("た", "て")
    yield from ((last, "動詞 基本形"), (past + ta, "動詞 基本形"), (past + te, "動詞 テ形"))
    yield from ((polite, "動詞 連用形"), (negative, "動詞 未然形"))


def _enamdict(path: Path) -> Iterator[tuple[str, str, str | None]]:
    """Names with their part of speech, which is None for a full name."""
    for entry in read_entries(path, r"\S+ \["):
        tags = {tag for gloss in entry.glosses for tag in gloss.tags}
        written, reading = entry.headword, entry.reading or ""
        if not HAS_KANJI.search(written):
            continue
        if "h" in tags:
            yield written, reading, None
        if "s" in tags:
            yield written, reading, FAMILY
        if tags & {"g", "f", "m"} and len(written) <= 4:
            yield written, reading, GIVEN
        if "p" in tags and (len(written) <= 3 or (len(written) <= 5 and written[-1] in "市区村郡")):
            yield written, reading, PLACE
        if tags == {"u"} and len(written) <= 3:
            yield written, reading, NAME


def _is_plain_compound(pair: Pair, words: dict[Pair, dict[str, Source]]) -> bool:
    """Whether a noun is just two shorter words, as 経済政策 is. Leaving these out shrinks the table."""
    spelling, reading = pair
    if not words[pair].keys() <= {NOUN, PLACE, PROPER} or spelling[-1] in "市区村郡":
        return False
    return any(
        (spelling[:cut], reading[:sound]) in words and (spelling[cut:], reading[sound:]) in words
        for cut in range(2, len(spelling) - (len(spelling) == 4))
        for sound in range(cut, len(reading))
    )


def _split_name(full: Pair, words: dict[Pair, dict[str, Source]]) -> Sentence | None:
    """Cut a full name where both halves are known names."""
    spelling, reading = full
    for cut in (2, 3, 1, 4):
        for sound in range(1, len(reading)):
            family, given = (spelling[:cut], reading[:sound]), (spelling[cut:], reading[sound:])
            if FAMILY in words.get(family, ()) and {GIVEN, NAME} & words.get(given, {}).keys():
                return [family, given]
    return None
