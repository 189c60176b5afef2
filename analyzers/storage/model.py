"""A model is a folder of tables. A table that a user's folder lacks comes from the shipped one."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, TypeVar

from ..errors import ModelError
from .tables import Table, open_table

SHIPPED = Path(__file__).parents[1] / "shipped"
SUFFIX = ".ksk"

Loaded = TypeVar("Loaded")


class Model:
    """Opens each table on first use, so a search pays only for the scripts that it meets."""

    def __init__(self, folder: str | os.PathLike[str] | None = None) -> None:
        self.folder = SHIPPED if folder is None else Path(folder)
        if folder is not None and not any(self.folder.glob(f"*{SUFFIX}")):
            raise ModelError(
                f"{self.folder} is not a model folder: it holds no {SUFFIX} table; "
                "give the folder that `kanaseek train ... --out` wrote"
            )
        self._parts: dict[Any, Any] = {}
        self._lock = threading.RLock()

    def path(self, kind: str) -> Path:
        own = self.folder / f"{kind}{SUFFIX}"
        return own if own.exists() else SHIPPED / own.name

    def table(self, kind: str, version: int) -> Table:
        return open_table(self.path(kind), kind, version)

    def part(self, load: Callable[..., Loaded], *arguments: str) -> Loaded:
        """The result of `load(self, *arguments)`, made once and shared by all threads."""
        key = (load, *arguments)
        if key not in self._parts:
            with self._lock:
                if key not in self._parts:
                    self._parts[key] = load(self, *arguments)
        part: Loaded = self._parts[key]
        return part


@cache
def shipped_model() -> Model:
    return Model()


def open_model(folder: str | os.PathLike[str] | None) -> Model:
    """The shipped model, or the one in `folder`. It is opened again once a table in it is replaced."""
    if folder is None:
        return shipped_model()
    return _open_folder(os.path.abspath(folder), os.stat(folder).st_mtime_ns if os.path.isdir(folder) else 0)


@lru_cache(maxsize=8)
def _open_folder(folder: str, _changed: int) -> Model:
    return Model(folder)
