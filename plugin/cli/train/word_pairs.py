"""Read users' pairs of names for training: whole, or word by word with their origins."""

import unicodedata
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from ...analyzers.errors import InputError
from ...analyzers.text.alphabets import is_kana_word, is_latin_word
from ...analyzers.text.limits import MAX_QUERY_CHARS
from ...analyzers.text.names import KANA, LATIN, Name
from ...indexer.files import file_name, read_rows
from ...trainers.sources.origins import Triple
from ...trainers.transliteration.alignment import Pair
from ..output import warn

_ALIASES = {
    "latin": ("alphabet", "spelling", "english", "romaji", "英字", "アルファベット"),
    "katakana": ("kana", "reading", "カタカナ", "カナ"),
    "origin": ("language", "country", "言語"),
}


def read_word_pairs(
    paths: Sequence[str], table: Mapping[str, Any], need_origins: bool, known: Sequence[Triple]
) -> list[Triple]:
    """The distinct (latin, kana, origin) of the files and of `known`. A missing origin is empty.

    `table` says how to read the files, in arguments of `read_rows`.
    """
    triples = set(known)
    labels = {origin.casefold(): origin for _, _, origin in known}  # French and french are one origin
    wanted = "a name in the alphabet and its katakana, in as many words"
    for pairs, origin in _read(paths, table, need_origins, _words, wanted):
        origin = labels.setdefault(origin.casefold(), origin)
        triples.update((*pair, origin) for pair in pairs)
    return sorted(triples)


def read_name_pairs(paths: Sequence[str], table: Mapping[str, Any]) -> list[Pair]:
    """The (latin, kana) of the files, as whole names."""
    rows = _read(paths, table, False, _whole, "a name in the alphabet and its katakana")
    return [pair for pairs, _ in rows for pair in pairs]


def _read(
    paths: Sequence[str],
    table: Mapping[str, Any],
    need_origins: bool,
    split: Callable[[Name, Name], list[Pair]],
    wanted: str,
) -> Iterator[tuple[list[Pair], str]]:
    """What `split` makes of each row's two names, whichever comes first, and the row's origin."""
    columns = ["latin", "katakana", "origin"]
    required, optional = (columns, []) if need_origins else (columns[:2], columns[2:])
    for path in paths:
        used, skipped = 0, []
        for row in read_rows(
            path, required, optional=optional, aliases=_ALIASES, headerless=True, ragged=True, **table
        ):
            latin, kana, origin = (_text(row.values.get(column)) for column in columns)
            names = [Name(text if len(text) <= MAX_QUERY_CHARS else "") for text in (latin, kana)]
            if pairs := split(*sorted(names, key=lambda name: name.scripts & KANA)):
                yield pairs, " ".join(unicodedata.normalize("NFKC", origin).split()).rstrip(".。")
                used += 1
            else:
                skipped.append(row.line)
        if not used:
            raise InputError(f"{file_name(path)} has no usable row; each needs {wanted}")
        if skipped:
            warn(
                f"{file_name(path)}: skipped {len(skipped):,} of {used + len(skipped):,} rows, "
                f"first on line {skipped[0]}; each needs {wanted}"
            )


def _text(cell: object) -> str:
    """JSON may number its origins."""
    return str(cell) if isinstance(cell, str | int) else ""


def _whole(spellings: Name, readings: Name) -> list[Pair]:
    return [(spellings.text, readings.text)] if (spellings.scripts, readings.scripts) == (LATIN, KANA) else []


def _words(spellings: Name, readings: Name) -> list[Pair]:
    """The two names word by word; nothing if they do not line up."""
    if len(spellings.tokens) != len(readings.tokens):
        return []
    pairs = [(a.text, b.text) for a, b in zip(spellings.tokens, readings.tokens, strict=True)]
    return [pair for pair in pairs if is_latin_word(pair[0]) and is_kana_word(pair[1])]
