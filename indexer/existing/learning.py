"""Learn an index's words from its documents, and which whole values hold them.

A whole value finds its document under any analyzer. A word may not: kuromoji cuts セシル alone in two, but
keeps it whole in セシル・スコット, and bigrams have no token for the 林 of 林愛. So values are kept, on disk,
unless the analyzer is known to find them by their words. Only words are analyzed, each once.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, pairwise
from typing import Any

from ...analyzers.chain import Analyzer
from ...analyzers.kanji.route import KanjiRoute
from ...analyzers.kanji.sounds import FROM_KANJI, WHOLE
from ...analyzers.kanji.words import LISTED_FLOOR, load_reading_lookup
from ...analyzers.matching.routes import LENGTH_MARK
from ...analyzers.storage.model import Model
from ...analyzers.text.limits import MAX_FIELD_CHARS, MAX_NAME_CHARS, MAX_TERM_CHARS
from ...analyzers.text.names import HAN, Name
from ...analyzers.text.roles import role_words
from ...analyzers.text.romaji import kana_sound
from ..engine.filters import well_formed
from ..engine.schema import names_at, values_at
from .fields import ENRICHED, TEXT, Target, is_japanese
from .postings import USUAL, Held, ValuesBuilder, WordsBuilder, value_key
from .probing import Finds, Prober
from .snapshots import Snapshot
from .word_list import WordList

MAX_VALUE_CHARS = 512
_HELD_VALUES = 50_000  # in memory; then they go to a file
_CACHED_PIECES = 1 << 16
_PLAIN_KANJI = 4  # a name no longer than this is not searched for words with a role
_SURE, _USUAL = 0.5, 0.2  # the probability of a word that the reader is sure of, and of a usual reading
_PERSON = re.compile("[\u3400-\u9fff々]{3,6}")  # what may be a family name and a given name, run together
_JAPANESE_SEPARATORS = re.compile("[・･＝=、。，,]")


class Learner:
    """Takes hits, and gives the word list of `known` with what they add to it."""

    def __init__(self, known: Snapshot, model: Model, finds: Finds) -> None:
        self._known, self._targets, self._fields = known.words, known.targets, known.source_fields
        self._model, self._analyzer, self._finds = model, Analyzer(model), finds
        self._probers: dict[tuple[int, str], Prober] = {}  # the indexes of an alias may differ
        self._words, self._values = WordsBuilder(), ValuesBuilder()
        self._numbers: list[dict[str, int]] = [{} for _ in self._fields]  # of each field's words
        self._kanji = KanjiRoute(model)
        self._analyzed, self._paired = set[int](), set[int]()
        self._sounds: set[tuple[int, str, bool]] = set()
        self._heads, self._tails = set[str](), set[str]()  # words of kanji that have begun and ended a name
        self._enriched: set[str] = set()
        self._files: list[str] = []
        self._stored = [values for part in self._known.parts for values in part.values]
        self._piece = lru_cache(_CACHED_PIECES)(self._learn_piece)
        self.filled = [False] * len(self._fields)  # whether any document had the field

    def learn(self, hit: Any) -> bool:
        """Returns whether the document has a name."""
        source, has_name = hit.get("_source", {}), False
        for field, target in enumerate(self._targets):
            if target.kind == ENRICHED:
                found: list[Any] = [term for term in values_at(source, target.name) if isinstance(term, str)]
                self._enriched.update([term for term in found if term[:1] not in ("", LENGTH_MARK)])
            elif found := [name for name in names_at(source, self._fields[field]) if name[0].strip()]:
                by_word = target.kind == TEXT and self._is_found_by_word(field, hit, found)
                for text, reading in found:
                    reading = reading and _encodable(reading[:MAX_VALUE_CHARS])
                    self._learn_value(field, _encodable(text[:MAX_FIELD_CHARS]), reading, by_word)
            if found:
                has_name = self.filled[field] = True
        return has_name

    def targets(self) -> list[Target]:
        """With what the probes have shown."""
        targets = list(self._targets)
        for (field, _), prober in self._probers.items():
            if prober.is_done and targets[field].folds_case is not False:
                targets[field] = targets[field]._replace(folds_case=prober.folds_case)
        return targets

    def finish(self) -> WordList:
        self._flush()
        self._piece.cache_clear()
        part = [self._known.shelf.put(self._words.build()), *self._files] if any(self._numbers) else []
        terms = [term for term in chain(self._words.terms, self._enriched) if not term.endswith(USUAL)]
        return self._known.extended(terms, part)

    def _is_found_by_word(self, field: int, hit: Any, names: list[tuple[str, str | None]]) -> bool:
        if (prober := self._probers.get((field, hit["_index"]))) is None:
            prober = self._probers[field, hit["_index"]] = Prober(self._targets[field], self._finds)
        if not prober.is_done:
            prober.probe(hit, [text for text, _ in names])
        return prober.by_word

    def _learn_value(self, field: int, text: str, reading: str | None, by_word: bool) -> None:
        chunks = text.split()
        if by_word and not reading and not is_japanese(text) and all(map(str.isalpha, chunks)):
            for chunk in chunks:
                if chunk not in self._numbers[field]:
                    self._learn_piece(field, chunk)
        elif len(text) <= (MAX_NAME_CHARS if by_word else MAX_VALUE_CHARS):
            key = value_key(field, text, reading)
            if key not in self._values.keys and not any(key in values.keys for values in self._stored):
                self._values.add(key, self._words_of(field, chunks, reading))
                if len(self._values.keys) >= _HELD_VALUES:
                    self._flush()
        elif self._targets[field].kind == TEXT:  # a long text: each short stretch between spaces is a value
            for chunk in chunks:
                if len(chunk) <= MAX_NAME_CHARS:
                    self._learn_value(field, chunk, None, by_word)
                else:
                    self._words_of(field, [chunk], None)

    def _words_of(self, field: int, chunks: list[str], reading: str | None) -> list[Held]:
        """All the words that a value may hold."""
        words: list[Held] = []
        edges, at = [0], 0
        for chunk in chunks:
            for piece in self._pieces(chunk):
                held, size = (self._piece if len(piece) <= MAX_NAME_CHARS else self._learn_piece)(
                    field, piece
                )
                words += [(word, at + start, at + end) for word, start, end in held] if at else held
                at += size
            edges.append(at)
        if reading and len(spoken := reading.split()) == len(chunks):
            said = [self._word(field, *pair) for pair in zip(chunks, spoken, strict=True)]
            words += [(word, *span) for word, span in zip(said, pairwise(edges), strict=True)]
        elif reading:
            words.append((self._word(field, " ".join(chunks), reading), 0, at))
        return words

    def _pieces(self, chunk: str) -> Sequence[str]:
        """Reading a name costs twenty times as much as cutting it into two words that are known already."""
        if _PERSON.fullmatch(chunk):
            cuts = [n for n in range(1, len(chunk)) if chunk[:n] in self._heads and chunk[n:] in self._tails]
            if len(cuts) == 1 and (cut := cuts[0]) > 1:
                lattice = self._model.part(load_reading_lookup).reader.lattice
                if all(end <= cut for end, _ in lattice.spellings(chunk, 0)):  # 東海林 is not 東海 and 林
                    return chunk[:cut], chunk[cut:]
        return _JAPANESE_SEPARATORS.split(chunk) if is_japanese(chunk) else [chunk]

    def _learn_piece(self, field: int, piece: str) -> tuple[Sequence[Held], int]:
        """The words of a text with no space in it, and its number of letters."""
        name = Name(piece)
        words = set(self._kanji_words(field, name)) if name.scripts & HAN else set()
        for _, script, start, end, *_ in name.tokens:
            if script != HAN or end - start <= 2:
                text = piece if len(piece) == end - start == len(name.chars) else name.surface(start, end)
                words.add((self._word(field, text), start, end))
            else:
                words.update((self._pair(field, name, at), at, at + 2) for at in range(start, end - 1))
        if name.scripts & HAN and len(name.chars) > _PLAIN_KANJI:  # the reader cuts 信用組合 in two
            words.update((self._word(field, name.surface(a, b)), a, b) for a, b, *_ in role_words(name))
        # Ken-ichi is also Kenichi, and the whitespace analyzer keeps the comma of "Smith,".
        if name.tokens and len(piece) <= MAX_TERM_CHARS and not is_japanese(piece):
            words.add((self._word(field, piece), 0, len(name.chars)))
        return tuple(words), len(name.chars)

    def _kanji_words(self, field: int, name: Name) -> Iterator[Held]:
        """Each word that the reader finds likely. It also gets the sound that it has here."""
        for origin, run in self._model.part(load_reading_lookup).runs(name):
            for start, end, reading, probability in run.words:
                if max(run.text[start:end]) > "ー" or "々" in run.text[start:end]:
                    start, end = origin + start, origin + end
                    text = name.text[start:end] if name.chars == name.text else name.surface(start, end)
                    word = self._word(field, text, analyze=probability >= LISTED_FLOOR)
                    if reading and (said := (word, reading, probability > _USUAL)) not in self._sounds:
                        self._sounds.add(said)
                        sound = FROM_KANJI + kana_sound(reading)[1]
                        self._words.link(word, [sound, sound + USUAL] if said[2] else [sound])
                    if probability > _SURE and not start:
                        self._heads.add(text)
                    if probability > _SURE and end == len(name.chars):
                        self._tails.add(text)
                    yield word, start, end

    def _pair(self, field: int, name: Name, at: int) -> int:
        """Two kanji side by side, which routes ask for whether or not they are a word: the 習近 of 習近平."""
        text = name.text[at : at + 2] if name.chars == name.text else name.surface(at, at + 2)
        if (word := self._word(field, text, analyze=False)) not in self._paired:
            self._paired.add(word)
            self._words.link(word, [term for term in self._kanji.terms(Name(text)) if len(term) == 2])
        return word

    def _word(self, field: int, text: str, reading: str | None = None, *, analyze: bool = True) -> int:
        numbers, key = self._numbers[field], f"{text}\n{reading}" if reading else text
        if (word := numbers.get(key)) is None:
            word = numbers[key] = self._words.add(field, text)
        if analyze and word not in self._analyzed:
            self._analyzed.add(word)
            self._words.link(word, _word_terms(self._analyzer.terms(Name(text, reading))))
        return word

    def _flush(self) -> None:
        if self._values.keys:
            self._files.append(self._known.shelf.put(self._values.build()))
            if len(self._files) == 1:  # it has the common values. Looking in every file would be quadratic.
                self._stored.append(self._known.shelf[self._files[0]])
            self._values = ValuesBuilder()


def _word_terms(terms: Iterable[str]) -> set[str]:
    """A word is analyzed as if it were a whole name. Leave out what only says that."""
    return {
        term.removesuffix(WHOLE) if term.startswith(FROM_KANJI) else term
        for term in terms
        if term[0] != LENGTH_MARK
    }


def _encodable(text: str) -> str:
    """The server indexes a lone surrogate as U+FFFD."""
    if text.isascii() or well_formed(text) == text:
        return text
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
