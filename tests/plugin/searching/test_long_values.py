"""A long value is scored only around the places that may hold the query."""

import pytest

import kanaseek

JAPANESE = "この文には、探している名前がない。" * 40  # "this sentence lacks the name"
ENGLISH = "Nothing to see in this sentence, … ß. " * 20  # two of its characters fold to several


def search(texts, query, **options):
    with kanaseek.open_index("texts", fields=["text"]) as index:
        index.add({"text": text} for text in texts)
        return index.search(query, highlight=True, **options)


def matched(hits):
    return [part.text[part.start : part.end] for hit in hits for part in hit.highlights]


@pytest.mark.parametrize(
    ("filler", "written", "query"),
    [
        (ENGLISH, "Piaget", "ピアジェ"),
        (ENGLISH, "Dvořák", "dvorak"),
        (ENGLISH, "O'Brien", "obrien"),
        (ENGLISH, "Müller", "Mueller"),
        (JAPANESE, "渡邊", "渡辺"),  # Watanabe, in its old and new forms
        (JAPANESE, "ｶﾞﾘﾚｵ", "Galileo"),
        (JAPANESE, "ヴァイオリン", "バイオリン"),  # violin
        (JAPANESE, "漱石", "そうせき"),  # Soseki
        (JAPANESE, "大阪", "Osaka"),
        (JAPANESE, "さくらんぼ", "sakuranbo"),  # cherry
    ],
    ids=lambda text: text[:8],
)
def test_a_name_is_found_and_highlighted_wherever_it_stands(filler, written, query):
    texts = [f"{filler} {written} {filler}", f"{written} {filler}", f"{filler} {written}"]
    hits = search(texts, query)
    assert matched(hits) == [written] * 3
    places = {(part.text, part.start) for hit in hits for part in hit.highlights}
    assert places == {(text, text.index(written)) for text in texts}


def test_words_that_stand_together_are_preferred_to_each_alone():
    apart = "John came. " + ENGLISH[:190] + "Smith left. " + ENGLISH[:190]
    text = f"{apart * 20}John Smith stayed. {apart * 20}"
    [hit] = search([text], "ジョン・スミス")
    assert hit.highlights[0].start == text.index("John Smith")


def test_words_far_apart_are_all_linked():
    assert matched(search([f"Piaget {ENGLISH} Vygotsky"], "piaget vygotsky", min_score=0)) == [
        "Piaget",
        "Vygotsky",
    ]


def test_a_word_is_found_after_longer_words_that_hold_it():
    text = f"東京都。{JAPANESE[:170]}" * 4 + f"京都。{JAPANESE}"  # Tokyo-to holds the kanji of Kyoto
    assert search([text], "京都")[0].highlights[0].start == text.index("。京都。") + 1


def test_what_is_scored_does_not_grow_with_the_value(monkeypatch):
    lengths = []
    with kanaseek.open_index("texts", fields=["text"]) as index:
        index.add([{"text": "生の魚、" * 2_500}])  # raw fish
        rescorer = index._searcher._rescorer
        compare = rescorer._compare
        monkeypatch.setattr(rescorer, "_compare", lambda *a: lengths.append(len(a[1].text)) or compare(*a))
        assert index.search("魚")
    assert 0 < sum(lengths) < 500
