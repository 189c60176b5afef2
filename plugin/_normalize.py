"""The normalized key of a text."""

from __future__ import annotations

import os
from typing import Literal, overload

from .analyzers.errors import InputError
from .analyzers.matching.cores import without_legal_form
from .analyzers.storage.model import open_model
from .analyzers.text.limits import MAX_FIELD_CHARS, check_length
from .analyzers.text.names import Name
from .analyzers.variants.keys import load_variants
from .analyzers.variants.text_keys import key_pieces

Folder = str | os.PathLike[str] | None


@overload
def normalize(
    text: str, *, offsets: Literal[False] = False, organization: bool = False, model: Folder = None
) -> str: ...
@overload
def normalize(
    text: str, *, offsets: Literal[True], organization: bool = False, model: Folder = None
) -> list[tuple[str, int, int]]: ...
def normalize(
    text: str, *, offsets: bool = False, organization: bool = False, model: Folder = None
) -> str | list[tuple[str, int, int]]:
    """The one key that all spellings of `text` share. The key of a key is itself.

    >>> normalize("ｽﾊﾟｹﾞﾃｨｰ") == normalize("すぱげってぃ")
    True

    With `organization`, the key leaves out a legal form, so that ｶ)ﾆﾄﾘ and 株式会社ニトリ share it.
    With `offsets`, the key comes as a list of (piece, start, end), where `text[start:end]` is what
    the piece stands for. `model` is a folder written by `kanaseek train variants`.
    """
    if not isinstance(text, str):
        raise InputError(f"the text must be a str, not {type(text).__name__}")
    check_length(text, MAX_FIELD_CHARS, "the text")
    name = without_legal_form(Name(text)) if organization else Name(text)
    pieces = key_pieces(open_model(model).part(load_variants), name)
    if offsets:
        return [(key, *name.span(start, end)) for key, start, end in pieces if start < end]
    return "".join([key for key, _, _ in pieces])
