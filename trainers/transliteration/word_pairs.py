"""Turn pairs of whole names into clean pairs of words, dropping translations and misalignments."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from ...analyzers.errors import InputError
from ...analyzers.text.limits import MAX_WORD_CHARS
from ...analyzers.text.names import KANA, LATIN, Name
from ...analyzers.transliteration._decoder import Graphones
from ...analyzers.transliteration.accents import marked
from .alignment import Pair, learn_graphones

Words = tuple[tuple[str, ...], tuple[str, ...]]  # the Latin words and the kana words of one name

_LONGEST = 40  # characters in a word worth learning from
_MARGIN = -6.0  # about half the pairs that score this are translations or mistakes
_CUT_MARGIN = -3.0  # where we chose the cuts ourselves, a translation can pass for several poor pairs


def split_words(pairs: Iterable[Pair]) -> list[Words]:
    """Fold and split the pairs that have only letters on one side and only kana on the other."""
    found = set()
    for latin, kana in set(pairs):
        left, right = Name(latin), Name(kana)
        if left.scripts == LATIN and right.scripts == KANA:
            found.add(
                (tuple(marked(left, word) for word in left.tokens), tuple(word.text for word in right.tokens))
            )
    return sorted(found)


def obvious_pairs(names: Iterable[Words]) -> list[Pair]:
    """The word pairs of names that have as many words on each side."""
    pairs = {
        pair for latin, kana in names if len(latin) == len(kana) for pair in zip(latin, kana, strict=True)
    }
    return sorted(pair for pair in pairs if _comparable(*pair))


def _comparable(latin: str, kana: str) -> bool:
    return len(kana) <= 2 * len(latin) + 2 and len(latin) <= min(4 * len(kana) + 2, _LONGEST) >= len(kana)


def first_graphones(names: Iterable[Words]) -> Graphones:
    pairs = obvious_pairs(names)
    if not pairs:
        raise InputError("no pair has a Latin word and its katakana; give rows such as `mozart,モーツァルト`")
    return Graphones(learn_graphones(pairs))


def clean_pairs(names: Iterable[Words], graphones: Graphones) -> list[Pair]:
    return sorted({pair for latin, kana in names for pair in cut(latin, kana, graphones)})


def cut(latin: tuple[str, ...], kana: tuple[str, ...], graphones: Graphones) -> list[Pair]:
    """The trustworthy word pairs of one name."""
    if len(latin) == len(kana):
        return [pair for pair in zip(latin, kana, strict=True) if sounds_alike(*pair, graphones)]
    joined = "".join(kana)
    # ベッリーニ is glossed "Vincenzo Bellini", so the last word alone is tried too.
    for words in (latin, latin[-1:]):
        if max(len(joined), len(" ".join(words))) <= MAX_WORD_CHARS:
            pieces = list(_pieces(" ".join(words), joined, graphones))
            if all(sounds_alike(*piece, graphones, _CUT_MARGIN) for piece in pieces):
                return pieces
    return []


def _pieces(latin: str, kana: str, graphones: Graphones) -> Iterator[Pair]:
    pieces = []
    for inside, path in groupby(graphones.align(kana, latin)[1], bool):
        if inside:
            pieces.append("".join(graphones.sides(graphone)[0] for graphone in path))
    for index in range(1, len(pieces)):  # a long vowel belongs to the word before
        if pieces[index].startswith("ー"):
            pieces[index - 1 : index + 1] = pieces[index - 1] + "ー", pieces[index][1:]
    return zip(latin.split(), pieces, strict=True)


def sounds_alike(latin: str, kana: str, graphones: Graphones, margin: float = _MARGIN) -> bool:
    """Whether the words are likelier together than apart, by a margin that grows with their length."""
    if not kana or len(latin) < 2 or not _comparable(latin, kana):
        return False
    return graphones.align(kana, latin)[0] > 0.25 * (len(latin) + len(kana)) + margin
