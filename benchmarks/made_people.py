"""Large sets of full names, made by recombining real name words. Nobody is meant by them."""

import random
from collections.abc import Iterator
from functools import cache

from .tasks import pairs_of

_GIVEN_NAMES = 5_000


@cache
def name_words() -> list[tuple[str, str]]:
    """The (katakana, Latin) words of the three `names_` files, shuffled."""
    words = pairs_of("names_train", "names_dev", "names_test")
    words = [(kana, latin) for kana, latin in words if latin.isalpha() and kana.isalpha() and len(latin) > 2]
    random.Random(0).shuffle(words)
    return words


def people(count: int) -> Iterator[tuple[str, str]]:
    """(katakana, Latin). As in real lists, the commonest given name has about one person in 17."""
    words, chance = name_words(), random.Random(1)
    for _ in range(count):
        given, family = words[int(_GIVEN_NAMES * chance.random() ** 3)], chance.choice(words)
        yield f"{given[0]}・{family[0]}", f"{given[1].title()} {family[1].title()}"


def rows(count: int) -> Iterator[dict[str, str]]:
    return ({"id": str(number), "name": latin} for number, (_, latin) in enumerate(people(count)))


def queries(count: int) -> list[str]:
    """The katakana of the first people, who are in every set."""
    return [kana for kana, _ in people(count)]


def many_words(count: int) -> set[str]:
    """The real Latin words, and as many more as it takes, each the halves of two real ones."""
    real, chance = [latin for _, latin in name_words() if latin.isascii()], random.Random(2)
    words = set(real[:count])
    while len(words) < count:
        head, tail = chance.choice(real), chance.choice(real)
        words.add(head[: len(head) // 2 + 1] + tail[len(tail) // 2 :])
    return words
