"""Build the shipped spellings table from the lists' training rows and the EDRDG's dictionaries."""

from __future__ import annotations

import csv
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from ...analyzers.spellings import table as spellings_table
from ...analyzers.spellings.romanization import CYRILLIC, HANGUL, LATIN_WORDS
from ...analyzers.storage.files import write_whole
from ...analyzers.storage.model import SUFFIX
from ...analyzers.text.names import Name
from ...analyzers.text.romaji import spell_romaji
from ..sources.debian_pairs import read_phrases
from ..sources.edrdg import DEBIAN_FOLDER, read_entries
from ..spellings.nicknames import read_nicknames
from ..spellings.table import Corpus, train
from ..spellings.word_pairs import Pair, latin_words, sharing_katakana


def build(data: Path, out: Path) -> None:
    write_whole(out / f"{spellings_table.KIND}{SUFFIX}", train(read_corpus(data)))


def read_corpus(data: Path) -> Corpus:
    people = _training_rows(data / "lists/aliases_people.tsv", "alias", "name")
    bodies = _training_rows(data / "lists/aliases_bodies.tsv", "alias", "name")
    names = {
        LATIN_WORDS: people + bodies,
        CYRILLIC: _training_rows(data / "lists/cyrillic.tsv", "cyrillic", "latin"),
        HANGUL: _training_rows(data / "lists/hangul.tsv", "hangul", "latin"),
    }
    foreign = _training_rows(data / "names_train.tsv", "latin", "katakana")
    foreign += [(p.latin, p.kana) for p in read_phrases(DEBIAN_FOLDER) if p.kind in ("person", "name")]
    written = {latin for rows in names.values() for _, latin in rows} | {latin for latin, _ in foreign}
    glosses = (entry.glosses for entry in read_entries(DEBIAN_FOLDER / "edict"))
    english = Counter(word for senses in glosses for gloss in senses for word in gloss.text.split())
    english = Counter({word: count for word, count in english.items() if word.isascii() and word.isalpha()})
    proper = Counter({word.lower(): count for word, count in english.items() if word.istitle()})  # Austria
    return Corpus(
        names,
        sharing_katakana(pair for latin, kana in foreign for pair in _word_by_word(latin, kana)),
        Counter(word for text in written for word in latin_words(text)) + proper,
        Counter({word: n for word, n in english.items() if word.islower()}),
        _japanese_words(),
        read_nicknames(),
    )


def _training_rows(path: Path, one: str, other: str) -> list[Pair]:
    with path.open(encoding="utf-8", newline="") as file:
        rows = csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
        return [(row[one], row[other]) for row in rows if row.get("split", "train") == "train"]


def _word_by_word(latin: str, kana: str) -> Iterator[Pair]:
    words, sounds = latin_words(latin), [token.text for token in Name(kana).tokens]
    if len(words) == len(sounds):
        yield from zip(words, sounds, strict=True)


def _japanese_words() -> Counter[str]:
    """The words of Japanese names of people, places and companies, with long vowels as in passports."""
    typed = Counter(
        word
        for entry in read_entries(DEBIAN_FOLDER / "enamdict", r"\S+ \[")
        for gloss in entry.glosses[:1]
        if gloss.tags & {"h", "s", "g", "m", "f", "p", "c"}
        for word in gloss.text.lower().replace("'", "").split()
    )
    words: Counter[str] = Counter()
    for word, count in typed.items():
        if word.isascii() and word.isalpha() and spell_romaji(word):
            words[word.replace("ou", "o").replace("oo", "o").replace("uu", "u")] += count
    return words
