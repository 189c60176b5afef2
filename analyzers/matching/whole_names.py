"""Index terms for a name as a whole, which put John Smith before every John X Smith.

They are hashes, and stay out of the vocabulary, which would otherwise grow by a term for every row.
They only order the rows that words have retrieved, so a collision costs one needless candidate.
"""

from collections.abc import Iterable
from zlib import crc32

from .routes import LENGTH_MARK

_AS_WRITTEN, _WORD_SET = f"{LENGTH_MARK}=", f"{LENGTH_MARK}+"


def unspaced(text: str) -> str:
    """What two texts share if one is the other as written: 佐藤太郎 and 佐藤 太郎."""
    return "".join(text.split())


def as_written_term(text: str) -> str:
    return f"{_AS_WRITTEN}{crc32(unspaced(text).encode('utf-8', 'surrogatepass')):x}"


def word_set_term(words: Iterable[str]) -> str:
    """The same for these folded words in any order."""
    return f"{_WORD_SET}{crc32(' '.join(sorted(words)).encode()):x}"


def word_count_term(count: int) -> str:
    return f"{LENGTH_MARK}{count}"
