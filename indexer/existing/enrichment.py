"""The terms that kanaseek adds to documents in the user's own pipeline, and their mapping.

    {"name": "サーバー", "kanaseek": {"terms": {"name": ["サーバー", "~サバ", "#1"]}, "settings": "{...}"}}

Each field has its own terms, so a partial update can replace them alone. `settings` is the same in every
document; it says which fields and which analysis tables made the terms.
"""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from typing import Any

from ...analyzers.errors import ModelError
from ..engine.schema import Field
from ..state.stamps import warn_if_stale

FORMAT = 1
ROOT = "kanaseek"
SETTINGS = f"{ROOT}.settings"


def terms_key(path: str) -> str:
    return path.replace(".", "/")  # with dots, "a" and "a.b" would be both a value and an object


def terms_field(path: str) -> str:
    return f"{ROOT}.terms.{terms_key(path)}"


def mapping_of(fields: Sequence[Field]) -> dict[str, Any]:
    terms = {terms_key(field.path): {"type": "keyword", "doc_values": False} for field in fields}
    return {ROOT: {"properties": {"terms": {"properties": terms}, "settings": {"type": "keyword"}}}}


def settings_of(fields: Sequence[Field], stamp: Mapping[str, Any]) -> str:
    settings = {"format": FORMAT, "fields": fields, "stamp": stamp}
    return json.dumps(settings, ensure_ascii=False, separators=(",", ":"), sort_keys=True)


def fields_of_settings(text: str, stamp: Mapping[str, Any], label: str) -> list[Field]:
    """Warns if the analysis tables of `stamp` did not write them."""
    try:
        settings = json.loads(text)
        if settings["format"] > FORMAT:
            raise ModelError(
                f"{label} was enriched in format version {settings['format']} and this kanaseek reads up to "
                f"{FORMAT}; upgrade kanaseek"
            )
        written = dict(settings["stamp"])
        fields = [Field(str(path), float(boost), reading) for path, boost, reading in settings["fields"]]
    except (ValueError, KeyError, TypeError):
        raise ModelError(f"a document of {label} has damaged {SETTINGS}; enrich it again") from None
    warn_if_stale(written, stamp, label, "enrich its documents again")
    return fields
