"""Compile the lexicon: the dictionary pairs that the model cannot find by sound."""

from collections.abc import Iterable, Iterator

import marisa_trie

from ...analyzers.storage.tables import pack_table
from ...analyzers.text.names import DIGITS, KANA, LATIN, Name
from ...analyzers.transliteration._decoder import EVIDENCE
from ...analyzers.transliteration.accents import unmarked
from ...analyzers.transliteration.decoder import Decoder
from ...analyzers.transliteration.lexicon import KIND, VERSION
from ..sources.debian_pairs import Phrase
from .alignment import Pair
from .word_pairs import cut

_HARD_WORD, _TRANSLATION, _KIND_WORD = 3, 2, 3  # odds
_HARD_COST = 9.0  # in nats, either way; the beam often loses such a pair

# The part of a name that says what it is gets translated, not transliterated.
_KIND_WORDS = """
    大学 university, universite, universitat, universidad, college | 銀行 bank, banco, banque
    空港 airport | 国際 international | 国立 national | 王立 royal | 州立 state
    航空 airlines, airways, air | 鉄道 railway, railroad | 自動車 motor, motors | 電機 electric
    電気 electric | 電子 electronics | 工業 industries | 製薬 pharmaceutical | 化学 chemical
    保険 insurance | 証券 securities | 商事 trading | 研究所 institute, laboratory | 財団 foundation
    協会 association, society | 病院 hospital | 博物館 museum | 美術館 museum, gallery | 図書館 library
    劇場 theatre, theater | 駅 station | 港 port | 橋 bridge | 城 castle | 宮殿 palace | 公園 park
    広場 square | 通り street | 教会 church | 大聖堂 cathedral | 修道院 abbey | 州 state, province
    県 prefecture, province | 郡 county | 市 city | 島 island | 諸島 islands | 半島 peninsula | 川 river
    湖 lake | 山 mount, mountain | 山脈 mountains | 海 sea | 湾 bay, gulf | 海峡 strait | 岬 cape
    砂漠 desert | 運河 canal | 共和国 republic | 王国 kingdom | 帝国 empire | 語 language
    賞 prize, award | 交響楽団 symphony orchestra | 管弦楽団 orchestra | 北 north, northern
    南 south, southern | 東 east, eastern | 西 west, western | 中央 central | 聖 saint, st | 日本 japan
    セント st | サン st | マウント mt
    ドクター dr | ミスター mr | ミセス mrs | ジュニア jr | フォート ft | ブラザーズ bros
"""


def compile_lexicon(phrases: Iterable[Phrase], words: Iterable[Pair], decoder: Decoder) -> bytes:
    entries = [*_kind_words(), *_translations(phrases, decoder), *_hard_words(words, decoder)]
    best: dict[tuple[str, str], int] = {}
    for latin, japanese, odds in sorted(entries, key=lambda entry: entry[2]):
        best[latin.replace(" ", ""), japanese] = best[japanese.replace(" ", ""), latin] = odds
    keys = sorted(f"{name}\t{odds}{other}" for (name, other), odds in best.items())
    return pack_table(KIND, VERSION, {"pairs": marisa_trie.Trie(keys)}, {})


def _kind_words() -> Iterator[tuple[str, str, int]]:
    for entry in _KIND_WORDS.strip().replace("\n", "|").split("|"):
        japanese, glosses = entry.split(maxsplit=1)
        for gloss in glosses.split(","):
            yield gloss.strip(), Name(japanese).chars, _KIND_WORD


def _translations(phrases: Iterable[Phrase], decoder: Decoder) -> Iterator[tuple[str, str, int]]:
    """Proper names (ドイツ, Germany) and the first short gloss of a loanword (パソコン)."""
    for phrase in phrases:
        proper = phrase.latin[0].isupper()
        if phrase.rank > (2 if proper else 0) or phrase.latin.count(" ") > (3 if proper else 1):
            continue
        latin, kana = Name(phrase.latin), Name(phrase.kana)
        if latin.scripts & ~DIGITS == LATIN and kana.scripts == KANA and len(latin.chars) < 48:
            ours, theirs = (tuple(token.text for token in name.tokens) for name in (latin, kana))
            if latin.scripts & DIGITS or len(cut(ours, theirs, decoder.kernel)) < min(len(ours), len(theirs)):
                yield " ".join(ours), kana.chars, _TRANSLATION


def _hard_words(words: Iterable[Pair], decoder: Decoder) -> Iterator[tuple[str, str, int]]:
    costs = [EVIDENCE.index("cost from latin"), EVIDENCE.index("cost from kana")]
    for latin, kana in words:
        evidence = decoder.kernel.evidence(kana, latin)
        if max(evidence[column] for column in costs) > _HARD_COST:
            yield unmarked(latin), kana, _HARD_WORD if len(latin) > 3 else 1
