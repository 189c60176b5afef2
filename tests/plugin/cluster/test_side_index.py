"""Machines, each with a home of its own, that share an existing index's dictionary and word list."""

import pytest

import kanaseek
from kanaseek.indexer.existing.side_index import side_name
from tests.plugin.cluster.own_index import create, named, open_existing, write
from tests.plugin.managed.places import ask, ids
from tests.plugin.service.running import until


@pytest.fixture
def people(server_url, server_prefix):
    create(
        server_url, server_prefix, {"name": {"type": "keyword"}}, named("夏目漱石", "John Smith", "Sartre")
    )
    return server_prefix


def test_one_dictionary_and_one_word_list(server_url, people, tmp_path, cli):
    def run(machine, *arguments):
        return cli(*arguments, "--index", people, "--url", server_url, "--home", tmp_path / machine)

    for machine, entry in (("a", ["ヌヌヌ", "Sartre"]), ("b", ["ネネネ", "Smith"])):  # made-up words
        run(machine, "sync", "--field", "name")
        run(machine, "dict", "add", *entry)
    assert ask(server_url, "GET", f"/*{people}*/_alias").keys() == {people}
    assert not run("a", "sync", "--shared").status and not run("b", "sync", "--shared").status
    assert run("c", "sync", "--shared", "--json").json["read"] == 0
    with kanaseek.open_index(people, url=server_url, home=tmp_path / "a") as index:
        assert [ids(hits) for hits in index.search_many(["ヌヌヌ", "ネネネ"])] == [["2"], ["1"]]
        run("c", "dict", "add", "ノノノ", "夏目")
        assert ids(index.search("ノノノ")) == ["0"]
    assert ids_of(run("c", "search", "natsume", "--json")) == ["0"]
    assert people in cli("list", "--url", server_url, "--home", tmp_path / "a").out
    assert "kanaseek-shared" not in cli("list", "--url", server_url).out

    assert not run("a", "sync", "--forget", "--shared").status
    assert ask(server_url, "GET", f"/*{people}*/_alias").keys() == {people}
    assert "sync --shared" in run("b", "search", "natsume").err
    assert not run("b", "sync", "--shared").status
    assert ids_of(run("c", "search", "natsume", "--json")) == ["0"]


def ids_of(result):
    return [hit["id"] for hit in result.json["hits"]]


def test_others_follow_new_fields_and_old_records_go(server_url, people, tmp_path):
    write(server_url, people, {"3": {"name": "Mori", "pen": "森鴎外"}})
    open_existing(people, server_url, "name", shared=True, home=tmp_path / "a").close()
    with open_existing(people, server_url, shared=True, home=tmp_path / "b") as index:
        open_existing(people, server_url, "name", "pen", home=tmp_path / "a").close()
        until(lambda: ids(index.search("ogai")) == ["3"], 60)
        assert index.fields == ["name", "pen"]
    ask(server_url, "POST", f"/{side_name(people)}/_refresh")
    assert ask(server_url, "GET", f"/{side_name(people)}/_count")["count"] == 4  # a head and three files


def test_a_user_who_may_not_write_it(proxy, server_url, people, tmp_path):
    proxy.reject("kanaseek-shared", status=403, method="PUT", times=100)
    with pytest.raises(kanaseek.EngineError, match="denied access"):
        open_existing(people, proxy.url, "name", shared=True)
    open_existing(people, server_url, "name", shared=True, home=tmp_path).close()
    write(server_url, people, {"3": {"name": "宮沢賢治"}})
    with open_existing(people, proxy.url, shared=True) as index:
        assert ids(index.search("miyazawa")) == ["3"]
        with pytest.raises(kanaseek.EngineError, match="denied access"):
            index.dictionary.add("ヌヌヌ", "Sartre")


def test_a_damaged_word_list_is_read_from_the_documents(server_url, people, tmp_path):
    with open_existing(people, server_url, "name", shared=True) as index:
        key = min(index._synced.side.head().terms[1].values())
    ask(server_url, "DELETE", f"/{side_name(people)}/_doc/{key}")
    for machine in "ab":
        with open_existing(people, server_url, shared=True, home=tmp_path / machine) as index:
            assert ids(index.search("natsume")) == ["0"]


def test_each_pattern_has_a_legal_name_of_its_own():
    found = [side_name(name) for name in ("people", "people*", "people,", "顧客", "取引先", "x" * 255)]
    assert found[0] == "kanaseek-shared-people" and len(set(found)) == len(found)
    assert all(name.isascii() and len(name) < 200 and not {*name} & {*"*,"} for name in found)
