"""The vocabulary and the blobs that are stored with an index, on every engine."""

import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import kanaseek
from kanaseek import EngineError, ModelError
from kanaseek.indexer.elastic import store as elastic_store
from kanaseek.indexer.managed import loading
from kanaseek.indexer.state import term_log
from tests.plugin.managed.places import OnEmbedded, OnServer, ids, many, word


def vocabulary(index):
    return index._managed.view(index._managed.catalog.head(fresh=True)).vocabulary


def terms(index):
    return [sorted(segment) for segment in vocabulary(index).segments]


def check_refused(place, change, error, message):
    store = place.filled()._managed.engine.store
    data, version = store.read_head()
    assert store.swap_head(json.dumps(json.loads(data) | change).encode(), version)
    with pytest.raises(error, match=f"{place.name}.*{message}"):
        place.open()
    kanaseek.drop_index(place.name, url=place.url)
    assert place.filled().count() == 4


class Storage:
    def test_one_more_row_builds_only_a_small_segment(self, place):
        index = place.filled(many(3000))
        [large] = vocabulary(index).segments
        for number in range(5000, 5005):
            index.add(many(1, number))
        first, small = vocabulary(index).segments
        assert first is large
        assert word(5004) in small.terms
        assert len(small) < 50

    def test_long_logs_are_merged_and_lose_nothing(self, place, monkeypatch):
        monkeypatch.setattr(term_log, "_MAX_RECORDS", 2)
        monkeypatch.setattr(term_log, "_SMALL_TERMS", 3)
        monkeypatch.setattr(loading, "_BATCH_ROWS", 2)
        index, reader = place.filled(many(20)), place.open()
        old = reader._managed.catalog.head()
        with ThreadPoolExecutor(2) as pool:
            list(pool.map(lambda number: index.add(many(3, number)), range(20, 41, 3)))
        assert all(word(number) in reader._managed.view(old).vocabulary for number in range(20))
        assert all(word(number) in vocabulary(reader) for number in range(41))
        assert len(vocabulary(reader).segments) <= 3

    @pytest.mark.parametrize("damage", [b"", b"KANASEEK and no more", None])
    def test_a_damaged_cache_is_rebuilt(self, place, home, damage):
        expected = terms(place.filled())
        [path] = home.rglob("*.terms")
        whole = path.read_bytes()
        path.unlink()
        if damage is not None:
            path.write_bytes(damage)
        assert (terms(place.open()), path.read_bytes()) == (expected, whole)

    def test_a_damaged_log_is_made_again_from_the_documents(self, place, home):
        index = place.filled()
        expected, [[_, [key]]] = terms(index), index._managed.catalog.head().terms
        index._managed.engine.store.write(key, b"damaged")
        next(home.rglob("*.terms")).unlink()
        assert terms(place.open()) == expected

    def test_a_newer_head_is_refused_but_can_be_dropped(self, place):
        check_refused(place, {"format": 99}, ModelError, "format version 99.*upgrade")

    def test_blobs_swap_by_revision_and_survive_a_rebuild(self, place, monkeypatch):
        monkeypatch.setattr(elastic_store, "_PART_BYTES", 100)
        index, data = place.filled(), bytes(range(256)) * 3
        catalog = index._managed.catalog
        assert catalog.read_blob("notes") == (b"", None)
        assert catalog.write_blob("notes", data, None)
        assert not catalog.write_blob("notes", b"late", None)
        index.rebuild()
        blob = place.open()._managed.catalog.read_blob("notes")
        assert blob.data == data
        assert catalog.write_blob("notes", b"new", blob.revision)
        assert catalog.store.read([blob.revision]) == [None]

    def test_a_blob_from_another_process_shows_at_once(self, place):
        catalog = place.filled()._managed.catalog
        script = (
            "import kanaseek\n"
            f"catalog = kanaseek.open_index({place.name!r}, url={place.url!r})._managed.catalog\n"
            "print(flush=True); input()\n"
            "print(catalog.write_blob('notes', b'new', None), flush=True)\n"
        )
        with subprocess.Popen([sys.executable, "-c", script], stdin=-1, stdout=-1) as editor:
            editor.stdout.readline()
            assert "notes" not in catalog.head().blobs  # takes a new lease
            editor.stdin.write(b"\n")
            editor.stdin.flush()
            assert editor.stdout.readline() == b"True\n"
            assert catalog.fetch([catalog.head().blobs["notes"]]) == [b"new"]


class TestEmbedded(Storage, OnEmbedded):
    pass


class TestServer(Storage, OnServer):
    def test_a_damaged_head_is_refused_but_can_be_dropped(self, place):
        check_refused(place, {"terms": 1}, EngineError, "damaged")

    def test_a_machine_with_only_the_url_gets_the_same_vocabulary(self, place, tmp_path):
        index = place.filled(many(3000))
        index.add(many(1, 5000))
        assert terms(place.open(home=tmp_path)) == terms(index)

    def test_a_cache_that_cannot_be_written_is_no_error(self, place, tmp_path):
        (tmp_path / "file").touch()
        assert ids(place.filled(home=tmp_path / "file").search("スパゲティー")) == ["4"]  # spaghetti
