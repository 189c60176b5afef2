import pytest
from hypothesis import given
from hypothesis import strategies as st

from kanaseek.analyzers.kanji.reading_route import ReadingRoute
from kanaseek.analyzers.kanji.romaji_route import RomajiRoute
from kanaseek.analyzers.kanji.route import KanjiRoute
from kanaseek.analyzers.matching.routes import EXACT_ODDS
from kanaseek.analyzers.storage.model import Model, shipped_model
from kanaseek.analyzers.storage.vocabulary import Vocabulary
from kanaseek.analyzers.text.names import Name

PIECES = [
    *"山田之々ヶケがのノーっゃん1 ・&'\u0304\U000e0100",
    "東京",
    "髙橋",
    "やま",
    "タカ",
    "ｶﾞ",
    "oh",
    "Ōno",
    "ken",
    "é",
]
texts = st.lists(st.sampled_from(PIECES), max_size=7).map("".join)


def routes(model):
    return [KanjiRoute(model), ReadingRoute(model), RomajiRoute()]


ROUTES = routes(shipped_model())


def odds(query, document):
    """Of the best link between the whole of both, if there is one."""
    a, b = Name(query), Name(document)
    whole = (0, len(a.chars), 0, len(b.chars))
    return max(
        (link.odds for route in ROUTES for link in route.links(a, b) if link[:4] == whole), default=None
    )


@pytest.mark.parametrize(
    ("query", "better", "worse"),
    [
        ("渡辺", "渡辺", "渡邊"),  # as written, then the old form
        ("渡辺", "渡邊", "綿鍋"),  # the old form, then other kanji for Watanabe
        ("おの", "小野", "大野"),  # Ono before Ōno
        ("おおの", "大野", "小野"),
        ("Ohno", "大野", "小野"),
        ("けんいち", "健一", "Kenichi"),
        ("ゆうこ", "優子", "結子"),  # the usual reading before a rarer one
    ],
)
def test_ranking(query, better, worse):
    assert EXACT_ODDS >= odds(query, better) > odds(query, worse)


@pytest.mark.parametrize(
    ("a", "b"), [("ビル", "ビール"), ("はし", "柱"), ("橋", "はしら"), ("スミス", "Smith")]
)
def test_no_link(a, b):
    assert [link for route in ROUTES for link in route.links(Name(a), Name(b))] == []


@pytest.mark.parametrize("query", ["夏目漱石", "なつめそうせき", "Natsume Soseki"])
def test_a_name_at_the_end_of_a_long_text(query):
    text = Name("夏の目標は石を集めること。" * 300 + "夏目 漱石")  # summer's goal is to collect stones
    size = len(text.chars)
    assert any(link.b_end == size for route in ROUTES for link in route.links(Name(query), text))


def test_names_without_kanji_open_no_table():
    model = Model()
    model.table = None
    names = [Name("Marie Curie"), Name("やまだ タロウ"), Name("Taro Yamada")]
    vocabulary = Vocabulary.of(
        term for name in names for route in routes(model) for term in route.terms(name)
    )
    for route in routes(model):
        found = [(*route.alternatives(a, vocabulary), *route.links(a, b)) for a in names for b in names]
    assert any(found)


@given(texts, texts, st.none() | texts)
def test_any_input_gives_positions_inside_the_names(one, other, reading):
    a, b = Name(one), Name(other, reading)
    for route in ROUTES:
        terms = list(route.terms(b))
        assert all(term and term.split() == [term] for term in terms)
        for vocabulary in (None, Vocabulary.of(terms)):
            assert all(
                0 <= item.start < item.end <= len(a.chars) for item in route.alternatives(a, vocabulary)
            )
        for link in route.links(a, b):
            assert 0 <= link.a_start < link.a_end <= len(a.chars)
            assert 0 <= link.b_start < link.b_end <= len(b.chars)
            assert link.odds <= EXACT_ODDS


@given(
    st.text("山田東京都々之ヶ学生", min_size=1, max_size=9).filter(lambda text: text[0] != "々"), st.data()
)
def test_any_span_of_kanji_is_found(text, data):
    start = data.draw(st.sampled_from([at for at, kanji in enumerate(text) if kanji != "々"]))
    query = Name(text[start : data.draw(st.integers(start + 1, len(text)))])
    route = ROUTES[0]
    assert route.alternatives(query, Vocabulary.of(route.terms(Name(text))))
    links = route.links(query, Name(text))
    assert {at for link in links if link.odds > 1 for at in range(*link[:2])} == {*range(len(query.chars))}
