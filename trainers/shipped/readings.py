"""Build the shipped reader from the training sentences and the open dictionaries."""

from __future__ import annotations

from pathlib import Path

from ...analyzers.kanji import forms as kanji_forms
from ...analyzers.reader import table as reading_table
from ...analyzers.storage.files import write_whole
from ...analyzers.storage.model import SUFFIX
from ..reader.corpus import AnnotatedSentence, parse_sentence
from ..reader.everyday import SUDACHI_SURFACES, add_everyday_words, everyday_sentences
from ..reader.sources import IPADIC_FOLDER, Dictionaries, read_dictionaries
from ..reader.training import train
from ..sources.edrdg import DEBIAN_FOLDER
from ..sources.juman import read_juman
from ..sources.kanjidic import pack_forms, read_kanjidic, usual_forms
from ..sources.sudachi import read_sudachi
from ..sources.unidic import read_unidic


def build(data: Path, out: Path) -> None:
    forms = usual_forms(read_kanjidic(DEBIAN_FOLDER / "kanjidic2.xml.gz"))
    table = train(training_sentences(data), all_dictionaries(forms), forms, everyday=everyday_sentences())
    write_whole(out / f"{kanji_forms.KIND}{SUFFIX}", pack_forms(forms))
    write_whole(out / f"{reading_table.KIND}{SUFFIX}", table)


def training_sentences(data: Path) -> list[AnnotatedSentence]:
    lines = (data / "sentences_train.tsv").read_text("utf-8").split("\n")[1:]
    rows = (line.split("\t") for line in lines if line)
    return [AnnotatedSentence(document, parse_sentence(sentence)) for document, sentence in rows]


def all_dictionaries(forms: dict[int, int]) -> Dictionaries:
    dictionaries = read_dictionaries(DEBIAN_FOLDER, IPADIC_FOLDER, forms)
    add_everyday_words(dictionaries, read_juman(), read_unidic(), read_sudachi(SUDACHI_SURFACES), forms)
    return dictionaries
