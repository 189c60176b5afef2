"""`search --why`, and what a table says when a search finds nothing or is cut short."""

import pytest

from kanaseek.searching import ranking
from tests.plugin.managed.places import PEOPLE, OnEmbedded, OnServer, ask, many


class Why:
    @pytest.fixture
    def why(self, place, cli):
        self.fill(place)
        return lambda query, id, *more: cli("search", query, "--why", id, "--json", *more, *place.flags).json[
            "why"
        ]

    def fill(self, place):
        place.filled()

    def test_each_reason(self, why):
        assert why("John Smith", "1")["reason"].startswith("it is hit 1,")
        paged = [why("smith", id, "--size", "1")["status"] for id in "12"]
        assert sorted(paged) == ["hit", "other page"]
        low = why("John Smith", "2")
        assert (low["status"], low["source"]) == ("scored low", PEOPLE[1]) and 0 < low["score"] < 0.5
        assert low["explanation"]["unmatched"] == {"query": ["John"], "document": ["Jane"]}
        assert "nothing in it corresponds" in why("John Smith", "3")["reason"]

    def test_the_filter_at_fault_is_named(self, why):
        found = why("John Smith", "1", "--filter", "country=GB", "--filter", "born>1900")
        assert found["status"] == "filtered out" and "the filter on born;" in found["reason"]
        assert why("John Smith", "1", "--filter", "country=GB", "--filter", "born<1900")["status"] == "hit"


class TestServer(Why, OnServer):
    pass


class TestExisting(Why, OnServer):
    def fill(self, place):
        for row in PEOPLE:
            ask(place.url, "PUT", f"/{place.name}/_doc/{row['id']}?refresh=true", row)
        place.open(existing=True, fields=["name"])


class TestEmbedded(Why, OnEmbedded):
    def test_a_row_that_the_engine_does_not_hand_over(self, place, why, monkeypatch):
        monkeypatch.setattr(type(place.open()._managed.engine), "search", lambda *_: [[]])
        assert why("John Smith", "1")["status"] == "not retrieved"

    def test_an_unknown_id_is_an_error(self, place, cli):
        place.filled()
        status, _, err = cli("search", "smith", "--why", "9", *place.flags)
        assert status == 1 and "has no row with the id '9'" in err

    def test_the_table_gives_the_reason(self, place, cli):
        place.filled()
        out = cli("search", "John Smith", "--why", "2", *place.flags).out
        assert "id 2, scored low: its score is 0." in out and "Jane" in out

    def test_near_misses_are_marked_and_are_no_hits(self, place, cli):
        place.filled()
        arguments = ["search", "smith", "--min-score", "1", *place.flags]
        assert cli(*arguments).out.startswith("no hits\n\nnearest misses")
        answer = cli(*arguments, "--json").json
        assert answer["hits"] == [] and sorted(miss["id"] for miss in answer["near_misses"]) == ["1", "2"]
        assert "near_misses" not in cli("search", "John Smith", "--json", *place.flags).json

    def test_a_search_that_is_cut_short_says_so(self, place, cli, monkeypatch):
        index = place.filled(many(60))
        assert not index.search("smith").cut_short
        monkeypatch.setattr(ranking, "_ONE_WORD_CAP_PAGES", 4)
        assert "cut short" in cli("search", "smith", *place.flags).out
        assert cli("search", "smith", "--json", *place.flags).json["cut_short"] is True
