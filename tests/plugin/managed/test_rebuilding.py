"""Rebuilding a managed index, on every engine."""

import subprocess
import sys

import pytest

import kanaseek
from kanaseek import ConflictError, InputError, RejectedRowsError, StaleIndexWarning
from kanaseek.analyzers.chain import Analyzer
from kanaseek.indexer.elastic import search as elastic_search
from kanaseek.indexer.embedded import engine as embedded
from kanaseek.indexer.managed import writing
from tests.plugin.managed.places import PEOPLE, OnEmbedded, OnServer, ask, ids, many, word


def generations(index):
    return len(index._managed.engine.generations())


class Rebuilding:
    def test_from_the_stored_rows_with_new_settings(self, place, monkeypatch):
        monkeypatch.setattr(elastic_search, "_PAGE", 7)
        monkeypatch.setattr(embedded, "_SCAN_DOCUMENTS", 7)
        index = place.filled([*PEOPLE, *many(50, 100)])
        other = place.open()
        index.delete(100)
        assert other.search("cz") == []
        assert index.rebuild(fields=["name", "country"]).indexed == 53
        assert (ids(other.search("cz")), other.id_field, other.count(), generations(index)) == (
            ["3"],
            "id",
            53,
            1,
        )

    def test_an_updated_row_keeps_its_made_up_id(self, place):
        index = place.filled(PEOPLE, id_field=None)
        [id] = ids(index.search("dvorak"))
        index.update(id, {"born": 0})
        index.rebuild()
        assert index.get(id)["born"] == 0

    def test_searches_go_on_and_writes_are_refused(self, place):
        index, other = place.filled(), place.open()

        def rows():
            yield from many(3, 100)
            assert ids(other.search("dvorak")) == ["3"]
            for write in (lambda: other.add(PEOPLE), lambda: other.delete(1), other.rebuild):
                with pytest.raises(ConflictError, match="being rebuilt"):
                    write()

        index.rebuild(rows())
        assert (other.count(), other.search("dvorak"), ids(other.search(word(101)))[0]) == (3, [], "101")
        assert other.add(PEOPLE).indexed == 4

    def test_a_failure_leaves_the_old_index_live(self, place):
        def rows():
            yield from many(3)
            raise OSError("the source broke")

        index = place.filled()
        for source, error in ((rows(), OSError), ([*PEOPLE, {}], RejectedRowsError), ([], InputError)):
            with pytest.raises(error):
                index.rebuild(source)
        with pytest.raises(InputError, match="no column 'nmae'"):
            index.rebuild(fields=["nmae"])
        assert (index.count(), ids(index.search("dvorak")), generations(index)) == (4, ["3"], 1)
        assert index.add(many(1, 100)).indexed == 1

    @pytest.mark.parametrize(("step", "count"), [("write", 4), ("publish", 2)])
    def test_a_kill_is_cleared_up_by_the_next_writer(self, place, monkeypatch, step, count):
        monkeypatch.setattr(writing, "DEAD_SECONDS", 0.3)
        index = place.filled()
        script = (
            "import kanaseek, os\n"
            f"index = kanaseek.open_index({place.name!r}, url={place.url!r})\n"
            f"index._managed.engine.{step} = lambda *_: os.kill(os.getpid(), 9)\n"
            f"index.rebuild({PEOPLE[2:]!r})\n"
        )
        assert subprocess.run([sys.executable, "-c", script]).returncode == -9
        assert (ids(index.search("dvorak")), generations(index)) == (["3"], 2)
        index.add(many(1, 100))
        assert (index.count(), generations(index)) == (count + 1, 1)
        if place.url:
            assert ask(place.url, "GET", f"/{place.name}/_count")["count"] == count + 1

    def test_other_analysis_tables_are_named_and_a_rebuild_cures_it(self, place, monkeypatch, cli, recwarn):
        place.filled()
        stamp = Analyzer.stamp
        monkeypatch.setattr(Analyzer, "stamp", lambda self: stamp(self) | {"variants": -1})
        index = place.open()
        with pytest.warns(StaleIndexWarning, match=r"other analysis tables \(variants\).*kanaseek rebuild"):
            assert len(index.search("スミス")) == 2  # Smith
        result = cli("search", "-", *place.flags, stdin="smith\ndvorak\n")
        assert (result.status, len(result.json_lines), result.err.count("\n")) == (0, 2, 1)
        assert result.err.startswith("kanaseek: warning: index ")
        index.rebuild()
        assert len(place.open().search("smith")) == 2
        assert not [warning for warning in recwarn if warning.category is StaleIndexWarning]

    def test_rows_added_with_other_tables_make_the_first_model_warn_too(self, place, monkeypatch):
        place.filled()
        stamp = Analyzer.stamp
        with monkeypatch.context() as patch, pytest.warns(StaleIndexWarning):
            patch.setattr(Analyzer, "stamp", lambda self: stamp(self) | {"analysis": -1})
            place.open().add([{"id": "5", "name": "Adam Smith"}])
        with pytest.warns(StaleIndexWarning):
            assert len(place.open().search("smith")) == 3

    def test_an_empty_index_rebuilds(self, place):
        index = place.open(fields=["name"])
        assert (index.rebuild().rows, index.search("smith"), index.add(PEOPLE).indexed) == (0, [], 4)


class TestEmbedded(Rebuilding, OnEmbedded):
    def test_damaged_documents_are_named_and_replaced(self, place, home):
        place.filled()
        for path in home.glob("indexes/people/documents-*/*.term"):
            path.write_bytes(b"damaged")
        with pytest.raises(kanaseek.EngineError, match="cannot read index 'people'"):
            place.open().search("smith")
        place.open().rebuild(PEOPLE)
        assert len(place.open().search("smith")) == 2


class TestServer(Rebuilding, OnServer):
    def test_the_alias_moves(self, place):
        index = place.filled()
        before = ask(place.url, "GET", f"/_alias/{place.name}")
        index.rebuild(shards=2)
        after = ask(place.url, "GET", f"/_alias/{place.name}")
        assert len(before) == len(after) == 1
        assert before != after
        assert ask(place.url, "GET", f"/{place.name}/_count")["_shards"]["total"] == 2

    def test_a_searcher_that_missed_the_switch_follows_it(self, place):
        index = place.filled()
        index._managed.engine.store.lease = 600
        script = f"import kanaseek; kanaseek.open_index({place.name!r}, url={place.url!r}).rebuild()"
        subprocess.run([sys.executable, "-c", script], check=True)
        assert ids(index.search("dvorak")) == ["3"]

    def test_a_write_that_a_rebuild_overtakes_is_refused(self, place):
        index = place.filled()

        def rows():
            yield from many(3, 100)
            place.open().rebuild()

        with pytest.raises(ConflictError, match="repeat it"):
            index.add(rows())
        assert index.count() == 4
