"""Count the words of real names, to compile how rare each is."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

import marisa_trie
import numpy as np

from ...analyzers.matching.cores import core_of
from ...analyzers.matching.rarity import ALL, KIND, ORGANIZATIONS, PEOPLE, STEPS_PER_NAT, UNSEEN, VERSION
from ...analyzers.reader.reader import Reader
from ...analyzers.storage.tables import pack_table
from ...analyzers.text.folding import to_katakana
from ...analyzers.text.names import HAN, KANA, LATIN, Name
from ...analyzers.text.small_kana import ENLARGED

_LEAST_COUNT = 2  # so that no name is learned by heart
_DISCOUNT, _UNSEEN_WORDS = 1.5, 20_000  # or a small collection would make every word of it look common
_LISTED = UNSEEN - 1  # the rarity of a dictionary word that no name has shown


def words_of(text: str, reader: Reader) -> Iterator[tuple[str, str]]:
    """Each word of a name with no legal form, and its reading if it is kanji. All kana are large."""
    for token in core_of(Name(text)).tokens:
        if token.script == HAN:
            for word in reader.read(token.text):
                yield word.surface, large(word.reading)
        elif token.script & (KANA | LATIN):
            yield large(token.text), ""


def large(kana: str) -> str:
    return to_katakana(kana).translate(ENLARGED)


def count_words(names: Iterable[str], reader: Reader) -> Counter[str]:
    """A word in kanji counts for its reading too, since lists hold names in kana."""
    return Counter(text for name in names for word in words_of(name, reader) for text in word if text)


def compile_rarity(
    organizations: Sequence[Counter[str]],
    people: Sequence[Counter[str]],
    others: Sequence[Counter[str]],
    listed: Iterable[str],
) -> bytes:
    """Each counter holds the words of one collection of names. `listed` are words of a dictionary."""
    collections = {ALL: [*organizations, *people, *others], ORGANIZATIONS: organizations, PEOPLE: people}
    among = {name: _rarities(counts) for name, counts in collections.items()}
    trie, sections = marisa_trie.Trie(sorted({*listed, *among[ALL]})), {}
    for name, rarities in among.items():
        sections[name] = np.full(len(trie), _LISTED * STEPS_PER_NAT, np.uint8)
        for word, rarity in rarities.items():
            sections[name][trie[word]] = round(rarity * STEPS_PER_NAT)
    return pack_table(KIND, VERSION, {"words": trie, **sections}, {})


def _rarities(collections: Iterable[Counter[str]]) -> dict[str, float]:
    """A word is as common as in the collection where it is commonest: Bank in companies, John in people."""
    rarities: dict[str, float] = {}
    for counts in collections:
        totals = Counter[int]()
        for word, count in counts.items():
            totals[_script(word)] += count
        for word, count in counts.items():
            if count >= _LEAST_COUNT and (len(word) > 1 or _script(word) == HAN):
                share = (count - _DISCOUNT) / (totals[_script(word)] + _UNSEEN_WORDS)
                rarities[word] = min(rarities.get(word, _LISTED), -math.log(share))
    return rarities


def _script(word: str) -> int:
    return LATIN if word[0] <= "z" else KANA if word[0] <= "ー" else HAN
