"""Creating, filling, changing and dropping a managed index, on every engine."""

import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from decimal import Decimal

import numpy as np
import pytest

import kanaseek
from kanaseek import AddReport, ConflictError, IndexNotFoundError, InputError, RejectedRowsError
from kanaseek.indexer.managed import loading
from tests.plugin.managed.places import PEOPLE, OnEmbedded, OnServer, ask, ids, many, word


class Writing:
    def test_rows_come_back_exactly(self, place):
        rows = [
            {"id": "007", "name": "Ann Lee", "v": 1, "": "", "_id": "x", "a.b": 1, "a": [], "z": 10**30},
            {"id": "7", "name": "Bob Lee", "v": {"w": [1, "x", None, 0.1]}, "terms": "\ud800\x00\n\u2028"},
            {"id": "../..", "name": "Cal Lee", "v": float("inf"), "long": "é" * 70_000, "k" * 40_000: 1},
            {"id": "日 本/?#%", "name": "Dan Lee", **{f"c{n}": n for n in range(1500)}},
        ]
        index = place.filled(rows)
        found = {hit.id: hit.source for hit in index.search("lee")}
        for row in rows:
            assert list(found[row["id"]].items()) == list(row.items())
            assert index.get(row["id"]) == row
        assert index.get(7) == rows[1]
        assert index.get("absent") is None

    def test_values_from_databases_take_their_json_form(self, place):
        row = {"id": np.int64(5), "name": {"Ann Lee"}, "on": date(2020, 1, 2), "sum": Decimal("1.10")}
        [hit] = place.filled([row]).search("ann lee")
        assert (hit.id, hit.source) == (
            "5",
            {"id": 5, "name": ["Ann Lee"], "on": "2020-01-02", "sum": "1.10"},
        )

    @pytest.mark.parametrize("batch", [2, 100])
    def test_empty_names_and_duplicate_ids_are_counted(self, place, monkeypatch, batch):
        monkeypatch.setattr(loading, "_BATCH_ROWS", batch)
        names = {"a": "Old Name", "b": "", "c": None, "d": "?!", "e": float("nan")}
        rows = [{"id": id, "name": name} for id, name in [*names.items(), ("a", "Mid"), ("a", "Newest")]]
        index = place.open(fields="name", id_field="id")
        assert index.add(rows) == AddReport(rows=7, indexed=5, empty=4, duplicates=2, rejected=0)
        assert (index.count(), ids(index.search("newest")), index.search("old name")) == (5, ["a"], [])

    def test_rows_without_ids_are_not_doubled_or_overwritten(self, place):
        index = place.open(fields=["name"])
        for names in (["Ann Lee", "Bob Lee"], ["Ann Lee", "Bob Lee"], ["Cal Lee"]):
            index.add({"name": name} for name in names)
        assert index.count() == len(index.search("lee")) == 3

    def test_bad_rows_are_reported_and_the_rest_kept(self, place):
        deep, loop = {}, {"id": 9}
        for _ in range(200):
            deep = {"a": deep}
        loop["self"] = loop
        bad = [{"name": "No Id"}, "text", {"id": "x" * 513}, {"id": 5, "name": "a" * 100_001}, loop]
        bad += [{"id": 6, "v": b"bytes"}, {"id": 7, "v": deep}, {"id": [1, 2]}, {"id": 8, (1, 2): 3}]
        index = place.open(fields=["name"], id_field="id")
        with pytest.raises(RejectedRowsError, match=r"9 of 11 rows .* row 2: it has no value") as caught:
            index.add([PEOPLE[0], *bad, PEOPLE[1]])
        assert [rejection.row for rejection in caught.value.rejections] == list(range(2, 11))
        assert caught.value.report.indexed == index.count() == 2
        seen = []
        assert index.add(bad, on_reject=seen.append).rejected == len(seen) == 9

    def test_a_misspelt_column_and_a_lone_row_are_refused(self, place):
        index = place.open(fields=["nmae"])
        with pytest.raises(InputError, match="no column 'nmae'"):
            index.add(PEOPLE)
        with pytest.raises(InputError, match="iterable of dicts"):
            index.add(PEOPLE[0])
        assert index.count() == index.add([]).rows == 0

    def test_a_failing_source_leaves_the_index_searchable(self, place):
        def rows():
            yield from many(10, 100)
            raise ValueError("the source broke")

        index = place.filled()
        with pytest.raises(ValueError, match="the source broke"):
            index.add(rows())
        assert (index.count(), ids(index.search("dvorak"))) == (4, ["3"])
        assert index.add(many(10, 100)).indexed == 10

    def test_update_and_delete(self, place):
        index = place.filled()
        assert index.update(1, {"name": "John Brown"}) == PEOPLE[0] | {"name": "John Brown"}
        assert (ids(index.search("brown")), ids(index.search("smith"))) == (["1"], ["2"])
        assert index.update("absent", {"name": "X"}) is None
        with pytest.raises(InputError, match="cannot change the id"):
            index.update(1, {"id": 2})
        assert (index.delete("12"), index.delete([2, "2", "absent"]), index.delete(3)) == (0, 1, 1)
        assert (index.count(), index.search("smith")) == (2, [])

    def test_updates_at_once_all_hold(self, place):
        index = place.filled()
        with ThreadPoolExecutor(4) as pool:
            list(pool.map(lambda n: index.update(1, {f"c{n}": n}), range(8)))
        assert index.get(1) == PEOPLE[0] | {f"c{n}": n for n in range(8)}

    def test_creators_at_once_share_one_index(self, place):
        with ThreadPoolExecutor(3) as pool:
            list(pool.map(lambda n: place.filled(many(5, 10 * n)), range(3)))
        index = place.open()
        assert (index.count(), len(index._managed.engine.generations())) == (15, 1)
        assert all(
            word(n) in index._managed.view(index._managed.catalog.head()).vocabulary for n in (0, 10, 20)
        )

    def test_settings_are_kept_and_checked(self, place):
        place.open(fields=["name^2", "alias"], id_field="id", readings={"name": "kana"})
        index = place.open(fields=["name"])
        assert (index.fields, index.id_field, index.readings) == (["name^2", "alias"], "id", {"name": "kana"})
        for other in (
            {"fields": ["x"]},
            {"fields": ["name^3"]},
            {"id_field": "x"},
            {"readings": {"name": "x"}},
        ):
            with pytest.raises(ConflictError, match="rebuild it"):
                place.open(**other)
        for bad in ({"fields": []}, {"fields": ["a^0"]}, {"fields": ["a"], "readings": {"b": "c"}}):
            with pytest.raises(InputError):
                place.open("b", **bad)

    @pytest.mark.parametrize(
        "name", ["", "..", "../x", "a/b", "a\\b", "*", "a,b", "_all", "a\n", "a.ks-state"]
    )
    def test_names_reach_nothing_else(self, place, home, name):
        with pytest.raises(InputError, match="cannot name an index"):
            kanaseek.open_index(name, fields=["name"], url=place.url)
        with pytest.raises(InputError, match="cannot name an index"):
            kanaseek.drop_index(name, url=place.url)
        assert not list(home.iterdir())

    def test_list_and_drop(self, place):
        index, other = place.filled(), place.filled(suffix="-名簿")  # "roster"
        assert {index.name, other.name} <= {*kanaseek.list_indexes(url=place.url)}
        kanaseek.drop_index(place.name, url=place.url)
        assert index.name not in kanaseek.list_indexes(url=place.url)
        for call in (
            place.open,
            index.count,
            index.drop,
            lambda: index.search("x"),
            lambda: index.add(PEOPLE),
        ):
            with pytest.raises(IndexNotFoundError, match=place.name):
                call()
        assert other.count() == 4
        other.drop()
        place.filled(many(2))
        assert (index.count(), ids(index.search(word(1)))[0]) == (2, "1")

    def test_another_process_sees_and_is_seen(self, place):
        index = place.filled()
        assert index.search("サーバ") == []  # server
        script = (
            "import kanaseek\n"
            f"index = kanaseek.open_index({place.name!r}, url={place.url!r})\n"
            "assert index.search('スパゲティー')\n"
            "index.add([{'id': 9, 'name': 'サーバー'}])\n"
        )
        subprocess.run([sys.executable, "-c", script], check=True)
        time.sleep(index._managed.engine.store.lease)
        assert ids(index.search("サーバ")) == ["9"]


class TestEmbedded(Writing, OnEmbedded):
    def test_a_folder_that_is_not_ours_is_left_alone(self, place, home):
        (home / "indexes/people").mkdir(parents=True)
        (home / "indexes/people/notes.txt").write_text("mine")
        with pytest.raises(ConflictError, match="not kanaseek's"):
            place.filled()
        with pytest.raises(IndexNotFoundError):
            kanaseek.drop_index("people")
        assert [path.name for path in (home / "indexes/people").iterdir()] == ["notes.txt"]


class TestServer(Writing, OnServer):
    def test_an_index_that_is_not_ours_is_left_alone(self, place):
        ask(place.url, "PUT", f"/{place.name}/_doc/1", {"name": "Theirs"})
        for call in (place.filled, lambda: kanaseek.drop_index(place.name, url=place.url)):
            with pytest.raises(ConflictError, match="not managed by kanaseek"):
                call()
        assert list(ask(place.url, "GET", f"/{place.name}*/_alias")) == [place.name]

    def test_drop_and_rebuild_spare_a_look_alike(self, place):
        index, theirs = place.filled(), f"{place.name}.ks-0123456789ab"
        ask(place.url, "PUT", f"/{theirs}")
        index.rebuild()
        index.drop()
        assert list(ask(place.url, "GET", f"/{place.name}*/_alias")) == [theirs]

    def test_a_load_does_not_bring_a_dropped_index_back(self, place):
        def rows():
            yield from PEOPLE
            kanaseek.drop_index(place.name, url=place.url)

        with pytest.raises(IndexNotFoundError):
            place.filled(rows())
        assert ask(place.url, "GET", f"/{place.name}*/_alias") == {}
