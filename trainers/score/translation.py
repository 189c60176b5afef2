"""Learn how the words of names are translated, from a dictionary and from names in both languages.

The dictionary's glosses are the prior. Within each pair of names, words are then linked one to one, the
most strongly associated first (Melamed's competitive linking), and the links are counted.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import marisa_trie

from ...analyzers.matching.cores import core_of
from ...analyzers.reader.reader import Reader
from ...analyzers.storage.tables import pack_table
from ...analyzers.text.names import LATIN, Name
from ...analyzers.text.romaji import kana_sound, spell_romaji
from ...analyzers.translation.stems import stem
from ...analyzers.translation.table import KIND, LEAST_ODDS, VERSION
from ..sources.edrdg import EdictEntry
from .rarity import large, words_of

_SURE_ODDS = 7  # of a word that is always translated one way
_PRIOR_NAMES = 2.0  # the dictionary counts for as much as this many names
_LEAST_LINKS = 2  # of a pair that the dictionary lacks, so that no name is learned by heart
_LEAST_LOANWORD_LINKS, _SHORTEST_LOANWORD = 3, 5  # short loanwords are also people's names: ホール, Hall
_LEAST_DICE = 0.04
_LEAST_LIFT = 2.0  # over chance, of a pair that the dictionary lacks: 工業 and Japan are both just common
_SHORTEST_READING = 4  # kana; shorter readings are in other words by chance
_READINGS = 8  # of a word, that are tried
_MOST_BACK = 16  # Japanese words listed under one stem
_FUNCTION_WORDS = frozenset(
    ["a", "an", "and", "at", "by", "for", "in", "of", "on", "or", "the", "to", "with"]
)
_PLAIN_GLOSS = re.compile("[A-Za-z -]+").fullmatch


class Glossary(NamedTuple):
    """What the dictionaries say."""

    chances: dict[str, dict[str, float]]  # of each English, in stems, for each word in kanji
    readings: dict[str, str]  # of the common words
    forms: Counter[str]  # the English words


def glossary_of(entries: Iterable[EdictEntry]) -> Glossary:
    glossary = Glossary(defaultdict(dict), {}, Counter())
    for entry in entries:
        if entry.common and entry.reading:
            glossary.readings.setdefault(entry.headword, large(entry.reading))
        for rank, gloss in enumerate(entry.glosses[: 6 if entry.common else 3]):
            words = [token.text for token in Name(gloss.text).tokens] if _PLAIN_GLOSS(gloss.text) else []
            if (
                not 0 < len(words) <= 2 + entry.common
                or words[0] in _FUNCTION_WORDS
                or gloss.tags & {"arch", "obs", "obsc"}
            ):
                continue
            if any(way.key == kana_sound(entry.reading or "")[1] for way in spell_romaji("".join(words))):
                continue  # 千葉 is read as Chiba, not translated
            chances, chance = (
                glossary.chances[entry.headword],
                (0.4 if entry.common else 0.2) / (1 + rank / 2),
            )
            content = [word for word in words if word not in _FUNCTION_WORDS]
            glossary.forms.update(content)
            # A name often keeps one word of a gloss: 水産 is "marine products", or just Marine.
            for part, share in [(words, 1.0), *[([word], 0.15) for word in content if entry.common]]:
                english = " ".join(map(stem, part))
                chances[english] = max(chances.get(english, 0), chance * share)
    return glossary


class _Pair(NamedTuple):
    japanese: list[
        tuple[str, int, int]
    ]  # each word, and two neighbours as one; with its first and last place
    english: list[str]  # stems, with no function words


def compile_translations(glossary: Glossary, names: Sequence[tuple[str, str]], reader: Reader) -> bytes:
    """`names` are (Japanese, English)."""
    readings, forms, pairs = dict(glossary.readings), Counter[str](), list[_Pair]()
    for japanese, english in names:
        words = list(words_of(japanese, reader))
        readings |= {word: reading for word, reading in words if reading}
        sounds = {kana_sound(reading)[1] for _, reading in words}
        latin = [
            t.text
            for t in core_of(Name(english)).tokens
            if t.script == LATIN and t.text not in _FUNCTION_WORDS
        ]
        forms.update(latin)
        translated = [word for word in latin if not any(way.key in sounds for way in spell_romaji(word))]
        pairs.append(_Pair(list(_spans(words, latin, glossary)), [stem(word) for word in translated]))
    seen = Counter(word for pair in pairs for word in {word for word, _, _ in pair.japanese})
    links = _count_links(pairs, seen, glossary)

    odds: dict[tuple[str, str], int] = {}
    for word, english in {
        *links,
        *((word, english) for word, known in glossary.chances.items() for english in known),
    }:
        prior, count = glossary.chances.get(word, {}).get(english, 0.0), links[word, english]
        is_loanword = word[0] <= "ー"
        if is_loanword and (
            count < _LEAST_LOANWORD_LINKS or min(len(word), len(english)) < _SHORTEST_LOANWORD - 1
        ):
            continue
        if prior or count >= _LEAST_LINKS:
            chance = (count - (0 if prior else 1) + _PRIOR_NAMES * prior) / (seen[word] + _PRIOR_NAMES)
            odds[word, english] = max(round(_SURE_ODDS + math.log(chance) - (len(word) == 1)), LEAST_ODDS)
    romaji = {stem(form): way.key for form in glossary.forms | forms for way in spell_romaji(form)}
    for word, english in [pair for pair in odds if pair[1] in romaji]:
        if any(
            kana_sound(reading)[1] == romaji[english] for reading, _ in reader.alternatives(word, _READINGS)
        ):
            del odds[word, english]  # 小山 may be read as Oyama, which is no translation
    for (word, english), value in list(odds.items()):
        is_long = len(reading := readings.get(word, "")) >= _SHORTEST_READING - (seen[word] > 2)
        if is_long and (
            english not in romaji or english in glossary.chances.get(word, ())
        ):  # 大和 is Daiwa or ヤマト, but ヤマト is not Daiwa
            odds[reading, english] = max(
                odds.get((reading, english), LEAST_ODDS), value - 1 - (not seen[word])
            )
    trie = marisa_trie.Trie(sorted(_keys(odds, seen, glossary.forms, forms)))
    return pack_table(KIND, VERSION, {"entries": trie}, {})


def _spans(
    words: list[tuple[str, str]], latin: list[str], glossary: Glossary
) -> Iterator[tuple[str, int, int]]:
    """The words that the English does not spell out. They say nothing about how a word is translated."""
    sounds = {way.key for word in latin for way in spell_romaji(word)}
    for at, (word, reading) in enumerate(words):
        if word[0] > "z" and not (reading and kana_sound(reading)[1] in sounds):
            yield word, at, at
            if reading and at and (joined := words[at - 1][0] + word) in glossary.chances:
                yield joined, at - 1, at


def _count_links(pairs: list[_Pair], seen: Counter[str], glossary: Glossary) -> Counter[tuple[str, str]]:
    in_english = Counter(word for pair in pairs for word in set(pair.english))
    together = Counter(
        both for pair in pairs for both in {(j, e) for j, _, _ in pair.japanese for e in pair.english}
    )
    links = Counter[tuple[str, str]]()
    for japanese, english in pairs:
        ranked = []
        for word, first, last in japanese:
            known = glossary.chances.get(word, {})
            links.update(
                (word, gloss) for gloss in known if " " in gloss and f" {gloss} " in f" {' '.join(english)} "
            )
            for place, other in enumerate(english):
                by_chance = seen[word] * in_english[other] / len(pairs)
                if other not in known and together[word, other] < _LEAST_LIFT * by_chance:
                    continue
                dice = 2 * (together[word, other] - 1) / (seen[word] + in_english[other])
                ranked.append(
                    (-dice - (0.3 + known[other] if other in known else 0), first, last, place, word)
                )
        taken, used = set[int](), set[int]()
        for strength, first, last, place, word in sorted(ranked):
            if -strength >= _LEAST_DICE and place not in used and not taken & {first, last}:
                taken |= {first, last}
                used.add(place)
                links[word, english[place]] += 1
    return links


def _keys(
    odds: dict[tuple[str, str], int], seen: Counter[str], glossed: Counter[str], used: Counter[str]
) -> Iterator[str]:
    back = defaultdict(list)
    for (word, english), value in odds.items():
        yield f"{word}\t{value - LEAST_ODDS}{english}"
        if value > 0:
            back[english.split()[0]].append(
                (-value - math.log1p(seen[word]) + 2 * english.count(" "), word, value)
            )
    for first, words in back.items():
        yield from (f"{first}\t{value - LEAST_ODDS}{word}" for _, word, value in sorted(words)[:_MOST_BACK])
    stems = {part for _, english in odds for part in english.split()}
    for form in glossed | used:
        if stem(form) in stems:
            yield f"{stem(form)}\t{min(round(math.log1p(glossed[form] + 5 * used[form])), 9)}{form}"
