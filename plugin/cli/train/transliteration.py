"""`kanaseek train transliteration`: the default model, trained on a user's pairs."""

import argparse

from ...analyzers.errors import InputError
from ...analyzers.transliteration.decoder import KIND
from ...trainers.sources.debian_pairs import read_phrases
from ...trainers.transliteration.table import train_transliteration
from ...trainers.transliteration.word_pairs import clean_pairs, first_graphones, split_words
from ..output import warn
from ..tables import table_settings
from .pair_options import add_pair_options, check_pair_options, report, write_table
from .word_pairs import read_name_pairs


def add_train_transliteration(parser: argparse.ArgumentParser) -> None:
    add_pair_options(parser, edrdg="add the names and loanwords of enamdict and edict")
    parser.set_defaults(run=_train)


def _train(options: argparse.Namespace) -> None:
    check_pair_options(options)
    given = read_name_pairs(options.files, table_settings(options))
    if options.edrdg:
        given += [(phrase.latin, phrase.kana) for phrase in read_phrases(options.edrdg)]
    names = split_words(given)
    pairs = clean_pairs(names, first_graphones(names))
    if not pairs:
        raise InputError("no pair sounds alike on its two sides; give transliterations, not translations")
    if len(pairs) < 5_000:
        warn(f"{len(pairs):,} word pairs make a weak model; --edrdg adds about 90,000")
    written = write_table(options, KIND, train_transliteration(pairs))
    report(options, written | {"names": len(names), "pairs": len(pairs)})
