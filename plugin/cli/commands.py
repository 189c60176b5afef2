"""The table of commands. Only the module of the chosen command is imported, to keep start-up short."""

import argparse
import importlib
from collections.abc import Mapping, Sequence

# name: (summary, target). A target is a table of subcommands, or "module:function" in this package,
# where the function adds its arguments to a parser and sets the default `run`.
Commands = Mapping[str, tuple[str, "str | Commands"]]

TRAINERS: Commands = {
    "transliteration": (
        "train the default model on your own pairs",
        "train.transliteration:add_train_transliteration",
    ),
    "score": ("fit the score again on your own labelled pairs", "train.score:add_train_score"),
    "variants": ("mine katakana variants from your own text", "train.variants:add_train_variants"),
    "readings": ("teach the reader the words and readings of a corpus", "train.readings:add_train_readings"),
    "rules": ("extract correspondence rules, for --method rules", "train.methods:add_rules"),
    "ab": ("train alpha-beta rewriting, for --method ab", "train.methods:add_ab"),
    "hard": ("train rewriting by origin, for --method hard and soft", "train.methods:add_classes"),
    "soft": ("the same as hard: one table serves both", "train.methods:add_classes"),
    "latent": ("train rewriting by latent class, for --method latent", "train.methods:add_latent"),
}

DICTIONARY: Commands = {
    "add": ("tie a headword to spellings, readings or variants, or forbid a match", "dictionary:add_add"),
    "remove": ("remove an entry, or words from it", "dictionary:add_remove"),
    "list": ("list the entries", "dictionary:add_list"),
    "check": ("show which entry covers a word, or check the whole dictionary", "dictionary:add_check"),
    "import": ("add the entries of a table, a kuromoji dictionary or Solr synonyms", "dictionary:add_import"),
    "export": ("write the entries as CSV or TSV", "dictionary:add_export"),
}

COMMANDS: Commands = {
    "index": ("create an index from a file, or add to one", "indexing:add_index_command"),
    "search": ("find a name in an index", "search:add_search"),
    "suggest": ("complete a name that is still being typed", "search:add_suggest"),
    "expand": ("show the spellings and the Query DSL of a search", "search:add_expand"),
    "link": ("match each row of a file to a second file, or to an index", "jobs.link:add_link"),
    "dedupe": ("group the rows of a file that have the same name", "jobs.dedupe:add_dedupe"),
    "evaluate": (
        "measure on your own labelled queries, and choose a threshold",
        "jobs.evaluate:add_evaluate",
    ),
    "sync": ("learn the words of a server's own index, to search it as it is", "sync:add_sync"),
    "list": ("list the indexes", "upkeep:add_list"),
    "delete": ("delete rows by id", "upkeep:add_delete"),
    "rebuild": ("index afresh while searches go on", "indexing:add_rebuild"),
    "drop": ("delete an index", "upkeep:add_drop"),
    "match": ("score two names against each other, with no index", "names:add_match"),
    "transliterate": ("spell kana in the alphabet, or the reverse", "names:add_transliterate"),
    "normalize": ("give the key that all spellings of a text share", "normalize:add_normalize"),
    "read": ("cut Japanese text into words, and read them", "read:add_read"),
    "dict": ("edit the user dictionary of an index", DICTIONARY),
    "serve": ("answer over HTTP, with a page to search and to edit the dictionary", "serve:add_serve"),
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
