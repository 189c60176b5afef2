"""The table of commands. Only the module of the chosen command is imported, to keep start-up short."""

import argparse
import importlib
from collections.abc import Mapping, Sequence

# name: (summary, target). A target is a table of subcommands, or "module:function" in this package,
# where the function adds its arguments to a parser and sets the default `run`.
Commands = Mapping[str, tuple[str, "str | Commands"]]

TRAINERS: Commands = {}

COMMANDS: Commands = {
    "train": ("compile tables from your own data", TRAINERS),
}


def add_commands(parser: argparse.ArgumentParser, commands: Commands, arguments: Sequence[str]) -> None:
    subparsers = parser.add_subparsers(metavar="COMMAND", required=True)
    for name, (summary, target) in commands.items():
        command = subparsers.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if name not in arguments[:1]:
            continue
        if isinstance(target, str):
            module, function = target.split(":")
            getattr(importlib.import_module(f"{__package__}.{module}"), function)(command)
        else:
            add_commands(command, target, arguments[1:])
