"""`kanaseek train score`: fit the weights of the score again, on a user's own labelled pairs."""

import argparse
from collections.abc import Iterator

from ..._searcher import Searcher, parse_query
from ...analyzers.errors import InputError, KanaseekError
from ...analyzers.matching.weights import KIND
from ...analyzers.text.folding import fold
from ...indexer.files import file_name
from ...trainers.score.weights import Example, compile_score, example_of, log_loss, refit_score
from ..options import add_json, add_model, load_model
from ..output import Progress
from ..tables import add_table_options, table_rows
from .pair_options import check_out, report, write_table

_ALIASES = {"a": ("query", "left"), "b": ("document", "row", "right"), "same": ("label", "match", "verdict")}
_SAME = ("1", "1.0", "true", "yes", "y", "same", "match", "○", "〇", "はい", "一致")
_DIFFERENT = ("0", "0.0", "false", "no", "n", "different", "none", "×", "x", "いいえ", "不一致")
_LEAST_PAIRS = 10  # of each label


def add_train_score(parser: argparse.ArgumentParser) -> None:
    help = "a table with the columns a (as asked for), b (as listed) and same (1 or 0)"
    parser.add_argument("files", nargs="+", metavar="FILE", help=help)
    parser.add_argument("--out", required=True, metavar="DIR", help="the model folder to write into")
    add_model(parser)
    add_table_options(parser, lists=False)
    add_json(parser)
    parser.set_defaults(run=_train)


def _train(options: argparse.Namespace) -> None:
    check_out(options)
    matcher, examples, pairs = Searcher(load_model(options)).matcher, list[Example](), 0
    with Progress("comparing", unit="pairs") as bar:
        for place, a, b, is_same in _pairs(options):
            try:
                example = example_of(matcher, parse_query(a), parse_query(b), is_same)
            except KanaseekError as error:
                raise type(error)(f"{place}: {error}") from None
            examples += [example] if example else []
            pairs += 1
            bar.advance(1)
    same = sum(example.is_right for example in examples)
    if min(same, len(examples) - same) < _LEAST_PAIRS:
        raise InputError(
            f"only {same} same and {len(examples) - same} different pairs have several words, some of which "
            f"correspond, and {_LEAST_PAIRS} of each are needed; add the hits of real searches"
        )
    before = matcher.weights.fitted
    after = refit_score(examples, before)
    losses = {
        "loss_before": round(log_loss(examples, before), 3),
        "loss_after": round(log_loss(examples, after), 3),
    }
    report(
        options,
        write_table(options, KIND, compile_score(after)) | {"pairs": pairs, "used": len(examples)} | losses,
    )


def _pairs(options: argparse.Namespace) -> Iterator[tuple[str, str, str, bool]]:
    """Where each pair stands, its two names, and its label."""
    for path in options.files:
        for line, row in table_rows(options, path, list(_ALIASES), aliases=_ALIASES):
            place = f"{file_name(path)}, line {line}"
            a, b, label = ("" if row.get(column) is None else str(row[column]) for column in _ALIASES)
            if (verdict := fold(label).strip()) not in _SAME + _DIFFERENT:
                raise InputError(
                    f"{place}: the column 'same' holds {label!r}; write 1 for one name, or 0 for two"
                )
            yield place, a, b, verdict in _SAME
