"""The routes that list and search indexes."""

from typing import Annotated

from fastapi import APIRouter, Query

from .._answers import expand_json, index_json, search_json
from .._filter_text import filters_from_text
from .._searcher import parse_query
from ..analyzers.errors import IndexNotFoundError, KanaseekError, UnavailableError
from . import parameters, shapes
from .indexes import Indexes
from .limits import MAX_BATCH_HITS
from .replies import Json, Refusal, each, refusal_of


def index_routes(indexes: Indexes) -> APIRouter:
    router = APIRouter(prefix="/indexes", tags=["indexes"])

    @router.get("", response_model=shapes.IndexList)
    def list_indexes() -> Json:
        """As `kanaseek list --json`. An index that cannot be read has only its name and an error."""
        found = []
        for name in indexes.names():
            try:
                with indexes.use(name) as index:
                    found.append(index_json(index))
            except IndexNotFoundError:  # dropped just now, or still being created
                continue
            except UnavailableError:
                raise
            except KanaseekError as error:
                found.append({"name": name, **refusal_of(error).body})
        return Json({"indexes": found})

    @router.get("/{name}/search", response_model=shapes.SearchResult)
    def search(name: str, given: Annotated[parameters.Search, Query()]) -> Json:
        """As `kanaseek search --json`."""
        options = given.model_dump(exclude={"q", "filter"})
        with indexes.use(name) as index:
            hits = index.search(given.q, filters=filters_from_text(given.filter), **options)
        return Json(search_json(given.q, hits))

    @router.post("/{name}/search", response_model=shapes.Batch[shapes.SearchResult])
    def search_many(name: str, given: parameters.SearchMany) -> Json:
        """One result for each query, in order."""
        if len(given.queries) * (given.offset + given.size) > MAX_BATCH_HITS:
            message = f"the batch asks for over {MAX_BATCH_HITS:,} hits; split it, or lower size"
            raise Refusal(413, "too_large", message)
        results = each(parse_query, given.queries)
        good = {n: query for n, query in enumerate(given.queries) if not isinstance(results[n], dict)}
        with indexes.use(name) as index:
            answers = index.search_many(good.values(), **given.model_dump(exclude={"queries"}))
        for (place, query), hits in zip(good.items(), answers, strict=True):
            results[place] = search_json(query, hits)
        return Json({"results": results})

    @router.get("/{name}/suggest", response_model=shapes.SearchResult)
    def suggest(name: str, given: Annotated[parameters.Suggest, Query()]) -> Json:
        """As `kanaseek suggest --json`: the rows whose names the text may be the start of."""
        options = given.model_dump(exclude={"q", "filter"})
        with indexes.use(name) as index:
            hits = index.suggest(given.q, filters=filters_from_text(given.filter), **options)
        return Json(search_json(given.q, hits))

    @router.get("/{name}/expand", response_model=shapes.Expansion)
    def expand(name: str, given: Annotated[parameters.Expand, Query()]) -> Json:
        """As `kanaseek expand --json`: the spellings that a search looks for, and its Query DSL."""
        with indexes.use(name) as index:
            expansion = index.expand(given.q, size=given.size, filters=filters_from_text(given.filter))
        return Json(expand_json(given.q, expansion))

    return router
