"""Choose the engine. Each is imported only when it is used."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING

from .engine.interface import Engine
from .engine.schema import check_index_name

if TYPE_CHECKING:
    from .elastic.connection import Connection

CATCH_UP = 5.0  # seconds for which one search of an existing index may read new documents


def find_home(home: str | os.PathLike[str] | None = None) -> Path:
    """The folder of embedded indexes and of caches."""
    data = os.environ.get("XDG_DATA_HOME") or "~/.local/share"
    return Path(home or os.environ.get("KANASEEK_HOME") or f"{data}/kanaseek").expanduser().absolute()


def open_engine(name: str, connection: Connection | None, home: Path) -> Engine:
    check_index_name(name)
    if connection is None:
        from .embedded.engine import EmbeddedEngine

        return EmbeddedEngine(name, home)
    from .elastic.engine import ElasticEngine

    return ElasticEngine(name, connection, home)


def index_names(connection: Connection | None, home: Path) -> list[str]:
    if connection is None:
        from .embedded.engine import embedded_names

        return embedded_names(home)
    from .elastic.engine import elastic_names
    from .existing.folders import synced_names

    return sorted({*elastic_names(connection), *synced_names(connection.address, home)})
