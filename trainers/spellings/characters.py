"""Compile the characters table: Chinese and Korean readings, family names, and simplified forms."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import product
from pathlib import Path

import marisa_trie

from ...analyzers.spellings.characters import CHINESE, KIND, KOREAN, VERSION, language_of
from ...analyzers.spellings.hangul import as_said, is_hangul
from ...analyzers.storage.tables import pack_table
from ..sources.unihan import read_unihan
from .syllables import Costs, read_rows, spell_syllable

_NATIVE = (
    "슬빛늘름람샘별솔봄결길담나다라마바새해힘찬으른든"  # syllables of Korean given names that have no hanja
)
_OWN_SPELLING = {
    CHINESE: 1.0,
    KOREAN: 0.0,
}  # the cost of a family's listed spellings: Wong is rare, Park usual


def compile_characters(unihan: Path, forms: Mapping[int, int], japanese: Iterable[str]) -> bytes:
    """`forms` are the usual forms of kanji, and `japanese` the words that must not be read as Chinese."""
    traditional = read_unihan(unihan, "Variants", "kTraditionalVariant")["kTraditionalVariant"]
    pairs = sorted(
        {
            (simple, form)
            for simple, olds in traditional.items()
            for old in olds
            for form in (old.translate(forms), old)
            if max(simple, form) <= "\u9fff" and simple.translate(forms) != form.translate(forms)
        }
    )
    variants = _variants(forms, pairs)
    readings = _readings(unihan, variants)
    syllables = {*_NATIVE, *(syllable for found in readings.values() for syllable in found)}
    hangul = sorted(filter(is_hangul, syllables))
    said = {pair[at] for one in hangul for pair in as_said(one, "아") + as_said("간", one) for at in (0, 1)}
    said |= {pair[1] for first in "각갈감갑" for one in hangul for pair in as_said(first, one)}
    spellings = {syllable: spell_syllable(syllable) for syllable in sorted(syllables | said)}
    families = sorted(_families(variants, readings))
    starts = {name for name, *_ in families}
    sections = {
        "readings": (f"{char} {syllable}" for char, found in readings.items() for syllable in found),
        "characters": (f"{syllable} {char}" for char, found in readings.items() for syllable in found),
        "spellings": (
            f"{one} {text} {cost:g}" for one, costs in spellings.items() for text, cost in costs.items()
        ),
        "syllables": (
            f"{text} {one} {cost:g}" for one, costs in spellings.items() for text, cost in costs.items()
        ),
        "family spellings": (f"{name} {text} {language} {cost:g}" for name, text, language, cost in families),
        "families": (f"{text} {name} {language} {cost:g}" for name, text, language, cost in families),
        "distinct": (name for _, names, distinct, _ in _rows(variants) if distinct for name in names),
        "japanese": (word for word in japanese if word[0] in starts and word not in starts),
    }
    meta = {
        "simplified": "".join(simple for simple, _ in pairs),
        "traditional": "".join(form for _, form in pairs),
        "only simplified": "".join(sorted({simple for simple, _ in pairs if not _is_everyday(simple)})),
    }
    return pack_table(
        KIND, VERSION, {name: marisa_trie.Trie(sorted(set(keys))) for name, keys in sections.items()}, meta
    )


def _is_japanese(character: str) -> bool:
    return bool(character.encode("cp932", "ignore"))


def _is_everyday(character: str) -> bool:
    """In the first level of JIS X 0208. The second has 广 and 从, which only dictionaries use."""
    return b"" < character.encode("cp932", "ignore") < b"\x98\x73"


def _variants(forms: Mapping[int, int], simplified: list[tuple[str, str]]) -> dict[str, set[str]]:
    """Each character's other forms. 芸 stands for 藝 in Japan, and so for 艺."""
    variants = defaultdict(set)
    for one, other in (*((chr(rare), chr(usual)) for rare, usual in forms.items()), *simplified):
        variants[one].add(other)
        variants[other].add(one)
    return variants


def _readings(unihan: Path, variants: Mapping[str, set[str]]) -> dict[str, set[str]]:
    """The toneless pinyin and the Hangul of each character in common use."""
    fields = read_unihan(unihan, "Readings", "kMandarin", "kTGHZ2013", "kHangul")
    own: dict[str, set[str]] = defaultdict(set)
    for field, values in fields.items():
        for character, found in values.items():
            own[character] |= {text[0] if field == "kHangul" else _toneless(text) for text in found}
    common = {*fields["kTGHZ2013"], *fields["kHangul"], *filter(_is_japanese, own)}
    common |= {other for character in common for other in variants.get(character, ())}
    is_spelled = {syllable: bool(spell_syllable(syllable)) for syllable in set().union(*own.values())}
    return {
        character: {
            s for form in (character, *variants.get(character, ())) for s in own[form] if is_spelled[s]
        }
        for character in sorted(common)
        if character <= "\u9fff"
    }


def _toneless(pinyin: str) -> str:
    return re.sub("[^a-z]", "", unicodedata.normalize("NFD", pinyin).replace("u\u0308", "v"))


def _rows(variants: Mapping[str, set[str]]) -> Iterator[tuple[str, list[str], bool, list[str]]]:
    """The families of `family_names.tsv`: language, every form of its names, whether distinct, spellings."""
    for language, distinct, names, *own in read_rows("family_names.tsv"):
        for family in [names.split()] if own else [[name] for name in names.split()]:
            forms = [product(*([c, *sorted(variants.get(c, ()))] for c in name)) for name in family]
            written = ["".join(form) for found in forms for form in found if max(form) <= "\ud7a3"]
            yield language, written, distinct == "yes", own[0].split() if own else []


def _families(
    variants: Mapping[str, set[str]], readings: Mapping[str, Collection[str]]
) -> Iterator[tuple[str, str, str, float]]:
    """Each written family name with a spelling, a language and a cost."""
    found: dict[tuple[str, str], Costs] = defaultdict(dict)
    for language, names, _, own in _rows(variants):
        said = [tuple(name) for name in names if is_hangul(name)] or list(
            product(*(sorted(s for s in readings[c] if language_of(s) == language) for c in names[0]))
        )
        spelled = [(text, _OWN_SPELLING[language]) for text in own]
        for syllables in said:
            for parts in product(*(spell_syllable(syllable).items() for syllable in syllables)):
                if len({(text.isascii(), is_hangul(text)) for text, _ in parts}) == 1:
                    spelled.append(("".join(text for text, _ in parts), sum(cost for _, cost in parts)))
        for name in (*names, *("".join(syllables) for syllables in said if language == KOREAN)):
            costs = found[name, language]
            for text, cost in spelled:
                costs[text] = min(cost, costs.get(text, cost))
    for (name, language), costs in found.items():
        yield from ((name, text, language, cost) for text, cost in costs.items())
