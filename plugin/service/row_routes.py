"""The routes that put, get and delete rows."""

import asyncio
from collections.abc import AsyncIterator
from dataclasses import asdict
from typing import Annotated, Any

from fastapi import APIRouter, Body, Depends

from .._index import Index
from ..analyzers.errors import InputError
from ..indexer.engine.reports import Rejection
from ..indexer.engine.schema import as_id, values_at
from . import parameters, shapes
from .indexes import Indexes
from .replies import Json, Refusal, each


def row_routes(indexes: Indexes, *, allowed: bool) -> APIRouter:
    writing = asyncio.Lock()

    async def check_allowed() -> None:
        if not allowed:
            raise Refusal(403, "rows_off", "the row routes are off; start the service with --allow-writes")

    async def take_turn() -> AsyncIterator[None]:
        """Writers that waited for each other in threads would hold those that searches need."""
        async with writing:
            yield

    router = APIRouter(prefix="/indexes/{name}/rows", tags=["rows"], dependencies=[Depends(check_allowed)])
    write = [Depends(take_turn)]

    @router.post("", response_model=shapes.Added, dependencies=write)
    def put_rows(name: str, given: parameters.Rows) -> Json:
        """Add rows, replacing those with the same id. A bad row is listed, and does not stop the others."""
        rejections: list[Rejection] = []
        with indexes.use(name) as index:
            report = index.add(given.rows, on_reject=rejections.append)
        listed = [asdict(rejection) for rejection in sorted(rejections, key=lambda found: found.row)]
        counts = {key: value for key, value in asdict(report).items() if key != "repeats"}
        return Json({**counts, "rejections": listed})

    @router.post("/get", response_model=shapes.Batch[shapes.Row])
    def get_rows(name: str, given: parameters.Ids) -> Json:
        """One result for each id, in order: its row, or an error."""
        with indexes.use(name) as index:
            return Json({"results": each(lambda id: _row(index, id), given.ids)})

    @router.post("/delete", response_model=shapes.Deleted, dependencies=write)
    def delete_rows(name: str, given: parameters.Ids) -> Json:
        """Delete the rows that have these ids, and say how many there were."""
        with indexes.use(name) as index:
            return Json({"deleted": index.delete(given.ids)})

    @router.put("/{id:path}", response_model=shapes.Row, dependencies=write)
    def put_row(name: str, id: str, row: Annotated[dict[str, Any], Body()]) -> Json:
        """Add a row, or replace the one with this id. It is searchable when the answer comes."""
        rejections: list[Rejection] = []
        with indexes.use(name) as index:
            row = _with_id(row, as_id(id), index.id_field)
            index.add([row], on_reject=rejections.append)
        if rejections:
            raise InputError(f"the row cannot be stored: {rejections[0].reason}")
        return Json({"id": id, "source": row})

    @router.get("/{id:path}", response_model=shapes.Row)
    def get_row(name: str, id: str) -> Json:
        """The row as it was given."""
        with indexes.use(name) as index:
            return Json(_row(index, id))

    @router.delete("/{id:path}", response_model=shapes.Deleted, dependencies=write)
    def delete_row(name: str, id: str) -> Json:
        """Delete one row. With no such row, it is a 404."""
        with indexes.use(name) as index:
            if not index.delete(id):
                raise _no_row(id)
        return Json({"deleted": 1})

    return router


def _row(index: Index, id: str | int) -> dict[str, Any]:
    if (row := index.get(id)) is None:
        raise _no_row(as_id(id))
    return {"id": as_id(id), "source": row}


def _no_row(id: str) -> Refusal:
    return Refusal(404, "no_row", f"no row has the id {id!r}")


def _with_id(row: dict[str, Any], id: str, column: str | None) -> dict[str, Any]:
    """The row with the address's id in its id column, unless it has that already."""
    if column is None:
        raise InputError(
            "the index has no id column, so its rows get their ids from their content; "
            "POST the row to …/rows, or rebuild the index with --id"
        )
    given = [as_id(value) for value in values_at(row, column) if value is not None]
    if given and given != [id]:
        raise InputError(f"the row's {column!r} is {given[0]!r} but the address has {id!r}; make them agree")
    return row if given else {**row, column: id}
