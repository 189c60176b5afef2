"""Build the shipped tables of the published methods: rules, AB, HARD and SOFT, LATENT, and the origins."""

from collections.abc import Sequence
from pathlib import Path

from ...analyzers.storage.files import write_whole
from ...analyzers.storage.model import SUFFIX
from ...analyzers.text.names import Name
from ..methods.alpha_beta import train_ab
from ..methods.class_models import train_classes, train_origins
from ..methods.latent import train_latent
from ..methods.rules import train_rules
from ..sources.origins import Triple, japanese_names, labelled_pairs


def build(data: Path, out: Path) -> None:
    rows = (line.split("\t") for line in (data / "names_train.tsv").read_text("utf-8").splitlines()[1:])
    names = [(Name(row[0]).chars, Name(row[1]).chars) for row in rows]
    write_tables(names, labelled_pairs() + japanese_names(), out)


def write_tables(pairs: Sequence[tuple[str, str]], labelled: Sequence[Triple], out: Path) -> None:
    """Train every method on the same words: (latin, kana) pairs, and more that have an origin."""
    tagged = {(latin, kana) for latin, kana, _ in labelled}
    everything = [*pairs, *tagged]
    untagged = [(latin, kana, "") for latin, kana in pairs if (latin, kana) not in tagged]
    write_whole(out / f"origins{SUFFIX}", train_origins((latin, origin) for latin, _, origin in labelled))
    write_whole(out / f"rules{SUFFIX}", train_rules(everything))
    write_whole(out / f"ab{SUFFIX}", train_ab(everything))
    write_whole(out / f"classes{SUFFIX}", train_classes([*labelled, *untagged]))
    write_whole(out / f"latent{SUFFIX}", train_latent(everything))
