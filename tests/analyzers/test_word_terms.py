import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from kanaseek.analyzers import word_terms
from kanaseek.analyzers.chain import Analyzer
from kanaseek.analyzers.matching.cores import core_of
from kanaseek.analyzers.storage.model import open_model
from kanaseek.analyzers.text.names import Name
from kanaseek.analyzers.word_terms import WordTerms

WORDS = "Smith John Taro Yamada Ken ichi Ohyama Ōno Müller d'Arc Dvořák's XIV i & 14 B52 Иван Ⅷ ヤマダ 山田"
WORDS += " Co Ltd. S.A. Yamada-san Tosnetcorporation WHO SMITH"
GAPS = ["", " ", " ", " ", "-", ", ", "\t", "\xa0", "\x1c", "'", " '", "\u0304", " \u0301", "\0", "＆", "’ "]
pieces = st.sampled_from(WORDS.split()) | st.text(st.characters(max_codepoint=0x2FFF), max_size=3)
names = st.lists(st.tuples(pieces, st.sampled_from(GAPS)).map("".join), max_size=5).map("".join)


@pytest.fixture(scope="module")
def analyzer():
    return Analyzer(open_model(None))


@settings(max_examples=max(settings().max_examples, 400))
@given(st.lists(names, max_size=3))
@example(["Taro Yamada", "Ken-ichi Smith", "Louis XIV", "Marks & Spencer", "& Co", "a" * 300 + " b", "", "-"])
@example(["WHO", "JOHN SMITH", "Smith 'Smith", "Blue Harbour Freight", "Blue-Harbour-Freight Lines"])
def test_words_give_the_terms_of_the_whole_name(analyzer, texts):
    cached = WordTerms(analyzer)
    for text in texts * 2:
        terms, words = cached.of(text)
        assert (set(terms), words) == (
            set(analyzer.terms(Name(text))),
            [token.text for token in core_of(Name(text)).tokens],
        )


def test_a_reading_is_indexed_with_a_latin_name(analyzer):
    terms, _ = WordTerms(analyzer).of("Smith", "すみす")  # sumisu
    assert terms == analyzer.terms(Name("Smith", "すみす"))


def test_known_words_are_not_analyzed_again(analyzer, monkeypatch):
    cached = WordTerms(analyzer)
    cached.of("Mark Smith")
    monkeypatch.delattr(word_terms, "Name")
    assert cached.of("Smith Mark") == (["smith", "mark", "#2"], ["smith", "mark"])


def test_the_cache_is_bounded(analyzer, monkeypatch):
    monkeypatch.setattr(word_terms, "_MOST_WORDS", 3)
    cached = WordTerms(analyzer)
    assert cached.of("bb cc dd ff hh")[0] == ["bb", "cc", "dd", "ff", "hh", "^bcdfh", "#5"]
    assert cached._word.cache_info().currsize <= 3
