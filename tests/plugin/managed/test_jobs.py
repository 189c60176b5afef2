"""A load with worker processes gives the index that one process does."""

import pytest

import kanaseek
from kanaseek.indexer.managed import analysis_jobs, loading

NAMES = ["株式会社日立製作所", "ｶ)ﾆﾄﾘ", "", "山田 太郎", "Dvořák", "a" * 100_001]  # Hitachi, Nitori, Yamada


def rows():
    row = {}  # one dict, filled again and again
    for number in range(30):
        row.update(id=str(number % 28), name=NAMES[number % 6] + "x" * (number // 6), tags={"a", "b"})
        yield row
    yield {"name": "Ann"}  # with no id


@pytest.fixture(autouse=True)
def every_row_is_slow(monkeypatch):
    monkeypatch.setattr(loading, "_TRIAL_ROWS", 1)
    monkeypatch.setattr(loading, "_SLOW_ROW_SECONDS", -1)
    monkeypatch.setattr(analysis_jobs, "_CHUNK_ROWS", 4)


def loaded(jobs):
    index, rejections = kanaseek.open_index(f"by-{jobs}", fields=["name"], id_field="id"), []
    index.add([{"id": "first", "name": "Ann"}])
    report = index.add(rows(), on_reject=rejections.append, jobs=jobs)
    rejected = sorted((rejection.row, rejection.reason) for rejection in rejections)
    hits = index.search_many(["Hitachi", "ニトリ", "やまだ", "xxxx"])
    return report, report.repeats, rejected, hits, index.sync()


def test_workers_change_nothing(monkeypatch):
    alone, started, start = loaded(1), [], analysis_jobs.in_workers
    monkeypatch.setattr(analysis_jobs, "in_workers", lambda *how: started.append(how) or start(*how))
    assert loaded(2) == alone
    assert (len(started), alone[0].rejected, alone[0].duplicates, all(alone[3])) == (1, 6, 1, True)


def test_a_fault_in_the_file_stops_the_workers_and_the_load(cli, tmp_path):
    (tmp_path / "a.csv").write_text("id,name\n" + "1,山田\n" * 20 + "2\n3,森\n", "utf-8")
    result = cli("index", tmp_path / "a.csv", "--index", "a", "--field", "name", "--jobs", "2")
    assert (result.status, "line 22 has 1 cell" in result.err, kanaseek.list_indexes()) == (1, True, [])
