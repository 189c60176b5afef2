import pytest

from kanaseek.analyzers.reader.reader import load_reader
from kanaseek.analyzers.storage.model import Model, shipped_model
from kanaseek.analyzers.storage.vocabulary import Vocabulary
from kanaseek.analyzers.text.names import Name
from kanaseek.analyzers.translation.route import TranslationRoute
from kanaseek.analyzers.translation.stems import stem
from kanaseek.trainers.score.translation import compile_translations, glossary_of
from kanaseek.trainers.sources.edrdg import EdictEntry, Gloss

DICTIONARY = [
    ("化学", "かがく", "chemistry"),
    ("不動産", "ふどうさん", "real estate"),
    ("鉄道", "てつどう", "railway"),
]
# Only these names say that 建設 is Building, and only one that 倉庫 is Depot.
NAMES = [
    ("山田建設株式会社", "Yamada Building Co., Ltd."),
    ("田中建設", "Tanaka Building"),
    ("鈴木建設", "Suzuki Building"),
    ("佐藤倉庫", "Sato Depot"),
    ("山田化学", "Yamada Chemical"),
    ("田中鉄道", "Tanaka Railway"),
    ("鈴木鉄道", "Suzuki Railway"),
]


@pytest.fixture(scope="module")
def route(tmp_path_factory):
    entries = [
        EdictEntry(word, kana, (Gloss(gloss, frozenset(), ()),), True) for word, kana, gloss in DICTIONARY
    ]
    folder = tmp_path_factory.mktemp("model")
    table = compile_translations(glossary_of(entries), NAMES, shipped_model().part(load_reader))
    (folder / "translation.ksk").write_bytes(table)
    return TranslationRoute(Model(folder))


def linked(route, a, b):
    a, b = Name(a), Name(b)
    return {(a.surface(*link[:2]), b.surface(*link[2:4])) for link in route.links(a, b) if link.odds > 3}


@pytest.mark.parametrize(
    ("japanese", "english", "expected"),
    [
        ("森川化学工業", "Morikawa Chemicals", {("化学", "Chemicals")}),
        (
            "森川不動産",
            "Real Estate of Morikawa",
            {("不動産", words) for words in ("Real Estate", "Real", "Estate")},
        ),
        ("森川建設", "Morikawa Building", {("建設", "Building")}),
        ("モリカワケンセツ", "Morikawa Building", {("ケンセツ", "Building")}),
        ("森川鐵道", "Morikawa Railways", {("鐵道", "Railways")}),  # an old form of 鉄
        ("佐藤倉庫", "Sato Depot", set()),  # no name is learned by heart
    ],
)
def test_words_are_linked_in_both_directions(route, japanese, english, expected):
    assert linked(route, japanese, english) == expected
    assert linked(route, english, japanese) == {pair[::-1] for pair in expected}


def test_only_the_forms_that_the_index_holds_are_asked_for(route):
    vocabulary = Vocabulary.of(["chemicals", "morikawa", "化学", "[化学]"])
    assert [item.term for item in route.alternatives(Name("森川化学"), vocabulary)] == ["chemicals"]
    assert [item.term for item in route.alternatives(Name("Chemistry"), vocabulary)] == ["化学"]


@pytest.mark.parametrize(
    "words",
    ["chemistry chemical chemicals", "magnetism magnetics", "japan japanese", "art arts", "surgery surgical"],
)
def test_derived_forms_share_a_stem(words):
    assert len({stem(word) for word in words.split()}) == 1
