"""Build the shipped tables of the published methods: rules, AB, HARD and SOFT, LATENT, and the origins."""

from collections.abc import Sequence
from pathlib import Path

from ...analyzers.storage.files import write_whole
from ...analyzers.storage.model import SUFFIX
from ...analyzers.text.alphabets import is_latin_word
from ...analyzers.text.names import Name
from ..methods.alpha_beta import train_ab
from ..methods.class_models import train_classes, train_origins
from ..methods.latent import train_latent
from ..methods.rules import train_rules
from ..sources.origins import Triple, japanese_names, labelled_pairs
from ..sources.personal_names import names_by_origin
from ..transliteration.romanizations import syllables


def build(data: Path, out: Path) -> None:
    rows = (line.split("\t") for line in (data / "names_train.tsv").read_text("utf-8").splitlines()[1:])
    names = [(Name(row[0]).chars, Name(row[1]).chars) for row in rows]
    write_tables(names, labelled_pairs() + japanese_names(), out)


def write_tables(pairs: Sequence[tuple[str, str]], labelled: Sequence[Triple], out: Path) -> None:
    """Train every method on the same words: (latin, kana) pairs, and more that have an origin."""
    tagged = {(latin, kana) for latin, kana, _ in labelled}
    everything = [*pairs, *tagged]
    untagged = [(latin, kana, "") for latin, kana in pairs if (latin, kana) not in tagged]
    write_whole(out / f"origins{SUFFIX}", train_origins(origin_examples(labelled)))
    write_whole(out / f"rules{SUFFIX}", train_rules(everything))
    write_whole(out / f"ab{SUFFIX}", train_ab(everything))
    write_whole(out / f"classes{SUFFIX}", train_classes([*labelled, *untagged]))
    write_whole(out / f"latent{SUFFIX}", train_latent(everything))


def origin_examples(labelled: Sequence[Triple]) -> list[tuple[str, str]]:
    """(latin, origin) for the guess that explanations show. It needs no katakana, so lists of names serve."""
    examples = [(latin, origin) for latin, _, origin in labelled]
    for lists in (names_by_origin(), syllables()):
        examples += [(Name(name).chars, origin) for origin, names in lists.items() for name in names]
    return [(latin, origin) for latin, origin in examples if is_latin_word(latin)]
