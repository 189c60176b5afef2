import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kanaseek.analyzers.dictionary._bloom_filter import BloomFilter, Folding
from kanaseek.analyzers.dictionary.entries import DictionaryEntry as Entry
from kanaseek.analyzers.dictionary.format import StoredEntry
from kanaseek.analyzers.dictionary.keys import Keys
from kanaseek.analyzers.dictionary.overrides import UserOverrides
from kanaseek.analyzers.dictionary.table import KIND, VERSION, UserTable, compile_records
from kanaseek.analyzers.matching.routes import Link
from kanaseek.analyzers.storage.model import shipped_model
from kanaseek.analyzers.storage.tables import Table
from kanaseek.analyzers.storage.vocabulary import Vocabulary
from kanaseek.analyzers.text.names import Name


def overrides(*entries):
    keys = Keys(shipped_model())
    data = compile_records([StoredEntry.of(entry, keys) for entry in entries])
    return UserOverrides(UserTable(Table(data, KIND, VERSION)), shipped_model())


def adjusted(user, query, document, links):
    adjust = user.for_query(query, None).adjust
    return adjust(query, document, links) if adjust else links


def covered(headword, text):
    """The spans of `text` that are taken for the headword."""
    name = Name(text)
    found = overrides(Entry((headword,), ("zqx",))).for_query(name, None).alternatives
    return sorted({name.surface(item.start, item.end) for item in found})


def test_a_headword_is_found_inside_unseparated_text():
    assert covered("スパゲッティ", "ヌポポスパゲティームケ") == ["スパゲティー"]  # spaghetti, amid nonsense
    assert covered("データベース", "データベースサーバー") == ["データベース"]  # database server
    assert covered("渡辺", "株式会社渡邊商店") == ["渡邊"]  # Watanabe, with an old kanji, in a firm's name
    assert covered("霞が関", "東京霞が関ビル") == ["霞が関"]  # Kasumigaseki


def test_a_short_unknown_headword_is_found_inside_a_word_in_its_plain_variants():
    assert covered("ポヴァ", "ジョンポヴァ") == ["ポヴァ"]
    assert covered("ポヴァ", "ジョンポバ") == ["ポバ"]


def test_letters_that_are_there_by_accident_are_no_headword():
    assert covered("リン", "ダーリン") == []  # Lin, darling
    assert covered("ann", "Joanna") == []
    assert covered("東", "東京") == []  # east, Tokyo


def test_a_headword_inside_a_word_counts_whatever_else_the_index_holds():
    user = overrides(Entry(("ゴッホ",), ("zqx",)))  # Gogh
    found = user.for_query(Name("ヴァンゴッホ"), Vocabulary.of(["zqx", "vangogh"])).alternatives
    assert [(item.start, item.end, item.term) for item in found] == [(3, 6, "zqx")]


@pytest.mark.parametrize("filler", ["of ", "ヌポ"])
def test_a_headword_is_found_at_the_end_of_a_long_text(filler):
    assert covered("ゴッホ", filler * 20_000 + "ゴッホ") == ["ゴッホ"]


def test_a_reading_takes_away_only_the_guesses_that_contradict_it():
    user = overrides(Entry(("東海林",), readings=("しょうじ",)))  # Shōji; also read Tōkairin

    def sources(query, reading=None):
        guess = Link(0, len(Name(query).chars), 0, 3, 5.0, "reading")
        return [link.source for link in adjusted(user, Name(query), Name("東海林", reading), [guess])]

    assert sources("とうかいりん") == sources("Tokairin") == []
    assert sources("とうかいりん", reading="とうかいりん") == ["reading"]  # the row's own furigana
    assert {*sources("しょうじ")} == {"reading", "dictionary"}


TEXTS = st.text("アイーッァャンはが東海林ab1 ・&'\u3099", max_size=12)


@given(st.lists(st.tuples(*[TEXTS.filter(lambda text: Name(text).tokens)] * 3), min_size=1), TEXTS, TEXTS)
def test_every_span_lies_inside_its_name(words, before, after):
    user = overrides(*(Entry((a,), (b,), ("あ い",), (), (c,)) for a, b, c in words))
    query, document = Name(before + words[0][0]), Name(words[0][1] + after)
    assert all(
        0 <= item.start < item.end <= len(query.chars) for item in user.for_query(query, None).alternatives
    )
    for link in adjusted(user, query, document, []):
        assert 0 <= link.a_start < link.a_end <= len(query.chars)
        assert 0 <= link.b_start < link.b_end <= len(document.chars)


KATAKANA = "サーバー サーバ データ ベース スパゲッティ スパゲテイ ヌポ ヴァ バ ン ー ッ"
SOUNDS = "しょう ショー じ おお やま えい sho Shō ji oh yama ee n я 1"
PIECES = st.sampled_from([*KATAKANA.split(), *SOUNDS.split(), " ", "・"])


@settings(max_examples=400)
@given(st.lists(PIECES, min_size=1, max_size=5), st.data())
def test_the_bloom_filter_stops_no_name_that_uses_an_entry(pieces, data):
    some = st.lists(st.sampled_from(pieces), min_size=1, max_size=3) | st.lists(
        PIECES, min_size=1, max_size=2
    )
    word = some.map("".join).filter(lambda text: Name(text).tokens)
    entry = Entry((data.draw(word),), readings=(data.draw(word),), different=data.draw(st.booleans()))
    finder, name = overrides(entry)._finder, Name("".join(pieces))
    sifted = finder.mentions(name)
    finder._bloom_filter = finder._table.sound_bloom_filter = BloomFilter(
        np.full(1, 2**64 - 1, dtype="<u8"), Folding(0, {})
    )
    assert sifted == finder.mentions(name)  # a Bloom filter with every bit set passes everything


@pytest.mark.parametrize(
    ("entry", "text"),
    [
        (Entry(("メール",), ("mail",)), "メイル"),  # a known variant
        (Entry(("ベース",), ("base",)), "データベース"),  # part of a known compound
        (Entry(("チョコレート",), ("chocolate",)), "チョコレイトー"),  # an unknown variant
        (Entry(("山大",), readings=("はなおおやま",)), "Ohyama Hana"),  # Ohyama has two readings
        (Entry(("東海林",), readings=("しょうじ",)), "ショージ"),
    ],
)
def test_the_bloom_filter_passes_each_kind_of_mention(entry, text):
    assert overrides(entry).for_query(Name(text), None).alternatives
