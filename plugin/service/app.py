"""Put the routes, the page and the guard together."""

from collections.abc import Awaitable, Callable, Collection
from pathlib import Path

from fastapi import APIRouter, FastAPI, Response, Security
from fastapi.security import HTTPBearer
from starlette.requests import Request
from starlette.types import ASGIApp

from .. import __version__
from ..analyzers.errors import KanaseekError
from . import shapes
from .dictionary_routes import dictionary_routes
from .guard import Guard
from .index_routes import index_routes
from .indexes import Indexes
from .name_routes import name_routes
from .replies import Json, Refusal, answer_errors
from .row_routes import row_routes

STATIC = Path(__file__).with_name("static")
# Not left to `mimetypes`, which on some systems calls a script text/plain.
_MEDIA_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}


def create_app(
    indexes: Indexes,
    *,
    token: str | None = None,
    read_only: bool = False,
    allow_writes: bool = False,
    origins: Collection[str] = (),
    public_indexes: Collection[str] = (),
) -> ASGIApp:
    """The keywords are the options of `kanaseek serve`, which has checked that they fit together."""
    app = FastAPI(
        title="kanaseek",
        summary="Find a name whichever script it was written in.",
        version=__version__,
        docs_url=None,  # Swagger UI and ReDoc would load their scripts from a CDN
        redoc_url=None,
        redirect_slashes=False,
        generate_unique_id_function=lambda route: route.name,
        responses={"default": {"model": shapes.Error, "description": "An error"}},
    )
    answer_errors(app)
    described = [Security(HTTPBearer(auto_error=False))] if token else []  # the guard is what checks it
    for router in (
        index_routes(indexes),
        row_routes(indexes, allowed=allow_writes and bool(token)),
        name_routes(indexes.model, indexes.method),
        dictionary_routes(indexes, read_only=read_only),
    ):
        app.include_router(router, dependencies=described)
    app.include_router(_health_route(indexes))
    files = {f"/static/{file.name}": file for file in STATIC.iterdir() if file.suffix in _MEDIA_TYPES}
    files["/"] = files.pop("/static/index.html")
    for path, file in files.items():
        app.add_route(path, _sender(file), include_in_schema=False)
    searches = {f"/indexes/{name}/{route}" for name in public_indexes for route in ("search", "suggest")}
    return Guard(app, token, public={*files, *searches, "/health", "/openapi.json"}, origins=origins)


def _health_route(indexes: Indexes) -> APIRouter:
    router = APIRouter(tags=["service"])

    @router.head("/health", include_in_schema=False)  # as some monitors ask
    @router.get("/health", response_model=shapes.Health)
    def health() -> Json:
        """200 if the engine answers, or else 503. It needs no token, so it gives no details."""
        try:
            indexes.names()
        except KanaseekError:
            message = "the search engine does not answer; GET /indexes says why"
            raise Refusal(503, "unavailable", message) from None
        return Json({"status": "ok"})

    return router


def _sender(file: Path) -> Callable[[Request], Awaitable[Response]]:
    data = file.read_bytes()

    async def send(_: Request) -> Response:
        return Response(data, media_type=_MEDIA_TYPES[file.suffix])

    return send
