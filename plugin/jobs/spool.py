"""Keep rows on disk between two passes, so that memory does not grow with the list."""

from __future__ import annotations

import os
import pickle
import tempfile
from collections.abc import Iterator
from typing import Generic, TypeVar

from ..analyzers.errors import InputError

Item = TypeVar("Item")


class Spool(Generic[Item]):
    """A temporary file with no name, which even a killed process does not leave behind.

    Only this object can reach the file, so pickle is safe here, and gives a date back as a date.
    """

    def __init__(self) -> None:
        self._file = tempfile.TemporaryFile()  # noqa: SIM115
        self._size = 0
        self._at_end = True

    def append(self, item: Item) -> int:
        """Returns the place to ask for it by."""
        try:
            data = pickle.dumps(item)
        except (pickle.PicklingError, TypeError, AttributeError, RecursionError) as error:
            raise InputError(f"a row holds a value that cannot be kept ({error}); make it a text") from None
        if not self._at_end:
            self._file.seek(0, os.SEEK_END)
        place, self._at_end = self._size, True
        self._size += self._file.write(data)
        return place

    def __getitem__(self, place: int) -> Item:
        self._at_end = False
        self._file.seek(place)
        item: Item = pickle.load(self._file)
        return item

    def __iter__(self) -> Iterator[Item]:
        return (item for _, item in self.items())

    def items(self) -> Iterator[tuple[int, Item]]:
        """Each item in order, after its place."""
        place = 0
        while place < self._size:
            item, following = self[place], self._file.tell()
            yield place, item
            place = following

    def close(self) -> None:
        self._file.close()
