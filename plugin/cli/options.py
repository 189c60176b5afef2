"""Options that several commands share, and the types of their values."""

from __future__ import annotations

import argparse
import os
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..analyzers.storage.model import Model


def text(value: str) -> str:
    """The type of any argument that is text: UTF-8, also where the locale is ASCII."""
    try:
        value.encode()
    except UnicodeEncodeError:
        try:
            return os.fsencode(value).decode()
        except UnicodeError:
            raise argparse.ArgumentTypeError("is not UTF-8; set the terminal to UTF-8") from None
    return value


def positive(value: str) -> int:
    if not value.isdecimal() or not 0 < len(value) < 19 or int(value) < 1:
        raise argparse.ArgumentTypeError(f"{value!r} is not a whole number of 1 or more")
    return int(value)


def fraction(value: str) -> float:
    try:
        if 0 <= float(value) <= 1:
            return float(value)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{value!r} is not a number from 0 to 1")


def add_text(parser: argparse.ArgumentParser, name: str = "text", help: str = "the text") -> None:
    """The text of a command that also answers standard input, with --json and --encoding."""
    parser.add_argument(
        name, metavar=name.upper(), type=text, help=f"{help}, or - for one a line from standard input"
    )
    add_json(parser)
    add_encoding(parser)


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON instead of a table")


def add_model(parser: argparse.ArgumentParser) -> None:
    help = "a folder of tables from `kanaseek train`"
    parser.add_argument("--model", metavar="DIR", type=lambda folder: folder or None, help=help)


def add_method(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--method",
        metavar="NAME",
        default="default",
        help="of transliteration: default, joint, rules, ab, hard, soft or latent",
    )


def add_typos(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--no-typos",
        dest="typos",
        action="store_false",
        help="take the letters as typed: Mozrat is not Mozart",
    )


def add_encoding(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--encoding", metavar="NAME", help="of the input, such as utf-8, cp932 or euc-jp (default: detect)"
    )


def load_model(options: argparse.Namespace) -> Model:
    """The model that --model names, or the shipped one."""
    from ..analyzers.storage.model import open_model

    return open_model(options.model)
