"""The whole analysis chain: which routes there are, and the terms that they index."""

from __future__ import annotations

from .errors import InputError
from .kanji.reading_route import ReadingRoute, reading_stamp
from .kanji.romaji_route import RomajiRoute
from .kanji.route import KanjiRoute
from .kanji.run_on import RunOnRoutes
from .matching.cores import CoreRoutes, core_of
from .matching.rarity import load_rarities
from .matching.role_route import RoleRoute
from .matching.routes import Route
from .matching.whole_names import word_count_term
from .matching.written import WrittenRoute
from .methods.registry import METHODS
from .methods.route import MethodRoute
from .spellings.acronym_route import AcronymRoute
from .spellings.alphabet_route import AlphabetRoute
from .spellings.japanese_route import JapaneseRoute
from .spellings.place_route import PlaceRoute
from .spellings.route import NicknameRoute, RespellingRoute
from .spellings.simplified_route import SimplifiedRoute
from .spellings.syllable_route import SyllableRoute
from .storage.model import Model
from .text.limits import MAX_TERM_CHARS
from .text.names import Name
from .translation.route import TranslationRoute
from .transliteration.letter_names import LetterRoute
from .transliteration.lexicon import LexiconRoute
from .transliteration.route import TransliterationRoute
from .variants.keys import load_variants
from .variants.route import VariantRoute

# The version of the index terms. 2 cuts legal forms, and has whole names and names that span columns.
ANALYSIS = 2


def load_routes(model: Model, method: str = "default") -> list[Route]:
    to_kana, kanji = _cross_script_routes(model, method), KanjiRoute(model)
    from_romaji: list[Route] = [ReadingRoute(model), RomajiRoute()]
    routes: list[Route] = [
        WrittenRoute(),
        RoleRoute(),
        *to_kana,
        TranslationRoute(model),
        VariantRoute(model),
        kanji,
        *from_romaji,
        *spelling_routes(model, to_kana, kanji, from_romaji),
    ]
    return [CoreRoutes([RunOnRoutes(routes, model)]), AcronymRoute(model)]  # a legal form may give a letter


def spelling_routes(
    model: Model, to_kana: list[Route], kanji: Route, from_romaji: list[Route]
) -> list[Route]:
    """Three of these rewrite a name, and hand it to the routes that can then read it."""
    return [
        RespellingRoute(model),
        NicknameRoute(model),
        AlphabetRoute(model, to_kana),
        JapaneseRoute(model, from_romaji),
        SyllableRoute(model),
        PlaceRoute(model),
        SimplifiedRoute(model, kanji),
    ]


def _cross_script_routes(model: Model, method: str) -> list[Route]:
    """`method` chooses how katakana meets the alphabet. None of these routes indexes anything."""
    if method == "default":
        return [TransliterationRoute(model), LexiconRoute(model), LetterRoute()]
    if method == "joint":
        return [TransliterationRoute(model, method)]
    if method in METHODS:
        return [MethodRoute(model, method)]
    raise InputError(f"there is no method {method!r}; choose one of default, joint, {', '.join(METHODS)}")


class Analyzer:
    """Turns a document's name into index terms."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self._routes = model.part(load_routes, "default")

    def terms(self, name: Name) -> list[str]:
        """Distinct terms with no white space; none for a name with no words."""
        if not name.tokens:
            return []
        terms = {term[:MAX_TERM_CHARS]: None for route in self._routes for term in route.terms(name)}
        return [*terms, word_count_term(len(core_of(name).tokens))]

    def stamp(self) -> dict[str, int]:
        """What decides the terms. An index records it, so that a change is never silent."""
        return {
            "analysis": ANALYSIS,
            "variants": self.model.part(load_variants).checksum,
            "rarity": self.model.part(load_rarities).checksum,
            "readings": self.model.part(reading_stamp),
        }
