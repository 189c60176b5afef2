"""What a user dictionary does to a search: more terms to ask for, links added and links taken away."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache

from .chain import Analyzer
from .model import Model
from .names import HAN, KANA, LATIN, Name
from .routes import LENGTH_MARK, Alternative, Link
from .user_keys import FORBIDDEN, HEAD, MAX_PARTS, READING, SPELLING, Keys
from .user_mentions import Finder, Mention
from .user_sounds import kana_sound, romaji_sound
from .user_table import UserTable
from .vocabulary import Vocabulary

SOURCE = "dictionary"
# Two spellings of one headword are not each other: ライト is Light and Wright.
_MATCHES = {
    HEAD: (HEAD, SPELLING, READING),
    SPELLING: (HEAD, READING),
    READING: (HEAD, SPELLING),
    FORBIDDEN: (),
}
_MAX_ALTERNATIVES = 256


class UserOverrides:
    def __init__(self, table: UserTable, model: Model) -> None:
        self._table = table
        self._keys = model.part(Keys)
        self._finder = Finder(table, self._keys)
        self._analyzer = Analyzer(model)
        self._terms = lru_cache(4096)(self._terms_of)
        self._edition = object()  # names outlive a dictionary, and must not keep it mapped

    def alternatives(self, query: Name, vocabulary: Vocabulary | None) -> Iterable[Alternative]:
        found: dict[tuple[int, int, str], Alternative] = {}
        for start, end, group, role, key, odds in self._mentions(query):
            for other_role, text in self._table.group(group):
                if other_role not in _MATCHES[role]:
                    continue
                other_key, terms = self._terms(text)
                for slot, term in terms if other_key != key else ():
                    if vocabulary is None or not vocabulary.complete or term in vocabulary:
                        found.setdefault(
                            (start, end, term), Alternative(start, end, term, odds, SOURCE, slot)
                        )
            if len(found) >= _MAX_ALTERNATIVES:
                break
        return found.values()

    def adjust(self, query: Name, document: Name, links: list[Link]) -> list[Link]:
        asked = self._mentions(query)
        guessed = self._table.has_readings and (query.scripts | document.scripts) & HAN and links
        if not asked and not guessed:
            return links
        found = self._mentions(document)
        if guessed:
            links = [k for k in links if not self._misreads(k, query, document, asked)]
            links = [k for k in links if not self._misreads(k.flipped(), document, query, found)]
        if not found:
            return links
        pairs = [(a, b) for a in asked for b in found if a.group == b.group]
        links = links + [
            Link(a.start, a.end, b.start, b.end, min(a.odds, b.odds), SOURCE)
            for a, b in pairs
            if b.role in _MATCHES[a.role] and a.key != b.key
        ]
        for a, b in pairs:
            if (
                {a.role, b.role} == {HEAD, FORBIDDEN}
                and not _excused(a, b, asked)
                and not _excused(b, a, found)
            ):
                links = [
                    k
                    for k in links
                    if not (
                        k.a_start < a.end and a.start < k.a_end and k.b_start < b.end and b.start < k.b_end
                    )
                ]
        return links

    def _mentions(self, name: Name) -> list[Mention]:
        known: tuple[object, list[Mention]] | None = name.memo.get(SOURCE)
        if known is None or known[0] is not self._edition:
            known = name.memo[SOURCE] = (self._edition, self._finder.mentions(name))
        return known[1]

    def _terms_of(self, text: str) -> tuple[str, list[tuple[int, str]]]:
        """The key of a word, and the slot and term of each thing that an index would hold for it."""
        name = Name(text)
        return self._keys.key(self._keys.usual(name)), list(self._slotted_terms(name))

    def _slotted_terms(self, name: Name) -> Iterator[tuple[int, str]]:
        words = [Name(name.surface(t.start, t.end)) for t in name.tokens] if name.tokens[1:] else [name]
        for slot, word in enumerate(words):
            yield from ((slot, term) for term in self._analyzer.terms(word) if term[0] != LENGTH_MARK)

    def _misreads(self, link: Link, written: Name, spoken: Name, mentions: list[Mention]) -> bool:
        """Whether `link` reads a headword of `written` in a way that the user's readings rule out."""
        if link.source != "reading" or written.reading or not written.scripts & HAN:
            return False
        for start, end, group, role, *_ in mentions:
            within = start <= link.a_start and link.a_end <= end
            if (
                role != HEAD
                or group % MAX_PARTS
                or not (within or (link.a_start <= start and end <= link.a_end))
            ):
                continue
            readings = [kana_sound(Name(text).chars) for r, text in self._table.group(group) if r == READING]
            sound = _sound(spoken, link.b_start, link.b_end)
            if readings and not any(sound and (sound in r if within else r in sound) for r in readings):
                return True
        return False


def _excused(mention: Mention, other: Mention, all_of_name: list[Mention]) -> bool:
    """Forbidding Smith for John Smith must not keep John Smith from finding itself."""
    return any(
        (m.group, m.role) == (other.group, other.role) and m.start <= mention.start and mention.end <= m.end
        for m in all_of_name
    )


def _sound(name: Name, start: int, end: int) -> str:
    """Of the kana and romaji in a stretch."""
    pieces = ((t.script, name.chars[max(start, t.start) : min(end, t.end)]) for t in name.tokens)
    return "".join(
        kana_sound(text) if script == KANA else romaji_sound(text) or ""
        for script, text in pieces
        if text and script & (KANA | LATIN)
    )
