"""What is fuzzed. A target may refuse its input with `InputError`; any other exception is a finding."""

import gzip
import io
import json
import tempfile
import zipfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path

import kanaseek
from kanaseek.analyzers.chain import Analyzer
from kanaseek.analyzers.methods.registry import METHODS
from kanaseek.analyzers.spellings._rewrites import one_typo_away
from kanaseek.analyzers.spellings.table import load_spellings
from kanaseek.analyzers.storage.model import open_model
from kanaseek.analyzers.storage.word_trie import build_word_trie
from kanaseek.analyzers.text.alphabets import LATIN_ALPHABET
from kanaseek.analyzers.text.folding import fold, origins
from kanaseek.analyzers.text.names import LATIN, Name, _places
from kanaseek.analyzers.word_terms import WordTerms
from kanaseek.indexer.engine.schema import Field, Schema
from kanaseek.indexer.files import read_rows
from kanaseek.indexer.managed.documents import DocumentMaker

from .office import OFFICE_SEEDS, cells, workbooks
from .texts import TEXT_SEEDS, text, texts

CLAUSE_LIMIT = 1_024  # Lucene's
_METHODS = ["default", "default", "default", "joint", *METHODS]
_SUFFIXES = ["csv", "tsv", "json", "jsonl", "txt", "csv.gz", "xlsx"]
_SHEET = "xl/worksheets/sheet1.xml"


def files(data: bytes) -> None:
    schema = Schema((Field("name", 2, "kana"), Field("more.name")))
    maker = DocumentMaker(schema, _analyzer())
    header, split = [(None, []), (None, ["kana"]), (["id", "name"], [])][len(data) % 3]
    how = {"header": header, "split": split, "on_error": str, "on_note": None}
    for row in read_rows(_file(data), ["name"], optional=["kana"], **how):
        with suppress(kanaseek.InputError):
            json.loads(maker.make(row.values, 1).row.encode())


def dictionary(data: bytes) -> None:
    """What is imported can be searched with, and comes back the same from an export."""
    index, exported = _index("dictionary"), _folder() / "exported.csv"
    index.dictionary.import_file(_file(data), collision="different", replace=True)
    entries = list(index.dictionary)
    for entry in entries[:2]:
        index.search(entry.headword, explain=True)
    index.dictionary.export_file(exported)
    try:
        index.dictionary.import_file(exported, replace=True)
    except kanaseek.InputError as error:
        raise AssertionError("an export was refused") from error
    assert list(index.dictionary) == entries


def names(data: bytes) -> None:
    name = Name(text(data))
    assert len(origins(name.text)) == len(fold(name.text))
    assert len(_places(name)) == len(name.chars)
    for token in name.tokens:
        for first, last in ((token.start, token.end), (token.end - 1, len(name.chars))):
            start, end = name.span(first, last)
            assert 0 <= start < end <= len(name.text)
    terms = _analyzer().terms(name)
    assert " ".join(terms).encode().decode().split() == terms
    assert set(WordTerms(_analyzer()).of(name.text)[0]) == set(terms)


def normalize(data: bytes) -> None:
    typed = text(data)
    key, pieces = kanaseek.normalize(typed), kanaseek.normalize(typed, offsets=True)
    assert kanaseek.normalize(key) == key
    assert "".join(piece for piece, _, _ in pieces).replace(" ", "") == key.replace(" ", "")
    assert all(0 <= start <= end <= len(typed) for _, start, end in pieces)


def read(data: bytes) -> None:
    typed = text(data)
    reading = kanaseek.read(typed)
    assert all(typed[word.start : word.end] == word.surface for word in reading.words)
    assert [word for phrase in reading.phrases() for word in phrase] == list(reading.words)
    assert all(isinstance(form, str) for form in (reading.kana(), reading.romaji(), reading.ruby()))
    assert all(0 <= chance <= 1 for _, chance in reading.alternatives())


def match(data: bytes) -> None:
    (a, b), method = texts(data, 2), _METHODS[len(data) % len(_METHODS)]
    score = kanaseek.match(a, b, method=method, explain=True).score
    assert 0 <= score <= 1
    assert abs(score - kanaseek.match(b, a, method=method).score) < 1e-3


def respell(data: bytes) -> None:
    a, b = map(Name, texts(data, 2))
    words = sorted({token.text for token in b.tokens if token.script == LATIN})
    rewrites = open_model(None).part(load_spellings).transducers[("latin", "hangul")[len(data) % 2]].to_latin
    for a_start, a_end, b_start, b_end, cost in rewrites.near(a.tokens, b.tokens, 5, 25):
        assert rewrites.cost(a.chars[a_start:a_end], b.chars[b_start:b_end]) == cost <= 25
    trie = build_word_trie(words, LATIN_ALPHABET)
    found = rewrites.search(a.chars[:32], trie, 40, sum(data) % 200, 20)
    assert {*dict(found), *one_typo_away(a.chars[:32], trie)} <= set(words)


def transliterate(data: bytes) -> None:
    size, method = (1, 10, 50)[sum(data) % 3], _METHODS[len(data) % len(_METHODS)]
    scores = [found.probability for found in kanaseek.transliterate(text(data), size=size, method=method)]
    assert len(scores) <= size
    assert scores == sorted(scores, reverse=True)
    assert all(0 <= score <= 1 for score in scores)


def search(data: bytes) -> None:
    index, (query, other) = _index("search"), texts(data, 2)
    assert json.dumps(index.expand(query, size=100).dsl).count('"term":') <= CLAUSE_LIMIT
    if len(data) % 16 == 0:  # seldom, since a commit costs many searches
        index.add([{"id": "new", "name": other, "alias": [query]}])
    for hit in index.search(query, size=3, min_score=0, highlight=True, explain=True):
        assert 0 <= hit.score <= 1
        assert all(0 <= part.start < part.end <= len(part.text) for part in hit.highlights)
        json.dumps(hit.to_dict(), allow_nan=False)


def suggest(data: bytes) -> None:
    index, (typed, other) = _index("suggest"), texts(data, 2)
    if len(data) % 16 == 0:
        index.add([{"id": "new", "name": other, "alias": [typed + other]}])
    hits = index.suggest(typed, size=3)
    assert len({hit.id for hit in hits}) == len(hits) <= 3
    for hit in hits:
        assert 0.5 <= hit.score <= 1
        assert all(0 <= part.start < part.end <= len(part.text) for part in hit.highlights)


def run(target: Callable[[bytes], None], data: bytes) -> None:
    with suppress(kanaseek.InputError):
        target(data)


def seeds(name: str) -> list[bytes]:
    if name in OFFICE_SEEDS:
        return OFFICE_SEEDS[name]()
    if name not in ("files", "dictionary"):
        return TEXT_SEEDS
    table = 'id,name,kana\r\n007,"山田, ""太郎""",やまだ\r\n\r\n2,Dvořak,\r\n'
    row = '{"name": ["山田", {"en": "Yamada"}], "kana": null, "more": [{"name": 1.5e3, "at": "1901-05-01"}]}'
    samples = [(0, table), (1, "title\n" + table.replace(",", "\t")), (2, f'{{"rows": [{row}]}}'), (3, row)]
    samples += [
        (0, "id,name,,kana\n,姓,名,\n,,,(カナ)\n1,山田,太郎,a;b\n小計,,,\n2,森,翼,['c']\n合計,2件\n※注")
    ]
    if name == "dictionary":
        samples = [
            (0, "headword,spelling,reading,variant,forbidden\nスミス,Smith|Smyth,,スミッス,Sumisu\n"),
            (0, "# kuromoji\n東京駅,東京 駅,トウキョウ エキ,名詞\n"),
            (4, "スミス, smith\\, j\nサーバ, サーバー => server\n"),
            (3, '{"headword": "夏目", "reading": ["なつめ"]}'),
        ]
    encodings = ("utf-8", "utf-16", "cp932", "euc-jp")
    found = [bytes([kind]) + sample.encode(e, "replace") for kind, sample in samples for e in encodings]
    return [*found, b"\5" + samples[0][1].encode(), b"\6" + _workbook()[_SHEET]]


def _file(data: bytes) -> Path:
    """The first byte picks the kind of file. Checksums would stop every mutation, so we do the packing."""
    suffix, content = _SUFFIXES[sum(data[:1]) % len(_SUFFIXES)], data[1:]
    path = _folder() / f"input.{suffix}"
    if suffix == "xlsx":
        with zipfile.ZipFile(path, "w") as archive:
            for member, held in (_workbook() | {_SHEET: content}).items():
                archive.writestr(member, held)
    else:
        path.write_bytes(gzip.compress(content) if suffix.endswith("gz") else content)
    return path


@cache
def _workbook() -> dict[str, bytes]:
    from openpyxl import Workbook

    book, saved = Workbook(), io.BytesIO()
    for row in (["name", "headword", "spelling"], [1.5, "スミス", "Smith"], [True, "アイ", "Eye"]):
        book.active.append(row)
    book.save(saved)
    with zipfile.ZipFile(saved) as archive:
        return {member: archive.read(member) for member in archive.namelist()}


@cache
def _temporary() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory()


def _folder() -> Path:
    return Path(_temporary().name)


@cache
def _analyzer() -> Analyzer:
    return Analyzer(open_model(None))


@cache
def _index(name: str) -> kanaseek.Index:
    index = kanaseek.open_index(name, fields=["name^3", "alias^2", "note"], id_field="id", home=_folder())
    known = [found for seed in TEXT_SEEDS for found in texts(seed, 2)]
    index.add({"id": n, "name": one, "alias": known[n - 1][:20]} for n, one in enumerate(known))
    return index


TARGETS = {
    target.__name__: target
    for target in (
        files,
        workbooks,
        cells,
        dictionary,
        names,
        normalize,
        read,
        match,
        respell,
        transliterate,
        search,
        suggest,
    )
}
