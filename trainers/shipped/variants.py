"""Build the shipped variants table from the open dictionaries and Debian's Japanese manuals."""

from __future__ import annotations

import gzip
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from ...analyzers.errors import InputError
from ...analyzers.reader.reader import load_reader
from ...analyzers.storage.files import write_whole
from ...analyzers.storage.model import SUFFIX, Model
from ...analyzers.text.names import Name
from ...analyzers.variants.keys import KIND
from ..sources.edrdg import DEBIAN_FOLDER
from ..sources.sudachi import read_sudachi
from ..variants.corpus import Segmenter, without_tags
from ..variants.dictionary import compile_dictionaries
from ..variants.entries import SUDACHI_SURFACES, Entries, add_lemmas, read_dictionaries
from ..variants.learning import extend_table
from ..variants.miner import mine

PACKAGES = ("debian-reference-ja", "libreoffice-help-ja", "manpages-ja")
_FILE_LISTS = Path("/var/lib/dpkg/info")
_ROFF = re.compile(r'^[.\']\S*|\\".*|\\f(?:\[\w*\]|\(..|.)|\\[*(]+..|\\.')


def build(data: Path, out: Path) -> None:
    """The miner segments with the reading table in `out`, so build that one first."""
    base = compile_dictionaries(training_entries(data)).compile()
    model = Model(out) if any(out.glob(f"*{SUFFIX}")) else Model()
    draft, _ = extend_table(base, mine(debian_texts(), base, segmenter(model)))
    write_whole(out / f"{KIND}{SUFFIX}", draft.pack())


def training_entries(data: Path) -> Entries:
    """The dictionaries, less the Latin spellings on which transliteration is tested."""
    rows = (data / "names_test.tsv").read_text("utf-8").splitlines()[1:]
    entries = read_dictionaries(DEBIAN_FOLDER, {Name(row.split("\t")[0]).chars for row in rows})
    add_lemmas(entries, read_sudachi(SUDACHI_SURFACES))
    return entries


def segmenter(model: Model) -> Segmenter:
    reader = model.part(load_reader)
    return lambda text: [word.surface for word in reader.read(text)]


def debian_texts() -> Iterator[Iterable[str]]:
    for package in PACKAGES:
        listing = _FILE_LISTS / f"{package}.list"
        if not listing.exists():
            raise InputError(f"Debian's {package} package is not installed; install it")
        for path in map(Path, sorted(listing.read_text("utf-8").splitlines())):
            if path.is_symlink():
                continue
            if path.suffix == ".html":
                yield without_tags(path.read_text("utf-8", "replace").splitlines())
            elif path.suffix == ".gz" and "man" in path.parts:
                page = gzip.decompress(path.read_bytes()).decode("utf-8", "replace")
                yield (_ROFF.sub(" ", line) for line in page.splitlines())
