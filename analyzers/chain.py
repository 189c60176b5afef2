"""The whole analysis chain: which routes there are, and the terms that they index."""

from __future__ import annotations

from .kanji_route import KanjiRoute
from .model import Model
from .names import Name
from .reading_route import ReadingRoute, reading_stamp
from .romaji_route import RomajiRoute
from .routes import LENGTH_MARK, Route
from .variant_route import VariantRoute
from .variants import load_variants
from .written import WrittenRoute

MAX_TERM_CHARS = 200  # Elasticsearch's whitespace analyzer cuts at 255


def load_routes(model: Model, method: str = "default") -> list[Route]:
    return [
        WrittenRoute(),
        VariantRoute(model),
        KanjiRoute(model),
        ReadingRoute(model),
        RomajiRoute(),
    ]


class Analyzer:
    """Turns a document's name into index terms."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._routes = model.part(load_routes, "default")

    def terms(self, name: Name) -> list[str]:
        """Distinct terms with no white space; none for a name with no words."""
        if not name.tokens:
            return []
        terms = {term[:MAX_TERM_CHARS]: None for route in self._routes for term in route.terms(name)}
        return [*terms, f"{LENGTH_MARK}{len(name.tokens)}"]

    def stamp(self) -> dict[str, int]:
        """What decides the terms. An index records it, so that a change is never silent."""
        return {
            "analysis": 1,
            "variants": self._model.part(load_variants).checksum,
            "readings": self._model.part(reading_stamp),
        }
