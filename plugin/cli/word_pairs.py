"""Read users' pairs of names as the word pairs, with origins, that the published methods train on."""

import unicodedata
from collections.abc import Sequence

from ..analyzers.errors import InputError
from ..analyzers.limits import MAX_QUERY_CHARS
from ..analyzers.names import KANA, Name
from ..analyzers.scored_method import is_kana_word, is_latin_word
from ..indexer.files import file_name, read_rows
from ..trainers.origins import Triple
from .output import warn

_ALIASES = {
    "latin": ("alphabet", "spelling", "english", "romaji", "英字", "アルファベット"),
    "katakana": ("kana", "reading", "カタカナ", "カナ"),
    "origin": ("language", "country", "言語"),
}


def read_word_pairs(
    paths: Sequence[str],
    encoding: str | None,
    format: str | None,
    need_origins: bool,
    known: Sequence[Triple],
) -> list[Triple]:
    """The distinct (latin, kana, origin) of the files and of `known`. A missing origin is empty."""
    triples = set(known)
    labels = {origin.casefold(): origin for _, _, origin in known}  # French and french are one origin
    columns = ["latin", "katakana", "origin"]
    required, optional = (columns, []) if need_origins else (columns[:2], columns[2:])
    for path in paths:
        used, skipped = 0, []
        for row in read_rows(
            path,
            required,
            optional=optional,
            aliases=_ALIASES,
            encoding=encoding,
            format=format,
            headerless=True,
            ragged=True,
        ):
            latin, kana, origin = (_text(row.values.get(column)) for column in columns)
            origin = " ".join(unicodedata.normalize("NFKC", origin).split()).rstrip(".。")
            origin = labels.setdefault(origin.casefold(), origin)
            if pairs := _words(latin, kana):
                triples.update((*pair, origin) for pair in pairs)
                used += 1
            else:
                skipped.append(row.line)
        wanted = "a name in the alphabet and its katakana, in as many words"
        if not used:
            raise InputError(f"{file_name(path)} has no usable row; each needs {wanted}")
        if skipped:
            warn(
                f"{file_name(path)}: skipped {len(skipped):,} of {used + len(skipped):,} rows, "
                f"first on line {skipped[0]}; each needs {wanted}"
            )
    return sorted(triples)


def _text(cell: object) -> str:
    """JSON may number its origins."""
    return str(cell) if isinstance(cell, str | int) else ""


def _words(latin: str, kana: str) -> list[tuple[str, str]]:
    """The two names word by word, whichever comes first; nothing if they do not line up."""
    if max(len(latin), len(kana)) > MAX_QUERY_CHARS:
        return []
    spellings, readings = sorted((Name(latin), Name(kana)), key=lambda name: name.scripts & KANA)
    if len(spellings.tokens) != len(readings.tokens):
        return []
    pairs = [(a.text, b.text) for a, b in zip(spellings.tokens, readings.tokens, strict=True)]
    return [pair for pair in pairs if is_latin_word(pair[0]) and is_kana_word(pair[1])]
