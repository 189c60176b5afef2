"""How much of a name a span is, whatever its script."""

from itertools import accumulate

from ..text.names import DIGITS, HAN, KANA, LATIN, OTHER, Name
from ..text.roles import KIND, NUMBER, PLACE, role_words

# Roughly how much a character says: 漱石, ソウセキ and soseki come out alike.
_CHARACTER = {LATIN: 3.0, KANA: 5.0, HAN: 10.0, DIGITS: 6.0, OTHER: 4.0}
_MINOR = 0.3  # of an initial, a particle, a title or a legal form


def running_sizes(name: Name) -> list[float]:
    """The size of `name.chars[:n]` for each n. Use it as `name.derived(running_sizes)`."""
    sizes = [0.0]
    for token in name.tokens:
        sizes += [_CHARACTER[token.script]] * len(token.text)
    return list(accumulate(sizes))


def size_of(name: Name, start: int, end: int) -> float:
    """The size of a span, in which words that are often left out count for little."""
    sizes = name.derived(running_sizes)
    size = sizes[end] - sizes[start]
    if len(name.tokens) > 1 and end - start == 1 and name.chars[start] <= "z":
        return _MINOR * size
    for first, last, role, _ in name.derived(role_words):
        if first < end and start < last and role not in (KIND, PLACE, NUMBER):
            size -= (1 - _MINOR) * (sizes[min(last, end)] - sizes[max(first, start)])
    return size
