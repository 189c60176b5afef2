"""The terms that an index holds, logged in its store before the documents that have them.

The head lists up to three levels, largest first, each as `[number of terms, [keys of records]]`. A
level is one vocabulary segment on every machine, so all of them give the same answers. New terms join
the smallest level, and a level that outgrows its share joins the one above.
"""

from __future__ import annotations

from collections.abc import Collection
from contextlib import suppress
from typing import Any

from ...analyzers.errors import ConflictError, KanaseekError
from .catalog import Catalog, Head

Levels = list[Any]

_SMALL_TERMS = 2_000  # a segment of this size builds in a few milliseconds
_GROWTH = 4
_MAX_RECORDS = 32  # in one level


def with_record(levels: Levels, key: str, count: int) -> Levels:
    levels = [*levels, [count, [key]]]
    while len(levels) > 1:
        (above, above_keys), (last, last_keys) = levels[-2:]
        outgrown = last * _GROWTH > above or (len(levels) == 3 and last > _SMALL_TERMS)
        if not (outgrown or above <= _SMALL_TERMS or len(levels) > 3):
            break
        levels[-2:] = [[above + last, above_keys + last_keys]]
    return levels


def keys_of(levels: Levels) -> list[str]:
    return [key for _, keys in levels for key in keys]


def put_terms(catalog: Catalog, terms: Collection[str]) -> str:
    return catalog.put("\n".join(sorted(terms)).encode())


def fetch_terms(catalog: Catalog, keys: list[str]) -> list[str] | None:
    records = catalog.fetch(keys)
    return (
        None if records is None else [term for data in records if data for term in data.decode().split("\n")]
    )


def log_terms(catalog: Catalog, generation: str, terms: Collection[str]) -> None:
    """Add terms to the live generation's log."""
    key = put_terms(catalog, terms)

    def edit(head: Head) -> Head:
        check_writable(catalog, head, generation)
        if key in keys_of(head.terms):
            return head
        return head._replace(terms=with_record(head.terms, key, len(terms)))

    try:
        head = catalog.change(edit)
    except ConflictError:
        with suppress(KanaseekError):
            catalog.store.remove([key])
        raise
    for level in head.terms:
        if len(level[1]) > _MAX_RECORDS:
            merge_levels(catalog, [level])


def merge_levels(catalog: Catalog, levels: Levels) -> None:
    """Replace adjacent levels with one level of one record, unless another writer changes them first."""
    keys = keys_of(levels)
    if len(keys) < 2 or (found := fetch_terms(catalog, keys)) is None:
        return
    terms = set(found)
    key = put_terms(catalog, terms)

    def edit(head: Head) -> Head:
        if not all(level in head.terms for level in levels):
            return head
        first = head.terms.index(levels[0])
        return head._replace(
            terms=[*head.terms[:first], [len(terms), [key]], *head.terms[first + len(levels) :]]
        )

    catalog.store.remove(keys if key in keys_of(catalog.change(edit).terms) else [key])


def check_writable(catalog: Catalog, head: Head, generation: str) -> None:
    if head.rebuild or head.generation != generation:
        raise ConflictError(
            f"a rebuild of {catalog.label} overlaps this write, which may not be kept; repeat it afterwards"
        )
