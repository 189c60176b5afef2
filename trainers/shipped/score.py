"""Build the shipped rarity, translation and score tables.

The weights are fitted on searches for names that a first rarity and translation table have not seen.
The tables that ship are then made from all training rows.
"""

import zlib
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ...analyzers.errors import InputError
from ...analyzers.reader.reader import Reader, load_reader
from ...analyzers.storage.files import write_whole
from ...analyzers.storage.model import SUFFIX, Model
from ...analyzers.text.names import Name
from ...analyzers.text.romaji import kana_sound, spell_romaji
from ...analyzers.transliteration.accents import unmarked
from ..score.made_names import Chance, Part, cut_names, foreign_people, japanese_people
from ..score.rarity import compile_rarity, count_words, large
from ..score.searches import Row, Task, bare, list_task, people_task
from ..score.translation import Glossary, compile_translations, glossary_of
from ..sources.edrdg import DEBIAN_FOLDER, EdictEntry, read_entries
from .transliteration import read_names

# For each list: the column to index, and the columns to ask by.
_TASKS: dict[str, dict[str, tuple[str, ...]]] = {
    "companies": {
        "japanese": ("english", "transfer", "japanese"),
        "english": ("japanese", "reading", "english"),
        "reading": ("english", "japanese"),
    },
    "banks": {"name": ("kana",), "kana": ("name",)},
    "institutes": {"japanese": ("english", "japanese"), "english": ("japanese", "english")},
    "places": {"latin": ("japanese",), "japanese": ("latin",)},
    "aliases_people": {"name": ("alias",)},
    "aliases_bodies": {"name": ("alias",)},
    "cyrillic": {"latin": ("cyrillic",)},
    "hangul": {"latin": ("hangul",)},
    "foreign people": {"latin": ("japanese",), "japanese": ("latin",)},
    "things": {"latin": ("japanese",), "japanese": ("latin",)},
    "Japanese places": {"japanese": ("reading",), "reading": ("japanese",)},
}
_LISTS = list(_TASKS)[:-3]  # the others come from ENAMDICT
_SEARCHES = 650  # for each column that is asked by
_PEOPLE, _ENTRIES = 3_000, 4_000  # rows of a made list, and of one from the dictionary
# What a wrong row counts for. The training rows are 60% of a list, which makes it 1.7; the others were chosen
# on dev rows, where the shipped tables know more words and the made lists have too many relatives.
_RIVALS = {
    "companies": 2.8,
    "aliases_people": 3.5,
    "institutes": 1.2,
    "institutes: english": 2.4,
    "foreign people": 0.7,
    "made foreign people": 0.4,
    "made Japanese people": 1.2,
    "Japanese places": 4.0,
}
_USUAL_RIVALS = 1.7


class Sources(NamedTuple):
    lists: dict[str, list[Row]]  # training rows only
    japanese_names: list[tuple[Part, Part]]
    name_words: list[Part]  # that the transliteration model has not seen
    listed: list[str]  # dictionary words
    glossary: Glossary
    reader: Reader


def read_sources(data: Path, model: Model) -> Sources:
    reader = model.part(load_reader)
    whole = {name: _read_list(data / "lists" / f"{name}.tsv") for name in _LISTS}
    lists = {name: [row for row in rows if row["split"] == "train"] for name, rows in whole.items()}
    rows = (row for name in ("companies", "institutes", "places") for row in whole[name])
    known = {Name(bare(row["japanese"])).chars for row in rows}

    def entries(pattern: str) -> list[Row]:
        found = read_entries(DEBIAN_FOLDER / "enamdict", pattern)
        rows = [{"japanese": e.headword, "latin": e.glosses[0].text} for e in found if e.glosses]
        return [row for row in rows if Name(bare(row["japanese"])).chars not in known]

    chance = Chance(0)
    lists["organizations"] = entries(r"\S+ (\S+ )?/\([oc]\)")
    lists["foreign people"] = entries(r"[ァ-ヶー・＝]+ /\(h\)")
    lists["things"] = [
        *entries(r"\S+ (\S+ )?/\((wk|pr)\)"),
        *chance.sample_of(entries(r"\S*[ァ-ヴ]\S* (\S+ )?/\(p\)"), 2_500),
        *chance.sample_of(entries(r"\S+ \S+ /\(st\)"), 500),
    ]
    lists["Japanese places"] = _neighbourhoods(data, chance)
    people = read_entries(DEBIAN_FOLDER / "enamdict", r"[一-鿿々]+ \[[ぁ-ゖ]+\] /\(h\)")
    nouns = list(read_entries(DEBIAN_FOLDER / "edict", r"[一-鿿々]{1,6} \S+ /\((n|adj-n[oa])[,)]"))
    places = filter(_is_abroad, read_entries(DEBIAN_FOLDER / "enamdict", r"[一-鿿]{2,4} \S+ /\(p\).*\("))
    glossary = glossary_of([*(e for e in nouns if e.common or len(e.headword) <= 4), *places])
    loanwords = read_entries(DEBIAN_FOLDER / "edict", r"[ァ-ヴ][ァ-ヶー]{2,} /.*\(P\)")
    listed = [
        *(word for word in glossary.chances if len(word) == 2),
        *(reading for reading in glossary.readings.values() if len(reading) > 3),
        *(word for word, count in glossary.forms.items() if count > 2),
        *(large(entry.headword) for entry in loanwords),
        *(
            large(kana)
            for _, kana in read_names(data / "names_train.tsv")
            if len(kana) > 2 and kana.isalpha()
        ),
    ]
    words = [(unmarked(Name(latin).chars), kana) for latin, kana in read_names(data / "names_dev.tsv")]
    words = [pair for pair in words if len(pair[0]) > 1 and pair[1].isalpha()]
    return Sources(
        lists,
        list(cut_names(people, reader)),
        [*chance.sample_of(words, len(words))],
        listed,
        glossary,
        reader,
    )


def _read_list(path: Path) -> list[Row]:
    try:
        header, *lines = (line.split("\t") for line in path.read_text("utf-8").split("\n") if line)
    except OSError as error:
        raise InputError(
            f"cannot read {path}: {error.strerror}; see docs/data.md for the data folder"
        ) from None
    return [dict(zip(header, line, strict=True)) for line in lines]


def _neighbourhoods(data: Path, chance: Chance) -> list[Row]:
    """Places that end alike, and so differ in one reading. The municipalities are left out, as test data."""
    tested = {row["kanji"].split()[-1] for row in _read_list(data / "kanji_places.tsv")}
    entries = read_entries(DEBIAN_FOLDER / "enamdict", r"[一-鿿]{2,3}[市町村区山川島] \[[ぁ-ゖ]+\] /\(p\)")
    rows = [{"japanese": e.headword, "reading": e.reading or ""} for e in entries if e.headword not in tested]
    return chance.sample_of(rows, _ENTRIES)


def _is_abroad(entry: EdictEntry) -> bool:
    """Whether a place's English is no reading of its kanji: 成都, Chengdu."""
    english, sound = (
        Name(entry.glosses[0].text if entry.glosses else "").chars,
        kana_sound(entry.reading or "")[1],
    )
    return (
        bool(english)
        and english.isascii()
        and not any(sound.startswith(way.key) for way in spell_romaji(english))
    )


def is_held_out(row: Row) -> bool:
    return zlib.crc32(next(iter(row.values())).encode()) % 2 == 1


def write_word_tables(sources: Sources, out: Path, keep: Callable[[Row], bool] = bool) -> None:
    """Write the rarity and translation tables, from the rows to `keep`."""
    lists = {name: list(filter(keep, rows)) for name, rows in sources.lists.items()}

    def counts(*columns: tuple[str, str]) -> Counter[str]:
        return count_words(
            sorted({row[column] for name, column in columns for row in lists[name]}), sources.reader
        )

    japanese = Counter(
        word
        for name in sources.japanese_names
        for part in name
        for word in (part[0], large(part[1]), part[2])
    )
    organizations = [
        counts(("companies", "japanese"), ("companies", "english"), ("banks", "name")),
        counts(
            ("institutes", "japanese"),
            ("institutes", "english"),
            ("organizations", "japanese"),
            ("organizations", "latin"),
        ),
        counts(("aliases_bodies", "name")),
    ]
    people = [
        japanese,
        counts(
            ("foreign people", "japanese"),
            ("foreign people", "latin"),
            ("cyrillic", "latin"),
            ("hangul", "latin"),
        ),
        counts(("aliases_people", "name")),
    ]
    things = counts(("things", "japanese"), ("things", "latin"), ("places", "japanese"), ("places", "latin"))
    write_whole(out / f"rarity{SUFFIX}", compile_rarity(organizations, people, [things], sources.listed))
    names = [
        (row["japanese"], english)
        for name in ("companies", "institutes", "organizations", "places")
        for row in lists[name]
        if (english := row.get("english", row.get("latin")))
    ]
    write_whole(out / f"translation{SUFFIX}", compile_translations(sources.glossary, names, sources.reader))


def tasks(sources: Sources) -> Iterator[Task]:
    chance = Chance(1)
    for name, columns in _TASKS.items():
        rows: Sequence[Row] = sources.lists[name]
        rows = chance.sample_of(rows, _ENTRIES) if len(rows) > _ENTRIES else rows
        asked = [
            row for row in rows if is_held_out(row) or len(rows) < _SEARCHES
        ]  # a short list has none to spare
        for held, others in columns.items():
            rivals = _RIVALS.get(f"{name}: {held}", _RIVALS.get(name, _USUAL_RIVALS))
            yield list_task(name, rows, asked, held, others, _SEARCHES, rivals)
    foreign = list(foreign_people(sources.name_words, _PEOPLE, chance))
    japanese = list(japanese_people(sources.japanese_names, _PEOPLE, chance))
    for name, people in (("made foreign people", foreign), ("made Japanese people", japanese)):
        for held in sorted(people[0].forms.keys() - {"again"}):
            yield people_task(name, people, held, 2 * _SEARCHES, _RIVALS[name])
