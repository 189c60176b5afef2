"""Given and family names by their language of origin, from the lists of the Faker package.

The EDRDG's dictionaries tag the origin of places and loanwords, but of hardly any person.
"""

import importlib
import re
import unicodedata
from collections.abc import Iterator
from types import ModuleType

from ...analyzers.errors import InputError

# The origins are those of `origins.py`. A list holds the names that are common in a country,
# immigrants' among them, so a name can have several origins and some labels are wrong.
_LOCALES = {
    "Arabic": "en_PK fr_DZ",
    "Chinese": "zh_CN zh_TW",
    "Dutch": "nl_NL nl_BE",
    "English": "en_GB en_US en_NZ en_IE",
    "French": "fr_FR fr_BE fr_CA fr_CH",
    "German": "de_DE de_AT de_CH",
    "Indian": "en_IN",
    "Italian": "it_IT",
    "Nordic": "da_DK fi_FI no_NO sv_SE",
    "Portuguese": "pt_PT pt_BR",
    "Slavic": "cs_CZ hr_HR pl_PL ru_RU sk_SK sl_SI",
    "Spanish": "es_ES es_AR es_CL es_CO es_MX",
}
_LISTS = ("first_names", "last_names", "unisex_last_names", "first_romanized_names", "last_romanized_names")
_WORD = re.compile(r"[a-zß-öø-ſ]{3,}")  # the paper leaves out shorter words too


def names_by_origin() -> dict[str, list[str]]:
    """The sorted one-word names of each origin, in lower case with their accents."""
    return {
        origin: sorted(
            filter(_WORD.fullmatch, {name for locale in locales.split() for name in _names(locale)})
        )
        for origin, locales in _LOCALES.items()
    }


def _names(locale: str) -> Iterator[str]:
    module = _faker_module(locale)
    romanize = getattr(module, "translit", str)  # Russian is listed in Cyrillic
    people = module.Provider(None)
    for listed in _LISTS:
        for name in getattr(people, listed, ()):
            yield unicodedata.normalize("NFC", romanize(name)).lower()


def _faker_module(locale: str) -> ModuleType:
    try:
        return importlib.import_module(f"faker.providers.person.{locale}")
    except ImportError:
        raise InputError("the names of each origin come from Faker; pip install 'kanaseek[model]'") from None
