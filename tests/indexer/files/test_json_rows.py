import json

import pytest

from kanaseek.analyzers.errors import InputError
from kanaseek.indexer.files import read_rows

ROWS = [{"id": "007", "name": "スミス", "tags": ["a", 1]}, {"id": 2, "name": None}]  # Smith


@pytest.mark.parametrize(
    "content",
    [
        json.dumps(ROWS),
        json.dumps(ROWS, indent=2, ensure_ascii=False),
        json.dumps({"count": 2, "people": ROWS}),
        "\n\n".join(map(json.dumps, ROWS)),
        "\n".join(json.dumps(row, indent=1) for row in ROWS),
        json.dumps(ROWS).replace('"name"', '"Name"').replace("null", "NaN"),
    ],
)
@pytest.mark.parametrize("name", ["a.json", "a.jsonl", "a"])
def test_each_layout_gives_the_same_rows(read, content, name):
    assert read(content, name) == ROWS


@pytest.mark.parametrize("indent", [None, 1])
def test_an_array_is_read_across_chunks(save, indent):
    rows = [{"name": "x" * (number % 97), "size": number} for number in range(5_000)]
    found = list(read_rows(save(json.dumps(rows, indent=indent), "a.json"), ["name"]))
    assert [row.values for row in found] == rows
    assert found[-1].line == (2 + 4 * 4_999 if indent else 1)


def test_a_key_may_be_rare_or_nested(read):
    assert read('{"id": 1}\n{"name": "Ann"}', "a.jsonl") == [{"id": 1}, {"name": "Ann"}]
    assert read('{"by": [{"name": "Ann"}]}', "a.jsonl", ["by.name"]) == [{"by": [{"name": "Ann"}]}]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{"name": 1}\n{"name": }\n', "line 2 is not valid JSON"),
        ('[{"name": 1},\n{"name": 2}', "line 2 is not valid JSON"),
        ('{"name": 1}\n[3]\n', "line 2: a record must be an object"),
        ('{"name": 1, "name": 2}', "'name' appears twice"),
        ('{"name": "\\ud800"}', "half of a surrogate pair"),
        ('{"name": ' + "[" * 200 + "]" * 200 + "}", "nested more than"),
        ("[" * 9_999, "nested more than"),
        ('{"title": "Ann"}', "no column 'name'; it has 'title'"),
        ("", "is empty"),
    ],
    ids=range(9),
)
def test_bad_json_gets_one_line(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content, "a.json")
