"""The user dictionary of an index: the class that users hold."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from typing import Literal, NamedTuple

from .analyzers.dictionary.editor import Editor, IsSame
from .analyzers.dictionary.entries import DictionaryEntry, HeadwordCollisionError, as_texts, new_entry, tidy
from .analyzers.errors import InputError
from .indexer.dictionary.store import DictionaryStore

Answer = Literal["same", "different"]
# An answer for every collision, or a function of the new headword and the existing ones that gives one.
Collision = Answer | Callable[[str, tuple[str, ...]], Answer] | None
Words = str | Iterable[str]


class DictionaryImportError(InputError):
    """A file that was not imported. `problems` has one message for each bad line."""

    def __init__(self, problems: list[str]) -> None:
        super().__init__(problems)
        self.problems = problems

    def __str__(self) -> str:
        more = f" (and {len(self.problems) - 1:,} more)" if self.problems[1:] else ""
        return f"nothing was imported: {self.problems[0]}{more}"


class DictionaryCheck(NamedTuple):
    entry: DictionaryEntry | None  # the one that covers the word
    collides: bool  # adding the word would raise the question whether it is that entry's word


class Dictionary:
    """`Index.dictionary`. An edit holds from the next search, in every process, with no reindex."""

    def __init__(self, store: DictionaryStore) -> None:
        self._store = store

    def __iter__(self) -> Iterator[DictionaryEntry]:
        return (record.entry for record in self._store.read())

    def add(
        self,
        headword: str,
        spellings: Words = (),
        *,
        readings: Words = (),
        variants: Words = (),
        forbidden: Words = (),
        collision: Collision = None,
    ) -> DictionaryEntry:
        """Add words to the entry of `headword`, or make one. Returns the entry as it is now.

        If `headword` is new but has the key of an entry, as サーバ has that of サーバー, `collision`
        says whether the two are the "same" word or "different". Without it, `HeadwordCollisionError`
        is raised.
        """
        entry, is_same = new_entry(headword, spellings, readings, variants, forbidden), _judge(collision)
        if len(entry.words) == 1 and collision not in ("same", "different"):
            raise InputError(f"give {entry.headword} a spelling, a reading, a variant or a forbidden match")
        return self._store.edit(lambda editor: editor.add(entry, is_same))

    def remove(self, headword: str, words: Words = ()) -> DictionaryEntry | None:
        """Remove `words` of any kind from an entry, or with none the entry. Returns what is left of it."""
        headword, unwanted = tidy(headword, "headword"), [tidy(word, "word") for word in as_texts(words)]
        return self._store.edit(lambda editor: editor.remove(headword, unwanted))

    def check(self, word: str) -> DictionaryCheck:
        """Which entry covers `word` as a headword, without changing anything."""
        word, editor = tidy(word, "word"), self._store.editor()
        record = editor.find(word)
        return DictionaryCheck(record.entry if record else None, bool(record) and not editor.lists(word))

    def collisions(self) -> list[list[str]]:
        """Headwords that share a key though nobody was asked. Only a change of model causes this."""
        return list(self._store.read().collisions())

    def import_file(
        self,
        path: str | os.PathLike[str],
        *,
        format: str | None = None,
        encoding: str | None = None,
        sheets: Sequence[str] = (),
        header: Sequence[str] | None = None,
        split: Sequence[str] = (),
        collision: Collision = None,
        replace: bool = False,
        dry_run: bool = False,
    ) -> int:
        """Add all the entries of a file, or none of them. Returns how many are new or changed.

        It may be a table, a "kuromoji" user dictionary or "solr" synonyms. With `replace`, it becomes
        the whole dictionary. `DictionaryImportError` names every bad line and unanswered collision.

        Of a table, `sheets` are the titles to read ("*" for all), `header` names the columns if the file
        does not, and `split` lists the columns whose cells hold several words.
        """
        from .indexer.dictionary.files import DictionaryFile

        judges = {None: _judge(collision), "same": _judge("same"), "different": _judge("different")}
        file = DictionaryFile(path, format, encoding, sheets=sheets, header=header, split=split)
        if replace and not file.incoming and not file.problems:
            raise InputError(f"{file.name} has no entry, so the dictionary is left as it was")

        def change(editor: Editor) -> int:
            before, problems = set(editor), list(file.problems)
            for line, entry, answer in file.incoming:
                try:
                    editor.add(entry, judges[answer])
                except (InputError, HeadwordCollisionError) as error:
                    problems.append(f"{file.name}, line {line}: {error}")
            if problems:
                raise DictionaryImportError(problems)
            return len(set(editor) - before)

        if file.problems and callable(collision):  # ask no question about a file that will be refused
            raise DictionaryImportError(file.problems)
        return self._store.edit(change, replace=replace, save=not dry_run)

    def export_file(self, path: str | os.PathLike[str], *, format: str | None = None) -> int:
        """Write every entry as "csv" or "tsv", which `import_file` reads back. Returns how many."""
        from .indexer.dictionary.files import write_entries

        entries = list(self)
        write_entries(path, entries, format)
        return len(entries)


def _judge(collision: Collision) -> IsSame:
    if not callable(collision) and collision not in (None, "same", "different"):
        raise InputError(f"collision must be 'same', 'different' or a function, not {collision!r}")

    @cache  # an edit that lost to another editor is made again, and must not ask again
    def is_same(headword: str, existing: tuple[str, ...]) -> bool:
        answer = collision(headword, existing) if callable(collision) else collision
        if answer not in ("same", "different"):
            raise HeadwordCollisionError(headword, existing)
        return answer == "same"

    return is_same
