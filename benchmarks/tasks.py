"""The search tasks between katakana and the alphabet: their documents, queries and right answers."""

import re
import zlib
from collections import defaultdict
from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher
from functools import cache
from typing import NamedTuple

from kanaseek.analyzers.text.hepburn import romanize
from kanaseek.analyzers.text.names import KANA, LATIN, Name
from kanaseek.trainers.sources.debian_pairs import Phrase, read_phrases
from kanaseek.trainers.sources.edrdg import DEBIAN_FOLDER

from .common import read_tsv, sample

Pair = tuple[str, str]  # a query and its document


class Query(NamedTuple):
    text: str
    answer: str
    also_right: frozenset[str]


class Task(NamedTuple):
    name: str
    documents: list[str]
    queries: list[Query]
    held_out: bool  # only a model that has not seen the answers may be measured on it


def make_task(name: str, asked: Sequence[Pair], known: Iterable[Pair], held_out: bool = False) -> Task:
    answers = defaultdict(set)
    for query, document in known:
        answers[query].add(document)
    queries = [Query(query, answer, frozenset(answers[query] - {answer})) for query, answer in sample(asked)]
    return Task(name, sorted(set().union(*answers.values())), queries, held_out)


def pairs_of(*files: str) -> list[Pair]:
    return [(row["katakana"], row["latin"]) for file in files for row in read_tsv(f"{file}.tsv")]


def _reversed(pairs: Iterable[Pair]) -> list[Pair]:
    return [(document, query) for query, document in pairs]


def _joined(pairs: Iterable[Pair]) -> list[Pair]:
    return [(re.sub(r"[・＝\s]", "", query), document) for query, document in pairs]


DATA_TASKS = ("names", "names, reversed", "people", "people, joined", "things")


def data_tasks() -> list[Task]:
    """Those that need only the data folder."""
    words, test = pairs_of("names_train", "names_dev", "names_test"), pairs_of("names_test")
    labels = pairs_of("people", "things")
    return [
        make_task("names", test, words, True),
        make_task("names, reversed", _reversed(test), _reversed(words), True),
        make_task("people", pairs_of("people"), labels),
        make_task("people, joined", _joined(pairs_of("people")), _joined(labels)),
        make_task("things", pairs_of("things"), labels),
    ]


def all_tasks() -> list[Task]:
    loanwords, held = _loanwords(), held_out_loanwords()
    return [
        *data_tasks(),
        make_task("loanwords", held, loanwords, True),
        make_task("loanwords, reversed", _reversed(held), _reversed(loanwords), True),
    ]


@cache
def _phrases() -> list[Phrase]:
    return [
        phrase
        for phrase in read_phrases(DEBIAN_FOLDER)
        if phrase.kind in ("loanword", "organization") and phrase.rank == 0
    ]


def _loanwords() -> list[Pair]:
    return sorted({(phrase.kana, phrase.latin) for phrase in _phrases()})


@cache
def held_out_loanwords() -> list[Pair]:
    """One loanword in 25 and one organization in 3, by the gloss, less those that are translations."""
    return sorted(
        {
            (phrase.kana, phrase.latin)
            for phrase in _phrases()
            if zlib.crc32(Name(phrase.latin).chars.encode()) % (3 if phrase.kind == "organization" else 25)
            == 2
            and _same_consonants(phrase)
        }
    )


_SOUNDS = str.maketrans("lvcqzjhfg", "rbkkssppk", "aeiouyw")


def _same_consonants(phrase: Phrase) -> bool:
    """Tell loans from translations without asking the model that is being measured."""
    kana, latin = Name(phrase.kana), Name(phrase.latin)
    if (kana.scripts, latin.scripts) != (KANA, LATIN):
        return False
    soft = re.sub(
        "c(?=[eiy])|[stc]h|ti(?=on)|g(?=[eiy])", "s", latin.chars.replace("ph", "f").replace("x", "ks")
    )
    sounds = re.sub("[sc]h", "s", romanize(kana.chars)), re.sub("r(?![aeiouy])", "", soft)
    a, b = (re.sub(r"(.)\1+", r"\1", text.translate(_SOUNDS)) for text in sounds)
    return SequenceMatcher(None, a, b).ratio() >= 0.75
