"""The known katakana words of a variants table, and which of them spell the same word."""

from __future__ import annotations

import zlib
from bisect import bisect_left

from ..storage.tables import Table

# What is known of a word, as bits.
WORD = 1  # it has a meaning of its own, so a look-alike with another meaning is another word
NAME = 2  # it is a proper name, whose spelling varies more freely
VARIANT = 4  # its key is another spelling
RELATED = 8  # it shares a lesser sense with a word of another key: ボール and ボウル are both "bowl"

# The `facts` trie holds "word=its key", "key<another spelling" and "key~a related key".
HEAD_MARK, SPELLING_MARK, RELATED_MARK = "=", "<", "~"
COST_SCALE = 8  # stored costs are in eighths of a nat


def form_hash(form: str) -> int:
    return zlib.crc32(form.encode()) & 0xFFFF  # short, to keep the table small; callers check each word


class KnownWords:
    def __init__(self, table: Table) -> None:
        self._table = table  # the tries borrow its memory
        self.words = table.trie("words")
        self.facts = table.trie("facts")
        # By a word's id in `words`: its kind, its cost as a part of a compound (0 if it cannot be
        # one), and where it divides in two (0 if it is one word).
        self.kinds = table.array("kinds").data
        self.costs = table.array("costs").data
        self.cuts = table.array("cuts").data
        # The hashes of the words' loose forms in order, and the id of a word for each.
        self._form_hashes = table.array("form_hashes").data
        self._form_words = table.array("form_words").data

    def kind(self, word: str) -> int:
        """0 for an unknown word."""
        number = self.words.get(word)
        return 0 if number is None else self.kinds[number]

    def head(self, word: str) -> str | None:
        """The spelling that stands for all those of a known word."""
        kind = self.kind(word)
        if kind & VARIANT:
            return self._after(word + HEAD_MARK)[0]
        return word if kind else None

    def other_spellings(self, head: str) -> list[str]:
        return self._after(head + SPELLING_MARK)

    def related(self, head: str) -> list[str]:
        return self._after(head + RELATED_MARK) if self.kind(head) & RELATED else []

    def spellings(self, form: str) -> list[str]:
        """Known words whose loose form has the hash of `form`, at least one for each key."""
        words = []
        hashes, wanted = self._form_hashes, form_hash(form)
        place = bisect_left(hashes, wanted)
        while place < len(hashes) and hashes[place] == wanted:
            words.append(self.words.restore_key(self._form_words[place]))
            place += 1
        return words

    def _after(self, prefix: str) -> list[str]:
        return [fact[len(prefix) :] for fact in self.facts.keys(prefix)]
