"""The katakana words of `edict` and `enamdict` with what each means, and the lemmas of SudachiDict."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from pathlib import Path

from ...analyzers.text.folding import GAP, fold, to_katakana
from ...analyzers.text.limits import MAX_WORD_CHARS
from ..sources.edrdg import EdictEntry, read_entries
from ..sources.sudachi import SudachiEntry

SUDACHI_SURFACES = "[ァ-ヶ][ァ-ヶー・]*"
_KATAKANA_WORD = re.compile("[ァ-ヶ][ァ-ヶー]*")
_KATAKANA_PHRASE = re.compile("[ァ-ヶ][ァ-ヶー]*(?:[・=][ァ-ヶ][ァ-ヶー]*)*")
_HIRAGANA_WORD = re.compile("[ぁ-ゖ]{2,}")
_LATIN_WORD = re.compile("[a-z0-9]+")
_IRREGULAR = frozenset(("ik", "ok"))  # edict's tags for mistaken and outdated kana

Gloss = tuple[str, ...]  # its Latin words


@dataclass
class Word:
    """One spelling. Its senses are those of the common entries first."""

    senses: list[tuple[Gloss, ...]] = field(default_factory=list)  # the glosses of each edict entry
    names: list[Gloss] = field(default_factory=list)  # from enamdict
    # Its glosses as a katakana word, notes and all: "strike (baseball)" is not "strike (walkout)".
    exact: set[tuple[str, ...]] = field(default_factory=set)
    common: bool = False
    irregular: bool = False
    mimetic: bool = False  # ガタガタ and カタカタ share a gloss, yet are two words
    native: bool = False
    is_name: bool = False
    is_full_name: bool = False  # a name of several words
    dots: set[int] = field(default_factory=set)  # where some entry writes ・
    lemma: str = ""  # SudachiDict's normalized form, which all the spellings of a word share
    is_lemma_proper: bool = False  # it has the word only as a proper noun
    cut: int = 0  # where it divides the word

    @property
    def has_common_lemma(self) -> bool:
        return bool(self.lemma) and not self.is_lemma_proper

    @property
    def is_lemma_only(self) -> bool:
        """Whether SudachiDict alone has it, so that nothing says what it means."""
        return not (self.senses or self.is_name)

    def glosses(self) -> list[Gloss]:
        return [gloss for sense in self.senses for gloss in sense] + self.names


@dataclass
class Entries:
    words: dict[str, Word] = field(default_factory=dict)
    uses: Counter[str] = field(default_factory=Counter)  # of a word within longer headwords

    def without(self, hidden: Collection[str]) -> Entries:
        words = {word: facts for word, facts in self.words.items() if word not in hidden}
        return Entries(words, Counter({word: n for word, n in self.uses.items() if word not in hidden}))


def read_dictionaries(folder: Path, unseen_latin: Collection[str] = ()) -> Entries:
    """A name whose gloss has a word of `unseen_latin` is kept without that gloss."""
    entries = Entries()
    for entry in read_entries(folder / "edict", r".*[ァ-ヶ].* /|.*/\(P\)/$"):
        _add_word(entries, entry)
    for entry in read_entries(folder / "enamdict", r"\S*[ァ-ヶ]"):
        for facts in _spellings(entries, entry.headword):
            glosses = [_latin(gloss.text) for gloss in entry.glosses]
            several = all(len(gloss) > 1 for gloss in glosses)
            facts.is_full_name = several and (facts.is_full_name or not facts.is_name)
            facts.is_name = True
            facts.names += [g for g in glosses if g and not any(word in unseen_latin for word in g)]
    return entries


def add_lemmas(entries: Entries, sudachi: Iterable[SudachiEntry]) -> None:
    """Give each spelling the lemma of its likeliest entry: a common word, a noun, itself."""
    best: dict[str, tuple[bool, bool, bool, str, int]] = {}
    for surface, _, normalized, part, first_word in sudachi:
        word, lemma, first = (text.replace("・", "") for text in (surface, normalized, first_word))
        if _KATAKANA_PHRASE.fullmatch(surface) and 1 < len(word) <= MAX_WORD_CHARS and part[0] != "記号":
            found = (
                part[1] == "固有名詞",
                part[0] != "名詞",
                lemma != word,
                lemma,
                -(len(first) % len(word)),
            )
            best[word] = min(found, best.get(word, found))
    spellings = Counter(found[3] for found in best.values())
    for word, (is_proper, _, _, lemma, cut) in best.items():
        if not is_proper or spellings[lemma] > 1 or word in entries.words:  # a lone name adds nothing
            facts = entries.words.setdefault(word, Word())
            facts.lemma, facts.is_lemma_proper, facts.cut = lemma, is_proper, -cut


def _add_word(entries: Entries, entry: EdictEntry) -> None:
    sense = tuple(gloss for gloss in (_latin(gloss.text) for gloss in entry.glosses) if gloss)
    if not sense:
        return
    found = _spellings(entries, entry.headword)
    if not found and entry.reading and _KATAKANA_PHRASE.fullmatch(entry.reading):  # 珈琲 [コーヒー]
        found = _spellings(entries, entry.reading)
    elif not found and entry.common and _HIRAGANA_WORD.fullmatch(reading := entry.reading or entry.headword):
        is_new = (reading := to_katakana(reading)) not in entries.words
        found = [entries.words.setdefault(reading, Word())]
        found[0].native |= is_new
        found[0].senses.append(sense)
        return
    tags = {tag for gloss in entry.glosses for tag in gloss.tags}
    for facts in found:
        leads = facts.native or (entry.common and not facts.common)
        facts.senses.insert(0 if leads else len(facts.senses), sense)
        facts.irregular = bool(tags & _IRREGULAR) and (facts.irregular or len(facts.senses) == 1)
        facts.exact.update((gloss.text, *gloss.notes) for gloss in entry.glosses)
        facts.common |= entry.common
        facts.mimetic |= "on-mim" in tags
        facts.native = False


def _spellings(entries: Entries, headword: str) -> list[Word]:
    """Count the katakana words within a headword, and give its record if it is all katakana."""
    folded = fold(headword).replace(GAP, "")
    pieces = _KATAKANA_WORD.findall(folded)
    if pieces != [folded]:
        entries.uses.update(pieces)
    if not _KATAKANA_PHRASE.fullmatch(folded) or len(folded) > MAX_WORD_CHARS:
        return []
    facts = entries.words.setdefault("".join(pieces), Word())
    facts.dots.update(len("".join(pieces[:count])) for count in range(1, len(pieces)))
    return [facts]


def _latin(text: str) -> Gloss:
    return tuple(_LATIN_WORD.findall(fold(text).replace(GAP, "").replace("'", "")))
