"""Accents as evidence: š is シュ and ü is ユ, though both are indexed as plain letters.

A marked word is a folded Latin word in which an accented letter has the code
`256 * kind of accent + letter`. Only the transliteration kernels read that form.
"""

import unicodedata
from functools import cache

from ..text.names import Name, Token

# Acute, caron, diaeresis, cedilla or comma or ogonek, tilde or ring, grave or circumflex.
_KINDS = {
    "\u0301": 1,
    "\u030c": 2,
    "\u0308\u030b": 3,
    "\u0327\u0326\u0328": 4,
    "\u0303\u030a": 5,
    "\u0300\u0302": 6,
}
_OTHER_KIND = 7
_UNMARK = {256 * kind + letter: letter for kind in range(1, 8) for letter in range(97, 123)}


@cache
def _kind(typed: str) -> int:
    parts = unicodedata.normalize("NFKD", typed)
    if parts.isascii():
        return 0
    return next((kind for marks, kind in _KINDS.items() if parts[-1] in marks), _OTHER_KIND)


def marked(name: Name, token: Token) -> str:
    if name.text.isascii():
        return token.text
    typed = unicodedata.normalize("NFC", name.surface(token.start, token.end))
    if typed.isascii() or len(typed) != len(token.text):  # ß and æ fold to two letters
        return token.text
    return "".join(
        [chr(256 * _kind(one) + ord(letter)) for one, letter in zip(typed, token.text, strict=True)]
    )


def unmarked(word: str) -> str:
    return word if word.isascii() else word.translate(_UNMARK)
