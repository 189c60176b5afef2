"""A search gives what a scan would: on both engines, and on documents enriched by their owner."""

import json
import random
from itertools import pairwise

import pytest

import kanaseek
from tests.plugin.managed.places import OnEmbedded, OnServer, ask, ids, many, word
from tests.plugin.searching.crowds import CROWDS, scan


def numbered(rows):
    return [{"id": str(number), **row} for number, row in enumerate(rows)]


def missed(hits, scanned):
    """The best row must lead, and no strong row with all of the query may be left off the page."""
    scores = [hit.score for hit in hits]
    strong = [row for row in scanned[1:10] if row.has_all and row.score >= 0.9]
    return [row for row in scanned[:1] if scores[:1] != [row.score]] + [
        r for r in strong if r.score not in scores
    ]


class AgainstScan:
    seeds = (0,)

    def filled(self, place, rows, fields, suffix=""):
        return place.filled(numbered(rows), suffix, fields=fields)

    @pytest.mark.parametrize("make", CROWDS)
    def test_the_first_page_has_the_best_scores_of_a_scan(self, place, make):
        for seed in self.seeds:
            fields, rows, queries = make(random.Random(seed))
            index = self.filled(place, rows, fields, str(seed))
            scans = {query: scan(index, rows, query) for query in queries}
            assert sum(map(bool, scans.values())) > len(scans) / 2
            misses = {query: missed(index.search(query), scanned) for query, scanned in scans.items()}
            assert {query: lost for query, lost in misses.items() if lost} == {}, f"seed {seed}"

    @pytest.mark.parametrize("query", ["ジョンスミス", "ジョン・スミス", "JohnSmith", "John Smith"])
    def test_the_exact_name_leads_a_crowd_of_longer_ones(self, place, query):
        rows = [{"name": f"John {word(number)} Smith"} for number in range(300)]
        rows += [{"name": name} for name in ("Johns Smit John Smith", "Smith John Smith", "John Smith")]
        assert self.filled(place, rows, ["name"]).search(query)[0].source["name"] == "John Smith"

    @pytest.mark.parametrize(
        ("query", "name"),
        [
            ("フォーライフ株式会社", "フォーライフカブシキガイシャ"),  # For Life Co., and its reading
            ("コンテック", "カブシキガイシャコンテック"),  # Contec
            ("あおき", "あおきあい"),  # Aoki, in Aoki Ai
            ("青木", "あおきあい"),
        ],
    )
    def test_a_word_inside_run_on_kana_is_retrieved(self, place, query, name):
        assert ids(self.filled(place, [{"name": name}], ["name"]).search(query, min_score=0)) == ["0"]

    @pytest.mark.parametrize(("query", "short"), [("Wolfram Smith", "W. Smith"), ("Ann Q Lee", "Ann Lee")])
    def test_a_shorter_form_is_found_behind_the_exact_name(self, place, query, short):
        rows = [{"name": " ".join([*query.split()[:-1], word(number)])} for number in range(100)]
        index = self.filled(place, [*rows, {"name": query}, {"name": short}], ["name"])
        assert [hit.source["name"] for hit in index.search(query)][:2] == [query, short]

    def test_two_words_run_together_both_count(self, place):
        rows = [{"name": f"{name} {word(n)}"} for n in range(30) for name in ("Erez", "Kolesnichenko")]
        index = self.filled(place, [*rows, {"name": "Erez A. Kolesnichenko"}], ["name"])
        assert ids(index.search("エレズコレスニチェンコ")) == ["60"]  # ズコレスニチェンコ is a likely cut too

    def test_the_whole_sound_of_bank_kana_is_asked_for(self, place):
        rows = [
            {"name": f"{kanji}穂野農協"} for kanji in "東西南北上下中大小新本前後内外山川田森林石金高長松竹梅"
        ]
        index = self.filled(place, [*rows, {"name": "みな穂農協"}], ["name"])
        assert ids(index.search("ミナホノウキヨウ"))[:1] == [str(len(rows))]

    def test_a_listed_spelling_is_found_beside_a_far_likelier_one(self, place):
        index = self.filled(place, [{"name": "エネルギー"}, {"name": "エナジー"}], ["name"])
        assert ids(index.search("Energy")) == ["0", "1"]

    def test_each_half_of_a_word_may_be_respelled(self, place):
        rows = [{"name": f"Ann {word(number)}"} for number in range(40)]
        index = self.filled(place, [*rows, {"name": "Ann Smith"}, {"name": "Ray Smyth"}], ["name"])
        assert ids(index.search("AnnSmyth")) == ["40"]

    def test_pages_fall_in_score_and_neither_repeat_nor_skip(self, place):
        chance = random.Random(0)
        middles = [" ".join(map(word, chance.sample(range(999), chance.randrange(4)))) for _ in range(150)]
        rows = [{"name": f"John {middle} Smith"} for middle in middles]
        index = self.filled(place, [*rows, *({"name": row["name"]} for row in many(100))], ["name"])
        wanted = [row.score for row in scan(index, rows, "John Smith")]
        pages = [index.search("John Smith", size=20, offset=offset) for offset in range(0, 180, 20)]
        hits = [hit for page in pages for hit in page]
        assert [hit.score for hit in hits] == wanted and len(set(ids(hits))) == len(wanted) > 40
        assert all(one.score >= other.score for one, other in pairwise(hits))
        assert not any(page.cut_short for page in pages)


class Narrowing:
    """A large index is first asked only for the rows that have both words of a pair."""

    @pytest.mark.parametrize("make", CROWDS)
    def test_a_narrow_first_request_changes_no_answer(self, place, make, monkeypatch):
        fields, rows, queries = make(random.Random(3))
        index = place.filled(numbered(rows), fields=fields)
        queries += ["J. Smith", "John Absent", "ジョン・ゴンザレス"]

        def answers():
            pages = [*index.search_many(queries), *index.search_many(queries, size=2, offset=2)]
            return [(list(hits), hits.near_misses, hits.cut_short) for hits in pages]

        wide = answers()
        monkeypatch.setattr("kanaseek._index._LARGE_VOCABULARY", 0)
        assert answers() == wide and any(hits for hits, _, _ in wide)


class TestEmbedded(Narrowing, AgainstScan, OnEmbedded):
    seeds = (0, 1, 2)


class TestServer(Narrowing, AgainstScan, OnServer):
    @pytest.mark.parametrize("large", [0, 10**9], ids=["large", "small"])
    def test_the_usual_search_is_one_request(self, place, proxy, monkeypatch, large):
        monkeypatch.setattr("kanaseek._index._LARGE_VOCABULARY", large)
        place.filled([*many(200), {"id": "x", "name": "John Smith"}])
        index = place.open(url=proxy.url)
        assert ids(index.search("ジョン・スミス")) == ["x"]
        [request] = [request for request in proxy.requests if "_search" in request.path]
        assert (b"minimum_should_match" in request.body) == (large == 0)


class TestEnriched(AgainstScan, OnServer):
    def filled(self, place, rows, fields, suffix=""):
        enricher, name = kanaseek.Enricher(fields), place.name + suffix
        ask(place.url, "PUT", f"/{name}", {"mappings": {"properties": enricher.mapping}})
        lines = [line for n, row in enumerate(rows) for line in ({"index": {"_id": n}}, enricher.enrich(row))]
        body = "".join(json.dumps(line) + "\n" for line in lines).encode()
        assert not ask(place.url, "POST", f"/{name}/_bulk?refresh=true", body)["errors"]
        return place.open(suffix, existing=True, fields=fields)
