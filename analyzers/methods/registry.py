"""The published transliteration methods that `--method` selects, behind one interface."""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Protocol

from ..errors import InputError

if TYPE_CHECKING:
    from ..storage.model import Model
    from ..storage.vocabulary import Vocabulary

_MODULES = {
    "rules": "rules",
    "ab": "alpha_beta",
    "hard": "class_models",
    "soft": "class_models",
    "latent": "latent",
}
METHODS = tuple(_MODULES)


class Method(Protocol):
    """Words are folded: Latin is a to z, and kana is katakana."""

    def odds(self, kana: str, latin: str) -> float:
        """The natural log odds that the two are the same word; -inf if the method cannot link them."""

    def to_latin(self, kana: str, vocabulary: Vocabulary | None, limit: int) -> list[tuple[str, float]]:
        """Words of the vocabulary, or open spellings without one, with their odds, best first."""

    def to_kana(self, latin: str, vocabulary: Vocabulary | None, limit: int) -> list[tuple[str, float]]:
        """The same in the other direction."""

    def pieces(self, kana: str, latin: str) -> list[tuple[str, str]]:
        """The two words, cut as the method aligns them: [("ロッ", "ros"), ("シー", "si"), ("ニ", "ni")].

        The pieces join up to the words. They are one piece if the method cannot link them.
        """


def load_method(model: Model, name: str) -> Method:
    """Only the chosen method's module and table are loaded, once for each model."""
    if name not in _MODULES:
        raise InputError(f"there is no method {name!r}; choose one of {', '.join(METHODS)}")
    module = importlib.import_module(f"{__package__}.{_MODULES[name]}")
    method: Method = model.part(getattr(module, f"load_{name}"))
    return method
