"""Build the shipped transliteration and lexicon tables.

Weights are fitted with a first model that has not seen the held-out words. The model that ships is
then trained on everything except `names_dev.tsv`.
"""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from ...analyzers.errors import InputError
from ...analyzers.storage.files import write_whole
from ...analyzers.storage.model import SUFFIX
from ...analyzers.text.names import Name
from ...analyzers.transliteration._decoder import Graphones
from ...analyzers.transliteration.accents import unmarked
from ...analyzers.transliteration.decoder import JOINT_WEIGHTS, Decoder
from ..sources.debian_pairs import Phrase, read_phrases
from ..sources.edrdg import DEBIAN_FOLDER
from ..transliteration.alignment import Pair
from ..transliteration.lexicon import compile_lexicon
from ..transliteration.romanizations import made_pairs
from ..transliteration.table import compile_table, decoder_of, is_held_out, train_arrays
from ..transliteration.word_odds import Trial, fit_word_odds
from ..transliteration.word_pairs import clean_pairs, first_graphones, split_words

# Among training words, the right answer for a dev word is always one that the model has not seen.
# Given more weight, that trial teaches it to shun known names, which real users mostly seek.
_AMONG_TRAINING_WORDS = 0.3


class Sources(NamedTuple):
    graphones: Graphones
    training: list[Pair]
    dev: list[Pair]
    phrases: list[Phrase]
    excluded: frozenset[str]  # Latin words that must not be learned

    def words(self, phrases: Sequence[Phrase], excluded: frozenset[str] = frozenset()) -> list[Pair]:
        names = split_words((phrase.latin, phrase.kana) for phrase in phrases)
        return self.allowed(clean_pairs(names, self.graphones), excluded)

    def allowed(self, pairs: Sequence[Pair], excluded: frozenset[str] = frozenset()) -> list[Pair]:
        barred = self.excluded | excluded
        return [pair for pair in pairs if unmarked(pair[0]) not in barred]


class Tuning(NamedTuple):
    """A model that has not seen the held-out words, and those words."""

    decoder: Decoder
    trials: list[Trial]


def read_names(path: Path) -> list[Pair]:
    try:
        rows = [line.split("\t") for line in path.read_text("utf-8").splitlines()[1:]]
    except OSError as error:
        raise InputError(
            f"cannot read {path}: {error.strerror}; see docs/data.md for the data folder"
        ) from None
    return [(row[0], row[1]) for row in rows]


def read_sources(
    data: Path, excluded: frozenset[str] = frozenset(), keep: Callable[[Phrase], bool] = bool
) -> Sources:
    """`excluded` and `keep` let a benchmark hold its own test words out of every source."""

    def usable(latin: str) -> bool:
        return not excluded or excluded.isdisjoint(token.text for token in Name(latin).tokens)

    training, dev = (
        split_words(pair for pair in read_names(data / f"names_{part}.tsv") if usable(pair[0]))
        for part in ("train", "dev")
    )
    phrases = [phrase for phrase in read_phrases(DEBIAN_FOLDER) if keep(phrase)]
    whole = [phrase for phrase in phrases if usable(phrase.latin)]
    graphones = first_graphones(training + split_words((phrase.latin, phrase.kana) for phrase in whole))
    return Sources(graphones, clean_pairs(training, graphones), clean_pairs(dev, graphones), whole, excluded)


def tune(sources: Sources) -> Tuning:
    dev_words = frozenset(unmarked(latin) for latin, _ in sources.dev)
    held = [phrase for phrase in sources.phrases if is_held_out(Name(phrase.kana).chars)]
    seen = [phrase for phrase in sources.phrases if not is_held_out(Name(phrase.kana).chars)]
    dictionary, natural = sources.words(seen, dev_words), sources.words(held)
    pairs = sorted({*sources.training, *dictionary, *sources.allowed(made_pairs(), dev_words)})
    arrays = train_arrays(pairs, dictionary)
    trials = [
        Trial(natural, natural),
        Trial(sources.dev[::2], sources.dev),
        Trial(sources.dev[1::2], sources.dev + sources.training, _AMONG_TRAINING_WORDS),
    ]
    weights = fit_word_odds(decoder_of(arrays, JOINT_WEIGHTS), trials)
    return Tuning(decoder_of(arrays, weights), trials)


def write_tables(sources: Sources, tuning: Tuning, out: Path) -> None:
    dictionary = sources.words(sources.phrases)
    arrays = train_arrays(
        sorted({*sources.training, *dictionary, *sources.allowed(made_pairs())}), dictionary
    )
    weights = tuning.decoder.table.meta["weights"]
    write_whole(out / f"transliteration{SUFFIX}", compile_table(arrays, weights))
    write_whole(
        out / f"lexicon{SUFFIX}", compile_lexicon(sources.phrases, dictionary, decoder_of(arrays, weights))
    )


def build(data: Path, out: Path) -> None:
    sources = read_sources(data)
    write_tables(sources, tune(sources), out)
