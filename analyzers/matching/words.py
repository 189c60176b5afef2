"""A name as the score sees it: words, each with a role and a rarity."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from ..storage.model import Model
from ..text.names import HAN, KANA, LATIN, Name
from ..text.roles import KIND, LEGAL_FORM, LEGAL_WORD, NUMBER, PLACE, RoleWord, role_words
from ..text.small_kana import ENLARGED
from .rarity import ORGANIZATIONS, PEOPLE, UNSEEN, Rarities, load_rarities
from .routes import INITIAL

PLAIN = "word"  # the role of a word that has no other
TELLING = frozenset([PLAIN, KIND, PLACE, NUMBER])  # the roles of the words that say which name it is

_NO_LEMMAS = frozenset[str]()
_RARITY_OF_ROLE = {KIND: 4.0, PLACE: 4.0, NUMBER: 6.0, INITIAL: 3.0}  # about what counting them gives
_PERSONAL, _MOST_PERSONAL = 10.5, 6  # the rarity of a name that four people in training have; words
_MOST_WORDS = 12  # a value with more is a text, which holds names rather than being one


class Word(NamedTuple):
    start: int  # in `Name.chars`
    end: int
    role: str
    rarity: float
    lemmas: frozenset[str] = _NO_LEMMAS


class Wording:
    """The words of one name."""

    __slots__ = (
        "_rarities",
        "bounds",
        "edges",
        "is_japanese",
        "is_organization",
        "is_text",
        "legal_forms",
        "name",
        "rarity",
        "roles",
        "words",
    )

    def __init__(self, name: Name, rarities: Rarities) -> None:
        self.name, self._rarities = name, rarities
        self.words = words = _words(name, name.derived(role_words), rarities)
        self.roles = {word.role for word in words}
        self.is_organization = not self.roles.isdisjoint((KIND, LEGAL_FORM, LEGAL_WORD))
        if self.is_organization:
            for at, (start, end, role, _, _) in enumerate(words):
                if role == PLAIN:
                    words[at] = Word(
                        start,
                        end,
                        role,
                        rarities.of(name.chars[start:end].translate(ENLARGED), ORGANIZATIONS),
                    )
        self.edges = {len(name.chars), *[token.start for token in name.tokens]}  # of the words as typed
        self.bounds = {
            len(name.chars),
            *[word.start for word in words],
        }  # and of those that runs are cut into
        self.rarity = sum([word.rarity for word in words])
        self.is_japanese = bool(name.scripts & (KANA | HAN))
        self.is_text = len(words) > _MOST_WORDS and sum([w.role in TELLING for w in words]) > _MOST_WORDS
        self.legal_forms = [word for word in words if word.role in (LEGAL_FORM, LEGAL_WORD)]

    def is_personal(self) -> bool:
        """Whether it has few words, and one of them is a common given or family name."""
        plain = [self.name.chars[word.start : word.end] for word in self.words if word.role == PLAIN]
        return len(plain) <= _MOST_PERSONAL and any(
            self._rarities.of(word.translate(ENLARGED), PEOPLE) <= _PERSONAL for word in plain
        )

    def is_kanji(self, word: Word) -> bool:
        return self.name.chars[word.start] > "ー"

    def rarity_of(self, start: int, end: int) -> float:
        """Of the word with this span. Any other span is unseen."""
        return next((word.rarity for word in self.words if word[:2] == (start, end)), UNSEEN)


def load_wording(model: Model) -> Callable[[Name], Wording]:
    """Use it as `name.derived(model.part(load_wording))`."""
    return partial(Wording, rarities=model.part(load_rarities))


def _words(name: Name, with_role: list[RoleWord], rarities: Rarities) -> list[Word]:
    words = [
        Word(start, end, role, _RARITY_OF_ROLE.get(role, 0.0), lemmas)
        for start, end, role, lemmas in with_role
    ]
    at, waiting = 0, with_role[::-1]
    for _, script, first, last, _, _ in name.tokens:
        at = max(at, first)
        while at < last:
            if waiting and waiting[-1].start == at:
                at = waiting.pop().end
                continue
            origin, stop = at, min(waiting[-1].start, last) if waiting else last
            if script == LATIN and last - first == 1 and len(name.tokens) > 1:
                words.append(Word(at, at := stop, INITIAL, _RARITY_OF_ROLE[INITIAL]))
                continue
            for end, rarity in rarities.split(name.chars[origin:stop], script):
                words.append(Word(at, at := origin + end, PLAIN, rarity))
    return sorted(words) if with_role else words
