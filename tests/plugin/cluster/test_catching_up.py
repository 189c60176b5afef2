"""Only what changed is read again, and searchers read it by themselves."""

import errno
import json

import pytest

import kanaseek
from kanaseek.indexer.existing import learning, postings, synced
from tests.plugin.cluster.own_index import create, named, names, open_existing, write
from tests.plugin.managed.places import ask, ids
from tests.plugin.service.running import Service, until

KEYWORD = {"name": {"type": "keyword"}}  # on which no open spelling finds a name in kanji
OLD = named(*(f"Smith {number}" for number in range(40)))
NEW = {"夏目漱石": "natsume", "芥川龍之介": "akutagawa", "宮沢賢治": "miyazawa", "樋口一葉": "higuchi"}


@pytest.fixture
def people(server_url, server_prefix):
    create(server_url, server_prefix, KEYWORD, OLD, {"number_of_shards": 3})
    open_existing(server_prefix, server_url, "name").close()
    return server_prefix


@pytest.fixture
def no_pause(monkeypatch):
    monkeypatch.setattr(synced, "PAUSE", 0)
    monkeypatch.setattr(synced, "_PAUSE_PER_SECOND", 0)


def add(url, name, *people):
    write(url, name, {person: {"name": person} for person in people})


def test_a_sync_reads_only_what_changed(server_url, people, cli):
    flags = ["--index", people, "--url", server_url]
    assert cli("sync", *flags, "--json").json["read"] == 0
    write(server_url, people, {"new": {"name": "夏目漱石"}, "3": {"name": "宮沢賢治"}, "4": None})
    assert "40 documents (2 new or changed)" in cli("sync", *flags).out
    with open_existing(people, server_url, catch_up=0) as index:
        assert [ids(hits) for hits in index.search_many(["natsume", "miyazawa"])] == [["new"], ["3"]]
        write(server_url, people, {"new": None})
        before, after = index.sync(), index.sync(full=True)
        assert (before.read, after.read, after.documents) == (0, 39, 39)
        assert after.terms < before.terms


def test_a_sync_starts_afresh_once_most_words_are_dead(server_url, people):
    write(server_url, people, dict.fromkeys(range(5, 40)))
    with open_existing(people, server_url) as index:
        assert index.sync().read == 5


def test_an_open_index_catches_up_and_its_files_stay_few(server_url, people, home, no_pause):
    with open_existing(people, server_url) as index, open_existing(people, server_url, catch_up=0) as other:
        for name, query in NEW.items():
            add(server_url, people, name)
            assert not other.search(query)
            assert names(index.search(query)) == names(other.search(query)) == [name]
        assert [names(hits) for hits in index.search_many(NEW.values())] == [[name] for name in NEW]
    assert len(list(home.glob("synced/*/*/cache/*"))) <= 6


def test_looks_are_paced(proxy, people, monkeypatch):
    monkeypatch.setattr(synced, "PAUSE", 3_600)
    with open_existing(people, proxy.url, "name") as index:
        proxy.requests.clear()
        assert index.search("Smith 7") and index.search("Smith 8")
        assert {request.path for request in proxy.requests} == {f"/{people}/_search"}


def test_a_backlog_is_read_in_turns_with_a_warning(server_url, people, no_pause):
    add(server_url, people, *NEW)
    with open_existing(people, server_url, catch_up=1e-9) as index:  # time for one document
        with pytest.warns(kanaseek.StaleIndexWarning, match="kanaseek sync"):
            counts = [sum(map(len, index.search_many(NEW.values()))) for _ in NEW]
        assert counts == [1, 2, 3, 4]


def test_an_index_that_is_made_again(server_url, people):
    ask(server_url, "DELETE", f"/{people}")
    create(server_url, people, KEYWORD, named(*NEW) + OLD, {"number_of_shards": 3})
    with open_existing(people, server_url) as index:
        assert all(index.search_many(NEW.values()))


def test_an_alias_that_grows_and_moves(server_url, server_prefix, cli, no_pause):
    def point(*actions):
        changes = [
            {verb: {"index": f"{server_prefix}-{end}", "alias": server_prefix}} for verb, end in actions
        ]
        ask(server_url, "POST", "/_aliases", {"actions": changes})

    create(server_url, f"{server_prefix}-a", KEYWORD, named("夏目漱石"))
    create(server_url, f"{server_prefix}-b", KEYWORD, named("夏目雅子"), {"number_of_shards": 2})
    create(server_url, f"{server_prefix}-c", {"name": {"type": "text"}}, named("宮沢賢治"))
    point(("add", "a"))
    with open_existing(server_prefix, server_url, "name") as index:
        point(("add", "b"))
        for hits in (index.search("natsume"), index.suggest("natsum")):
            assert sorted((hit.index[-1], hit.id) for hit in hits) == [("a", "0"), ("b", "0")]
        assert (
            f"{server_prefix}-b"
            in cli("search", "natsume", "--index", server_prefix, "--url", server_url).out
        )
        point(("remove", "a"), ("remove", "b"), ("add", "c"))
        [hit] = index.search("miyazawa")
        assert hit.to_dict()["index"] == f"{server_prefix}-c"


def test_a_write_that_shows_late(proxy, server_url, server_prefix):
    def hide_the_first(answer):
        del answer["hits"]["hits"][0]

    create(server_url, server_prefix, KEYWORD, named(*NEW))
    proxy.rewrite("/_search?preference", hide_the_first, skip=1)  # as a replica may; the first counts shards
    with open_existing(server_prefix, proxy.url, "name", catch_up=0) as index:
        assert not index.search("natsume")
        assert [index.sync().read, index.sync().read] == [1, 0]
        assert index.search("natsume")


def test_a_small_result_window_and_many_files_of_values(server_url, server_prefix, monkeypatch):
    monkeypatch.setattr(learning, "_HELD_VALUES", 7)
    create(server_url, server_prefix, KEYWORD, OLD + named(*NEW), {"max_result_window": 15})
    with open_existing(server_prefix, server_url, "name") as index:
        assert [names(hits) for hits in index.search_many(NEW.values())] == [[name] for name in NEW]
        assert [names(index.search(old["name"], size=1)) for old in OLD[::9]] == [
            [o["name"]] for o in OLD[::9]
        ]


def test_a_server_that_hides_its_shards_is_read_whole(proxy, server_url, server_prefix):
    create(server_url, server_prefix, KEYWORD, OLD)
    proxy.reject("preference", status=400, times=100)
    with open_existing(server_prefix, proxy.url, "name") as index:
        add(server_url, server_prefix, "夏目漱石")
        assert index.sync().read == 41
        assert index.search("natsume")


def test_a_failed_look_warns_and_the_search_goes_on(proxy, people, no_pause):
    with open_existing(people, proxy.url, "name") as index:
        proxy.reject("_field_caps", status=500)
        with pytest.warns(kanaseek.StaleIndexWarning, match="may miss new documents"):
            assert index.search("Smith 7")


def test_with_a_full_disk_new_words_stay_in_memory(server_url, people, monkeypatch, no_pause):
    def refuse(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as full, open_existing(people, server_url) as index:
        full.setattr(postings, "write_whole", refuse)
        for name, query in NEW.items():
            add(server_url, people, name)
            assert index.search(query) and index.search("natsume")
        with pytest.raises(kanaseek.EngineError, match="No space left"):
            index.sync()
    with open_existing(people, server_url) as index:
        assert index.sync().read == len(NEW)


def test_the_service_catches_up_between_requests(server_url, people, home):
    def read():
        [head] = home.glob("synced/*/*/kanaseek.json")
        return json.loads(head.read_text())["terms"][0]["read"]

    with Service(home, "--url", server_url) as service:
        assert service.get(f"/indexes/{people}/search", q="Smith 7").json["hits"]
        add(server_url, people, "夏目漱石")
        until(lambda: read() == 41, 120)
        assert service.get(f"/indexes/{people}/search", q="natsume").json["hits"]


def test_a_folder_of_the_first_release_keeps_its_fields_and_dictionary(server_url, people, home):
    with open_existing(people, server_url) as index:
        index.dictionary.add("ヌヌヌ", "Smith")  # a made-up word
        index._catalog.change(
            lambda head: head._replace(
                terms=[], schema=head.schema | {"targets": [["name", "keyword", "name", None, False]]}
            )
        )
    [cache] = home.glob("synced/*/*/cache")
    (cache / "0a1b2c.surfaces").touch()
    with open_existing(people, server_url) as index:
        assert index.search("ヌヌヌ")
    assert not list(cache.glob("*.surfaces"))


def test_a_damaged_head_loses_nothing(server_url, people, home, cli):
    flags = ["--index", people, "--url", server_url]
    cli("dict", "add", "ヌヌヌ", "Smith", *flags)
    [head] = home.glob("synced/*/*/kanaseek.json")
    head.write_text("{")
    assert "kanaseek sync" in cli("search", "x", *flags).err
    assert not cli("sync", *flags).status
    assert cli("search", "ヌヌヌ", *flags, "--json").json["hits"]
