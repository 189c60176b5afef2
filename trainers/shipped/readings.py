"""Build the shipped reader from the training sentences and Debian's dictionaries."""

from __future__ import annotations

from pathlib import Path

from ...analyzers.kanji import forms as kanji_forms
from ...analyzers.reader import table as reading_table
from ...analyzers.storage.files import write_whole
from ...analyzers.storage.model import SUFFIX
from ..reader.corpus import AnnotatedSentence, parse_sentence
from ..reader.sources import IPADIC_FOLDER, read_dictionaries
from ..reader.training import train
from ..sources.edrdg import DEBIAN_FOLDER
from ..sources.kanjidic import pack_forms, read_kanjidic, usual_forms


def build(data: Path, out: Path) -> None:
    rows = (
        line.split("\t") for line in (data / "sentences_train.tsv").read_text("utf-8").split("\n")[1:] if line
    )
    corpus = [AnnotatedSentence(document, parse_sentence(sentence)) for document, sentence in rows]
    forms = usual_forms(read_kanjidic(DEBIAN_FOLDER / "kanjidic2.xml.gz"))
    table = train(corpus, read_dictionaries(DEBIAN_FOLDER, IPADIC_FOLDER, forms), forms)
    write_whole(out / f"{kanji_forms.KIND}{SUFFIX}", pack_forms(forms))
    write_whole(out / f"{reading_table.KIND}{SUFFIX}", table)
