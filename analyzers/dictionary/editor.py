"""Edit a user dictionary, by the five steps of Aikawa et al. when two headwords have one key."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator
from typing import Any

from ..errors import InputError, LimitError
from ..text.names import Name
from .entries import FIELDS, MAX_ENTRIES, DictionaryEntry, check_entry, merged
from .format import StoredEntry
from .keys import Keys
from .table import UserTable

# Given a new headword and those of the entry with its key: whether they are one word.
IsSame = Callable[[str, tuple[str, ...]], bool]


class Editor:
    """Entries in memory, under their keys, over any `base` that is too large to be read for each edit.

    Iterating gives those in memory. `removed` has those of the base that no longer count.
    """

    def __init__(
        self,
        keys: Keys,
        records: Iterable[StoredEntry] = (),
        base: UserTable | None = None,
        removed: Iterable[StoredEntry] = (),
    ) -> None:
        self._keys, self._base, self.removed = keys, base, set(removed)
        self._records: dict[str, list[StoredEntry]] = {}
        for record in records:
            self._records.setdefault(record.key, []).append(record)
        self._count = sum(map(len, self._records.values())) + len(base or ()) - len(self.removed)
        self.changed = False

    def __iter__(self) -> Iterator[StoredEntry]:
        return (record for records in self._records.values() for record in records)

    def find(self, word: str) -> StoredEntry | None:
        """The entry that covers `word`: one that has it as typed, or else the one with its key."""
        records = self._with_key_of(word)
        return _listing(records, [word]) or next((r for r in records if not r.entry.different), None)

    def lists(self, word: str) -> bool:
        """Whether `word` is a headword or one of its variants under the same key."""
        return bool(_listing(self._with_key_of(word), [word]))

    def add(self, new: DictionaryEntry, is_same: IsSame) -> DictionaryEntry:
        """Add to the entry of `new`'s headword, or make one. If `new.different`, it is never merged."""
        records = self._with_key_of(new.headword)  # step 1: is the key there?
        old = _listing(records, new.headwords + new.variants)  # step 2: does one list hold the other?
        if records and not old and not new.different:
            old = next((record for record in records if not record.entry.different), None)
            if old and not _is_same(new, old.entry, is_same):  # step 4: ask
                old, new = None, new._replace(different=True)  # step 5: keep it as typed
        entry = merged(old.entry, new) if old else new  # step 3: store it under the key
        self._replace(old, entry)
        return entry

    def remove(self, headword: str, words: Collection[str]) -> DictionaryEntry | None:
        """Remove `words` from an entry, or with none the whole entry. Returns what is left of it."""
        old = self.find(headword)
        if not old:
            raise InputError(f"{headword} is not in the dictionary; `kanaseek dict list` shows what is")
        if not self.lists(headword):  # a key may join two words, and deleting is for good
            raise InputError(f"{headword} is not a headword; to change {old.entry.headword}, name that")
        gone: set[str] = set()
        for word in words:
            matching = [text for text in old.entry.words if text == word.strip()] or [
                text for text in old.entry.words if Name(text).chars == Name(word).chars
            ]
            if not matching:
                raise InputError(f"the entry {old.entry.headword} does not have {word}; check the spelling")
            gone.update(matching)
        left: dict[str, Any] = {
            field: tuple(text for text in getattr(old.entry, field) if text not in gone)
            for field in ("headwords", *FIELDS)
        }
        left["headwords"] = left["headwords"] or old.entry.headwords[:1]
        entry = old.entry._replace(**left)
        is_empty = not words or (len(entry.words) == 1 and not entry.different)
        self._replace(old, None if is_empty else entry)
        return None if is_empty else entry

    def collisions(self) -> Iterator[list[str]]:
        """Headwords that share a key though nobody was asked, as when new tables changed the keys."""
        for records in self._records.values():
            if len(records) > 1:
                entries = [record.entry for record in records]
                if len(shared := [entry.headword for entry in entries if not entry.different]) > 1:
                    yield shared

    def _with_key_of(self, word: str) -> list[StoredEntry]:
        key = self._keys.of(word)
        kept = (
            [record for record in self._base.under(key) if record not in self.removed] if self._base else []
        )
        return kept + self._records.get(key, [])

    def _replace(self, old: StoredEntry | None, entry: DictionaryEntry | None) -> None:
        if old and old.entry == entry:
            return
        if entry:
            check_entry(entry)
            if not old and self._count >= MAX_ENTRIES:
                raise LimitError(
                    f"the dictionary has reached its limit of {MAX_ENTRIES:,} entries; remove some"
                )
            record = StoredEntry.of(entry, self._keys)
            self._records.setdefault(record.key, []).append(record)
        if old and old.is_in_base:
            self.removed.add(old)
        elif old:
            self._records[old.key].remove(old)
        self._count += bool(entry) - bool(old)
        self.changed = True


def _listing(records: list[StoredEntry], words: Iterable[str]) -> StoredEntry | None:
    """The record that lists one of `words`, in any case, width or kind of kana."""
    for word in words if records else ():
        chars = Name(word).chars
        for field in ("headwords", "variants"):
            for record in records:
                if any(Name(text).chars == chars for text in getattr(record.entry, field)):
                    return record
    return None


def _is_same(new: DictionaryEntry, old: DictionaryEntry, ask: IsSame) -> bool:
    """A word that forbids the other has answered the question already."""
    for one, other in ((new, old), (old, new)):
        if {Name(text).chars for text in one.forbidden} & {Name(text).chars for text in other.headwords}:
            return False
    return ask(new.headword, old.headwords)
