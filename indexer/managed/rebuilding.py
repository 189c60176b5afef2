"""Build a new generation beside the live one, and switch to it in one step."""

from __future__ import annotations

import json
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress

from ...analyzers.errors import ConflictError, IndexNotFoundError, KanaseekError
from ..engine.reports import AddReport, Rejection
from ..engine.schema import Schema
from ..state.catalog import Catalog, Head, new_key
from ..state.term_log import keys_of, put_terms
from .documents import DocumentMaker
from .index import ManagedIndex
from .loading import Item, Load
from .writing import BEAT_SECONDS, checked_for_fields, exclusive


def rebuild(
    index: ManagedIndex,
    schema: Schema,
    items: Iterable[Item] | None,
    on_reject: Callable[[Rejection], None],
    approve: Callable[[AddReport], None],
    on_row: Callable[[], object] | None = None,
    jobs: int = 1,
) -> AddReport:
    """Index `items`, or the stored rows, afresh. `approve` may raise to keep the old generation."""
    engine, catalog, generation = index.engine, index.catalog, new_key()
    index.checked(schema)
    with exclusive(index) as before:
        # Listed before our mark is set, so that none of them can belong to a later rebuild.
        older = engine.generations()

        def mark(head: Head) -> Head:
            if head.generation != before.generation or (head.rebuild and head.rebuild[0] != generation):
                raise ConflictError(f"{catalog.label} is already being rebuilt; wait for that to end")
            return head._replace(rebuild=[generation, 0])

        records: list[str] = []
        try:
            old = catalog.change(mark)
            with _beating(catalog, generation):
                engine.create(generation, schema)
                load = Load(DocumentMaker(schema, index.analyzer), on_reject, jobs)
                rows = checked_for_fields(
                    _stored_rows(index, old, on_row) if items is None else items, schema
                )
                engine.write(generation, load.batches(rows), load.refused)
                approve(load.report())
                records.append(put_terms(catalog, load.maker.terms))
                new = Head(
                    generation, schema._asdict(), index.stamp(), [[len(load.maker.terms), records]], {}
                )
                index.vocabularies.prepare(new.terms[0], load.maker.terms)
                catalog.change(lambda head: _switched(catalog, head, new))
                engine.publish(generation)
                time.sleep(2 * engine.store.lease)  # searches that began on the old generation end there
                for other in older:
                    engine.discard(other)
                engine.store.remove(keys_of(old.terms))
                index.vocabularies.sweep(new.terms)
            _unmark(catalog, generation)
        except BaseException:
            with suppress(KanaseekError):  # what is left, the next writer clears up
                _abandon(index, generation, records)
            raise
    return load.report()


def _stored_rows(index: ManagedIndex, head: Head, on_row: Callable[[], object] | None) -> Iterator[Item]:
    for number, (id, row) in enumerate(index.engine.scan(head.generation), 1):
        yield json.loads(row), number, id
        if on_row:
            on_row()


def _is_ours(head: Head, generation: str) -> bool:
    return head.rebuild is not None and head.rebuild[0] == generation


def _switched(catalog: Catalog, head: Head, new: Head) -> Head:
    if head.generation == new.generation:
        return head
    if not _is_ours(head, new.generation):
        raise ConflictError(f"the rebuild of {catalog.label} stalled and a writer took over; run it again")
    return new._replace(blobs=head.blobs, rebuild=head.rebuild)


def _unmark(catalog: Catalog, generation: str) -> Head:
    return catalog.change(lambda head: head._replace(rebuild=None) if _is_ours(head, generation) else head)


def _abandon(index: ManagedIndex, generation: str, records: list[str]) -> None:
    engine = index.engine
    with suppress(IndexNotFoundError):  # dropped meanwhile
        if index.catalog.head(fresh=True).generation != generation and engine.atomic:
            engine.discard(generation)  # first, since a full disk has no room for a new head
        if _unmark(index.catalog, generation).generation == generation:  # it failed after the switch
            engine.publish(generation)
            return
    engine.discard(generation)
    engine.store.remove(records)


@contextmanager
def _beating(catalog: Catalog, generation: str) -> Iterator[None]:
    """Show other writers that this rebuild is alive."""
    stop = threading.Event()

    def beat(head: Head) -> Head:
        return head._replace(rebuild=[generation, new_key()]) if _is_ours(head, generation) else head

    def run() -> None:
        while not stop.wait(BEAT_SECONDS):
            with suppress(KanaseekError):
                catalog.change(beat)

    thread = threading.Thread(target=run, daemon=True)
    if catalog.store.lease:  # on one machine, the lock shows it
        thread.start()
    try:
        yield
    finally:
        stop.set()
        if thread.is_alive():
            thread.join()
