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


def that_matter(scores):
    """The best hit, and every strong one. A weak hit that lacks a word may be passed over behind those."""
    return scores[:1] + [score for score in scores[1:] if score >= 0.9]


class AgainstScan:
    seeds = (0,)

    def filled(self, place, rows, fields, suffix=""):
        return place.filled(numbered(rows), suffix, fields=fields)

    @pytest.mark.parametrize("make", CROWDS)
    def test_the_first_page_has_the_best_scores_of_a_scan(self, place, make):
        for seed in self.seeds:
            fields, rows, queries = make(random.Random(seed))
            index = self.filled(place, rows, fields, str(seed))
            wanted = {q: [found for found in scan(index, rows, q)[:10] if found[0] >= 0.5] for q in queries}
            assert sum(map(bool, wanted.values())) > len(wanted) / 2
            wrong = [
                f"{query}: {[(hit.score, hit.source) for hit in hits]}, not {best}"
                for (query, best), hits in zip(wanted.items(), index.search_many(wanted), strict=True)
                if that_matter([hit.score for hit in hits]) != that_matter([score for score, _ in best])
            ]
            assert not wrong, "\n".join([f"seed {seed}", *wrong])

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

    def test_pages_fall_in_score_and_neither_repeat_nor_skip(self, place):
        chance = random.Random(0)
        middles = [" ".join(map(word, chance.sample(range(999), chance.randrange(4)))) for _ in range(150)]
        rows = [{"name": f"John {middle} Smith"} for middle in middles]
        index = self.filled(place, [*rows, *({"name": row["name"]} for row in many(100))], ["name"])
        wanted = [score for score, _ in scan(index, rows, "John Smith") if score >= 0.5]
        pages = [index.search("John Smith", size=20, offset=offset) for offset in range(0, 180, 20)]
        hits = [hit for page in pages for hit in page]
        assert [hit.score for hit in hits] == wanted and len(set(ids(hits))) == len(wanted) > 40
        assert all(one.score >= other.score for one, other in pairwise(hits))
        assert not any(page.cut_short for page in pages)


class TestEmbedded(AgainstScan, OnEmbedded):
    seeds = (0, 1, 2)


class TestServer(AgainstScan, OnServer):
    def test_the_usual_search_is_one_request(self, place, proxy):
        place.filled([*many(200), {"id": "x", "name": "John Smith"}])
        index = place.open(url=proxy.url)
        assert ids(index.search("ジョン・スミス")) == ["x"]
        assert len([request for request in proxy.requests if "_search" in request.path]) == 1


class TestEnriched(AgainstScan, OnServer):
    def filled(self, place, rows, fields, suffix=""):
        enricher, name = kanaseek.Enricher(fields), place.name + suffix
        ask(place.url, "PUT", f"/{name}", {"mappings": {"properties": enricher.mapping}})
        lines = [line for n, row in enumerate(rows) for line in ({"index": {"_id": n}}, enricher.enrich(row))]
        body = "".join(json.dumps(line) + "\n" for line in lines).encode()
        assert not ask(place.url, "POST", f"/{name}/_bulk?refresh=true", body)["errors"]
        return place.open(suffix, existing=True, fields=fields)
