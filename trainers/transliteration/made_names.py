"""Whole names made from held-out words, and written the many ways that people write them."""

import random
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .alignment import Pair

_PARTICLES = (("de", "ド"), ("de", "デ"), ("van", "ファン"), ("von", "フォン"), ("al", "アル"), ("da", "ダ"))
_LEGAL_FORMS = (
    ("Inc.", "社"),
    ("Co., Ltd.", "株式会社"),
    ("GmbH", "社"),
    ("Corporation", "コーポレーション"),
)


class MadeName(NamedTuple):
    latin: str
    kana: str
    parts: Sequence[Pair]  # its words, where they are known


class Chance(random.Random):
    """Draws only with `random()`, whose stream Python promises to keep."""

    def under(self, share: float) -> bool:
        return self.random() < share

    def index(self, size: int, skew: float = 1.0) -> int:
        return int(size * self.random() ** skew)


def people(words: Sequence[Pair], count: int, chance: Chance) -> Iterator[MadeName]:
    """Given names repeat often and family names sometimes, as in a real list."""
    given, family = words[::8], [word for index, word in enumerate(words) if index % 8]
    parts: list[Pair] = []
    for _ in range(count):
        if parts and chance.under(0.6 if len(parts) > 2 else 0.15):  # a relative of the last person
            changed = int(len(parts) > 2 and parts[1] not in _PARTICLES)
            parts = [*parts[:changed], given[chance.index(len(given))], *parts[changed + 1 :]]
        else:
            parts = [given[chance.index(len(given), 3)] for _ in range(2 if chance.under(0.12) else 1)]
            if chance.under(0.04):
                parts.append(_PARTICLES[chance.index(len(_PARTICLES))])
            parts.append(family[chance.index(len(family), 1.5)])
        latin, kana = (_write(_shorten(parts, side, chance), side, chance) for side in (0, 1))
        yield MadeName(latin, kana, parts)


def companies(words: Sequence[Pair], count: int, chance: Chance) -> Iterator[MadeName]:
    for _ in range(count):
        parts = [words[chance.index(len(words))] for _ in range(1 + chance.index(2))]
        form = _LEGAL_FORMS[chance.index(len(_LEGAL_FORMS))]
        latin, kana = (" ".join(part[side] for part in parts) for side in (0, 1))
        yield MadeName(
            latin + f" {form[0]}" * chance.under(0.7), kana + f" {form[1]}" * chance.under(0.4), parts
        )


def _shorten(parts: list[Pair], side: int, chance: Chance) -> list[str]:
    words = [part[side] for part in parts]
    if len(words) > 2 and chance.under(0.25):
        words[1:2] = [parts[1][0][0] + "."] if parts[1] not in _PARTICLES and chance.under(0.4) else []
    elif chance.under(0.05):
        words[0] = parts[0][0][0] + "."
    return words


def _write(words: list[str], side: int, chance: Chance) -> str:
    if chance.under(0.1):
        words = [words[-1], *words[:-1]]
    return (" " if side == 0 else "" if chance.under(0.35) else "・").join(words)
