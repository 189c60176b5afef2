import pytest

from kanaseek.indexer.files import read_rows


@pytest.fixture
def save(tmp_path):
    def save(content, name="people.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def read(save):
    """The values of each row of a file with this content."""

    def read(content, name="people.csv", columns=("name",), **options):
        return [row.values for row in read_rows(save(content, name), columns, **options)]

    return read
