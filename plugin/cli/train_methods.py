"""`kanaseek train rules|ab|hard|soft|latent`: the published methods, trained on a user's pairs."""

import argparse
from collections.abc import Iterable
from fractions import Fraction
from pathlib import Path

from ..analyzers import alpha_beta, class_models, latent, rules
from ..analyzers.errors import InputError
from ..analyzers.model import SUFFIX, shipped_model
from ..analyzers.tables import Table, write_whole
from ..indexer.files import write_rows
from ..trainers.alpha_beta import train_ab
from ..trainers.class_models import train_classes
from ..trainers.edrdg import DEBIAN_FOLDER
from ..trainers.latent import CLASSES, ITERATIONS, MAX_CLASSES, train_latent
from ..trainers.origins import Triple, labelled_pairs
from ..trainers.rules import RELIABILITY, THRESHOLD, train_rules
from .options import add_encoding, add_format, add_json, positive
from .output import print_json, print_table
from .word_pairs import read_word_pairs


def add_rules(parser: argparse.ArgumentParser) -> None:
    _add_common(parser, needs_out=False)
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
    _add_common(parser)
    parser.set_defaults(run=_run_ab)


def add_classes(parser: argparse.ArgumentParser) -> None:
    _add_common(parser, columns="latin, katakana and origin")
    parser.set_defaults(run=_run_classes)


def add_latent(parser: argparse.ArgumentParser) -> None:
    _add_common(parser)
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


def _add_common(
    parser: argparse.ArgumentParser, *, columns: str = "latin and katakana", needs_out: bool = True
) -> None:
    parser.add_argument("files", nargs="*", metavar="FILE", help=f"a table with the columns {columns}")
    parser.add_argument("--out", required=needs_out, metavar="DIR", help="the model folder to write into")
    parser.add_argument(
        "--edrdg",
        nargs="?",
        const=DEBIAN_FOLDER,
        type=Path,
        metavar="DIR",
        help="add the pairs that enamdict and edict tag with an origin (default DIR: %(const)s)",
    )
    add_format(parser)
    add_encoding(parser)
    add_json(parser)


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
    written = _write(options, rules.KIND, data) if options.out else {}
    if options.export:
        _export(trained, options.export)
    if options.export != "-":
        _report(options, written | {"pairs": len(pairs), "rules": len(trained)})


def _run_ab(options: argparse.Namespace) -> None:
    pairs = _pairs(options)
    _report(options, _write(options, alpha_beta.KIND, train_ab(pairs)) | {"pairs": len(pairs)})


def _run_classes(options: argparse.Namespace) -> None:
    triples = _triples(options, with_origins=not options.edrdg)
    written = _write(options, class_models.KIND, train_classes(triples))
    _report(options, written | {"pairs": len(triples), "origins": sorted({t[2] for t in triples} - {""})})


def _run_latent(options: argparse.Namespace) -> None:
    pairs = _pairs(options)
    data = train_latent(pairs, options.classes, iterations=options.iterations, seed=options.seed)
    shares = Table(data, latent.KIND, latent.VERSION).meta["priors"]
    _report(options, _write(options, latent.KIND, data) | {"pairs": len(pairs), "class_shares": shares})


def _triples(options: argparse.Namespace, *, with_origins: bool = False) -> list[Triple]:
    if not (options.files or options.edrdg):
        raise InputError("there is nothing to train on; give a file of pairs, or --edrdg")
    if options.out == "" or (options.out and Path(options.out).is_file()):
        raise InputError(f"--out {options.out!r} is not a folder; name a folder, new or old")
    tagged = labelled_pairs(options.edrdg) if options.edrdg else []
    return read_word_pairs(options.files, options.encoding, options.format, with_origins, tagged)


def _pairs(options: argparse.Namespace) -> list[tuple[str, str]]:
    return sorted({(latin, kana) for latin, kana, _ in _triples(options)})


def _write(options: argparse.Namespace, kind: str, data: bytes) -> dict[str, object]:
    path = Path(options.out, kind + SUFFIX)
    try:
        write_whole(path, data)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}; choose another --out") from None
    return {"table": str(path)}


def _export(found: Iterable[rules.Rule], path: str) -> None:
    write_rows(path, ["latin", "katakana", "as_prefix", "as_suffix"], found)


def _report(options: argparse.Namespace, summary: dict[str, object]) -> None:
    if options.json:
        print_json(summary)
    else:
        print_table([key.replace("_", " ") for key in summary], [list(summary.values())], limit=None)
