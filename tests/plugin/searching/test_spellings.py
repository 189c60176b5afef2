"""Typos, romanizations, nicknames, other alphabets, and Chinese and Korean names, from query to hit."""

import asyncio

import pytest

import kanaseek

PAIRS = [
    ("Wolfgang Amadeus Mozart", "Wolfgang Amadeus Mozrat"),
    ("Saddam Husayn", "Saddam Hussein"),
    ("Abdul Rahman Yasin", "Abdurrahman Yasin"),
    ("William Gates", "Bill Gates"),
    ("World Health Organization", "WHO"),
    ("Bureau of Coastal Mining Research Ltd.", "BCMR"),
    ("Harbour Freight Terminal Corporation", "HFTC"),
    ("Quiet Zebra Knitting Workshop", "QZKW"),
    ("村上春樹", "Haruki Murakmi"),
    ("三宅一生", "Issey Miyake"),
    ("Владимир Путин", "Vladimir Putin"),
    ("Антон Чехов", "アントン・チェーホフ"),
    ("Юкио Мисима", "三島由紀夫"),
    ("Αλέξης Τσίπρας", "Alexis Tsipras"),
    ("앙겔라 메르켈", "Angela Merkel"),
    ("손흥민", "Son Heung-min"),
    ("박지성", "パク・チソン"),
    ("習近平", "Xi Jinping"),
    ("李克強", "リー・クーチアン"),
    ("毛沢東", "Mao Tse-tung"),
    ("金正恩", "Kim Jong Un"),
    ("文在寅", "문재인"),
    ("遼陽市", "Liaoyang"),
    ("海淀区", "Haidian District"),
    ("南原市", "Namwon"),
    ("魯迅", "鲁迅"),
    ("葉剣英", "叶剑英"),
]
LOOK_ALIKES = [
    "Maria Rossi",
    "BP",
    "Kim Jong Il",
    "김정일",
    "高橋",
    "叶",
    "蕭山",
    "Abdul Latif Ibrahim",
    "Eastern Valley Association",
]


@pytest.fixture(scope="module", params=[0, 1], ids=["as given", "turned"])
def side(request):
    return request.param


@pytest.fixture(scope="module")
def index(tmp_path_factory, side):
    with kanaseek.open_index("names", fields=["name"], home=tmp_path_factory.mktemp("home")) as index:
        index.add({"name": name} for name in [*(pair[side] for pair in PAIRS), *LOOK_ALIKES])
        yield index


def found(index, query, **options):
    return [hit.source["name"] for hit in index.search(query, **options)]


@pytest.mark.parametrize("pair", PAIRS, ids=lambda pair: pair[1])
def test_each_spelling_finds_the_other_and_nothing_else(index, side, pair):
    assert found(index, pair[1 - side]) == [pair[side]]


@pytest.mark.parametrize("query", ["Mario Rossi", "BD", "Gao Qiao", "葉", "Xiaoshan District", "ALI", "Eva"])
def test_another_name_is_no_hit(index, query):
    assert not set(found(index, query)) & set(LOOK_ALIKES)


def test_a_highlight_covers_the_word_as_it_is_written():
    with kanaseek.open_index("names", fields=["name"]) as index:
        index.add([{"name": "Щедрин, Родион"}])
        [hit] = index.search("Rodion Shchedrin", highlight=True)
    assert [(part.start, part.end) for part in hit.highlights] == [(0, 6), (8, 14)]


class TestTyposOff:
    @pytest.fixture(autouse=True)
    def people(self):
        names = ["Viktor Hitchcock", "Victor Hitchcock", "村上春樹", "William Gates", "Антон Чехов"]
        with kanaseek.open_index("people", fields=["name"]) as index:
            index.add({"name": name} for name in names)
            yield index

    def test_the_exact_spelling_leads_and_then_stands_alone(self, people):
        assert found(people, "Victor Hitchcock") == ["Victor Hitchcock", "Viktor Hitchcock"]
        assert found(people, "Victor Hitchcock", typos=False) == ["Victor Hitchcock"]

    def test_only_typos_go(self, people):
        queries = ["Hitchcok", "Haruki Murakmi", "Bill Gates", "Anton Chekhov"]
        assert [bool(hits) for hits in people.search_many(queries, typos=False)] == [False, False, True, True]

    def test_match(self):
        assert kanaseek.match("Hitchcok", "Hitchcock").score > 0.5
        assert kanaseek.match("Hitchcok", "Hitchcock", typos=False).score == 0

    def test_async(self):
        async def search(**options):
            async with await kanaseek.open_async_index("people") as index:
                return await index.search("Hitchcok", **options)

        assert asyncio.run(search())
        assert not asyncio.run(search(typos=False))

    def test_command_line(self, cli):
        search = ("search", "Hitchcok", "--index", "people", "--json")
        assert cli(*search).json["hits"]
        assert not cli(*search, "--no-typos").json["hits"]
        assert cli("match", "Hitchcok", "Hitchcock", "--json", "--no-typos").json["score"] == 0
