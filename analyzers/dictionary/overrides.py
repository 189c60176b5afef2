"""What a user dictionary does to a search: more terms to ask for, links added and links taken away."""

from __future__ import annotations

from collections.abc import Collection
from functools import lru_cache, partial

from ..kanji.reading_route import SOURCE as GUESSED
from ..kanji.reading_route import ReadingRoute
from ..kanji.romaji_route import RomajiRoute
from ..kanji.route import KanjiRoute
from ..kanji.sounds import FROM_KANJI, holds
from ..matching.matcher import Overrides
from ..matching.routes import Alternative, Link, Route
from ..matching.written import WrittenRoute
from ..storage.model import Model
from ..storage.vocabulary import Vocabulary
from ..text.limits import MAX_WORD_CHARS
from ..text.names import HAN, KANA, LATIN, Name
from ..text.romaji import key_of, spell_kana, spell_romaji
from ..variants.route import VariantRoute
from .keys import AS_TYPED, BY_KEY, FORBIDDEN, HEAD, MAX_PARTS, READING, SPELLING, Keys, outline
from .mentions import Finder, Mention
from .table import UserTable

SOURCE = "dictionary"
# Two spellings of one headword are not each other: ライト is Light and Wright.
_MATCHES = {
    HEAD: (HEAD, SPELLING, READING),
    SPELLING: (HEAD, READING),
    READING: (HEAD, SPELLING),
    FORBIDDEN: (),
}
_MAX_ALTERNATIVES = 256
_ANY = ""  # a text that every document holds
_WHOLE_KANJI = "["  # starts the term of a word in kanji
_SURE_ODDS = 6.0  # the word itself or its key, not a guess or a part


class UserOverrides:
    def __init__(self, table: UserTable, model: Model) -> None:
        self._table = table
        self._keys = model.part(Keys)
        self._finder = Finder(table, self._keys)
        self._as_written: list[Route] = [WrittenRoute(), VariantRoute(model), KanjiRoute(model)]
        self._reading_route = ReadingRoute(model)
        self._terms = lru_cache(4096)(self._terms_of)
        self._mentions = lru_cache(4096)(self._finder.mentions)  # of documents, which rescoring keeps too

    def for_query(self, query: Name, vocabulary: Vocabulary | None) -> Overrides:
        asked = self._finder.mentions(query)
        found: dict[tuple[int, int, str], Alternative] = {}
        needed: set[str] = set()  # the entries bear only on a document that holds one of these texts
        for start, end, group, role, key, odds in asked:
            for other_role, text in self._table.group(group):
                if FORBIDDEN in (role, other_role):
                    needed.add(_ANY)
                if other_role not in _MATCHES[role] or len(found) >= _MAX_ALTERNATIVES:
                    continue
                # In a large dictionary most words are in no document. Tell that before analyzing them.
                if vocabulary is not None and _is_absent(text, vocabulary):
                    continue
                other_key, held, terms = self._terms(text, other_role == READING)
                for term, slot, share in terms if other_key != key else ():
                    if vocabulary is None or term in vocabulary:
                        item = Alternative(start, end, term, odds, SOURCE, slot, share)
                        found.setdefault((start, end, term), item)
                        needed.add(held)
        # A user's reading also rules out guesses, which are made only of kanji.
        matters = needed or (
            self._table.has_readings and (query.scripts & HAN or holds(vocabulary, FROM_KANJI))
        )
        return Overrides(list(found.values()), partial(self._adjust, asked, needed) if matters else None)

    def words_starting(self, typed: Name, limit: int) -> list[Name]:
        """Some listed words that an unfinished one may begin: ゴッ gives ゴッホ."""
        usual = self._keys.usual(typed)
        # Words are looked up by their keys, which may differ from any point on: ヴェネツィア has ベネチア.
        forms = {usual, self._keys.variants.deep.apply(usual)} if typed.scripts == KANA else {usual}
        starts = sorted({form[:size] for form in forms for size in (len(form), 2, 1)}, key=len, reverse=True)
        prefixes = [AS_TYPED + typed.chars, *(BY_KEY + start for start in starts)]
        begun, found = outline(usual), {}
        for lookup in (text for start in prefixes for text in self._table.lookups_starting(start, limit)):
            for posting in self._table.postings(lookup)[:limit]:
                for role, text in self._table.group(posting >> 2):
                    if role == posting & 3 != FORBIDDEN and text not in found:
                        found[text] = Name(text)
        return [word for word in found.values() if outline(self._keys.usual(word)).startswith(begun)][:limit]

    def _adjust(
        self, asked: list[Mention], needed: Collection[str], query: Name, document: Name, links: list[Link]
    ) -> list[Link]:
        has_guess = (query.scripts | document.scripts) & HAN and any(k.source == GUESSED for k in links)
        if not ((has_guess and self._table.has_readings) or any(map(document.chars.__contains__, needed))):
            return links
        found = self._mentions(document)
        pairs = [(a, b) for a in asked for b in found if a.group == b.group]
        matches = [(a, b) for a, b in pairs if b.role in _MATCHES[a.role] and a.key != b.key]
        if read := [(a, b) for a, b in matches if READING in (a.role, b.role)]:
            # A known reading shows where the words divide, so the rest can be read: しょうじ|あい, 東海林|愛.
            a, b = read[0]
            if b.end - b.start < len(document.chars) and a.end - a.start < len(query.chars):
                links = [*links, *self._reading_route.links(_divided(query, a), _divided(document, b))]
        if has_guess or read:
            links = [k for k in links if not self._misreads(k, query, document, asked)]
            links = [k for k in links if not self._misreads(k.flipped(), document, query, found)]
        added = [Link(a.start, a.end, b.start, b.end, min(a.odds, b.odds), SOURCE) for a, b in matches]
        links = [*links, *added]
        for a, b in pairs:
            if {a.role, b.role} == {HEAD, FORBIDDEN} and not (_excused(a, b, asked) or _excused(b, a, found)):
                links = [link for link in links if not _joins(link, a, b)]
        return links

    def _terms_of(self, text: str, is_reading: bool) -> tuple[str, str, list[tuple[str, int, float]]]:
        """A word's key, a text that its documents hold, and its terms, each with a slot and share."""
        if text.isascii() and text.isalpha() and len(text) <= MAX_WORD_CHARS:  # most are one plain word
            word = text.lower()
            return word, word, [(word, 0, 1.0)]
        name = Name(text)
        found = [item for route in self._as_written for item in route.alternatives(name, None)]
        found = [item for item in found if item.odds >= _SURE_ODDS]
        if is_reading:
            found += RomajiRoute().alternatives(name, None)
        slots: dict[tuple[int, int, int], int] = {}
        terms = []
        for item in found:
            slot = slots.setdefault((item.start, item.end, item.slot), len(slots))
            terms.append((item.term, slot, item.share * (item.end - item.start) / len(name.chars)))
        words = [token.text for token in name.tokens if name.chars.isascii()]
        held = max(words, key=len, default=_ANY)
        return self._keys.key(self._keys.usual(name)), held, terms

    def _misreads(self, link: Link, written: Name, spoken: Name, mentions: list[Mention]) -> bool:
        """Whether `link` reads a headword of `written` in a way that the user's readings rule out."""
        if link.source != GUESSED or written.reading or not written.scripts & HAN:
            return False
        for start, end, group, role, *_ in mentions:
            within = start <= link.a_start and link.a_end <= end
            around = link.a_start <= start and end <= link.a_end
            if role == HEAD and not group % MAX_PARTS and (within or around):
                readings = [text for its_role, text in self._table.group(group) if its_role == READING]
                keys = [spell_kana(Name(text).chars).key for text in readings]
                sound = _sound(spoken, link.b_start, link.b_end)
                if keys and not any(sound and (sound in key if within else key in sound) for key in keys):
                    return True
        return False


def _is_absent(text: str, vocabulary: Vocabulary) -> bool:
    """True only where it is quick to see that no document has `text`."""
    if text.isascii():
        return text.isalpha() and text.lower() not in vocabulary
    return min(text) >= "一" and max(text) <= "龥" and not holds(vocabulary, _WHOLE_KANJI)


def _excused(mention: Mention, other: Mention, all_of_name: list[Mention]) -> bool:
    """Forbidding Smith for John Smith must not keep John Smith from finding itself."""
    return any(
        (m.group, m.role) == (other.group, other.role) and m.start <= mention.start and mention.end <= m.end
        for m in all_of_name
    )


def _joins(link: Link, a: Mention, b: Mention) -> bool:
    return link.a_start < a.end and a.start < link.a_end and link.b_start < b.end and b.start < link.b_end


def _divided(name: Name, mention: Mention) -> Name:
    """`name` with the mention as a word of its own. Positions in `chars` stay as they are."""
    first, last = name.span(mention.start, mention.end)
    divided = Name(f"{name.text[:first]} {name.text[first:last]} {name.text[last:]}", name.reading)
    return divided if divided.chars == name.chars else name


def _sound(name: Name, start: int, end: int) -> str:
    """The key of the kana and romaji in a span."""
    letters = ""
    for token in name.tokens:
        if text := name.chars[max(start, token.start) : min(end, token.end)]:
            if token.script == KANA:
                letters += spell_kana(text).letters
            elif token.script == LATIN and (ways := spell_romaji(text)):
                letters += ways[0].letters
    return key_of(letters)
