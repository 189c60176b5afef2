"""Queries at the limits, which repeat one word."""

import pytest

import kanaseek
from kanaseek.analyzers.kanji.route import KanjiRoute
from kanaseek.analyzers.storage.model import open_model
from kanaseek.analyzers.text.names import Name


@pytest.mark.parametrize("word", ["aa ", "Smith ", "スミス ", "株式会社"])  # Smith; a joint-stock company
@pytest.mark.parametrize("times", [12, 20, 64])
def test_a_repetitive_text_matches_itself(word, times):
    assert kanaseek.match(word * times, word * times).score > 0.9


def test_repeated_kanji_have_few_links():
    name = Name("株式会社" * 60)
    assert 60 <= len(list(KanjiRoute(open_model(None)).links(name, name))) < 1_000


def test_the_limit_counts_what_a_sign_stands_for():
    with pytest.raises(kanaseek.LimitError, match="has 4,000 characters"):
        kanaseek.match("㍿" * 1_000, "株式会社")  # the sign for those four kanji
