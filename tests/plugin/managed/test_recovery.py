"""An embedded index whose `kanaseek.json` is cut short loses neither its rows nor its dictionary."""

import shutil
from pathlib import Path

import pytest

import kanaseek
from tests.fixtures.contents import ENTRIES
from tests.fixtures.make import fill
from tests.test_stored_formats import check_whole, unpack

FLAGS = ["--index", "people"]
SETTINGS = ["--field", "name^2", "--field", "aliases", "--id", "id", "--reading", "name=kana"]
pytestmark = pytest.mark.filterwarnings("ignore::kanaseek.StaleIndexWarning")


@pytest.fixture
def first_release(home):
    """It kept no spare copy of the head."""
    return unpack(Path(__file__).parents[2] / "fixtures/v1/embedded.tar.xz", home) / "indexes/people"


def cut(folder, before):
    head = folder / "kanaseek.json"
    head.write_text(head.read_text().partition(before)[0])


def check_recovered(cli, *settings):
    exported = cli("dict", "export", "-", *FLAGS)
    assert exported.status == 0 and all(entry.headword in exported.out for entry in ENTRIES)
    assert "is damaged" in exported.err and "kanaseek rebuild --index people" in exported.err
    assert cli("rebuild", *FLAGS, *settings).status == 0
    assert cli("search", "smith", *FLAGS).err == ""
    with kanaseek.open_index("people") as index:
        check_whole(index)


@pytest.mark.parametrize("before", ["{", '"id_field"', '"checksum"'])
def test_the_spare_copy_stands_in(home, cli, before):
    fill("people")
    cut(home / "indexes/people", before)
    assert "Adam Smith" in cli("search", "smith", *FLAGS).out
    check_recovered(cli)


@pytest.mark.parametrize("before", ['"replicas"', '"terms"', '"checksum"'])
def test_with_no_spare_copy_the_records_stand_in(first_release, cli, before):
    cut(first_release, before)
    assert "Adam Smith" in cli("search", "smith", *FLAGS).out
    check_recovered(cli)


@pytest.mark.parametrize("before", ["{", '"id_field"'])
def test_lost_settings_are_asked_for(first_release, cli, before):
    (first_release / "documents-ffffffffffff").mkdir()  # as a killed rebuild leaves
    cut(first_release, before)
    for command in (["search", "smith"], ["rebuild"]):
        status, _, err = cli(*command, *FLAGS)
        assert status == 1 and "kanaseek rebuild --index people --field COLUMN" in err
    check_recovered(cli, *SETTINGS)


def test_a_spare_copy_that_is_out_of_date_is_not_believed(home, cli, tmp_path):
    fill("people")
    folder = home / "indexes/people"
    shutil.copy(folder / "head.spare", tmp_path)
    cli("rebuild", *FLAGS)
    shutil.copy(tmp_path / "head.spare", folder)
    cut(folder, '"terms"')
    check_recovered(cli)
