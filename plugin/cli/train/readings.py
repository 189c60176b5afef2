"""`kanaseek train readings`: teach the reader a corpus."""

from __future__ import annotations

import argparse
import os
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from ...analyzers.errors import InputError
from ..options import add_json, add_model, load_model
from ..output import print_json, print_table, warn
from ..tables import add_table_options, table_rows

if TYPE_CHECKING:
    from ...trainers.reader.corpus import AnnotatedSentence


def add_train_readings(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "corpus",
        nargs="+",
        metavar="CORPUS",
        help="a table whose column `sentence` is like 東京/とうきょう へ/へ",
    )
    add("--out", required=True, metavar="DIR", help="the model folder to write readings.ksk in")
    add("--from-scratch", action="store_true", help="learn all from the corpus and Debian's dictionaries")
    add("--edrdg", metavar="DIR", help="with edict, enamdict and kanjidic2.xml.gz; implies --from-scratch")
    add("--ipadic", metavar="DIR", help="with IPADIC's .csv files; implies --from-scratch")
    add_model(parser)
    add_table_options(parser, lists=False)
    add_json(parser)
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> None:
    from ...analyzers.kanji.forms import load_kanji_forms
    from ...analyzers.reader.reader import Reader
    from ...analyzers.reader.table import KIND, VERSION
    from ...analyzers.storage.files import write_whole
    from ...analyzers.storage.model import SUFFIX
    from ...analyzers.storage.tables import Table
    from ...trainers.reader.corpus import share_read
    from ...trainers.reader.sources import IPADIC_FOLDER, read_dictionaries
    from ...trainers.reader.training import adapt, train
    from ...trainers.sources.edrdg import DEBIAN_FOLDER

    path = Path(options.out) / f"{KIND}{SUFFIX}"
    existing = next(folder for folder in path.absolute().parents if folder.exists())
    if not existing.is_dir() or not os.access(existing, os.W_OK):
        raise InputError(f"cannot write in {options.out}: {existing} is not a folder of yours; change --out")
    corpus = [example for source in options.corpus for example in _examples(source, options)]
    if not corpus:
        raise InputError("the corpus has no sentences; give rows like 東京/とうきょう へ/へ|行く/いく")
    model = load_model(options)
    forms = model.part(load_kanji_forms)
    if options.from_scratch or options.edrdg or options.ipadic:
        warn("reading the dictionaries")
        folders = Path(options.edrdg or DEBIAN_FOLDER), Path(options.ipadic or IPADIC_FOLDER)
        packed = train(corpus, read_dictionaries(*folders, forms), forms, warn)
    else:
        packed = adapt(corpus, model.table(KIND, VERSION), forms, warn)
    write_whole(path, packed)
    summary = {
        "sentences": len(corpus),
        "words": sum(len(example.words) for example in corpus),
        "read_as_given": round(share_read(Reader(Table(packed, KIND, VERSION)), corpus), 4),
        "table": str(path),
    }
    if options.json:
        print_json(summary)
    else:
        print_table(("result", "value"), summary.items(), limit=None)


def _examples(path: str, options: argparse.Namespace) -> Iterator[AnnotatedSentence]:
    from ...indexer.files import file_name
    from ...trainers.reader.corpus import AnnotatedSentence, parse_sentence

    is_text = path.lower().removesuffix(".gz").endswith(".txt")
    layout = options.format or ("lines" if is_text else None)
    rows = table_rows(options, path, ["sentence"], optional=["document"], format=layout, headerless=True)
    for line, row in rows:
        try:
            words = parse_sentence(str(row.get("sentence") or ""))
        except InputError as error:
            raise type(error)(f"{file_name(path)}, line {line}: {error}") from None
        if words:
            yield AnnotatedSentence(str(row.get("document") or f"line {line}"), words)
