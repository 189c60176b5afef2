"""What any release stored must keep opening. Each folder in fixtures/ is a sample of one set of formats.

The indexes were written with the sample's own model. Opening them with the shipped one is an upgrade.
"""

import json
import shutil
import tarfile
import warnings
from pathlib import Path

import pytest

import kanaseek
from kanaseek.analyzers.methods.registry import METHODS
from kanaseek.analyzers.storage.model import SHIPPED
from tests.fixtures.contents import ENTRIES, ROWS, SETTINGS
from tests.plugin.managed.places import ask, ids

SAMPLES = sorted(Path(__file__).with_name("fixtures").glob("v*"))
pytestmark = pytest.mark.filterwarnings("ignore::kanaseek.StaleIndexWarning")


@pytest.fixture(params=SAMPLES, ids=lambda folder: folder.name)
def sample(request):
    return request.param


@pytest.fixture
def model(sample, tmp_path):
    return unpack(sample / "model.tar.xz", tmp_path / "model")


@pytest.fixture(params=["its own model", "the shipped model"])
def either_model(request, model):
    return model if request.param == "its own model" else None


def unpack(path, folder):
    with tarfile.open(path) as tar:
        for member in tar:
            (folder / member.name).parent.mkdir(parents=True, exist_ok=True)
            (folder / member.name).write_bytes(tar.extractfile(member).read())
    return folder


def restore(path, url, name):
    for index, body in json.loads(path.read_text("utf-8").replace("NAME", name)).items():
        documents = body.pop("documents")
        ask(url, "PUT", f"/{index}", body)
        for id, document in documents.items():
            ask(url, "PUT", f"/{index}/_doc/{id}", document)
        ask(url, "POST", f"/{index}/_refresh")


def check_names(index):
    assert [index.get(row["id"]) for row in ROWS] == ROWS
    assert ids(index.search("ピアジェ")) == ["1"]  # Piaget
    assert ids(index.search("アボガド")) == ["4"]  # a variant of avocado
    assert ids(index.search("Gaku Yamakawa")) == ["5"]  # by its furigana
    assert ids(index.search("rossini", filters={"born": {"gt": 1900}})) == ["3"]


def check_whole(index):
    assert {key: getattr(index, key) for key in SETTINGS} == SETTINGS
    assert (index.count(), index.get("gone"), sorted(index.dictionary)) == (len(ROWS), None, sorted(ENTRIES))
    check_names(index)
    assert ids(index.search("Tedeschino", filters={"country": "IT"})) == ["2"]
    assert ids(index.search(ENTRIES[0].headword)) == ["2"]
    assert ids(index.search(ENTRIES[1].headword)) == ["4"]
    assert (ids(index.search("smith")), index.search("スミス")) == (["007"], [])  # forbidden


def check_life(index):
    check_whole(index)
    index.add([{"id": "new", "name": "Paul Bourget"}])
    index.dictionary.add("弟子", "Bourget")  # disciple
    assert ids(index.search("弟子")) == ["new"]
    index.delete("new")
    index.dictionary.remove("弟子")
    index.rebuild()
    check_whole(index)


def test_the_latest_sample_has_every_kind_of_table():
    with tarfile.open(SAMPLES[-1] / "model.tar.xz") as tar:
        assert sorted(tar.getnames()) == sorted(path.name for path in SHIPPED.glob("*.ksk"))


def test_a_model(model):
    for method in ("default", "joint", *METHODS):
        right, wrong = (
            kanaseek.match("ロッシーニ", b, model=model, method=method) for b in ("Rossini", "Hooke")
        )
        assert right.score > 0.5 > wrong.score, method
    assert kanaseek.transliterate("Piaget", model=model)[0].text == "ピアジェ"
    assert kanaseek.match("ミホンコク", "Fixtureland", model=model).score > 0.5  # in no other lexicon
    explanation = kanaseek.match("ピアジェ", "Piaget", model=model, explain=True).explanation
    assert explanation["origin"]["language"] == "French"
    assert kanaseek.normalize("アボガド", model=model) == "アボカド"
    assert kanaseek.read("山川の學校", model=model).kana() == "やまかわのがっこう"  # with the old form of 学


@pytest.mark.parametrize("keep_cache", [True, False])
def test_an_embedded_index(sample, home, either_model, keep_cache):
    unpack(sample / "embedded.tar.xz", home)
    if not keep_cache:
        shutil.rmtree(home / "indexes/people/cache")
    with kanaseek.open_index("people", model=either_model) as index:
        check_life(index)


def check_upgrade(index):
    """It says that it is old, takes rows with the new terms, and is whole and silent after a rebuild."""
    with pytest.warns(kanaseek.StaleIndexWarning, match="a rebuild would find more; run `kanaseek rebuild"):
        index.search("smith")
    index.add([{"id": "new", "name": "カブシキガイシャコンテック"}])  # Contec Co., as a bank writes it
    assert ids(index.search("コンテック")) == ["new"]
    index.delete("new")
    index.rebuild()
    with warnings.catch_warnings(action="error", category=kanaseek.StaleIndexWarning):
        check_whole(index)


def test_an_embedded_index_of_the_first_release_asks_for_a_rebuild(home):
    unpack(SAMPLES[0] / "embedded.tar.xz", home)
    with kanaseek.open_index("people") as index:
        check_upgrade(index)


def test_a_server_index_of_the_first_release_asks_for_a_rebuild(server_url, server_prefix):
    restore(SAMPLES[0] / "server.json", server_url, server_prefix)
    with kanaseek.open_index(server_prefix, url=server_url) as index:
        check_upgrade(index)


def test_an_upgrade_is_not_silent(sample, home):
    unpack(sample / "embedded.tar.xz", home)
    with pytest.warns(kanaseek.StaleIndexWarning, match="rebuild"), kanaseek.open_index("people") as index:
        index.search("smith")


def test_an_index_on_a_server(sample, server_url, server_prefix, either_model):
    restore(sample / "server.json", server_url, server_prefix)
    with kanaseek.open_index(server_prefix, url=server_url, model=either_model) as index:
        check_life(index)


def test_enriched_documents(sample, server_url, server_prefix, either_model):
    restore(sample / "enriched.json", server_url, server_prefix)
    with kanaseek.open_index(server_prefix, existing=True, url=server_url, model=either_model) as index:
        check_names(index)
