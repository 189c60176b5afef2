"""The evidence that a word starts a phrase (bunsetsu), shared by the reader and its trainer."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from zlib import crc32

from .table import EDGE


def _script(character: str) -> str:
    if "ぁ" <= character <= "ー":
        return "h" if character < "ァ" else "k"
    return "w" if character >= "㐀" and character.isalpha() else "a" if character.isalnum() else "s"


def phrase_features(
    surfaces: Sequence[str], classes: Sequence[int], groups: Sequence[int], size: int
) -> Iterator[list[int]]:
    """For each word but the first, numbers below `size`."""
    text, cls = ["", *surfaces, "", ""], [EDGE, *classes, EDGE, EDGE]
    group = [groups[number] for number in cls]
    ends = [_script(word[-1:]) for word in text]
    for at in range(2, len(surfaces) + 1):
        left, right = text[at - 1], text[at]
        scripts = f"{ends[at - 1]}{_script(right[0])}"
        features = (
            f"a{scripts}",
            f"b{cls[at - 1]} {cls[at]}",
            f"c{group[at - 1]} {group[at]} {scripts}",
            f"d{left} {scripts}",
            f"e{right} {scripts}",
            f"f{left} {right}",
            f"g{left[-1]} {group[at]}",
            f"h{group[at - 1]} {right}",
            f"i{group[at - 2]} {cls[at - 1]} {group[at]}",
            f"j{group[at - 1]} {cls[at]} {group[at + 1]}",
            f"k{left} {right} {text[at + 1]}",
            f"l{text[at - 2]} {left} {group[at]}",
            f"m{right} {text[at + 1]}",
            f"n{ends[at - 2]} {left[-1]} {scripts} {text[at + 1][:1]}",
            f"o{text[at - 2][-1:]} {left[-1]} {scripts} {text[at + 2][:1]}",
        )
        yield [crc32(feature.encode(errors="replace")) % size for feature in features]
