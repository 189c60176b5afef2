"""Word pairs labelled with their origin, from the country and language tags of `enamdict` and `edict`.

A country stands for its main language, which is wrong for some of its names (Canada has Longueuil).
Languages with few entries are grouped by how they are spelled.
"""

import random
import re
from collections.abc import Iterator
from pathlib import Path

from ...analyzers.text.alphabets import is_kana_word, is_latin_word
from ...analyzers.text.folding import to_katakana
from ...analyzers.text.names import Name
from .edrdg import DEBIAN_FOLDER, read_entries

Triple = tuple[str, str, str]  # latin, kana, origin

# Countries and nationalities as enamdict spells them, misspellings too, and edict's language codes.
_TAGS = {
    "Arabic": "ara per kur Egypt Iran Saudi_Arabia Algeria Iraq Afghanistan Morocco Libya Sudan Syria "
    "Tunisia Arab_Union Yemen Jordan Lebanon Palestine Kuwait Oman Mauritania Arab Egyptian Iranian",
    "Chinese": "chi China Taiwan",
    "Dutch": "dut afr The_Netherlands Netherlands Dutch",
    "English": "eng Britain Australia Canada Ireland New_Zealand US USA UK England Scotland British American",
    "French": "fre France French",
    "German": "ger Germany Austria German Austrian",
    "Indian": "hin san India Pakistan Bangladesh Sri_Lanka Nepal",
    "Italian": "ita Italy Italian",
    "Korean": "kor Korea South_Korea North_Korea",
    "Nordic": "swe dan nor ice fin Sweden Norway Denmark Iceland Finland Swedish Finnish Norwegian Danish",
    "Portuguese": "por Portugal Brazil Angola Mozambique Portuguese Brazilian",
    "Slavic": "rus pol cze ukr bul scr Russia Poland Czech Slovak Croatia Bulgaria Serbia Slovenia Ukraine "
    "Bosnia_and_Herzegovina Russian Polish",
    "Spanish": "spa Spain Mexico Colombia Argentina Peru Chile Venezuela Paraguay Cuba Guatemala Uruguay "
    "Ecuador Nicaragua El_Salvador Honduras Bolivia Panama Costa_Rica Spanish",
}
_ORIGIN_OF_TAG = {tag.replace("_", " "): origin for origin, tags in _TAGS.items() for tag in tags.split()}
_SOURCE_LANGUAGE = re.compile(r"([a-z]{3}):([^,]*)")  # "fre: poisson", or "fre:" if the gloss is the word
_LANDFORM = re.compile("(?<=[ァ-ー])[川島山湖岬湾峠州]$")  # ヴッパー川 is glossed Wupper
_TITLE_TAGS = {"wk", "pr", "o", "c"}  # their glosses are often translations
_SHORTEST = 3  # as in the paper
_JAPANESE_NAMES = 600  # about as many as a well-covered language has


def labelled_pairs(folder: Path = DEBIAN_FOLDER) -> list[Triple]:
    """Every tagged pair, sorted."""
    return sorted({*_names(folder / "enamdict"), *_loanwords(folder / "edict")})


def english_loanwords(folder: Path = DEBIAN_FOLDER) -> list[Triple]:
    """Katakana words with a one-word gloss and no language tag, which in edict means English."""
    triples: set[Triple] = set()
    for entry in read_entries(folder / "edict", "[ァ-ヶ][ァ-ヶー]+ /"):
        if len(entry.glosses) == 1 and not (gloss := entry.glosses[0]).notes and "abbr" not in gloss.tags:
            triples.update(_words(gloss.text, entry.headword, "English"))
    return sorted(triples)


def japanese_names(folder: Path = DEBIAN_FOLDER) -> list[Triple]:
    """A fixed sample of the surnames and given names that enamdict writes in kanji."""
    triples: set[Triple] = set()
    for entry in read_entries(folder / "enamdict", r"[一-龠]{2} \[[ぁ-ん]+\] /\([sgmf]\) [A-Z][a-z]+/$"):
        triples.update(_words(entry.glosses[0].text, to_katakana(entry.reading or ""), "Japanese"))
    return sorted(random.Random(0).sample(sorted(triples), min(len(triples), _JAPANESE_NAMES)))


def _names(path: Path) -> Iterator[Triple]:
    for entry in read_entries(path, r"(?:[ァ-ヶ]|\S+ \[[ァ-ヶ]).*\([A-Z]"):
        kana = _LANDFORM.sub("", entry.headword) if entry.headword[0] <= "ヶ" else entry.reading or ""
        for gloss in entry.glosses:
            found = {origin for note in gloss.notes for origin in _origins_in(note)}
            if len(found) == 1 and not gloss.tags & _TITLE_TAGS:
                yield from _words(gloss.text, kana, found.pop())


def _origins_in(note: str) -> set[str]:
    """`Czech, Slovak` and `French composer` each name one."""
    tags = [*note.split(", "), note.split(" ")[0]]
    return {_ORIGIN_OF_TAG[tag] for tag in tags if tag[:1].isupper() and tag in _ORIGIN_OF_TAG}


def _loanwords(path: Path) -> Iterator[Triple]:
    for entry in read_entries(path, r"(?:[ァ-ヶ]|\S+ \[[ァ-ヶ]).*\([a-z]{3}:"):
        kana = entry.reading or entry.headword
        for gloss in entry.glosses:
            sources = [source for note in gloss.notes for source in _SOURCE_LANGUAGE.findall(note)]
            if len(sources) == 1 and (origin := _ORIGIN_OF_TAG.get(sources[0][0])):
                yield from _words(sources[0][1].strip() or gloss.text, kana, origin)


def _words(latin: str, kana: str, origin: str) -> Iterator[Triple]:
    """Word by word, if both sides have the same number of words."""
    spellings, readings = ([token.text for token in Name(text).tokens] for text in (latin, kana))
    if len(spellings) == len(readings):
        for spelling, reading in zip(spellings, readings, strict=True):
            if len(spelling) >= _SHORTEST and is_latin_word(spelling) and is_kana_word(reading):
                yield spelling, reading, origin
