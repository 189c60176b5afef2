"""Open, list and drop the indexes that kanaseek manages."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, Unpack, cast

from ._index import Index
from ._searcher import Searcher
from .analyzers.chain import Analyzer
from .analyzers.errors import IndexNotFoundError, InputError
from .analyzers.storage.model import open_model
from .indexer.engine.schema import check_same_schema, revised_schema
from .indexer.locations import CATCH_UP, find_home, index_names, open_engine
from .indexer.managed.index import ManagedIndex

if TYPE_CHECKING:
    from ._existing import ExistingIndex
    from .indexer.elastic.connection import Connection
    from .indexer.elastic.credentials import Credentials

Folder = str | os.PathLike[str] | None


def open_index(
    name: str,
    *,
    fields: Sequence[str] | None = None,
    id_field: str | None = None,
    readings: Mapping[str, str] | None = None,
    existing: bool = False,
    shared: bool = False,
    catch_up: float = CATCH_UP,
    url: str | None = None,
    client: Any = None,
    home: Folder = None,
    model: Folder = None,
    method: str = "default",
    shards: int | None = None,
    replicas: int | None = None,
    **credentials: Unpack[Credentials],
) -> Index:
    """Open an index. If there is none and `fields` is given, create it.

    `fields` are the columns to search: `["name^2", "aliases", "author.name"]`. `id_field` is the
    column of ids; without it, a row's id is a hash of its contents. `readings` maps a field to the
    column of its furigana. Settings given for a stored index must agree with it.

    The index is embedded, under `home`, unless the `url` of an Elasticsearch or OpenSearch server
    or your own `client` is given. `model` is a folder written by `kanaseek train`.

    With `existing`, it is a server's own index, which kanaseek only reads. Its `fields` are synced if
    this machine has not done so yet; after that, it opens by its name alone. A search then spends up to
    `catch_up` seconds on learning new documents; with 0, only `sync` does. With `shared`, the settings,
    the user dictionary and the word list are kept in a side index, for all machines that say so.

    `credentials` are `api_key`, `user`, `password`, `ca_certs` and `cloud_id`. They and `url` default
    to the environment, as in KANASEEK_API_KEY.
    """
    if isinstance(catch_up, bool) or not (isinstance(catch_up, int | float) and catch_up >= 0):
        raise InputError(f"catch_up must be a number of seconds, 0 or more, not {catch_up!r}")
    if shared and not existing:
        raise InputError("shared is for an existing index; give existing=True too, or leave it out")
    connection = connect(url, client, **credentials)
    try:
        index = make_index(name, connection, home, model, method, existing=existing, catch_up=catch_up)
        if not existing:
            ensure_index(index, fields, id_field, readings, shards, replicas)
        elif (id_field, shards, replicas) != (None, None, None):
            raise InputError("an existing index has its own ids, shards and replicas; leave them out")
        else:
            cast("ExistingIndex", index)._ensure_synced(fields, readings, shared)
    except BaseException:
        if connection:
            connection.close()
        raise
    return index


def list_indexes(
    *, url: str | None = None, client: Any = None, home: Folder = None, **credentials: Unpack[Credentials]
) -> list[str]:
    """The names of the indexes that kanaseek manages there, and of those that this machine has synced."""
    with _connected(url, client, credentials) as connection:
        return index_names(connection, find_home(home))


def drop_index(
    name: str,
    *,
    url: str | None = None,
    client: Any = None,
    home: Folder = None,
    **credentials: Unpack[Credentials],
) -> None:
    """Delete an index that kanaseek manages, even one too damaged to open. Any other is refused."""
    with _connected(url, client, credentials) as connection:
        make_index(name, connection, home).drop()


def connect(url: str | None, client: Any = None, **credentials: Unpack[Credentials]) -> Connection | None:
    """None stands for the embedded engine."""
    named = os.environ.get("KANASEEK_URL") or os.environ.get("KANASEEK_CLOUD_ID")
    if url is None and client is None and not credentials and not named:
        return None
    from .indexer.elastic.connection import Connection
    from .indexer.elastic.credentials import find_endpoint, given_credentials

    if client is None:
        endpoint = find_endpoint(url, credentials)
        return Connection(endpoint) if endpoint else None
    if url is not None or given_credentials(credentials):
        raise InputError("give either url or client, not both; a client has its own credentials")
    return Connection(client=client)


def make_index(
    name: str,
    connection: Connection | None,
    home: Folder = None,
    model: Folder = None,
    method: str = "default",
    *,
    existing: bool = False,
    catch_up: float = CATCH_UP,
) -> Index:
    """A handle on an index that may not exist yet. A name that was synced is an existing index."""
    tables = open_model(model)
    if connection:
        from .indexer.existing.folders import is_synced

        if existing or is_synced(name, connection.address, find_home(home)):
            from ._existing import ExistingIndex
            from .indexer.existing.synced import SyncedIndex

            synced = SyncedIndex(name, connection, find_home(home), tables, catch_up)
            return ExistingIndex(synced, Searcher(tables, method))
    elif existing:
        raise InputError("an existing index is on a server; give its url, or a client")
    engine = open_engine(name, connection, find_home(home))
    return Index(ManagedIndex(engine, Analyzer(tables)), Searcher(tables, method))


def ensure_index(
    index: Index,
    fields: Sequence[str] | None = None,
    id_field: str | None = None,
    readings: Mapping[str, str] | None = None,
    shards: int | None = None,
    replicas: int | None = None,
) -> bool:
    """Check the index against these settings, or create it with them. Returns whether it is new."""
    try:
        stored, created = index._schema(fresh=True), False
    except IndexNotFoundError:
        if fields is None:
            raise
        from .indexer.managed.writing import create

        created = create(index._managed, revised_schema(None, fields, id_field, readings, shards, replicas))
        stored = index._schema(fresh=True)
    if (fields, id_field, readings) != (None, None, None):
        check_same_schema(stored, fields, id_field, readings, index._managed.catalog.label)
    return created


@contextmanager
def _connected(url: str | None, client: Any, credentials: Credentials) -> Iterator[Connection | None]:
    connection = connect(url, client, **credentials)
    try:
        yield connection
    finally:
        if connection:
            connection.close()
