"""What the ways of matching have in common.

A route is one way in which two spellings can be the same name: as written, by transliteration, as
katakana variants, by reading. Each says what to index, what to ask the engine for, and which
spans of two names correspond. All positions count characters of `Name.chars`.

Index terms share one field. A bare term is a word as written, after folding; the others have a mark:

    ~サバ        the normalized key of a kana word
    =h:natume   the sound of a word written in kanji; =k: in kana and =r: in romaji (sounds.py)
    [夏目]       a whole word of kanji, beside its bare kanji and their pairs
    @bank       what kind of thing a word says that the name is (roles.tsv)
    %cyrillic   the name has a word of this alphabet, which is also indexed in a to z
    ^who        the initials of a name of several words; ^^who is a name that is such an acronym
    #2          the number of words in the name; #= and #+ start its hashes (whole_names.py)
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple, Protocol

if TYPE_CHECKING:
    from ..storage.vocabulary import Vocabulary
    from ..text.names import Name

KEY_MARK, SOUND_MARK, LENGTH_MARK = "~", "=", "#"
ALPHABET_MARK, ACRONYM_MARK = "%", "^"
PREFIX_MARK = "*"  # in no index; at the end of a term that is asked for, it stands for any rest
ROLE_MARK = "@"

# Odds are natural log odds that two spans are the same word. A link below 0 does not pass the
# default threshold alone, but can complete a name whose other words match.
EXACT_ODDS = 9.0  # the same spelling; everything else ranks below it
FLOOR_ODDS = -7.0  # not worth reporting
BASE_ODDS = 12.0  # a span weighs its size times (odds + this), so two doubtful words beat one sure word

# The sources of links that the score knows by name.
EXACT, INITIAL, HOMOPHONE, TRANSLATION = "exact", "initial", "homophone", "translation"


class Alternative(NamedTuple):
    """An index term that a span of the query could be. Those of one span and slot compete."""

    start: int
    end: int
    term: str
    odds: float
    source: str
    slot: int = 0  # terms that add up for one span, such as the words of a phrase, differ in slot
    share: float = 1.0  # of the span, when several slots divide it


class Link(NamedTuple):
    """A span of one name that corresponds to a span of another."""

    a_start: int
    a_end: int
    b_start: int
    b_end: int
    odds: float
    source: str  # shown to users: "exact", "variant", "reading", "transliteration", "dictionary", ...

    def flipped(self) -> Link:
        return Link(self.b_start, self.b_end, self.a_start, self.a_end, self.odds, self.source)


class Route(Protocol):
    """Each method first checks `Name.scripts`, and returns at once if it has nothing to say."""

    def terms(self, name: Name) -> Iterable[str]:
        """The terms to index for a document's name. They hold no white space."""

    def alternatives(self, query: Name, vocabulary: Vocabulary | None) -> Iterable[Alternative]:
        """The terms to search for: those in `vocabulary`, or the likeliest few without one."""

    def links(self, a: Name, b: Name) -> Iterable[Link]:
        """Every plausible link. They may overlap: the aligner picks the best set that does not."""
