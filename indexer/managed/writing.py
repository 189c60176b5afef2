"""Create a managed index, and add, change and delete its rows."""

from __future__ import annotations

import json
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import chain, islice
from typing import Any

from ...analyzers.errors import ConflictError, IndexNotFoundError, InputError, KanaseekError, UnavailableError
from ..engine.interface import Document, VersionConflictError
from ..engine.reports import AddReport, Rejection
from ..engine.schema import Row, Schema, values_at
from ..state.catalog import Head, new_key
from ..state.term_log import check_writable, log_terms, merge_levels
from .documents import DocumentMaker
from .index import ManagedIndex, ManagedView
from .loading import Item, Load

BEAT_SECONDS = 0.5  # a running rebuild changes the head this often
DEAD_SECONDS = 10.0  # and one that has not for this long was killed
_UPDATE_ATTEMPTS = 50


def create(index: ManagedIndex, schema: Schema) -> bool:
    """Create an empty index. False if someone else just has."""
    engine, generation = index.engine, new_key()
    stamp = index.stamp()
    engine.prepare()
    engine.create(generation, schema)
    engine.publish(generation)  # before the head, so that no kill leaves an index without its alias
    index.catalog.create(Head(generation, schema._asdict(), stamp, [], {}))
    live = index.catalog.head(fresh=True).generation
    if live != generation:
        engine.publish(live)
        engine.discard(generation)
    return live == generation


def add(
    index: ManagedIndex, items: Iterable[Item], on_reject: Callable[[Rejection], None], jobs: int = 1
) -> AddReport:
    with _writing(index) as view, _first_load(index, view.head):
        if not view.head.terms:
            items = checked_for_fields(items, view.schema)
        load = Load(DocumentMaker(view.schema, index.analyzer), on_reject, jobs)
        batches = _logged(index, view, load.maker, load.batches(items))
        index.engine.write(view.head.generation, batches, load.refused)
    return load.report()


def update(index: ManagedIndex, id: str, changes: Row) -> dict[str, Any] | None:
    """Set some columns of a row. Two updates of different columns at once both hold."""
    with _writing(index) as view:
        maker = DocumentMaker(view.schema, index.analyzer)
        for _ in range(_UPDATE_ATTEMPTS):
            found = index.engine.get(view.head.generation, id)
            if found is None:
                return None
            try:
                document = maker.make(json.loads(found[0]) | dict(changes), 1, id)._replace(version=found[1])
            except InputError as error:
                raise type(error)(f"row {id!r} cannot be updated: {error}") from None
            if document.id != id:
                raise InputError(f"an update cannot change the id {id!r}; delete the row and add it again")
            try:
                index.engine.write(view.head.generation, _logged(index, view, maker, [[document]]), _raise)
            except VersionConflictError:
                continue
            row: dict[str, Any] = json.loads(document.row)
            return row
    raise ConflictError(f"other writers keep changing row {id!r}; retry")


def delete(index: ManagedIndex, ids: Sequence[str]) -> int:
    with _unless_rebuilt(index) as head:
        return index.engine.delete(head.generation, ids)


def checked_for_fields(items: Iterable[Item], schema: Schema) -> Iterator[Item]:
    """Catch a misspelt column in the first rows of an index, before they are all stored nameless."""
    items = iter(items)
    first = list(islice(items, 1_000))
    rows = [row for row, _, _ in first if hasattr(row, "keys")]
    if rows and not any(values_at(row, field.path) for row in rows for field in schema.fields):
        paths = " or ".join(repr(field.path) for field in schema.fields)
        raise InputError(f"the rows have no column {paths}; the first has {list(rows[0])[:20]}")
    return chain(first, items)


@contextmanager
def exclusive(index: ManagedIndex) -> Iterator[Head]:
    """Take the engine's lock, refusing if a rebuild is running and clearing up after a killed one."""
    catalog = index.catalog
    mark = catalog.head(fresh=True).rebuild
    if mark and _is_running(index, mark):
        raise ConflictError(
            f"{catalog.label} is being rebuilt and takes no writes; retry when that has ended"
        )
    with index.engine.lock():
        head = catalog.head(fresh=True)
        if head.rebuild and (index.engine.atomic or head.rebuild == mark):
            head = _clear_up(index, head.rebuild)
        check_writable(catalog, head, head.generation)
        yield head


def _clear_up(index: ManagedIndex, dead: list[Any]) -> Head:
    """Undo a killed rebuild or, if it had switched already, finish it."""
    generations = index.engine.generations()  # listed under its mark, so none is a later rebuild's
    head = index.catalog.change(lambda head: head._replace(rebuild=None) if head.rebuild == dead else head)
    if not head.rebuild:
        index.engine.publish(head.generation)
        for generation in set(generations) - {head.generation}:
            index.engine.discard(generation)
    return head


def _is_running(index: ManagedIndex, mark: list[Any]) -> bool:
    if index.engine.atomic:
        return index.is_locked()
    deadline = time.monotonic() + DEAD_SECONDS  # watch the beat, since machines' clocks may differ
    while time.monotonic() < deadline:
        time.sleep(BEAT_SECONDS / 2)
        if (latest := index.catalog.head(fresh=True).rebuild) != mark:
            return latest is not None
    return False


@contextmanager
def _unless_rebuilt(index: ManagedIndex) -> Iterator[Head]:
    catalog = index.catalog
    with exclusive(index) as head:
        try:
            yield head
        except IndexNotFoundError:
            check_writable(catalog, catalog.head(fresh=True), head.generation)
            raise
        # A rebuild marks the head before it reads, so with no mark now, any rebuild will see this write.
        check_writable(catalog, catalog.head(fresh=True, patient=True), head.generation)


@contextmanager
def _writing(index: ManagedIndex) -> Iterator[ManagedView]:
    with _unless_rebuilt(index) as before:
        index.record_stamp(before)
        yield index.view(before)
        after = index.catalog.head()
        if len(after.terms) > 1 and _size(after) > 1.25 * _size(before):  # each level costs a decoder run
            merge_levels(index.catalog, after.terms)
    index.view(index.catalog.head())  # so that the first search finds the cache ready


@contextmanager
def _first_load(index: ManagedIndex, head: Head) -> Iterator[None]:
    """Mark the head while an empty index is filled, so that a kill is not taken for an empty list."""

    def mark(is_loading: bool) -> None:
        index.catalog.change(lambda now: now._replace(is_loading=is_loading))

    if head.terms and not head.is_loading:
        yield
        return
    mark(True)
    try:
        yield
    except Exception as error:  # which the caller hears of
        if not head.is_loading and not isinstance(error, UnavailableError):
            with suppress(KanaseekError):
                mark(False)
        raise
    mark(False)


def _logged(
    index: ManagedIndex, view: ManagedView, maker: DocumentMaker, batches: Iterable[list[Document]]
) -> Iterator[list[Document]]:
    """Pass batches on, logging their new terms before the engine can show them."""
    seen: set[str] = set()

    def log() -> None:
        unseen = maker.terms - seen
        seen.update(unseen)
        maker.terms.clear()
        if new := [term for term in unseen if term not in view.vocabulary]:
            log_terms(index.catalog, view.head.generation, new)
        else:
            check_writable(index.catalog, index.catalog.head(patient=True), view.head.generation)

    for batch in batches:
        if not index.engine.atomic:
            log()
        yield batch
    log()


def _size(head: Head) -> int:
    return sum(count for count, _ in head.terms)


def _raise(document: Document, reason: str) -> None:
    raise InputError(f"row {document.id!r} cannot be updated: {reason}")
