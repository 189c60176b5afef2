"""Word pairs made by rule for Chinese and Korean names, which the dictionaries have few of."""

import random
from collections.abc import Iterator

from ...analyzers.text.hepburn import from_romaji
from .alignment import Pair

_MADE = 2_000  # given names of two syllables, for each language

# Pinyin initials with their Japanese sounds, and the finals that each group of them takes.
_OPEN = "a ai ao an ang e ei en eng ou ong u ua uo ui uan un uang"
_PINYIN = (
    ("b:b,p p:p m:m", "a o ai ei ao an en ang eng i ie iao ian in ing u"),
    ("f:f", "a ei an en ang eng u"),
    ("d:d,t t:t n:n l:r", "a e ai ao an ang eng ou ong i ie iao iu ian in iang ing u uo uan un"),
    ("g:g,k k:k h:h,f zh:j,ch ch:ch sh:sh", _OPEN),
    ("z:z,ts c:ts s:s r:r", "ai ao an ang e en eng ou ong u uo ui uan un"),
    ("zh:j,ch ch:ch sh:sh", "i"),
    ("z:z,ts c:ts s:s", "i:uu"),
    ("j:j,ch q:ch x:sh", "i ia ie iao iu ian in iang ing iong u:ui,uu ue:ue uan:uen,uan un"),
    ("y:y", "a ao an:an,en ang e:ee ou ong u:ui,uu ue:ue uan:uen,uan un"),
    ("y:", "i in ing"),
    ("w:w", "a ai ei an en ang u:uu"),
)
_FINALS = {
    **{"a": "aa,a", "o": "oo", "e": "oo,aa,uu", "i": "ii,i", "u": "uu,u", "ou": "ou,oo", "eng": "on,en"},
    **{"ian": "ien,en", "ia": "ia,aa", "iao": "iao,ao", "iang": "ian,an", "iong": "ion,on", "ui": "ui,uei"},
}

# Korean syllables in their usual spellings. A plain consonant is voiced inside a word: デジュン.
_KOREAN = """
    ah:ア bae:ペ,ベ beom,bum:ポム,ボム bin:ピン,ビン bo:ポ,ボ bok:ポク,ボク bong:ポン,ボン
    byung,byeong:ピョン,ビョン chae:チェ chan,chang:チャン chul,cheol,chol:チョル da:タ,ダ dae:テ,デ
    do:ト,ド dong:トン,ドン duk,deok:トク,ドク eun:ウン ga:カ,ガ geun,keun:クン,グン gi,ki:キ,ギ
    gil,kil:キル,ギル gu,koo:ク,グ gwang,kwang,kwan:クァン,グァン gyu,kyu:キュ,ギュ
    gyeong,kyung,kyong:キョン,ギョン ha:ハ hae,hye:ヘ hak:ハク han:ハン hee,hui:ヒ ho:ホ hong:ホン
    hoon,hun:フン hwa:ファ hwan:ファン hyo:ヒョ hyuk,hyeok:ヒョク hyun,hyeon,hyung:ヒョン il:イル in:イン
    jae:チェ,ジェ ji:チ,ジ jin:チン,ジン jong,jung,jeong:チョン,ジョン ju,joo:チュ,ジュ
    jun,joon:チュン,ジュン man:マン mi:ミ min:ミン moo,mu:ム moon,mun:ムン myung,myeong:ミョン na:ナ
    nam:ナム ok:オク pil:ピル ra:ラ ri:リ rim:リム ryong:リョン sang:サン se:セ seo,so:ソ
    seok,suk,sok:ソク seop,sub:ソプ seung,soon:スン sik,shik:シク su,soo:ス sook:スク
    sung,seong,sun,seon:ソン tae:テ wan:ワン won:ウォン woo,u:ウ wook,uk:ウク woong,un:ウン ye:イェ
    yeol,yul:ヨル yeon,young,yeong,yong:ヨン yoo,yu:ユ yoon,yun:ユン
"""


def made_pairs() -> list[Pair]:
    chance = random.Random(0)
    pinyin = sorted(set(_pinyin()))
    korean = _korean()
    pairs = {*pinyin, *((spelling, first) for spelling, first, _ in korean)}
    for _ in range(_MADE):
        a, b = (pinyin[int(chance.random() * len(pinyin))] for _ in range(2))
        pairs.add((a[0] + b[0], a[1] + b[1]))
        c, d = (korean[int(chance.random() * len(korean))] for _ in range(2))
        pairs.add((c[0] + d[0], c[1] + d[2]))
    return sorted(pairs)


def syllables() -> dict[str, list[str]]:
    """The spellings of each language's syllables."""
    return {"Chinese": [pair[0] for pair in _pinyin()], "Korean": [entry[0] for entry in _korean()]}


def _korean() -> list[tuple[str, str, str]]:
    """Each spelling with its sound at the start of a word, and inside one."""
    return [
        (spelling, sounds.split(",")[0], sounds.split(",")[-1])
        for spellings, sounds in (entry.split(":") for entry in _KOREAN.split())
        for spelling in spellings.split(",")
    ]


def _pinyin() -> Iterator[Pair]:
    for initials, finals in _PINYIN:
        for letters, consonants in (entry.split(":") for entry in initials.split()):
            for final, _, own in (entry.partition(":") for entry in finals.split()):
                vowels = (own or _FINALS.get(final, final.replace("ng", "n"))).split(",")
                for consonant in consonants.split(","):
                    for vowel in vowels:
                        if letters == "h" and (consonant == "f") != vowel.startswith("u"):
                            continue
                        if (
                            final[0] == "i" != vowel[0] and letters not in "jqxzcs"
                        ):  # liao is リャオ, jiao ジャオ
                            vowel = "y" + vowel
                        if kana := from_romaji((consonant + vowel).replace("wu", "u")):
                            yield letters + final, kana
