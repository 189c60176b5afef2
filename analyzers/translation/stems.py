"""Cut English words to stems, so that chemistry, chemical and chemicals are one word.

It cuts more than Porter's stemmer, which keeps those apart: names choose among derived forms freely.
"""

import re
from functools import lru_cache

_SUFFIXES = """
    s e y ie i al ial ic ific ism ist istr ery ry ion ation at ive iv ing ed er or ment ity iti
    ese an ian ar ary ous enc ent anc ant ur eon ine
"""
_STEM = re.compile(f"(.{{4,}}?)(?:{'|'.join(_SUFFIXES.split())}){{0,4}}").fullmatch


@lru_cache(1 << 14)
def stem(word: str) -> str:
    """`word` is folded. magnetics and magnetism give magnet."""
    if len(word) == 4 and word[-1] == "s" != word[-2]:  # arts
        return word[:3]
    found = _STEM(word)
    return found[1] if found else word
