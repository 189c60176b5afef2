import csv

import pytest

import kanaseek

BRANDS = [
    f"{head}{tail}"
    for head in ("Zen", "Kor", "Vel", "Mur", "Tas")
    for tail in ("bara", "dino", "mex", "lund")
]


def write(path, rows, header=("a", "b", "same")):
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([header, *rows])
    return path


def test_the_score_learns_what_a_user_counts_as_one_name(cli, tmp_path):
    """For this user, a company's branches are the company, and its legal form tells it from another."""
    rows = [(f"{brand} Ltd", f"{brand} North Harbour Ltd", "yes") for brand in BRANDS]
    rows += [(f"{brand} GmbH", f"{brand} Inc.", "0") for brand in BRANDS]
    model = tmp_path / "model"
    result = cli("train", "score", write(tmp_path / "pairs.csv", rows * 5), "--out", model, "--json")
    assert (result.status, result.err, result.json["used"]) == (0, "", 200)
    assert result.json["loss_after"] < result.json["loss_before"]
    for a, b, change in [("Obrik Ltd", "Obrik North Harbour Ltd", 1), ("Obrik GmbH", "Obrik Inc.", -1)]:
        assert (kanaseek.match(a, b, model=model).score - kanaseek.match(a, b).score) * change > 0
    people = ("Jean Piaget", "ジャン・ピアジェ")  # of another context, which the pairs do not move
    assert kanaseek.match(*people, model=model).score == kanaseek.match(*people).score


@pytest.mark.parametrize(
    ("rows", "header", "message"),
    [
        ([("A Ltd", "A Inc", "maybe")], ("a", "b", "same"), "line 2: the column 'same' holds 'maybe'"),
        ([("Zen Ltd", "Zen Inc", "1")], ("query", "row", "label"), "10 of each are needed"),
        ([("A", "B")], ("a", "b"), "same"),
        ([("x" * 2000, "B", "1")], ("a", "b", "same"), "line 2: the query has 2,000 characters"),
    ],
)
def test_bad_pairs_are_refused_and_nothing_is_written(cli, tmp_path, rows, header, message):
    result = cli("train", "score", write(tmp_path / "pairs.csv", rows, header), "--out", tmp_path / "model")
    assert result.status == 1
    assert message in result.err
    assert not (tmp_path / "model").exists()
