"""`kanaseek train rules|ab|hard|soft|latent`: the published methods, trained on a user's pairs."""

import argparse
from collections.abc import Iterable
from fractions import Fraction

from ...analyzers.errors import InputError
from ...analyzers.methods import alpha_beta, class_models, latent, rules
from ...analyzers.storage.model import shipped_model
from ...analyzers.storage.tables import Table
from ...indexer.files import write_rows
from ...trainers.methods.alpha_beta import train_ab
from ...trainers.methods.class_models import train_classes
from ...trainers.methods.latent import CLASSES, ITERATIONS, MAX_CLASSES, train_latent
from ...trainers.methods.rules import RELIABILITY, THRESHOLD, train_rules
from ...trainers.sources.origins import Triple, labelled_pairs
from ..options import positive
from ..tables import table_settings
from .pair_options import add_pair_options, check_pair_options, report, write_table
from .word_pairs import read_word_pairs


def add_rules(parser: argparse.ArgumentParser) -> None:
    add_pair_options(parser, needs_out=False)
    parser.add_argument(
        "-R",
        "--reliability",
        type=positive,
        default=RELIABILITY,
        metavar="R",
        help="the lowest frequency that is trusted (default: %(default)s)",
    )
    parser.add_argument(
        "-T",
        "--threshold",
        type=_ratio,
        default=THRESHOLD,
        metavar="T",
        help="cut where one more letter leaves less than this share of the frequency (default: 1/3)",
    )
    parser.add_argument("--halving", action="store_true", help="the baseline: cut every pair in the middle")
    parser.add_argument(
        "--export",
        metavar="FILE",
        help="write the rules as TSV, or - to print them; alone, the shipped rules",
    )
    parser.set_defaults(run=_run_rules)


def add_ab(parser: argparse.ArgumentParser) -> None:
    add_pair_options(parser)
    parser.set_defaults(run=_run_ab)


def add_classes(parser: argparse.ArgumentParser) -> None:
    add_pair_options(parser, columns="latin, katakana and origin")
    parser.set_defaults(run=_run_classes)


def add_latent(parser: argparse.ArgumentParser) -> None:
    add_pair_options(parser)
    parser.add_argument(
        "-K",
        "--classes",
        type=positive,
        default=CLASSES,
        metavar="K",
        help=f"how many latent classes, up to {MAX_CLASSES} (default: %(default)s)",
    )
    parser.add_argument(
        "--iterations", type=positive, default=ITERATIONS, metavar="N", help="of EM (default: %(default)s)"
    )
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="of the starting noise (default: 0)")
    parser.set_defaults(run=_run_latent)


def _ratio(value: str) -> float:
    try:
        if "e" not in value.lower() and 0 < (ratio := Fraction(value)) <= 1:  # 1e999999999 would take minutes
            return float(ratio)
    except (ValueError, ZeroDivisionError):
        pass
    raise argparse.ArgumentTypeError(f"{value!r} is not a ratio above 0 and at most 1, such as 1/3 or 0.25")


def _run_rules(options: argparse.Namespace) -> None:
    if options.export and not (options.files or options.edrdg or options.out):
        _export(shipped_model().part(rules.load_rules), options.export)
        return
    if not (options.out or options.export):
        raise InputError("the rules have nowhere to go; give --out DIR, --export FILE or both")
    pairs = _pairs(options)
    data = train_rules(pairs, options.reliability, options.threshold, halving=options.halving)
    trained = rules.Rules(Table(data, rules.KIND, rules.VERSION))
    written = write_table(options, rules.KIND, data) if options.out else {}
    if options.export:
        _export(trained, options.export)
    if options.export != "-":
        report(options, written | {"pairs": len(pairs), "rules": len(trained)})


def _run_ab(options: argparse.Namespace) -> None:
    pairs = _pairs(options)
    report(options, write_table(options, alpha_beta.KIND, train_ab(pairs)) | {"pairs": len(pairs)})


def _run_classes(options: argparse.Namespace) -> None:
    triples = _triples(options, with_origins=not options.edrdg)
    written = write_table(options, class_models.KIND, train_classes(triples))
    report(options, written | {"pairs": len(triples), "origins": sorted({t[2] for t in triples} - {""})})


def _run_latent(options: argparse.Namespace) -> None:
    pairs = _pairs(options)
    data = train_latent(pairs, options.classes, iterations=options.iterations, seed=options.seed)
    shares = Table(data, latent.KIND, latent.VERSION).meta["priors"]
    report(options, write_table(options, latent.KIND, data) | {"pairs": len(pairs), "class_shares": shares})


def _triples(options: argparse.Namespace, *, with_origins: bool = False) -> list[Triple]:
    check_pair_options(options)
    tagged = labelled_pairs(options.edrdg) if options.edrdg else []
    return read_word_pairs(options.files, table_settings(options), with_origins, tagged)


def _pairs(options: argparse.Namespace) -> list[tuple[str, str]]:
    return sorted({(latin, kana) for latin, kana, _ in _triples(options)})


def _export(found: Iterable[rules.Rule], path: str) -> None:
    write_rows(path, ["latin", "katakana", "as_prefix", "as_suffix"], found)
