"""Find the words of a name that have a role: legal forms, kinds, honorifics, particles and numbers.

`roles.tsv` lists them. A role depends on the place: Do is a particle in Maria do Carmo, and a name in
Nguyen Van Do.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from pathlib import Path
from string import ascii_lowercase
from typing import NamedTuple

from .folding import fold
from .limits import MAX_NAME_CHARS
from .names import DIGITS, HAN, KANA, LATIN, Name, Token
from .numbers import ROMAN, kanji_numbers
from .small_kana import ENLARGED

LEGAL_FORM = "legal form"  # 株式会社, Ltd.: cut before any route sees the name
LEGAL_WORD = "legal word"  # コーポレーション, 製作所, S.A.: may be part of the name, so it stays
KIND, PLACE = "kind", "place"  # 銀行, University; 駅, River
HONORIFIC, TITLE, GENERATION = "honorific", "title", "generation"
PARTICLE, FUNCTION_WORD, NUMBER = "particle", "function word", "number"
KANJI_PLACE_WORDS = "駅県郡市町区州"  # the places of one character that count after a kanji too

_OPENING = re.compile("[([【〔]")
_SHORTEST_STEM = 2  # characters before a suffix: 王様 is a word, and 山田様 a name


class RoleWord(NamedTuple):
    start: int  # in `Name.chars`
    end: int
    role: str
    lemmas: frozenset[str]  # two words that share one are equal


class Form(NamedTuple):
    """One way to write a lemma, as `roles.tsv` has it."""

    role: str
    lemma: str
    place: str
    text: str


@cache
def all_forms() -> list[Form]:
    lines = Path(__file__).with_suffix(".tsv").read_text("utf-8").splitlines()
    _, *rows = (line.split("\t") for line in lines if not line.startswith("#"))
    return [
        Form(role, lemma, place, text) for role, lemma, place, texts in rows for text in texts.split(", ")
    ]


class _Forms:
    """The forms by their characters, with large kana as banks write them."""

    def __init__(self) -> None:
        self.by_key: dict[str, list[Form]] = {}
        self.lengths: dict[str, list[int]] = {}  # of the keys that start with two characters, or are one
        forms = all_forms()
        keys = "\n".join([form.text for form in forms]).replace(" ", "").translate(ENLARGED).split("\n")
        for key, form in zip(keys, forms, strict=True):
            self.by_key.setdefault(key, []).append(form)
        for key in sorted(self.by_key, key=len, reverse=True):
            if len(key) not in (lengths := self.lengths.setdefault(key[:2], [])):
                lengths.append(len(key))
        self.latin_suffixes = tuple(f.text for f in forms if f.place == "suffix" and f.text.isascii())


_forms = cache(_Forms)


def role_words(name: Name) -> list[RoleWord]:
    """In order, and with no overlap. Use it as `name.derived(role_words)`. A long text has only numbers."""
    found = _numbers(name)
    if len(name.chars) <= MAX_NAME_CHARS and (candidates := list(_candidates(name))):
        found += _Placer(name, candidates).role_words()
    words: list[RoleWord] = []
    for word in sorted(found, key=lambda word: (word.start, -word.end)) if len(found) > 1 else found:
        if not words or words[-1].end <= word.start:
            words.append(word)
    return words


@cache
def role_starts() -> frozenset[str]:
    """The words that can start a role word on which index terms depend. L may start L.L.C."""
    roles = (LEGAL_FORM, KIND, PLACE, NUMBER)
    words = [form.text.split() for form in all_forms() if form.role in roles]
    return frozenset([*ascii_lowercase, *[first for first, *_ in words], *["".join(form) for form in words]])


def _numbers(name: Name) -> list[RoleWord]:
    found = []
    if name.scripts & DIGITS:
        found += [(t.start, t.end, t.text.lstrip("0") or "0") for t in name.tokens if t.script == DIGITS]
    if name.scripts & HAN:
        found += kanji_numbers(name.chars)
    for token in name.tokens[1:] if name.scripts & LATIN else ():
        # Henry V is the fifth, but Smith, V. and John V Smith have an initial.
        if token.text in ROMAN and (
            len(token.text) > 1 or (token is name.tokens[-1] and not name.text.endswith("."))
        ):
            found.append((token.start, token.end, ROMAN[token.text]))
    return [RoleWord(start, end, NUMBER, frozenset([digits])) for start, end, digits in found]


def _candidates(name: Name) -> Iterator[tuple[int, int, list[Form]]]:
    """Each span that is spelled as a form, by its start and longest first."""
    table = _forms()
    chars = name.chars.translate(ENLARGED) if name.scripts & KANA else name.chars
    ends = {token.end for token in name.tokens}
    for text, script, first, last, _, _ in name.tokens:
        runs_on = script & (KANA | HAN)
        for start in range(first, last) if runs_on else (first,):
            for length in table.lengths.get(chars[start : start + 2], ()):
                end = start + length
                forms = table.by_key.get(key := chars[start:end])
                if forms and 1 < length == len(key) and (end in ends or key[-1] >= "ァ"):
                    yield start, end, forms
            if (start + 1 == last or script == HAN) and (forms := table.by_key.get(chars[start])):
                yield start, start + 1, forms
        if script == LATIN and text.endswith(table.latin_suffixes):  # TOSNETCORPORATION
            for suffix in table.latin_suffixes:
                if text.endswith(suffix) and text != suffix:
                    yield last - len(suffix), last, table.by_key[suffix]


class _Placer:
    """Keeps the candidates that stand where their form may."""

    def __init__(self, name: Name, candidates: list[tuple[int, int, list[Form]]]) -> None:
        self._name, self._candidates = name, candidates
        self._starts = {token.start: token for token in name.tokens}
        self._ends = {token.end: token for token in name.tokens}
        # Role words stack at the edges: Prof. Dr. Weber, Sony Group Corp.
        self._heads, self._tails = {0}, {len(name.chars)}
        for start, end, forms in candidates:
            if start in self._heads and end in self._ends and forms[0].role != PARTICLE:
                self._heads.add(end)
        for start, end, forms in reversed(candidates):
            is_word = start in self._starts or (end - start > 1 and forms[0].place in ("anywhere", "suffix"))
            if end in self._tails and is_word and forms[0].role != PARTICLE:
                self._tails.add(start)

    def role_words(self) -> Iterator[RoleWord]:
        for start, end, forms in self._candidates:
            if fitting := [form for form in forms if self._fits(form, start, end)]:
                role = fitting[0].role
                lemmas = frozenset([form.lemma for form in fitting if form.role == role])
                is_doubtful = role == LEGAL_FORM and fitting[0].place == "capitals"
                yield RoleWord(start, end, LEGAL_WORD if is_doubtful else role, lemmas)

    def _fits(self, form: Form, start: int, end: int) -> bool:
        first, last = self._starts.get(start), self._ends.get(end)
        if form.place == "anywhere":
            return True
        if form.place in ("suffix", "hiragana"):
            return self._is_suffix(form, start, end, first, last)
        if form.place.startswith("after "):
            return last is not None and self._name.chars.endswith(tuple(form.place.split()[1:]), 0, start)
        if form.place == "prefix":
            return first is not None and len(self._name.chars) - end > _SHORTEST_STEM
        if not (first and last):
            return False
        has_before, has_after = start > 0, end < len(self._name.chars)
        at_start, at_end = start in self._heads and has_after, end in self._tails and has_before
        # Initials are no word: P. L. C. Smith. With dots they may be one at an edge: Tesco P.L.C.
        if first is not last and len(first.text) == 1 and not (at_end or (at_start and end - start > 2)):
            return False
        match form.place:
            case "first":
                return at_start
            case "last":
                return at_end
            case "edge":
                return at_start or at_end
            case "lead":
                return has_after and not self._is_initial(first)
            case "inside":
                return has_before and has_after and not self._is_initial(first)
            case "capitals":
                typed = self._name.surface(start, end)
                is_short = typed.isupper() or "." in typed or self._dot_follows(last)
                return (at_start or at_end) and is_short and " " not in typed
            case "mark":
                return (has_before or has_after) and self._is_mark(first, last)
        return True

    def _is_suffix(self, form: Form, start: int, end: int, first: Token | None, last: Token | None) -> bool:
        if last is None and (end not in self._tails or form.place == "hiragana"):
            return False
        if form.place == "hiragana":
            return start > 0 and last is not None and self._name.folded[last.place] < "ァ"
        if form.role == PLACE and end - start == 1 and form.text not in KANJI_PLACE_WORDS:
            # 川 says what テムズ川 is, but it is part of 品川.
            return first is not None and start > 0 and self._ends[start].script != HAN and first.glued
        stem = start - (last.start if last and not first else 0)
        return stem >= _SHORTEST_STEM or (first is not None and end - start > 1)

    def _is_initial(self, token: Token) -> bool:
        return token.script == LATIN and len(token.text) == 1 and self._dot_follows(token)

    def _dot_follows(self, token: Token) -> bool:
        return self._name.folded.startswith(".", token.place + len(token.text))

    def _is_mark(self, first: Token, last: Token) -> bool:
        """ｶ) opens a name, (ｶ closes it, and (ｶ) stands anywhere."""
        start, end = self._name.span(first.start, last.end)
        before, after = fold(self._name.text[:start].rstrip()[-1:]), fold(self._name.text[end:].lstrip()[:1])
        if fold(self._name.text[start:end]).startswith("("):  # ㈱ is one character
            return True
        if before == "(" and after == ")":
            return True
        return first is last and (before, after) in (("", ")"), ("(", ""))


def asides_and_commas(name: Name) -> list[int]:
    """Also where each part after a comma starts: Arlington, Virginia."""
    after = [
        token.start for one, token in pairwise(name.tokens) if "," in name.folded[one.place : token.place]
    ]
    return sorted([*asides(name), *after])


def asides(name: Name) -> list[int]:
    """Where each part in brackets starts: ワセカ (ミネソタ州), Hikaru Utada (宇多田ヒカル)."""
    if not _OPENING.search(name.folded):
        return []
    legal = {word.start for word in name.derived(role_words) if word.role == LEGAL_FORM}
    return [
        token.start
        for before, token in pairwise(name.tokens)
        if _OPENING.search(name.folded, before.place, token.place) and token.start not in legal
    ]
