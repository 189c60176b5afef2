"""Old and variant kanji, and the usual form of each: 邊 = 辺, 髙 = 高, 﨑 = 崎."""

from __future__ import annotations

from ..storage.model import Model

KIND, VERSION = "kanji_forms", 1


def load_kanji_forms(model: Model) -> dict[int, int]:
    """A table for `str.translate`. It keeps the length of a text."""
    return dict(model.table(KIND, VERSION).array("forms").tolist())
