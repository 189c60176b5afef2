"""Kills, a full disk and rival writers, on the embedded engine."""

import json
import resource
import subprocess

import pytest

from kanaseek import ConflictError
from kanaseek.indexer.embedded import engine as embedded
from tests.plugin.managed.places import OnEmbedded, ids, many, word, write_many


class TestFaults(OnEmbedded):
    def test_a_killed_load_changes_nothing_and_runs_again(self, place, command, cli):
        index = place.filled()
        rows = "".join(json.dumps(row) + "\n" for row in many(30_000, 100))
        with subprocess.Popen([*command, "index", "-", *place.flags], stdin=subprocess.PIPE) as load:
            load.stdin.write(rows.encode())  # returns once all but a pipe's worth is read
            load.stdin.flush()
            load.kill()
        assert (index.count(), ids(index.search("dvorak"))) == (4, ["3"])
        assert cli("index", "-", *place.flags, stdin=rows).status == 0
        assert (index.count(), ids(index.search(word(20_000)))[0]) == (30_004, "20000")

    def test_a_killed_first_load_says_so_until_it_is_run_again(self, place, command, cli):
        rows = "".join(json.dumps(row) + "\n" for row in many(8000))
        index, search = ["index", "-", "--field", "name", *place.flags], ["search", word(1), *place.flags]
        with subprocess.Popen([*command, *index], stdin=subprocess.PIPE) as load:
            load.stdin.write(rows.encode())
            load.stdin.flush()
            running = cli(*search)
            load.kill()
        assert running.status == 0 and "has not finished, so rows may be missing" in running.err
        status, out, err = cli(*search)
        assert (status, out) == (1, "") and "it was killed, and left no rows; run it again" in err
        assert cli(*index, stdin=rows).status == 0
        status, out, err = cli(*search)
        assert (status, err) == (0, "") and word(1) in out

    def test_a_first_load_that_raised_leaves_a_plain_empty_index(self, place, cli):
        index = place.open(fields=["name"])
        with pytest.raises(ZeroDivisionError):
            index.add({"name": str(1 / number)} for number in (1, 0))
        assert cli("search", "smith", *place.flags) == (0, "no hits\n", "")

    @pytest.mark.parametrize("verb", ["index", "rebuild"])
    @pytest.mark.parametrize("room", [100, 60_000])
    def test_a_full_disk_loses_nothing(self, place, command, cli, tmp_path, verb, room):
        index, path = place.filled(), write_many(tmp_path / "rows.jsonl", 5000, 100)
        result = subprocess.run(
            [*command, verb, path, *place.flags],
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),  # writes past it fail
            capture_output=True,
            text=True,
        )
        assert (result.returncode, result.stderr.count("\n")) == (1, 1), result.stderr
        assert "free space" in result.stderr
        assert (index.count(), ids(index.search("dvorak"))) == (4, ["3"])
        assert cli(verb, path, *place.flags).status == 0
        assert index.count() == (5004 if verb == "index" else 5000)

    def test_a_read_only_index_is_searched_without_a_lock_file(self, place, home, monkeypatch):
        place.filled().close()
        for lock in home.rglob(".tantivy-*.lock"):
            lock.unlink()
        monkeypatch.setattr(embedded.os, "access", lambda *_: False)  # permissions do not bind root
        assert ids(place.open().search("dvorak")) == ["3"]
        assert not list(home.rglob(".tantivy-*.lock"))

    def test_two_writers_take_turns(self, place, command, tmp_path):
        paths = [write_many(tmp_path / f"{start}.jsonl", 2000, start) for start in (0, 1500)]
        options = [*place.flags, "--field", "name", "--id", "id"]
        loads = [subprocess.Popen([*command, "index", path, *options]) for path in paths]
        assert [load.wait() for load in loads] == [0, 0]
        assert place.open().count() == 3500

    def test_a_writer_that_waits_too_long_is_told(self, place, monkeypatch):
        monkeypatch.setattr(embedded, "LOCK_WAIT", 0.05)
        index = place.filled()
        with index._managed.engine.lock(), pytest.raises(ConflictError, match="another writer"):
            place.open().add(many(1, 100))
        assert index.count() == 4
