"""The indexes that the service answers for. Each is opened on first use and kept while it exists."""

from __future__ import annotations

import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from .._existing import ExistingIndex
from .._index import Index
from .._opening import make_index
from ..analyzers.errors import EngineError, IndexNotFoundError, KanaseekError, UnavailableError
from ..indexer.elastic.connection import Connection
from ..indexer.existing.folders import is_synced, synced_names
from ..indexer.existing.synced import PAUSE
from ..indexer.locations import find_home, index_names
from .limits import MAX_OPEN_INDEXES


class Indexes:
    """With `only`, any other index is treated as if it were not there.

    A handle follows its index through rebuilds by itself. Handles are let go but never closed: they
    share one connection, and another request may still be using one.
    """

    def __init__(
        self,
        connection: Connection | None,
        home: str | None,
        model: str | None,
        method: str,
        only: Sequence[str] = (),
    ) -> None:
        self.model, self.method = model, method
        self._connection, self._home, self._only = connection, find_home(home), only
        self._open: dict[str, Index] = {}  # the one used last comes last
        self._lock = threading.Lock()

    def names(self) -> list[str]:
        try:
            names = index_names(self._connection, self._home)
        except EngineError as error:
            if isinstance(error, UnavailableError) or not (names := self._readable_names()):
                raise
        with self._lock:  # an open file of a dropped index would keep its disk space
            self._open = {name: index for name, index in self._open.items() if name in names}
        return [name for name in names if name in self._only or not self._only]

    @contextmanager
    def use(self, name: str) -> Iterator[Index]:
        try:
            yield self._handle(name)
        except IndexNotFoundError:
            with self._lock:
                self._open.pop(name, None)
            raise IndexNotFoundError(f"there is no index {name!r}; GET /indexes lists them") from None

    @contextmanager
    def keeping_up(self) -> Iterator[None]:
        """Meanwhile, a thread reads what others write to the synced indexes, so that no request need."""
        stopped = threading.Event()

        def keep_up(address: str) -> None:
            while not stopped.is_set():
                names = [n for n in synced_names(address, self._home) if n in self._only or not self._only]
                for name in names[: MAX_OPEN_INDEXES // 2]:
                    with suppress(KanaseekError):  # a request to that index will tell of it
                        if isinstance(index := self._open.get(name) or self._handle(name), ExistingIndex):
                            index._synced.keep_up_in_background()
                stopped.wait(PAUSE)

        if self._connection:
            threading.Thread(target=keep_up, args=[self._connection.address], daemon=True).start()
        try:
            yield
        finally:
            stopped.set()

    def _readable_names(self) -> list[str]:
        """An account with only `read` may not list a server's indexes. Try those that we know of."""
        known = synced_names(self._connection.address, self._home) if self._connection else []
        readable = []
        for name in sorted({*known, *self._only}):
            with suppress(EngineError), self.use(name) as index:
                index.count()
                readable.append(name)
        return readable

    def _handle(self, name: str) -> Index:
        if self._only and name not in self._only:
            raise IndexNotFoundError
        index = self._open.get(name)
        synced = self._connection is not None and is_synced(name, self._connection.address, self._home)
        if index is None or isinstance(index, ExistingIndex) != synced:  # the name has changed hands
            index = make_index(name, self._connection, self._home, self.model, self.method)
            index.count()  # a name with no index must not push out one that has
        with self._lock:
            self._open.pop(name, None)
            self._open[name] = index
            if len(self._open) > MAX_OPEN_INDEXES:
                del self._open[next(iter(self._open))]
        return index
