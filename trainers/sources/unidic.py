"""Read UniDic from the compiled MeCab dictionary of the `unidic-lite` package.

Its costs were learned on a balanced corpus of books, news and the web, so they stand for frequencies.
"""

from __future__ import annotations

import struct
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ...analyzers.errors import InputError

_HEADER = struct.Struct("<24x2I40x")  # the sizes of the trie and of the tokens, which the features follow
_TOKEN = struct.Struct("<6xhI4x")  # its cost, and where its features start
_SURFACE, _KANA = 8, 17  # among the features


class UnidicEntry(NamedTuple):
    surface: str
    reading: str  # in katakana
    part: tuple[str, ...]  # of speech, in two levels: 名詞, 固有名詞
    cost: int


def read_unidic() -> Iterator[UnidicEntry]:
    try:
        from unidic_lite import DICDIR
    except ImportError:
        raise InputError("UniDic is missing; run pip install 'kanaseek[model]'") from None
    data = Path(DICDIR, "sys.dic").read_bytes()
    trie, tokens = _HEADER.unpack_from(data)
    features = _HEADER.size + trie + tokens
    for cost, offset in _TOKEN.iter_unpack(data[features - tokens : features]):
        fields = data[features + offset : data.index(0, features + offset)].decode().split(",", _KANA + 1)
        yield UnidicEntry(fields[_SURFACE], fields[_KANA], tuple(fields[:2]), cost)
