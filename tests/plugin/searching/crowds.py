"""Small indexes in which many rows share words, with queries for them, and the scan to check a search by."""

from itertools import product
from typing import NamedTuple

from kanaseek._searcher import parse_query
from kanaseek.analyzers.text.folding import to_katakana
from kanaseek.indexer.engine.schema import parse_fields

# Kanji, kana and romaji. Several hold another: 小林 holds 林, and 龍太郎 holds 太郎.
FAMILY = [
    "佐藤 さとう Sato",
    "林 はやし Hayashi",
    "小林 こばやし Kobayashi",
    "青木 あおき Aoki",
    "田中 たなか Tanaka",
]
GIVEN = [
    *(
        "太郎 たろう Taro",
        "龍太郎 りゅうたろう Ryutaro",
        "健太郎 けんたろう Kentaro",
        "光太郎 こうたろう Kotaro",
    ),
    *("一郎 いちろう Ichiro", "健一郎 けんいちろう Kenichiro", "健一 けんいち Kenichi", "健 けん Ken"),
    *("愛 あい Ai", "愛子 あいこ Aiko", "優子 ゆうこ Yuko", "裕子 ゆうこ Yuko", "真一 しんいち Shinichi"),
]
FIRST = [
    "John ジョン",
    "Jon ジョン",
    "Joan ジョーン",
    "Mary メアリー",
    "Maria マリア",
    "Ann アン",
    "Paul ポール",
]
LAST = ["Smith スミス", "Smyth スミス", "Johnson ジョンソン", "Johns ジョンズ", "Gray グレイ", "Grey グレイ"]
MIDDLE = ["Adam", "Lee", "Maria", "Smith", "John", "Paul", "Quincy", "Ray", "B.", "van", "Gray", "Ann"]


class Crowd(NamedTuple):
    fields: list[str]
    rows: list[dict]
    queries: list[str]


def japanese(chance, count):
    return [
        (family.split(), given.split()) for family, given in chance.sample([*product(FAMILY, GIVEN)], count)
    ]


def japanese_queries(people):
    return [
        query
        for family, given in people
        for query in (
            family[0] + given[0],
            f"{family[0]} {given[0]}",
            to_katakana(f"{family[1]} {given[1]}"),
            family[1] + given[1],
            f"{given[2]} {family[2]}",
        )
    ]


def western(chance, count):
    """Names of two to four words, with their first and last in katakana."""
    for _ in range(count):
        first, last = (
            chance.choice(FIRST[: chance.choice([1, 7])]),
            chance.choice(LAST[: chance.choice([1, 6])]),
        )
        middle = chance.sample(MIDDLE, chance.choice([0, 1, 1, 1, 2, 2]))
        yield " ".join([first.split()[0], *middle, last.split()[0]]), (first.split(), last.split())


def western_queries(people):
    return [
        query
        for name, (first, last) in people
        for query in (name, f"{last[0]}, {first[0]}", f"{first[1]}・{last[1]}", first[1] + last[1], last[1])
    ]


def split_columns(chance):
    people = japanese(chance, 55)
    rows = [{"family": family[0], "given": given[0]} for family, given in people]
    return Crowd(["family", "given"], rows, japanese_queries(people[:4]))


def run_on_kana(chance):
    people = japanese(chance, 55)
    rows = [{"name": to_katakana(family[1] + given[1])} for family, given in people]
    return Crowd(["name"], rows, japanese_queries(people[:4]))


def shared_surnames(chance):
    people = list(western(chance, 120))
    return Crowd(["name"], [{"name": name} for name, _ in people], western_queries(people[:4]))


def lists_of_aliases(chance):
    people = list(western(chance, 180))
    names = [name for name, _ in people]
    rows = [{"name": names[at], "aliases": names[at + 1 : at + 3]} for at in range(0, len(names), 3)]
    return Crowd(["name^2", "aliases"], rows, western_queries(people[:4]))


CROWDS = [split_columns, run_on_kana, shared_surnames, lists_of_aliases]


class Scanned(NamedTuple):
    score: float
    name: str
    has_all: bool  # of the query


def scan(index, rows, query):
    """The rows that pass, best first, found with no engine and no stopping early."""
    name, fields, rescorer = parse_query(query), parse_fields(index.fields), index._searcher._rescorer
    found = []
    for scored in (rescorer.score(name, row, fields, None, lambda _: ()) for row in rows):
        if scored and scored.score >= 0.5:
            linked = sum(link.a_end - link.a_start for link in scored.match.links)
            found.append(Scanned(scored.score, scored.document.text, linked == len(name.chars)))
    return sorted(found, reverse=True)
