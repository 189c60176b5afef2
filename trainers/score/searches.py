"""The searches that the score learns from: an index, queries, and which rows answer each."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ...analyzers.matching.cores import core_of
from ...analyzers.text.names import Name
from ...analyzers.text.small_kana import FIELD_WIDTHS, bank_width
from .made_names import Chance, MadeName, varied

Row = dict[str, str]

_BARE = 0.25  # the share of queries and rows whose legal form is dropped
_CUT_OFF = 0.25  # and of those in bank kana that come from a narrow field


class Search(NamedTuple):
    query: str
    right: frozenset[str]
    unclear: frozenset[str] = frozenset()  # rows that are no example either way


class Task(NamedTuple):
    name: str
    documents: list[str]
    searches: list[Search]
    rivals: float  # what a wrong row counts for; over 1, it stands for a larger index


def list_task(
    name: str,
    rows: Sequence[Row],
    asked: Sequence[Row],
    held: str,
    columns: Sequence[str],
    size: int,
    rivals: float,
) -> Task:
    """Index the column `held` of all `rows`, and ask for `size` of the rows `asked` by each of `columns`."""
    chance, searches = Chance(0), list[Search]()
    listed = {row[held]: bare(row[held]) if chance.under(_BARE) else row[held] for row in rows if row[held]}
    for column in columns:
        right = defaultdict(set)
        for row in rows:
            right[row[column]].add(listed.get(row[held], ""))
        usable = [row[column] for row in asked if row[held] and row[column]]
        for query in chance.sample_of(usable, size // 2 if column == held else size):
            is_bare = chance.under(2 * _BARE if column == held else _BARE)
            text = bare(query) if is_bare else query
            text = _cut_off(text, FIELD_WIDTHS[chance.index(2)]) if chance.under(_CUT_OFF) else text
            searches.append(Search(varied(text, chance) if column == held else text, frozenset(right[query])))
    return Task(f"{name}: {held}", sorted(set(listed.values())), searches, rivals)


def _cut_off(text: str, width: int) -> str:
    """Half-width bank kana, cut at the end of its field. Any other text stays whole."""
    return text[:width] if len(text) == bank_width(text) else text


def bare(text: str) -> str:
    """An organization's name with no legal form."""
    return core_of(Name(text)).text.strip(" .,()") or text


def people_task(name: str, people: Sequence[MadeName], held: str, size: int, rivals: float) -> Task:
    """Index one form of each person, and ask by the others."""
    chance, namesakes = Chance(0), defaultdict(list)
    for person in people:
        for word in person.parts[-1]:
            namesakes[word].append(person)
    searches = []
    for person in chance.sample_of(people, size):
        others = [form for form in person.forms if form != held]
        query = person.forms[others[chance.index(len(others))]]
        rivals_of = (other for word in person.parts[-1] for other in namesakes[word])
        unclear = frozenset(other.forms[held] for other in _alike(query, person, rivals_of, held))
        searches.append(Search(query, frozenset([person.forms[held]]), unclear))
    return Task(f"{name}: {held}", sorted({person.forms[held] for person in people}), searches, rivals)


def _alike(query: str, asked: MadeName, others: Iterable[MadeName], held: str) -> Iterator[MadeName]:
    """Those whom the query fits as well. Middle names tell two people apart only where both are written."""
    words = [token.text for token in Name(query).tokens]
    texts = (query, asked.forms[held])
    # Which form of a word tells two people apart: romaji hides vowel length, and kana hides kanji.
    side = 2 if min(map(max, texts)) > "ー" else 1 if min(map(max, texts)) > "z" else 0
    for other in others:
        theirs = {word for part in other.parts for word in part}
        has_middles = min(len(words), len(Name(other.forms[held]).tokens)) > 2 and min(map(len, words)) > 1
        needed = asked.parts if has_middles else (asked.parts[0], asked.parts[-1])
        fits = [part[side] in theirs if side else not theirs.isdisjoint(part) for part in needed]
        has_initial = "." in query + other.forms[held] and asked.parts[0][0][0] == other.parts[0][0][0]
        if all(fits) or (has_initial and fits[-1]):
            yield other
