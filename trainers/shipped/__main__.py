"""Rebuild every shipped table: `python -m kanaseek.trainers.shipped DATA OUT`, which `make model` runs."""

import sys
from pathlib import Path

from ...analyzers.errors import KanaseekError
from . import characters as shipped_characters
from . import papers as shipped_papers
from . import readings as shipped_readings
from . import spellings as shipped_spellings
from . import transliteration as shipped_transliteration
from . import variants as shipped_variants

# In this order: the variant miner segments with the reader. The score comes last of all
# (`plugin/cli/train/shipped_score.py`), since it is fitted on real searches.
PARTS = (
    shipped_readings,
    shipped_variants,
    shipped_spellings,
    shipped_characters,
    shipped_papers,
    shipped_transliteration,
)


def main(data: str, out: str) -> None:
    for part in PARTS:
        print(f"building {part.__name__.rpartition('.')[2]}", file=sys.stderr, flush=True)
        try:
            part.build(Path(data), Path(out))
        except (KanaseekError, OSError) as error:
            sys.exit(f"kanaseek: {error}")


if __name__ == "__main__":
    main(*sys.argv[1:])
