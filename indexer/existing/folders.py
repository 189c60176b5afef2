"""Where this machine keeps what it knows of others' indexes: settings, user dictionary and cache."""

from __future__ import annotations

import re
from hashlib import blake2b
from pathlib import Path
from urllib.parse import quote, unquote

from ...analyzers.errors import InputError
from ..state.folder_store import HEAD

# An index, an alias, a data stream, a pattern or a list of them; not a path, and not an API such as _all.
_NAME = r"""\.?[^\s/\\?"<>|#._][^\s/\\?"<>|#]*"""


def folder_of(name: str, address: str, home: Path) -> Path:
    if not _is_name(name):
        raise InputError(f"{name!r:.80} cannot name an index; give its name, an alias or a short pattern")
    return _server_folder(address, home) / quote(name, safe="")


def is_synced(name: str, address: str, home: Path) -> bool:
    return _is_name(name) and (folder_of(name, address, home) / HEAD).exists()


def synced_names(address: str, home: Path) -> list[str]:
    return sorted(unquote(head.parent.name) for head in _server_folder(address, home).glob(f"*/{HEAD}"))


def _is_name(name: str) -> bool:
    if not (isinstance(name, str) and name.isprintable() and re.fullmatch(_NAME, name)):
        return False
    return len(quote(name, safe="")) <= 255


def _server_folder(address: str, home: Path) -> Path:
    return home / "synced" / blake2b(address.encode(), digest_size=8).hexdigest()
