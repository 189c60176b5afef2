"""Rows over HTTP, from a service with two workers."""

import os
import signal
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import pytest

import kanaseek
from kanaseek.service import shapes
from tests.plugin.service.running import TOKEN, Service, until
from tests.plugin.service.test_routes import described

ROWS = "/indexes/people/rows"


@pytest.fixture(scope="module")
def writable(service):
    with Service(service.home, "--allow-writes", "--workers", "2", token=TOKEN) as writable:
        yield writable
        assert "Traceback" not in writable.log


@pytest.fixture
def ask(writable, people):
    return partial(writable.ask, headers={"Authorization": f"Bearer {TOKEN}"})


def found(ask, query):
    return [hit["id"] for hit in ask("GET", "/indexes/people/search", q=query).json["hits"]]


def test_they_are_off_by_default_and_need_the_token(service, writable, people):
    for method, path, body in (("GET", f"{ROWS}/1", None), ("POST", f"{ROWS}/delete", {"ids": [1]})):
        assert service.ask(method, path, body).refusal == (403, "rows_off")
        assert writable.ask(method, path, body).refusal == (401, "token")
    assert people.count() == 4


@pytest.mark.parametrize("id", ["9", "get", "2024/作曲 1", "a/dictionary/import"])
def test_a_row_is_put_replaced_got_and_deleted(ask, id):
    path = f"{ROWS}/{id}"
    assert ask("PUT", path, {"name": "Zelenka", "born": 1679}).status == 200
    stored = described(shapes.Row, ask("PUT", path, {"name": "Bedřich Smetana"}))
    assert stored == {"id": id, "source": {"name": "Bedřich Smetana", "id": id}} == ask("GET", path).json
    assert (found(ask, "スメタナ"), found(ask, "Zelenka")) == ([id], [])  # Smetana
    assert ask("DELETE", path).json == {"deleted": 1}
    assert ask("GET", path).refusal == ask("DELETE", path).refusal == (404, "no_row")


def test_a_bad_row_or_id_does_not_stop_its_batch(ask):
    rows = [{"id": 7, "name": "Smetana"}, {"name": "no id"}, "text", {"id": 8, "name": "Zelenka"}]
    added = described(shapes.Added, ask("POST", ROWS, {"rows": rows}))
    assert (added["indexed"], [rejection["row"] for rejection in added["rejections"]]) == (2, [2, 3])
    first, absent, bad = ask("POST", f"{ROWS}/get", {"ids": [7, "absent", ""]}).json["results"]
    assert (first, absent["code"], bad["code"]) == ({"id": "7", "source": rows[0]}, "no_row", "bad_input")
    assert ask("POST", f"{ROWS}/delete", {"ids": [7, "8", "absent"]}).json == {"deleted": 2}


@pytest.mark.parametrize(
    ("method", "path", "body", "status", "words"),
    [
        ("PUT", f"{ROWS}/1", {"id": 2, "name": "x"}, 400, "make them agree"),
        ("PUT", f"{ROWS}/1", "[1]", 400, "the body"),
        ("PUT", f"{ROWS}/1", {"name": "x" * 2_000_000}, 400, "cannot be stored"),
        ("PUT", f"{ROWS}/", {"name": "x"}, 400, "an id is"),
        ("PUT", "/indexes/nobody/rows/1", {"name": "x"}, 404, "'nobody'"),
        ("POST", ROWS, {"rows": [{}] * 1_001}, 413, "limit is 1000"),
        ("POST", f"{ROWS}/delete", {"ids": [True]}, 400, "ids.0"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_bad_request_changes_nothing(ask, people, method, path, body, status, words):
    reply = ask(method, path, body)
    assert reply.refusal[0] == status and words in reply.json["error"]
    assert (people.count(), people.get(1)["name"]) == (4, "John Smith")


def test_a_number_that_json_lacks_is_sent_as_null(ask, people):
    people.add([{"id": 9, "name": "Smetana", "born": float("nan")}])
    assert ask("GET", f"{ROWS}/9").json["source"]["born"] is None


def test_an_index_with_no_id_column_takes_batches_only(ask, service):
    kanaseek.open_index("plain", fields=["name"], home=service.home).close()
    assert "no id column" in ask("PUT", "/indexes/plain/rows/1", {"name": "x"}).json["error"]
    assert ask("POST", "/indexes/plain/rows", {"rows": [{"name": "x"}]}).json["indexed"] == 1


def test_workers_write_at_once_and_see_each_others_rows(ask, people):
    def put_and_find(number):
        assert ask("PUT", f"{ROWS}/n{number}", {"name": f"Smetana {number}"}).status == 200
        return found(ask, f"Smetana {number}")[0]

    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(put_and_find, range(12))) == [f"n{number}" for number in range(12)]


def workers_of(service):
    states = {int(path.parent.name): _state(path) for path in Path("/proc").glob("[0-9]*/stat")}
    return {pid for pid, state in states.items() if state[1:] == [str(service.process.pid)]}


def _state(path):
    """The state of a process and its parent's id."""
    try:
        return path.read_text().rpartition(")")[2].split()[:2]
    except OSError:
        return []


@pytest.mark.skipif(not Path("/proc/self/stat").exists(), reason="it reads /proc")
@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGINT, signal.SIGKILL])
def test_a_killed_worker_is_replaced_and_none_outlives_the_service(home, stop):
    with Service(home, "--workers", "2") as service:
        until(lambda: len(workers_of(service)) == 2)
        os.kill(killed := min(workers_of(service)), signal.SIGKILL)
        until(lambda: len(workers_of(service) - {killed}) == 2)
        workers = workers_of(service) - {killed}
        assert service.get("/health").status == 200
        service.process.send_signal(stop)
        assert service.process.wait(60) in (0, 130, -signal.SIGKILL)
        until(lambda: all(_state(Path(f"/proc/{pid}/stat"))[:1] in ([], ["Z"]) for pid in workers))
        assert "Traceback" not in service.log
