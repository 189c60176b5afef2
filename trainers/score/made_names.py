"""People made from real name words, and written the many ways that lists have them."""

import random
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from ...analyzers.reader.reader import Reader
from ...analyzers.text.romaji import kana_sound, spell_romaji
from ..sources.edrdg import EdictEntry
from .rarity import large

Item = TypeVar("Item")
Part = tuple[str, ...]  # one word: in the alphabet, in kana and, if it is Japanese, in kanji

_PARTICLES = (("de", "ド"), ("de", "デ"), ("van", "ファン"), ("von", "フォン"), ("al", "アル"), ("da", "ダ"))
_VARIANTS = (
    *(
        ("ヴァ", "バ"),
        ("ヴィ", "ビ"),
        ("ヴェ", "ベ"),
        ("ヴォ", "ボ"),
        ("ヴ", "ブ"),
        ("ウィ", "ウイ"),
        ("エイ", "エー"),
        ("イア", "イヤ"),
    ),
    *(
        ("ター", "タ"),
        ("リー", "リ"),
        ("ティー", "ティ"),
        *zip("辺沢斎高崎浜国広桜島恵真", "邊澤齋髙﨑濱國廣櫻嶋惠眞", strict=True),
    ),
)
_LONG_VOWELS = (("ou", "o"), ("oo", "o"), ("uu", "u"), ("'", ""))


class MadeName(NamedTuple):
    forms: dict[str, str]  # the whole name, by the way it is written
    parts: Sequence[Part]  # the given name first, and the family name last


class Chance(random.Random):
    """Draws only with `random()`, whose stream Python promises to keep."""

    def under(self, share: float) -> bool:
        return self.random() < share

    def index(self, size: int, skew: float = 1.0) -> int:
        return int(size * self.random() ** skew)

    def sample_of(self, items: Iterable[Item], size: int) -> list[Item]:
        return sorted(items, key=lambda _: self.random())[:size]


def varied(text: str, chance: Chance) -> str:
    """The same name, perhaps with other katakana or an old form of a kanji."""
    for usual, other in _VARIANTS:
        if usual in text and chance.under(0.6):
            text = text.replace(usual, other)
    return text


def foreign_people(words: Sequence[Part], count: int, chance: Chance) -> Iterator[MadeName]:
    """Given names repeat often and family names sometimes, as in a real list."""
    given, family = words[::8], [word for index, word in enumerate(words) if index % 8]
    parts: list[Part] = []
    for _ in range(count):
        if parts and chance.under(0.6 if len(parts) > 2 else 0.15):  # a relative of the last person
            changed = int(len(parts) > 2 and parts[1] not in _PARTICLES)
            parts = [*parts[:changed], given[chance.index(len(given))], *parts[changed + 1 :]]
        else:
            parts = [given[chance.index(len(given), 3)] for _ in range(2 if chance.under(0.12) else 1)]
            if chance.under(0.04):
                parts.append(_PARTICLES[chance.index(len(_PARTICLES))])
            parts.append(family[chance.index(len(family), 1.5)])
        sides = {"latin": 0, "kana": 1, "again": chance.index(2)}
        forms = {form: _write(_shorten(parts, side, chance), side, chance) for form, side in sides.items()}
        yield MadeName(forms | {"again": varied(forms["again"], chance)}, parts)


def _shorten(parts: list[Part], side: int, chance: Chance) -> list[str]:
    words = [part[side] for part in parts]
    if len(words) > 2 and chance.under(0.25):
        words[1:2] = [parts[1][0][0] + "."] if parts[1] not in _PARTICLES and chance.under(0.4) else []
    elif chance.under(0.05):
        words[0] = parts[0][0][0] + "."
    return words


def _write(words: list[str], side: int, chance: Chance) -> str:
    if chance.under(0.1):
        words = [words[-1], *words[:-1]]
    return (" " if side == 0 else "" if chance.under(0.35) else "・").join(words)


def cut_names(entries: Iterable[EdictEntry], reader: Reader) -> Iterator[tuple[Part, Part]]:
    """The given and the family name of each full name in kanji, where the reader finds the cut."""
    for entry in entries:
        romaji, kana = entry.glosses[0].text.lower().split(), entry.reading or ""
        if len(romaji) == 2 and (ways := spell_romaji(romaji[0].replace("'", ""))):
            first = reader.read(entry.headword)[0]
            if (
                kana_sound(first.reading)[1] == ways[0].key
                and kana.startswith(first.reading)
                and entry.headword[first.end :]
            ):
                given = (_passport(romaji[1]), kana[len(first.reading) :], entry.headword[first.end :])
                yield given, (_passport(romaji[0]), first.reading, first.surface)


def _passport(romaji: str) -> str:
    for long, short in _LONG_VOWELS:
        romaji = romaji.replace(long, short)
    return romaji


def japanese_people(names: Sequence[tuple[Part, Part]], count: int, chance: Chance) -> Iterator[MadeName]:
    """Family names and given names drawn apart, so that each is as common as among real people."""
    person, longer = list(names[0]), defaultdict(list)
    for side, part in ((side, name[side]) for name in names for side in (0, 1)):
        for piece in (part[2][1:], part[2][:-1]):
            longer[side, piece].append(part)
    for _ in range(count):
        side = chance.index(2)
        if chance.under(0.15) and (held := longer.get((side, person[side][2]))):  # 林 一郎, then 小林 一郎
            person[side] = held[chance.index(len(held))]
        else:
            person[0] = names[chance.index(len(names))][0]
            person[1] = person[1] if chance.under(0.2) else names[chance.index(len(names))][1]
        given, family = person
        kana, kanji, again = (
            (" " * chance.under(0.6)).join((family[side], given[side])) for side in (1, 2, 2)
        )
        latin = [given[0][0] + "." if chance.under(0.06) else given[0], family[0]]
        if chance.under(0.03) and len(latin[0]) > 4:  # a typo
            at = 1 + chance.index(len(latin[0]) - 1)
            latin[0] = latin[0][:at] + latin[0][at + 1 :]
        forms = {
            "latin": " ".join(latin if chance.under(0.7) else latin[::-1]),
            "kana": large(kana) if chance.under(0.3) else kana,
            "kanji": kanji,
            "again": varied(again, chance) + "様" * chance.under(0.3),
        }
        yield MadeName(forms, (given, family))
