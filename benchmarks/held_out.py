"""A model built as the shipped one is, but from sources that lack the answers of the held-out tasks."""

from functools import cache
from pathlib import Path

from kanaseek.analyzers.text.names import Name
from kanaseek.analyzers.transliteration.accents import unmarked
from kanaseek.trainers.shipped import papers as shipped_papers
from kanaseek.trainers.shipped.transliteration import Sources, read_sources, tune, write_tables
from kanaseek.trainers.sources.origins import japanese_names, labelled_pairs
from kanaseek.trainers.transliteration.alignment import Pair

from .common import WORK, data_file
from .tasks import held_out_loanwords, pairs_of


@cache
def held_out_sources() -> Sources:
    """No Latin spelling of `names_test.tsv`, and neither side of a held-out loanword, in any source."""
    spellings = frozenset(token.text for _, latin in pairs_of("names_test") for token in Name(latin).tokens)
    spellings |= {Name(latin).chars for _, latin in pairs_of("names_test")}
    sides = {Name(side).chars for pair in held_out_loanwords() for side in pair}
    return read_sources(
        data_file("names_train.tsv").parent,
        spellings,
        lambda phrase: Name(phrase.latin).chars not in sides and Name(phrase.kana).chars not in sides,
    )


def training_words() -> list[Pair]:
    sources = held_out_sources()
    return sorted(
        {(unmarked(latin), kana) for latin, kana in sources.training + sources.words(sources.phrases)}
    )


def held_out_model() -> Path:
    """Built once, under `WORK`. Delete the folder after changing a trainer."""
    folder = WORK / "held-out-model"
    if not (folder / "lexicon.ksk").exists():
        write_tables(held_out_sources(), tune(held_out_sources()), folder)
    if not (folder / "latent.ksk").exists():
        allowed = {latin for latin, _ in training_words()}
        labelled = [triple for triple in labelled_pairs() if triple[0] in allowed]
        labelled += [triple for triple in japanese_names() if triple[0] not in held_out_sources().excluded]
        shipped_papers.write_tables(training_words(), labelled, folder)
    return folder
