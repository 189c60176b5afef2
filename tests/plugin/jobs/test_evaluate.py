"""`kanaseek evaluate`, and its report."""

import re

import pytest

from kanaseek import InputError, evaluate

PEOPLE = [
    {"id": "1", "name": "Jean Piaget"},
    {"id": "2", "name": "Gioachino Rossini"},
    {"id": "3", "name": "Vincent van Gogh"},
    {"id": "4", "name": "Clara Schumann"},
    {"id": "5", "name": "Clara Wieck Schumann"},
]
QUERIES = [
    {"query": "Jean Piaget", "expected": "1"},
    {"query": "ひまわりの画家", "expected": "3"},  # "the painter of sunflowers"
    {"query": "Clara Schumann", "expected": "5"},
    {"query": "Rossini", "expected": ""},
    {"query": "<script>Mozart", "expected": "99"},
    {"query": "Haydn", "expected": None},
]


@pytest.fixture(scope="module")
def result():
    return evaluate(QUERIES, PEOPLE, to_fields="name", to_id="id")


def test_the_figures(result):
    assert (result.queries, result.absent, result.mrr) == (6, 2, (1 + 1 / 2) / 4)
    current = result.current
    assert (current.threshold, current.precision, current.recall) == (0.5, 1 / 3, 1 / 4)
    assert [point.threshold for point in result.curve] == [step / 100 for step in range(101)]


def test_each_miss_has_its_reason(result):
    assert [(miss.row, miss.kind) for miss in result.misses] == [
        (2, "low score"),
        (3, "outranked"),
        (4, "false alarm"),
        (5, "no such id"),
    ]
    assert re.fullmatch(
        r"Clara Schumann \(id 4\) scores .*; Clara Wieck Schumann scores .*", result.misses[1].reason
    )


def test_the_advised_threshold_gives_the_wanted_precision():
    rows, settings = [QUERIES[0], QUERIES[3]], {"to_fields": "name", "to_id": "id"}
    first = evaluate(rows, PEOPLE, **settings, precision=1)
    assert first.current.precision == 0.5
    again = evaluate(rows, PEOPLE, **settings, threshold=first.recommended.threshold)
    assert (again.current.precision, again.current.recall, again.misses) == (1, 1, [])


def test_no_threshold_may_be_good_enough():
    assert evaluate([QUERIES[2]], PEOPLE, to_fields="name", to_id="id").recommended is None


def test_any_of_several_expected_ids_is_right():
    rows = [{"query": "Clara Schumann", "expected": [5, 4.0]}]
    assert evaluate(rows, PEOPLE, to_fields="name", to_id="id").mrr == 1


def test_an_id_that_pandas_wrote_with_a_point_is_that_id():
    queries = [{"query": "ピアジェ", "expected": "1.0"}, {"query": "ひまわりの画家", "expected": "3.0"}]
    result = evaluate(queries, PEOPLE, to_fields="name", to_id="id")
    assert (result.mrr, [miss.kind for miss in result.misses]) == (0.5, ["low score"])


def test_for_link_a_row_to_review_has_no_answer():
    twins = [*PEOPLE, {"id": "6", "name": "Jean Piaget"}]
    found = evaluate([QUERIES[0], QUERIES[3]], twins, to_fields="name", to_id="id", job="link")
    assert [(miss.row, miss.kind) for miss in found.misses] == [(1, "to review")]


def test_the_report_loads_nothing_and_keeps_text_as_text(result):
    page = result.to_html()
    assert page.count("<polyline") == 3 and "&lt;script&gt;Mozart" in page
    assert not re.search(r"<script|<link|<img|src=|href=|url\(", page)


@pytest.mark.parametrize(
    ("rows", "options", "message"),
    [
        ([], {}, "no query"),
        ([{"query": "x"}], {}, "no column 'expected'"),
        (QUERIES, {"job": "dedupe"}, "job must be"),
        (QUERIES, {"precision": 99}, "from 0 to 1"),
    ],
)
def test_mistakes_are_named(rows, options, message):
    with pytest.raises(InputError, match=message):
        evaluate(rows, PEOPLE, to_fields="name", to_id="id", **options)


def test_the_command_on_an_index(cli, tmp_path):
    cli("index", "-", "--index=people", "--field=name", "--id=id", stdin="id,name\n1,Jean Piaget\n")
    arguments = ("evaluate", "-", "--index=people")
    queries = "query,expected\nジャン・ピアジェ,1\nモーツァルト,\n"
    assert cli(*arguments, "--json", stdin=queries).json["mrr"] == 1
    assert "use --min-score" in cli(*arguments, "--output", tmp_path / "r.html", stdin=queries).out
    assert "<svg" in (tmp_path / "r.html").read_text("utf-8")
