"""`kanaseek train variants`: mine katakana variants from the user's own text."""

from __future__ import annotations

import argparse
import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from ...analyzers.errors import InputError, LimitError
from ..options import add_json, add_model, fraction, load_model, positive, text
from ..output import Progress, print_json, print_table
from ..tables import add_table_options, table_rows

if TYPE_CHECKING:
    from ...trainers.variants.table import Pair

_MARKUP = (".html", ".htm", ".xhtml", ".xml")
_TEXT = (*_MARKUP, ".txt", ".text", ".md", ".rst", ".csv", ".tsv", ".json", ".jsonl")
_TABLES = (".csv", ".tsv", ".json", ".jsonl", ".xlsx", ".xls")
_COLUMNS = ("a", "b", "verdict", "reason", "penalty", "cosine", "count_a", "count_b")
_VERDICTS = {"same": True, "different": False}
_HIGHEST_PENALTY = 12


def add_train_variants(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("corpus", nargs="+", metavar="CORPUS", help="text or HTML files, folders of them, or -")
    add("--out", required=True, metavar="DIR", help="for variants.ksk, variants.tsv and synonyms.txt")
    add("--field", action="append", type=text, metavar="COLUMN", help="read this column of a table")
    add("--review", metavar="FILE", help="an edited copy of variants.tsv, whose verdicts overrule the miner")
    add("--max-penalty", type=positive, default=3, metavar="N", help="of an accepted pair (default: 3)")
    add("--min-cosine", type=fraction, default=0.05, metavar="C", help="of its contexts (default: 0.05)")
    add_model(parser)
    add_table_options(parser, lists=False)
    add_json(parser)
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> None:
    from ...analyzers.storage.files import write_whole
    from ...analyzers.storage.model import SUFFIX
    from ...analyzers.storage.tables import Table
    from ...analyzers.variants.keys import KIND, VERSION, Variants, load_variants
    from ...indexer.files import write_rows, write_text
    from ...trainers.shipped.variants import segmenter
    from ...trainers.variants.learning import apply_review, extend_table, synonym_lines
    from ...trainers.variants.miner import mine

    out = Path(options.out)
    table, pairs, synonyms = out / f"{KIND}{SUFFIX}", out / "variants.tsv", out / "synonyms.txt"
    if options.max_penalty > _HIGHEST_PENALTY:
        raise LimitError(
            f"--max-penalty is {options.max_penalty} and the limit is {_HIGHEST_PENALTY}; lower it"
        )
    paths = [path for source in options.corpus for path in _files(source, options, (pairs, synonyms))]
    _check_folder(out)
    verdicts = _read_review(options.review) if options.review else {}
    model = load_model(options)
    base = model.part(load_variants)
    with Progress("mining", unit="documents") as bar:
        segment = segmenter(model)

        def segment_in_sight(block: str) -> Iterable[str]:
            bar.advance(0)
            return segment(block)

        documents = _documents(paths, options, bar)
        mined = mine(
            documents, base, segment_in_sight, max_penalty=options.max_penalty, min_cosine=options.min_cosine
        )
    if not mined.counts and not verdicts:
        raise InputError("the corpus has no katakana words; check the files, --field and --encoding")
    draft, candidates = extend_table(base, apply_review(mined, verdicts, base))
    packed, counts = draft.pack(), mined.counts
    words = {*counts, *(word for pair in verdicts for word in pair)}
    groups = synonym_lines(Variants(Table(packed, KIND, VERSION)), words)

    # What most needs a look comes first: the new pairs, then the nearest misses.
    candidates.sort(key=lambda c: (c.reason != "mined", c.reason == "key", c.penalty, -c.cosine))
    rows = [
        (a, b, "same" if same else "different", reason, penalty, round(cosine, 3), counts[a], counts[b])
        for a, b, same, reason, penalty, cosine in candidates
    ]
    write_rows(pairs, _COLUMNS, rows)
    write_text(synonyms, groups)
    write_whole(table, packed)
    summary = {
        "words": len(counts),
        "candidates": len(candidates),
        "same": sum(c.same for c in candidates),
        "new": sum(c.same and c.reason != "key" for c in candidates),
        "table": str(table),
        "pairs": str(pairs),
        "synonyms": str(synonyms),
    }
    if options.json:
        print_json(summary)
    else:
        print_table(("result", "value"), summary.items(), limit=None)


def _check_folder(out: Path) -> None:
    """Fail before the mining, not after it."""
    existing = next(path for path in (out, *out.absolute().parents) if path.exists())
    if not existing.is_dir() or not os.access(existing, os.W_OK):
        raise InputError(
            f"cannot write in {out}: {existing} is not a folder that you can write to; change --out"
        )


def _suffix(path: str | Path) -> str:
    return Path(str(path).lower().removesuffix(".gz")).suffix


def _files(source: str, options: argparse.Namespace, outputs: Iterable[Path]) -> list[str]:
    if not os.path.isdir(source):
        if source != "-" and not os.path.exists(source):
            raise InputError(f"{source} does not exist; check the path")
        return [source]
    kinds, ours = _TABLES if options.field else _TEXT, {path.resolve() for path in outputs}
    found = [
        p for p in Path(source).rglob("*") if _suffix(p) in kinds and p.is_file() and p.resolve() not in ours
    ]
    if not found:
        raise InputError(f"{source} holds no {', '.join(kinds)} file; name the files themselves")
    return sorted(map(str, found))


def _documents(paths: list[str], options: argparse.Namespace, bar: Progress) -> Iterator[Iterable[str]]:
    """A text file is one document, and so is a row of a table."""
    from ...indexer.files import read_lines
    from ...trainers.variants.corpus import without_tags

    for path in paths:
        if options.field or options.format or _suffix(path) in (".json", ".jsonl", ".xlsx", ".xls"):
            for row in table_rows(options, path, options.field or ()):
                bar.advance()
                yield [str(row.values.get(field) or "") for field in options.field or row.values]
        else:
            read = read_lines(path, encoding=options.encoding, progress=lambda *_: bar.advance(0))
            lines = (line.text for line in read)
            yield without_tags(lines) if _suffix(path) in _MARKUP else lines
            bar.advance()


def _read_review(path: str) -> dict[Pair, bool]:
    from ...analyzers.text.limits import MAX_WORD_CHARS
    from ...analyzers.text.names import KANA, Name
    from ...indexer.files import file_name, read_rows

    verdicts: dict[Pair, bool] = {}
    for line, row in read_rows(path, _COLUMNS[:3], ragged=True):
        place = f"{file_name(path)}, line {line}"
        names = [Name(str(row.get(column) or "")) for column in "ab"]
        for name in names:
            if name.scripts != KANA or len(name.chars) > MAX_WORD_CHARS:
                raise InputError(
                    f"{place}: {name.text[:80]!r} must be a kana word of up to {MAX_WORD_CHARS} letters"
                )
        same = _VERDICTS.get(Name(str(row.get("verdict") or "")).chars)
        if same is None:
            raise InputError(f"{place}: the verdict is {row.get('verdict')!r}; write same or different")
        a, b = sorted(name.chars for name in names)
        if a == b and not same:
            raise InputError(f"{place}: both words fold to {a}, so they cannot differ; remove the row")
        if a != b and verdicts.setdefault((a, b), same) != same:
            raise InputError(f"{place}: an earlier row gives {a} and {b} the other verdict; remove one")
    return verdicts
