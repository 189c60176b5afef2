"""Everyday text with readings: the examples of the Anthy input method, as people typed and converted them.

They are in Debian's source package (`apt-get source anthy`). No table is trained on them.
"""

import re
import sys
import zlib
from pathlib import Path

from kanaseek.analyzers.text.folding import KANJI
from kanaseek.trainers.reader.corpus import Annotated

FILES = ("corpus.1.txt", "corpus.3.txt")  # the others are for debugging, or show wrong conversions
_EXAMPLE = re.compile(r"\|(\S+)\| +\|(\S+)\|")
# Anthy leaves digits and letters unread, and marks its own mistakes with ~ and !.
_PHRASE = re.compile(f"[{KANJI}ぁ-ゖァ-ヺー]+|[、。「」？！]+")


def read_examples(folder: Path, split: str) -> list[list[Annotated]]:
    """Half of the examples, `dev` or `test`. Each phrase stands as one word."""
    examples = {}
    for path in (folder / name for name in FILES):
        if not path.exists():
            sys.exit(f"{path} is missing; name the folder `corpus` of Anthy's source")
        for found in filter(None, map(_EXAMPLE.fullmatch, path.read_text("utf-8").splitlines())):
            readings, phrases = (side.split("|") for side in found.groups())
            text = "".join(phrases)
            is_wanted = ("dev", "test")[zlib.crc32(text.encode()) % 2] == split
            if is_wanted and len(readings) == len(phrases) and all(map(_PHRASE.fullmatch, phrases)):
                examples[text] = [Annotated(*pair, True) for pair in zip(phrases, readings, strict=True)]
    return list(examples.values())
