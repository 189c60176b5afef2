"""The one-byte codes in which kernels see Latin and kana words. Code 0 is the edge of a word."""

import re

from .limits import MAX_WORD_CHARS

is_latin_word = re.compile(f"[a-z]{{1,{MAX_WORD_CHARS}}}").fullmatch
is_kana_word = re.compile(f"[ァ-ヶー]{{1,{MAX_WORD_CHARS}}}").fullmatch


class Alphabet:
    def __init__(self, letters: str) -> None:
        self.letters = letters
        self.size = len(letters) + 1
        self._encode = {ord(letter): code for code, letter in enumerate(letters, 1)}
        self._decode = {code: letter for letter, code in self._encode.items()}

    def encode(self, word: str) -> bytes:
        """`word` must hold only this alphabet's letters, or NUL between words."""
        return word.translate(self._encode).encode("ascii")

    def decode(self, codes: bytes) -> str:
        return codes.decode("ascii").translate(self._decode)


LATIN_ALPHABET = Alphabet("abcdefghijklmnopqrstuvwxyz")
KANA_ALPHABET = Alphabet("".join(map(chr, range(ord("ァ"), ord("ヶ") + 1))) + "ー")
