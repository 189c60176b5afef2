"""Find the words that a query becomes when its pieces are replaced, cheapest first."""

import struct
from collections.abc import Iterable, Sequence

from ..storage.tables import Array
from ..text.alphabets import Alphabet
from ._replacements import walk

PieceOptions = tuple[int, int, bytes]  # the start and end of a piece of the query, and its packed options

BEAM = 300
_STEPS_PER_NAT = 256
_MOST_LENGTH = 31  # a word trie lumps longer remainders together


def pack_options(options: Iterable[tuple[str, float]], alphabet: Alphabet) -> bytes:
    """The replacements of one piece, each with its cost in nats, as the kernel reads them."""
    steps = sorted((min(max(round(cost * _STEPS_PER_NAT), 0), 0xFFFF), text) for text, cost in options)
    return b"".join(struct.pack("<HB", cost, len(text)) + alphabet.encode(text) for cost, text in steps)


def cheapest_words(
    spans: Iterable[PieceOptions],
    lengths_left: Sequence[range],
    tries: Sequence[Array] | None,
    alphabet: Alphabet,
    count: int,
) -> list[str]:
    """Up to `count` words of the word `tries`, or any strings without them.

    `lengths_left` has an item for each position in the query, its end included: how many more
    letters a word may have once the query is consumed that far. An empty span is used once at most.
    """
    ordered = sorted(span for span in spans if span[2])
    if any(not 0 <= start <= end < len(lengths_left) for start, end, _ in ordered):
        raise ValueError("a span lies outside the query")
    masks = [
        (1 << min(left.stop, _MOST_LENGTH + 1)) - (1 << min(max(left.start, 0), _MOST_LENGTH))
        for left in lengths_left
    ]
    beam = min(max(BEAM, count), 10 * BEAM)
    searched: Sequence[Array | None] = [None] if tries is None else tries
    found = [word for trie in searched for word in walk(trie, ordered, masks, beam)]
    found.sort(key=lambda word: word[1])
    return [alphabet.decode(codes) for codes in list(dict.fromkeys(codes for codes, _ in found))[:count]]
