"""What the commands that train on pairs of names share."""

import argparse
from pathlib import Path

from ...analyzers.errors import InputError
from ...analyzers.storage.files import write_whole
from ...analyzers.storage.model import SUFFIX
from ...trainers.sources.edrdg import DEBIAN_FOLDER
from ..options import add_json
from ..output import print_json, print_table
from ..tables import add_table_options


def add_pair_options(
    parser: argparse.ArgumentParser,
    *,
    columns: str = "latin and katakana",
    needs_out: bool = True,
    edrdg: str = "add the pairs that enamdict and edict tag with an origin",
) -> None:
    parser.add_argument("files", nargs="*", metavar="FILE", help=f"a table with the columns {columns}")
    parser.add_argument("--out", required=needs_out, metavar="DIR", help="the model folder to write into")
    parser.add_argument(
        "--edrdg",
        nargs="?",
        const=DEBIAN_FOLDER,
        type=Path,
        metavar="DIR",
        help=f"{edrdg} (default DIR: %(const)s)",
    )
    add_table_options(parser, lists=False)
    add_json(parser)


def check_pair_options(options: argparse.Namespace) -> None:
    if not (options.files or options.edrdg):
        raise InputError("there is nothing to train on; give a file of pairs, or --edrdg")
    check_out(options)


def check_out(options: argparse.Namespace) -> None:
    if options.out == "" or (options.out and Path(options.out).is_file()):
        raise InputError(f"--out {options.out!r} is not a folder; name a folder, new or old")


def write_table(options: argparse.Namespace, kind: str, data: bytes) -> dict[str, object]:
    path = Path(options.out, kind + SUFFIX)
    try:
        write_whole(path, data)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}; choose another --out") from None
    return {"table": str(path)}


def report(options: argparse.Namespace, summary: dict[str, object]) -> None:
    if options.json:
        print_json(summary)
    else:
        print_table([key.replace("_", " ") for key in summary], [list(summary.values())], limit=None)
