"""Open, list and drop the indexes that kanaseek manages."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, Unpack

from ._index import Index
from ._searcher import Searcher
from .analyzers.chain import Analyzer
from .analyzers.errors import IndexNotFoundError, InputError
from .analyzers.model import Model, shipped_model
from .indexer.locations import find_home, index_names, open_engine
from .indexer.managed import ManagedIndex
from .indexer.schema import check_same_schema, revised_schema

if TYPE_CHECKING:
    from .indexer.connection import Connection
    from .indexer.credentials import Credentials

Folder = str | os.PathLike[str] | None


def open_index(
    name: str,
    *,
    fields: Sequence[str] | None = None,
    id_field: str | None = None,
    readings: Mapping[str, str] | None = None,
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
    column of its furigana. Settings given for an existing index must agree with it.

    The index is embedded, under `home`, unless the `url` of an Elasticsearch or OpenSearch server
    or your own `client` is given. `model` is a folder written by `kanaseek train`.

    `credentials` are `api_key`, `user`, `password`, `ca_certs` and `cloud_id`. They and `url` default
    to the environment, as in KANASEEK_API_KEY.
    """
    connection = connect(url, client, **credentials)
    try:
        index = make_index(name, connection, home, model, method)
        ensure_index(index, fields, id_field, readings, shards, replicas)
    except BaseException:
        if connection:
            connection.close()
        raise
    return index


def list_indexes(
    *, url: str | None = None, client: Any = None, home: Folder = None, **credentials: Unpack[Credentials]
) -> list[str]:
    """The names of the indexes that kanaseek manages there."""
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
    from .indexer.connection import Connection
    from .indexer.credentials import find_endpoint, given_credentials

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
) -> Index:
    """A handle on an index that may not exist yet."""
    tables = shipped_model() if model is None else Model(model)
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
        from .indexer.writing import create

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
