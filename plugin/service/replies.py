"""Answers as JSON, and the status and code of each error."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from ..analyzers import errors
from ..analyzers.dictionary.entries import HeadwordCollisionError

Item = TypeVar("Item")

# The first class that fits decides.
_STATUSES: tuple[tuple[type[Exception], int, str], ...] = (
    (errors.LimitError, 400, "over_limit"),
    (errors.InputError, 400, "bad_input"),
    (errors.IndexNotFoundError, 404, "no_index"),
    (errors.ConflictError, 409, "conflict"),
    (errors.UnavailableError, 503, "unavailable"),
    (errors.EngineError, 502, "engine"),
    (errors.KanaseekError, 500, "model"),
)
_ROUTING = {
    404: ("no_route", "there is no such route; /openapi.json lists them"),
    405: ("bad_method", "this route does not take that method; /openapi.json lists those it takes"),
}


class Json(Response):
    media_type = "application/json"

    def render(self, content: Any) -> bytes:
        try:
            text = json.dumps(content, ensure_ascii=False, allow_nan=False)
        except ValueError:  # a row from a data frame may hold NaN, which no other language's JSON reads
            return self.render(json.loads(json.dumps(content), parse_constant=lambda _: None))
        # A lone surrogate has no UTF-8; "backslashreplace" writes the escape that JSON has for it.
        return f"{text}\n".encode("utf-8", "backslashreplace")


class Refusal(Exception):
    """An error as the client sees it: `{"error": message, "code": code, **details}`."""

    def __init__(self, status: int, code: str, message: str, **details: Any) -> None:
        super().__init__(message)
        self.status = status
        self.body = {"error": message, "code": code, **details}

    def reply(self, headers: Mapping[str, str] | None = None) -> Json:
        usual = {401: {"WWW-Authenticate": "Bearer"}, 503: {"Retry-After": "1"}}
        return Json(self.body, self.status, headers or usual.get(self.status))


def collision(found: list[HeadwordCollisionError]) -> Refusal:
    message = (
        f"{found[0].headword} may be a variant of {', '.join(found[0].existing)}, which is in the "
        "dictionary; send it again with `collision` set to same or different"
    )
    questions = [{"headword": error.headword, "existing": error.existing} for error in found]
    return Refusal(409, "collision", message, collisions=questions)


def refusal_of(error: Exception) -> Refusal:
    if isinstance(error, Refusal):
        return error
    if isinstance(error, HeadwordCollisionError):
        return collision([error])
    if isinstance(error, RequestValidationError):
        return _invalid(error.errors()[0])
    if isinstance(error, HTTPException):
        unreadable = ("bad_input", "the body cannot be read; send JSON in UTF-8")
        return Refusal(error.status_code, *_ROUTING.get(error.status_code, unreadable))
    for kind, status, code in _STATUSES:
        if isinstance(error, kind):
            return Refusal(status, code, str(error))
    return Refusal(500, "internal", "kanaseek failed unexpectedly; the service's log has the details")


def each(compute: Callable[[Item], Any], items: Iterable[Item]) -> list[Any]:
    """One result for each item of a batch. A bad item gets an error, and does not stop the others."""
    results = []
    for item in items:
        try:
            results.append(compute(item))
        except (errors.InputError, Refusal) as error:
            results.append(refusal_of(error).body)
    return results


def answer_errors(app: FastAPI) -> None:
    async def handle(_: Request, error: Exception) -> Response:
        return refusal_of(error).reply(error.headers if isinstance(error, HTTPException) else None)

    for kind in (Refusal, errors.KanaseekError, RequestValidationError, HTTPException, Exception):
        app.add_exception_handler(kind, handle)


def _invalid(problem: Mapping[str, Any]) -> Refusal:
    kind, where = problem["type"], ".".join(map(str, problem["loc"][1:]))[:100] or "the body"
    if kind == "too_long" and len(problem["loc"]) == 2:
        size, limit = problem["ctx"]["actual_length"], problem["ctx"]["max_length"]
        return Refusal(413, "too_large", f"{where} has {size} items and the limit is {limit}; split it")
    messages = {
        "missing": f"{where} is missing; /openapi.json describes the route",
        "extra_forbidden": f"{where} is not a parameter of this route; /openapi.json lists them",
        "json_invalid": f"the body is not JSON at character {where}; correct it",
    }
    return Refusal(400, "bad_input", messages.get(kind, f"{where}: {problem['msg']}"))
