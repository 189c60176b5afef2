"""Searching a managed index, on every engine."""

import threading
from datetime import date

import pytest

import kanaseek
from kanaseek import Highlight, InputError, LimitError
from tests.plugin.managed.places import PEOPLE, OnEmbedded, OnServer, Place, ask, ids, many, word


class Searching:
    def test_finds_by_name(self, place):
        index = place.filled()
        [hit] = index.search("dvorak")
        assert (hit.id, hit.source) == ("3", PEOPLE[2])
        assert 0.5 < hit.score <= 1
        assert hit.to_dict() == {"id": "3", "score": hit.score, "source": PEOPLE[2]}
        assert ids(index.search("Smith, John"))[0] == "1"
        assert ids(index.search("すぱげてぃー")) == ["4"]  # spaghetti, spelt another way
        assert index.search("dvorak", min_score=1) == index.search("dvorak", size=0) == []
        assert index.search("dvorak", explain=True)[0].explanation["fields"] == ["name"]
        for nothing in ("", "  ", "!?*", '"}]', "\ud800", "zzzzqqq"):
            assert index.search(nothing) == []

    def test_finds_across_scripts_in_both_directions(self, place):
        index = place.filled([*PEOPLE, {"id": 5, "name": "クララ・シューマン"}])  # Clara Schumann
        found = index.search_many(["ジョン・スミス", "ジェーンスミス", "ドヴォルザーク", "Schumann"])
        assert [hits[0].id for hits in found] == ["1", "2", "3", "5"]

    def test_furigana_override_the_guessed_reading(self, place):
        rows = [{"id": 1, "name": "月", "kana": "ライト"}]  # "moon", read as Light
        index = place.filled(rows, readings={"name": "kana"})
        assert ids(index.search("らいと")) == ["1"]
        assert place.filled(rows, "b").search("らいと") == []

    def test_rescoring_stops_at_a_run_of_misses_unless_all_are_wanted(self, place, monkeypatch):
        index = place.filled([*many(30, 100), PEOPLE[0]])
        rescorer, scored = index._searcher._rescorer, []
        score = rescorer.score
        monkeypatch.setattr(rescorer, "score", lambda *a, **named: scored.append(1) or score(*a, **named))
        assert ids(index.search("john smith")) == ["1"] and len(scored) <= 5
        assert len(index.search("john smith", min_score=0)) == 10

    def test_a_batch_answers_as_single_searches_do(self, place):
        index = place.filled()
        queries = ["smith", "", "dvorak", "nobody", "jane smith"] * 30
        assert index.search_many(iter(queries)) == [index.search(query) for query in queries[:5]] * 30
        assert index.search_many([]) == []

    def test_bad_arguments_are_refused(self, place):
        index = place.filled()
        for options in ({"size": -1}, {"offset": "1"}, {"min_score": 2}, {"min_score": float("nan")}):
            with pytest.raises(InputError, match=next(iter(options))):
                index.search("smith", **options)
        for query, options in (("a" * 1001, {}), ("a " * 65, {}), ("a", {"offset": 5000})):
            with pytest.raises(LimitError, match="limit"):
                index.search(query, **options)
        with pytest.raises(InputError, match="str"):
            index.search(None)
        with pytest.raises(InputError, match="list of queries"):
            index.search_many("smith")
        assert len(index.search("smith", size=5000)) == 2

    def test_the_longest_query_fits_whatever_the_fields(self, place):
        fields = [f"f{number}^{number + 1}" for number in range(40)]
        query = " ".join(map(word, range(64)))
        index = place.filled([{"id": 1, "f0": query, "f39": "x" * 200}], fields=fields)
        assert ids(index.search(query, min_score=0)) == ids(index.search("x" * 200, min_score=0)) == ["1"]
        assert str(index.expand(query).dsl).count("'term'") < 1024

    def test_filters(self, place):
        rows = [
            {"id": 1, "name": "Ann Lee", "n": 7, "tags": ["a", "b"], "on": "2020-01-31", "x": {"y": True}},
            {"id": 2, "name": "Bob Lee", "n": "7", "tags": ["b"], "on": date(2021, 6, 1), "x": {"y": False}},
            {"id": 3, "name": "Cal Lee", "n": -2.5, "tags": 'c" OR *', "on": None, "x": [{"y": True}]},
        ]
        index = place.filled(rows)
        for filters, wanted in [
            ({"n": 7}, "12"),
            ({"n": 7.0, "tags": "a"}, "1"),
            ({"tags": ["a", 'c" OR *']}, "13"),
            ({"tags": []}, ""),
            ({"x.y": True}, "13"),
            ({"n": {"lt": 7}}, "3"),
            ({"n": {"gte": -2.5, "lte": "7"}}, "123"),
            ({"n": {"gt": 7, "lt": 0}}, ""),
            ({"on": {"gt": "2020-01-31"}}, "2"),
            ({"on": date(2021, 6, 1)}, "2"),
            ({"id": [2, 9]}, "2"),
            ({"absent": "x"}, ""),
        ]:
            assert "".join(sorted(ids(index.search("lee", filters=filters)))) == wanted, filters
        assert index.search("ann lee", filters={"n": 7})[0] == index.search("ann lee")[0]
        for bad in ({"n": {"over": 1}}, {"n": {"gt": "many"}}, {"n": None}, ["n"]):
            with pytest.raises(InputError):
                index.search("lee", filters=bad)

    def test_a_filter_applies_before_the_candidates_are_cut(self, place):
        index = place.filled([*many(300), {"id": "x", "name": "Al B Smith", "rare": "yes"}])
        assert ids(index.search("smith", filters={"rare": "yes"})) == ["x"]

    @pytest.mark.parametrize("size", [7, 10])
    def test_pages_show_every_hit_once(self, place, size):
        rows = [{"id": n, "name": f"{'x' * (n % 9 + 1)} Smith"} for n in range(95)]  # nine scores
        index = place.filled(rows)
        pages = [index.search("smith", size=size, offset=n, min_score=0) for n in range(0, 110, size)]
        assert sorted(int(hit.id) for page in pages for hit in page) == list(range(95))
        assert pages[-1] == []

    def test_highlights_count_in_the_original_text(self, place):
        text = "ｶﾞｲﾄﾞ 😀 Dvor\u030ca\u0301k!"  # "guide" in half width; decomposed accents
        index = place.filled([{"id": 1, "name": ["Other", text]}])
        [hit] = index.search("ガイド dvorak", highlight=True)
        assert hit.highlights == [Highlight("name", text, 0, 5), Highlight("name", text, 8, 16)]

    def test_nested_paths_and_lists(self, place):
        rows = [
            {"id": 1, "by": [{"name": "Ann Lee"}, {"name": ["Bob Ray", None]}]},
            {"id": 2, "by.name": "Cal Fox"},
            {"id": 3, "by": {"name": {"en": "Dan Orr", "ja": "サーバー"}}},  # server
            {"id": 4, "by": {"name": 1984}},
        ]
        index = place.filled(rows, fields=["by.name"])
        found = index.search_many(["bob ray", "cal fox", "サーバ", "1984"])
        assert [ids(hits) for hits in found] == [["1"], ["2"], ["3"], ["4"]]

    def test_boosts_reorder_hits_and_lose_none(self, place):
        rows = [{"id": n, "name": word(n), "alias": "Ann Lee"} for n in range(60)]
        index = place.filled([*rows, {"id": "x", "name": "Ann Lee"}], fields=["name^10", "alias"])
        hits = index.search("ann lee")
        assert (len(hits), hits[0].id) == (10, "x")
        assert hits[0].score > hits[1].score > 0.5

    def test_a_query_may_span_columns(self, place):
        rows = [
            {"id": 1, "first": "John", "city": "Leeds", "last": "Smith"},
            {"id": 2, "first": "John", "city": "Leeds", "last": "Brown"},
        ]
        index = place.filled(rows, fields=["first", "city", "last"])
        hit = index.search("john smith", highlight=True)[0]
        assert hit.highlights == [Highlight("first", "John", 0, 4), Highlight("last", "Smith", 0, 5)]
        assert (hit.id, hit.score) == ("1", place.filled(suffix="b").search("john smith")[0].score)

    def test_expand_lists_the_spellings(self, place):
        expansion = place.filled().expand("A. DVOŘÁK")
        assert ("DVOŘÁK", 3, 9, "dvorak") in [
            (s.text, s.start, s.end, s.term) for s in expansion.alternatives
        ]
        assert place.open().expand("!").dsl == {"match_none": {}}

    def test_threads_share_one_index_while_it_is_written(self, place):
        index, done, failures = place.filled(), threading.Event(), []
        expected = index.search("dvorak")

        def search():
            try:
                while not done.wait(0.002):
                    assert index.search("dvorak") == expected
            except Exception as error:
                failures.append(error)

        searchers = [threading.Thread(target=search) for _ in range(3)]
        writers = [threading.Thread(target=index.add, args=[many(20, 100 * n)]) for n in range(1, 5)]
        for thread in searchers + writers:
            thread.start()
        for thread in writers:
            thread.join()
        index.rebuild()
        done.set()
        for thread in searchers:
            thread.join()
        assert (failures, index.count()) == ([], 84)


class TestEmbedded(Searching, OnEmbedded):
    pass


class TestServer(Searching, OnServer):
    def test_engines_and_shards_rank_alike(self, place):
        rows = [{"id": n, "name": f"{word(n % 7)} {word(n % 11)} " + "Smith" * (n % 2)} for n in range(3000)]
        queries = ["smith", word(3), f"{word(2)} {word(9)}", f"{word(1)} smith"]
        with Place("people") as embedded:
            expected = embedded.filled(reversed(rows)).search_many(queries, size=25)
        assert [len(hits) for hits in expected] == [25] * 4
        assert place.filled(rows).search_many(queries, size=25) == expected
        assert place.filled(rows, "b", shards=4).search_many(queries, size=25) == expected

    def test_the_dsl_runs_against_the_alias(self, place):
        dsl = place.filled().expand("smith", filters={"country": "US"}).dsl
        hits = ask(place.url, "POST", f"/{place.name}/_search", {"query": dsl})["hits"]["hits"]
        assert [hit["_id"] for hit in hits] == ["2"]

    def test_a_search_is_one_request_and_so_is_a_batch(self, place, proxy):
        index = place.filled(url=proxy.url)
        index._managed.engine.store.lease = 60
        proxy.requests.clear()
        index.search("smith")
        index.search_many(["smith", "dvorak"])
        assert [r.path.split("?")[0].rpartition("/")[2] for r in proxy.requests] == ["_search", "_msearch"]

    def test_the_callers_client_is_used_and_left_open(self, place):
        own = place.filled()._managed.engine._connection.client  # of whichever kind this server needs
        with kanaseek.open_index(place.name, client=own) as index:
            assert ids(index.search("dvorak")) == ["3"]
        assert place.name in kanaseek.list_indexes(client=own)
        with pytest.raises(InputError, match="not both"):
            place.open(client=own)
