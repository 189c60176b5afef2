"""The keys under which a user dictionary stores its words, and looks up spans of a name."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cached_property

from ..kanji.forms import load_kanji_forms
from ..storage.model import Model
from ..text.limits import MAX_WORD_CHARS
from ..text.names import HAN, KANA, Name
from ..text.romaji import spell_kana
from ..variants.keys import MIN_DEEP_CHARS, Variants, load_variants
from .entries import DictionaryEntry

# What a word is to its entry. Variants are heads too.
HEAD, SPELLING, READING, FORBIDDEN = range(4)
# Ways to look a word up: by its key, as typed, as a reading in kana or in romaji, and by its outline.
BY_KEY, AS_TYPED, BY_KANA, BY_ROMAJI, OUTLINE = "~!=^_"
FAMILY, LIGHT = "%", "="  # start an outline that is a family, and one that is a short word's light form
MAX_PARTS = 256
_RULES = 4  # raise it when `lookups` changes, so that stored ones are worked out again

# An outline is a cruder key that is made letter by letter, so one walk of a trie finds every word that
# could start at a place: スパゲッティ and スパゲティー are スパゲテ.
SILENT = "ーッァィゥェォ"
OUTLINE_LETTERS = str.maketrans("ヴバビベボチジヂヅヤヰヱヲ", "ブブブブブテデデズアイエオ", SILENT)
_KANA_RUN = re.compile("[ァ-ヺー]+")

Group = list[tuple[int, str]]  # words that belong together, each with its role


def outline(chars: str) -> str:
    return chars if chars.isascii() else chars.translate(OUTLINE_LETTERS)


def kana_sound(letters: str) -> str:
    """しょうじ is ショージ. Unlike in romaji, the length of a vowel counts: おの is not おおの."""
    return letters.replace("ou", "oo").replace("ei", "ee")


def groups(entry: DictionaryEntry) -> list[Group]:
    """The whole entry, and then each word of a head with its own reading: 小鳥遊 六花, たかなし りっか."""
    heads = entry.headwords + entry.variants
    roles = (
        (HEAD, heads),
        (SPELLING, entry.spellings),
        (READING, entry.readings),
        (FORBIDDEN, entry.forbidden),
    )
    found = [[(role, text) for role, texts in roles for text in texts]]
    for reading in map(str.split, entry.readings):
        for head in map(str.split, heads):
            if len(head) == len(reading) > 1:
                found += ([(HEAD, word), (READING, kana)] for word, kana in zip(head, reading, strict=True))
    return found[:MAX_PARTS]


class Keys:
    def __init__(self, model: Model) -> None:
        self._model = model
        self.variants: Variants = model.part(load_variants)
        self.stamp = f"{_RULES}-{self.variants.checksum:08x}"

    @cached_property
    def _kanji_forms(self) -> dict[int, int]:
        return self._model.part(load_kanji_forms)

    def usual(self, name: Name) -> str:
        """`name.chars` with the usual form of each kanji."""
        return name.chars.translate(self._kanji_forms) if name.scripts & HAN else name.chars

    def key(self, usual: str) -> str:
        """The key of a span of `usual`. Separators do not count: ジョン・スミス is ジョンスミス."""
        if usual.isascii():
            return usual
        if _KANA_RUN.fullmatch(usual):
            return self.variants.key(usual)
        return _KANA_RUN.sub(lambda run: self.variants.key(run[0]), usual)

    def family(self, word: str) -> str:
        """What an unknown kana word shares with those that could have its key. It is far cheaper."""
        return FAMILY + self.variants.loose.apply(self.variants.deep.apply(word))

    def light_form(self, word: str) -> str:
        """What a short word shares with its plainest variants: ヴァン and バン."""
        light = self.variants.light.apply(word)
        return LIGHT + (self.variants.lexicon.head(light) or light)

    def of(self, text: str) -> str:
        return self.key(self.usual(Name(text)))

    def lookups(self, entry: DictionaryEntry) -> list[str]:
        """Each is `part * 4 + role`, a colon, a way and a text. They hold no white space."""
        return list(dict.fromkeys(self._lookups(entry)))

    def _lookups(self, entry: DictionaryEntry) -> Iterator[str]:
        for part, group in enumerate(groups(entry)):
            names = [(role, name) for role, text in group if (name := Name(text)).tokens]
            keys = [self.key(self.usual(name)) for _, name in names]
            allowed = {key for (role, _), key in zip(names, keys, strict=True) if role != FORBIDDEN}
            for (role, name), key in zip(names, keys, strict=True):
                code = part * 4 + role
                # Where a key would join what the user keeps apart, only the typed form counts.
                apart = entry.different and role == HEAD and key == keys[0]
                if apart or (role == FORBIDDEN and key in allowed):
                    yield f"{code}:{AS_TYPED}{name.chars}"
                else:
                    yield f"{code}:{BY_KEY}{key}"
                if role == READING and name.scripts == KANA:
                    spelled = spell_kana(name.chars)
                    yield f"{code}:{BY_KANA}{kana_sound(spelled.letters)}"
                    yield f"{code}:{BY_ROMAJI}{spelled.key}"
                yield from (f":{OUTLINE}{outline(text)}" for text in (self.usual(name), key))
                if name.scripts == KANA and len(name.chars) <= MAX_WORD_CHARS:
                    yield from (f":{OUTLINE}{self.family(text)}" for text in (name.chars, key))
                    if min(len(name.chars), len(key)) <= MIN_DEEP_CHARS:
                        yield from (f":{OUTLINE}{self.light_form(text)}" for text in (name.chars, key))
