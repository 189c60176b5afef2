"""The routes of an index's user dictionary."""

import asyncio
import tempfile
from collections.abc import AsyncIterator
from contextlib import suppress
from pathlib import Path
from typing import Annotated

from fastapi import APIRouter, Body, Depends, Query, Response

from .._answers import check_json, entry_json
from .._dictionary import Dictionary
from ..analyzers.dictionary.entries import DictionaryEntry
from ..analyzers.errors import InputError
from ..analyzers.text.folding import GAP, fold, to_katakana
from . import parameters, shapes
from .indexes import Indexes
from .replies import Json, Refusal
from .uploads import import_upload

_MEDIA_TYPES = {"csv": "text/csv", "tsv": "text/tab-separated-values"}


def dictionary_routes(indexes: Indexes, *, read_only: bool) -> APIRouter:
    router = APIRouter(prefix="/indexes/{name}/dictionary", tags=["user dictionary"])
    editing = asyncio.Lock()

    async def take_turn() -> AsyncIterator[None]:
        """Edits at once would only make each other start again, and hold threads that searches need."""
        if read_only:
            raise Refusal(403, "read_only", "the service was started with --read-only; restart it without")
        async with editing:
            yield

    edit = [Depends(take_turn)]

    @router.get("", response_model=shapes.EntryList)
    def list_entries(name: str, given: Annotated[parameters.Listing, Query()]) -> Json:
        """A page of the entries, as in `kanaseek dict list --json`."""
        with indexes.use(name) as index:
            entries = _matching(index.dictionary, given.q)
        page = entries[given.offset : given.offset + given.size]
        return Json({"entries": list(map(entry_json, page)), "total": len(entries), "read_only": read_only})

    @router.post("", response_model=shapes.Edited, dependencies=edit)
    def add_entry(name: str, given: parameters.Addition) -> Json:
        """Add words to an entry, or make one. A collision that has no answer is a 409."""
        with indexes.use(name) as index:
            return Json({"entry": entry_json(index.dictionary.add(**given.model_dump()))})

    @router.delete("", response_model=shapes.Edited, dependencies=edit)
    def remove_entry(name: str, given: Annotated[parameters.Removal, Query()]) -> Json:
        """Remove words from an entry, or the entry. The answer is what is left of it."""
        with indexes.use(name) as index:
            if not index.dictionary.check(given.headword).entry:
                raise Refusal(404, "no_entry", f"{given.headword} is not in the dictionary")
            return Json({"entry": entry_json(index.dictionary.remove(given.headword, given.word))})

    @router.get("/check", response_model=shapes.Check)
    def check_word(name: str, given: Annotated[parameters.Word, Query()]) -> Json:
        """As `kanaseek dict check WORD --json`: the entry that covers a word."""
        with indexes.use(name) as index:
            return Json(check_json(given.word, index.dictionary.check(given.word)))

    @router.post("/import", response_model=shapes.Imported, dependencies=edit)
    def import_entries(
        name: str,
        given: Annotated[parameters.Import, Query()],
        file: Annotated[bytes, Body(media_type="application/octet-stream")] = b"",
    ) -> Json:
        """Add all the entries of a file, or none of them."""
        with indexes.use(name) as index:
            return Json({"changed": import_upload(index.dictionary, file, given), "dry_run": given.dry_run})

    @router.get(
        "/export",
        response_class=Response,
        responses={200: {"content": {kind: {} for kind in _MEDIA_TYPES.values()}}},
    )
    def export_entries(name: str, given: Annotated[parameters.Export, Query()]) -> Response:
        """Every entry, as a table that `import` reads back."""
        with indexes.use(name) as index, tempfile.TemporaryDirectory() as folder:
            path = Path(folder, f"dictionary.{given.format}")
            index.dictionary.export_file(path)
            headers = {"Content-Disposition": f'attachment; filename="{path.name}"'}
            return Response(path.read_bytes(), headers=headers, media_type=_MEDIA_TYPES[given.format])

    return router


def _matching(dictionary: Dictionary, text: str) -> list[DictionaryEntry]:
    """サーバ finds the entry サーバー by its key, and ｻｰﾊﾞ or さーば finds メールサーバ by its letters."""
    if not (wanted := _letters(text.strip())):
        return list(dictionary)
    covering = None
    with suppress(InputError):  # it could not be a headword
        covering = dictionary.check(text).entry
    others = [e for e in dictionary if e != covering and wanted in _letters(" ".join(e.words))]
    return [covering, *others] if covering else others


def _letters(text: str) -> str:
    return to_katakana(fold(text)).replace(GAP, "")
