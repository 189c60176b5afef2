"""The routes that need no index. GET answers one input, and POST a batch."""

from typing import Annotated, Any

from fastapi import APIRouter, Query

from .._answers import match_json, normalize_json, read_json, transliterate_json
from .._names import match, transliterate
from .._reading import read
from . import parameters, shapes
from .replies import Json, each


def name_routes(model: str | None, method: str) -> APIRouter:
    router = APIRouter(tags=["names"])

    def matched(pair: parameters.Pair, given: parameters.Match | parameters.MatchMany) -> dict[str, Any]:
        found = match(pair.a, pair.b, model=model, method=method, explain=given.explain, typos=given.typos)
        return match_json(found)

    def spelt(text: str, size: int) -> dict[str, Any]:
        return transliterate_json(text, transliterate(text, size=size, model=model, method=method))

    def normalized(text: str, given: parameters.KeyOptions) -> dict[str, Any]:
        return normalize_json(text, model, offsets=given.offsets, organization=given.organization)

    def reading_of(text: str, given: parameters.ReadingOptions) -> dict[str, Any]:
        forms = {"phrases": given.phrases, "romaji": given.romaji, "ruby": given.ruby}
        return read_json(read(text, model=model), given.alternatives, **forms)

    @router.get("/match", name="match", response_model=shapes.PairScore)
    def match_one(given: Annotated[parameters.Match, Query()]) -> Json:
        """As `kanaseek match --json`: how likely two names are one."""
        return Json(matched(given, given))

    @router.post("/match", response_model=shapes.Batch[shapes.PairScore])
    def match_many(given: parameters.MatchMany) -> Json:
        """One result for each pair, in order."""
        return Json({"results": each(lambda pair: matched(pair, given), given.pairs)})

    @router.get("/transliterate", name="transliterate", response_model=shapes.Transliterations)
    def transliterate_one(given: Annotated[parameters.Transliterate, Query()]) -> Json:
        """As `kanaseek transliterate --json`: the likeliest spellings in the other script."""
        return Json(spelt(given.text, given.size))

    @router.post("/transliterate", response_model=shapes.Batch[shapes.Transliterations])
    def transliterate_many(given: parameters.TransliterateMany) -> Json:
        """One result for each text, in order."""
        return Json({"results": each(lambda text: spelt(text, given.size), given.texts)})

    @router.get("/normalize", name="normalize", response_model=shapes.Key)
    def normalize_one(given: Annotated[parameters.Normalize, Query()]) -> Json:
        """As `kanaseek normalize --json`: the key that all spellings of a text share."""
        return Json(normalized(given.text, given))

    @router.post("/normalize", response_model=shapes.Batch[shapes.Key])
    def normalize_many(given: parameters.NormalizeMany) -> Json:
        """One result for each text, in order."""
        return Json({"results": each(lambda text: normalized(text, given), given.texts)})

    @router.get("/read", name="read", response_model=shapes.Reading)
    def read_one(given: Annotated[parameters.Read, Query()]) -> Json:
        """As `kanaseek read --json`: the words of Japanese text, and their readings."""
        return Json(reading_of(given.text, given))

    @router.post("/read", response_model=shapes.Batch[shapes.Reading])
    def read_many(given: parameters.ReadMany) -> Json:
        """One result for each text, in order."""
        return Json({"results": each(lambda text: reading_of(text, given), given.texts)})

    return router
