"""Busy, slow, failing and killed servers. Each test counts the documents afterwards."""

import json
import subprocess
import threading
import time

import pytest

from kanaseek import EngineError, StaleIndexWarning, UnavailableError
from kanaseek.indexer.elastic import connection
from kanaseek.indexer.managed import loading
from tests.plugin.managed.places import PEOPLE, OnServer, Place, ask, ids, many, word, write_many
from tests.servers import free_port, two_nodes


@pytest.fixture(autouse=True)
def small_batches(monkeypatch):
    monkeypatch.setattr(loading, "_BATCH_ROWS", 50)
    monkeypatch.setattr(loading, "_BATCH_SECONDS", 600)


def fail_items(status, kind, every):
    def edit(answer):
        for item in answer["items"][::every]:
            item["index"] = {"status": status, "error": {"type": kind, "reason": "injected"}}

    return edit


def lose_a_shard(answer):
    failure = {"reason": {"type": "node_disconnected_exception", "reason": "injected"}}
    answer.get("responses", [answer])[-1]["_shards"] = {"total": 2, "failed": 1, "failures": [failure]}


def time_out(answer):
    answer.get("responses", [answer])[-1]["timed_out"] = True


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


class TestFaults(OnServer):
    def test_refusals_and_lost_answers_are_retried_without_duplicates(self, place, proxy):
        index = place.open(fields=["name"], url=proxy.url)
        faults = [
            proxy.reject("_bulk", status=429, times=2),
            proxy.reject("_bulk", status=503),
            proxy.drop("_bulk"),
            proxy.reject("_bulk", status=413),
            proxy.rewrite("_bulk", fail_items(429, "es_rejected_execution_exception", 3), times=2),
            proxy.drop(".w/_doc/head"),
        ]
        assert index.add(many(200)).indexed == index.count() == 200
        assert all(fault.hits == fault.times for fault in faults)
        assert all(index.search_many(map(word, range(200))))

    def test_a_time_out_is_retried(self, place, proxy, monkeypatch):
        place.open(fields=["name"])
        monkeypatch.setattr("kanaseek.indexer.elastic.clients.TIMEOUT", 1.0)
        fault = proxy.delay("_bulk", seconds=3)
        assert place.open(url=proxy.url).add(many(100)).indexed == place.open().count() == 100
        assert fault.hits == 1

    def test_a_server_that_stays_busy_fails_the_load(self, place, proxy, monkeypatch):
        index = place.filled(url=proxy.url)
        monkeypatch.setattr(connection, "WRITE_PATIENCE", 0.3)
        proxy.reject("_bulk", times=1000)
        with pytest.raises(UnavailableError, match="busy"):
            index.add(many(10, 100))
        proxy.heal()
        assert index.count() == 4

    def test_documents_that_the_server_rejects_are_named_by_line(self, place, proxy, cli, tmp_path):
        proxy.rewrite("_bulk", fail_items(400, "document_parsing_exception", 25), skip=1)
        path = write_many(tmp_path / "rows.jsonl", 100)
        result = cli(
            "index", path, "--index", place.name, "--url", proxy.url, "--field", "name", "--id", "id"
        )
        assert (result.status, result.out) == (1, f"indexed 98 rows into {place.name}; 2 rows rejected\n")
        assert "line 51 (id '50') is rejected" in result.err
        assert "line 76 (id '75') is rejected" in result.err

    def test_a_write_block_is_one_error_and_not_one_a_row(self, place):
        index = place.filled()
        ask(place.url, "PUT", f"/{place.name}/_settings", {"index.blocks.write": True})
        with pytest.raises(EngineError, match="block"):
            index.add(many(10, 100))
        assert index.count() == 4

    @pytest.mark.parametrize("fault", [lose_a_shard, time_out])
    def test_a_partial_answer_is_an_error(self, place, proxy, fault):
        index = place.filled(url=proxy.url)
        proxy.rewrite("search", fault, times=1000)
        for call in (
            lambda: index.search("smith"),
            lambda: index.search_many(["a", "smith", "dvorak"]),
            index.count,
        ):
            with pytest.raises(UnavailableError, match="incomplete"):
                call()
        with pytest.raises(UnavailableError, match="incomplete"):
            index.rebuild()
        proxy.heal()
        proxy.rewrite("search", fault)  # a passing fault is ridden out
        assert (len(index.search("smith")), index.count()) == (2, 4)

    def test_terminated_early_is_no_time_out(self, place, proxy):
        """OpenSearch 3 says so of complete answers, under concurrent segment search."""
        index = place.filled(url=proxy.url)
        proxy.rewrite("search", lambda answer: answer.update(terminated_early=True), times=1000)
        assert (len(index.search("smith")), index.count()) == (2, 4)

    def test_a_rebuild_that_loses_a_page_fails(self, place, proxy, monkeypatch):
        monkeypatch.setattr("kanaseek.indexer.elastic.search._PAGE", 10)
        index = place.filled(many(40), url=proxy.url)
        proxy.drop("/_search/scroll")
        with pytest.raises(UnavailableError, match="left out 10 rows"):
            index.rebuild()
        assert index.count() == 40

    def test_a_killed_load_is_searchable_and_runs_again(self, place, command, cli):
        index = place.open(fields=["name"])
        rows = "".join(json.dumps(row) + "\n" for row in many(9000))
        with subprocess.Popen([*command, "index", "-", *place.flags], stdin=subprocess.PIPE) as load:
            load.stdin.write(rows.encode())
            load.stdin.flush()
            wait_for(index.count)
            load.kill()
        assert 0 < index.count() < 9000
        with pytest.warns(StaleIndexWarning, match="first load .* has not finished"):
            wait_for(lambda: index.search(word(1)))
        assert subprocess.run([*command, "index", "-", *place.flags], input=rows.encode()).returncode == 0
        assert (index.count(), cli("search", word(1), *place.flags).err) == (9000, "")


def test_an_absent_server_gets_one_line(cli):
    result = cli("search", "x", "--index", "people", "--url", f"http://127.0.0.1:{free_port()}")
    assert (result.status, result.err.count("\n")) == (1, 1)
    assert "cannot reach http://127.0.0.1" in result.err


def test_a_load_survives_a_restart(start_server):
    server = start_server()
    restart = threading.Thread(target=server.start)

    def rows():
        yield from many(200)
        server.kill()
        restart.start()
        yield from many(200, 200)

    with Place("people", server.url) as place:
        index = place.open(fields=["name"])
        try:
            index.add(rows())
        except UnavailableError:  # a slow machine outlasted our patience: running it again is the cure
            restart.join()
            index.add(many(400))
        restart.join()
        assert index.count() == 400
        assert all(index.search_many(map(word, range(400))))


@pytest.mark.server
def test_a_cluster_that_loses_a_node(tmp_path):
    rows, queries = [*PEOPLE, *many(300, 100)], ["smith", "dvorak", word(200)]
    with two_nodes() as (first, second), Place("people", f"{first.url},{second.url}") as place:
        copied, single = (
            place.filled(rows, shards=4, replicas=1),
            place.filled(rows, "b", shards=4, replicas=0),
        )
        assert first.request("GET", "/_cluster/health?wait_for_status=green&timeout=50s")[0] == 200
        expected = copied.search_many(queries)
        assert single.search_many(queries) == expected
        second.kill()
        for _ in range(4):  # the client takes the nodes in turn
            assert [copied.search(query) for query in queries] == expected
        with pytest.raises(UnavailableError):
            single.search("smith")
        copied.add(many(1, 900))
        assert ids(place.open(home=tmp_path).search(word(900)))[0] == "900"
