"""An entry of a user dictionary, and the checks on what goes into one."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from ..errors import ConflictError, InputError, LimitError
from ..text.limits import check_length
from ..text.names import KANA, Name

MAX_ENTRIES = 500_000
MAX_ENTRY_WORDS = 200  # headwords, spellings, readings, variants and forbidden matches together
MAX_ENTRY_CHARS = 200  # of each

FIELDS = ("spellings", "readings", "variants", "forbidden")


class DictionaryEntry(NamedTuple):
    """One word of a user dictionary. Every text is as it was typed."""

    headwords: tuple[str, ...]  # more than one when they collided and were declared the same
    spellings: tuple[str, ...] = ()  # each matches the headword, but not the other spellings
    readings: tuple[str, ...] = ()  # in kana; they replace the guessed reading
    variants: tuple[str, ...] = ()  # other ways to write the headword, which stand for it fully
    forbidden: tuple[str, ...] = ()  # these never match the headword
    different: bool = False  # declared different from a word of the same key: it applies only as typed

    @property
    def headword(self) -> str:
        return self.headwords[0]

    @property
    def words(self) -> tuple[str, ...]:
        return self.headwords + self.spellings + self.readings + self.variants + self.forbidden


class HeadwordCollisionError(ConflictError):
    """A new headword has the key of an entry. Only the user can say whether they are one word."""

    def __init__(self, headword: str, existing: tuple[str, ...]) -> None:
        super().__init__(headword, existing)
        self.headword = headword
        self.existing = existing

    def __str__(self) -> str:
        return (
            f"{self.headword} may be a variant of {', '.join(self.existing)}, which is in the dictionary; "
            "say whether they are one word with --same or --different (in Python, `collision`)"
        )


def tidy(text: object, what: str) -> str:
    """`text` without the space around it, if it can be stored and matched."""
    if not isinstance(text, str):
        raise InputError(f"a {what} must be text, not {type(text).__name__}")
    text = text.strip()
    check_length(text, MAX_ENTRY_CHARS, f"the {what}")
    if not text.isprintable() and any(unicodedata.category(c) in ("Cc", "Cs", "Zl", "Zp") for c in text):
        raise InputError(f"the {what} {text!r} holds a control character; remove it")
    name = Name(text)
    if not name.tokens:
        raise InputError(f"the {what} {text!r} has no letter or digit" if text else f"the {what} is empty")
    if what == "reading" and name.scripts != KANA:
        raise InputError(f"the reading {text!r} is not kana; write it in kana, or add it as a spelling")
    return text


def new_entry(headword: str, *fields: str | Iterable[str]) -> DictionaryEntry:
    """A checked entry from a headword and the values of `FIELDS`."""
    spellings, readings, variants, forbidden = (
        tuple(dict.fromkeys(tidy(text, what) for text in as_texts(values)))
        for what, values in zip(("spelling", "reading", "variant", "forbidden match"), fields, strict=True)
    )
    return DictionaryEntry((tidy(headword, "headword"),), spellings, readings, variants, forbidden)


def as_texts(values: str | Iterable[str]) -> Iterable[str]:
    return values if isinstance(values, Iterable) and not isinstance(values, str) else (values,)


def merged(old: DictionaryEntry, new: DictionaryEntry) -> DictionaryEntry:
    both = {f: tuple(dict.fromkeys(getattr(old, f) + getattr(new, f))) for f in ("headwords", *FIELDS)}
    return DictionaryEntry(**both, different=old.different)


def check_entry(entry: DictionaryEntry) -> None:
    """Refuse an entry that is too large, or that both allows and forbids a match."""
    if len(entry.words) > MAX_ENTRY_WORDS:
        raise LimitError(f"{entry.headword} has more words than the limit of {MAX_ENTRY_WORDS}; remove some")
    if entry.forbidden:
        allowed = {Name(text).chars: text for text in entry._replace(forbidden=()).words}
        for text in entry.forbidden:
            if other := allowed.get(Name(text).chars):
                raise InputError(
                    f"{entry.headword} would match {other} and forbid {text}; remove one of them"
                )
