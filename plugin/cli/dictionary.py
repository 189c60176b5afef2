"""`kanaseek dict`: edit the user dictionary of an index."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Callable, Iterable
from typing import Any

from .._answers import check_json, entry_json
from .._dictionary import Answer, Collision, Dictionary, DictionaryImportError
from ..analyzers.dictionary.entries import FIELDS, HeadwordCollisionError
from .answering import answer
from .location import add_index, index_from
from .options import add_encoding, add_json, text
from .output import harmless, print_json, print_table, warn
from .tables import add_table_options, table_settings

_MAX_PROBLEMS_SHOWN = 1_000


def add_add(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("headword", metavar="HEADWORD", type=text)
    parser.add_argument("spellings", metavar="SPELLING", type=text, nargs="*", help="in any script")
    for option, help in (
        ("--reading", "in kana; it replaces the guessed reading"),
        ("--variant", "another way to write the headword"),
        ("--forbid", "a word that must never match the headword"),
    ):
        parser.add_argument(option, metavar="WORD", type=text, action="append", default=[], help=help)
    _add_collision(parser)
    _finish(parser, _add)


def add_remove(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("headword", metavar="HEADWORD", type=text)
    parser.add_argument("words", metavar="WORD", type=text, nargs="*", help="default: the whole entry")
    _finish(parser, _remove)


def add_list(parser: argparse.ArgumentParser) -> None:
    _finish(parser, _list)


def add_check(parser: argparse.ArgumentParser) -> None:
    help = "show the entry that covers it, or - for one a line (default: check the whole dictionary)"
    parser.add_argument("word", metavar="WORD", type=text, nargs="?", help=help)
    add_encoding(parser)
    _finish(parser, _check)


def add_import(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="or - for standard input")
    add_table_options(parser, formats="csv, tsv, json, jsonl, xlsx, xls, kuromoji or solr")
    parser.add_argument("--replace", action="store_true", help="make the file the whole dictionary")
    parser.add_argument("--dry-run", action="store_true", help="check the file and change nothing")
    _add_collision(parser)
    _finish(parser, _import)


def add_export(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", nargs="?", default="-", help="default: standard output")
    parser.add_argument("--format", choices=("csv", "tsv"), help="default: csv for a .csv file, or else tsv")
    _finish(parser, _export)


def _add_collision(parser: argparse.ArgumentParser) -> None:
    group = parser.add_mutually_exclusive_group()
    for name, meaning in (("same", "a variant of it"), ("different", "another word")):
        help = f"a headword with the key of an existing one is {meaning}"
        group.add_argument(f"--{name}", dest="collision", action="store_const", const=name, help=help)


def _finish(
    parser: argparse.ArgumentParser, action: Callable[[Dictionary, argparse.Namespace], int | None]
) -> None:
    def run(options: argparse.Namespace) -> int | None:
        with index_from(options) as index:
            return action(index.dictionary, options)

    add_index(parser)
    add_json(parser)
    parser.set_defaults(run=run)


def _collision(options: argparse.Namespace) -> Collision:
    can_ask = sys.stdin and sys.stdin.isatty() and sys.stderr.isatty()
    return options.collision or (_ask if can_ask else None)


def _ask(headword: str, existing: tuple[str, ...]) -> Answer:
    question = harmless(f"Is {headword} the same word as {', '.join(existing)}? [y/n] ")
    while True:
        print(question, end="", file=sys.stderr, flush=True)
        if not (line := sys.stdin.buffer.readline()):
            print(file=sys.stderr)
            raise HeadwordCollisionError(headword, existing)
        reply = line.decode(errors="replace").strip().lower()
        if reply in ("y", "yes", "ｙ", "same"):
            return "same"
        if reply in ("n", "no", "ｎ", "different"):
            return "different"


def _print_entries(entries: Iterable[dict[str, Any] | None]) -> None:
    rows = [
        [*(entry[column] for column in ("headwords", *FIELDS)), "only as typed" if entry["different"] else ""]
        for entry in entries
        if entry
    ]
    header = ("headword", *FIELDS, "note")
    used = [place for place in range(len(header)) if any(row[place] for row in rows)]
    print_table([header[n] for n in used], [[row[n] for n in used] for row in rows], limit=None)


def _add(dictionary: Dictionary, options: argparse.Namespace) -> None:
    entry = dictionary.add(
        options.headword,
        options.spellings,
        readings=options.reading,
        variants=options.variant,
        forbidden=options.forbid,
        collision=_collision(options),
    )
    if options.json:
        print_json({"entry": entry_json(entry)})
    else:
        _print_entries([entry_json(entry)])


def _remove(dictionary: Dictionary, options: argparse.Namespace) -> None:
    left = entry_json(dictionary.remove(options.headword, options.words))
    if options.json:
        print_json({"entry": left})
    elif left:
        _print_entries([left])
    else:
        print(f"removed {harmless(options.headword)}")


def _list(dictionary: Dictionary, options: argparse.Namespace) -> None:
    entries = list(map(entry_json, dictionary))
    if options.json:
        print_json({"entries": entries})
    elif entries:
        _print_entries(entries)
    else:
        print("the dictionary is empty")


def _check(dictionary: Dictionary, options: argparse.Namespace) -> int:
    if options.word is None:
        return _check_all(dictionary, options)

    def check(word: str) -> dict[str, Any]:
        return check_json(word, dictionary.check(word))

    def show(result: dict[str, Any]) -> None:
        word = harmless(result["input"])
        if not result["entry"]:
            print(f"no entry covers {word}")
            return
        if result["collides"]:
            print(f"This entry covers {word} as a variant. Adding it would ask whether they are one word.")
        _print_entries([result["entry"]])

    return answer(options.word, check, show, as_json=options.json, encoding=options.encoding)


def _check_all(dictionary: Dictionary, options: argparse.Namespace) -> int:
    count, collisions = sum(1 for _ in dictionary), dictionary.collisions()
    if options.json:
        print_json({"entries": count, "collisions": collisions})
    else:
        print(f"entries: {count:,}; unanswered collisions: {len(collisions):,}")
    for headwords in collisions:
        warn(f"{' and '.join(headwords)} have one key; remove one, and add it with --same or --different")
    return 1 if collisions else 0


def _import(dictionary: Dictionary, options: argparse.Namespace) -> int:
    try:
        changed = dictionary.import_file(
            options.file,
            **table_settings(options),
            collision=_collision(options),
            replace=options.replace,
            dry_run=options.dry_run,
        )
    except DictionaryImportError as error:
        for problem in error.problems[:_MAX_PROBLEMS_SHOWN]:
            warn(problem)
        warn(f"nothing was imported; bad lines: {len(error.problems):,}")
        return 1
    if options.json:
        print_json({"changed": changed, "dry_run": options.dry_run})
    else:
        print(f"entries {'that would be ' if options.dry_run else ''}added or changed: {changed:,}")
    return 0


def _export(dictionary: Dictionary, options: argparse.Namespace) -> None:
    if options.json and options.file == "-":
        _list(dictionary, options)
        return
    count = dictionary.export_file(options.file, format=options.format)
    if options.json:
        print_json({"entries": count})
    elif options.file != "-":
        print(f"entries exported: {count:,}")
