"""Find the words inside a run with no separator: あおきあい, ｶﾜﾆｼｿｳｺ, Fujifilm.

Terms come from the likeliest cut of the run. Links do not depend on that cut being right: a word of
one name is linked wherever it stands in the other's kana, and pays for each end that is off the cut.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from ..matching.routes import Alternative, Link, Route
from ..matching.words import Wording, load_wording
from ..storage.model import Model
from ..storage.vocabulary import Vocabulary
from ..text.limits import MAX_NAME_CHARS
from ..text.names import HAN, KANA, LATIN, Name
from ..text.romaji import mismatch
from ..text.small_kana import ENLARGED, NO_START, has_small_kana, may_be_cut_off, small_ways
from .romaji_route import SOURCE as ROMAJI
from .sounds import FROM_KANA, Sounds, spell

SOURCE = "kana"

_CUT = 1.0  # the odds that it costs to cut a run where that is likely
_OFF_CUT = 3.0  # and for each end of a word that is anywhere else
_KANA_ODDS, _RESIZED = 8.0, 0.5  # the same kana; and what a large kana for a small one costs
_CONVINCING = 2.0  # odds; a run that has such a spelling as a whole is not cut
_GUESS_ODDS, _MOST_RUNS = -2.0, 12  # of a term that only starts alike; and how many such still say something
_SHORTEST_OFF_CUT = 3  # kana or morae; fewer are in a run by chance


class RunOnRoutes:
    """Several routes as one, which also shows them each name with its runs cut into words."""

    def __init__(self, routes: Sequence[Route], model: Model) -> None:
        self.routes, self._model = routes, model

    def terms(self, name: Name) -> Iterable[str]:
        views = (name, spaced) if (spaced := name.derived(self._spaced)) else (name,)
        return [term for view in views for route in self.routes for term in route.terms(view)]

    def alternatives(self, query: Name, vocabulary: Vocabulary | None) -> Iterable[Alternative]:
        found = [item for route in self.routes for item in route.alternatives(query, vocabulary)]
        if vocabulary is None:
            return found
        halves = _halves(query, vocabulary)
        spaced = halves or query.derived(self._spaced)
        if spaced and (halves or not _is_convincing(query, spaced, found)):
            found += [
                item._replace(odds=item.odds - _CUT)
                for route in self.routes
                for item in route.alternatives(spaced, vocabulary)
            ]
        if query.scripts & KANA and vocabulary.has_kana:
            found += _resized(query, vocabulary)
            found += (*_resized(spaced, vocabulary), *_heads(spaced, vocabulary)) if spaced else ()
        if query.scripts & LATIN and vocabulary.has_kana:
            found += _longer_runs(query, vocabulary)
        return found

    def links(self, a: Name, b: Name) -> Iterable[Link]:
        found = self._links(a, b)
        scripts = a.scripts | b.scripts
        if (
            scripts & (KANA | HAN)
            and a.chars != b.chars
            and max(len(a.chars), len(b.chars)) <= MAX_NAME_CHARS
        ):
            found += self._inside(a, b)
            found += map(Link.flipped, self._inside(b, a))
        return found

    def _links(self, a: Name, b: Name) -> list[Link]:
        found: list[Link] = []
        for route in self.routes:
            found += route.links(a, b)
        return found

    def _inside(self, run: Name, other: Name) -> Iterator[Link]:
        """Links from parts of the runs of one name to whole words of the other."""
        if run.scripts & other.scripts & KANA:
            yield from _kana_inside(self._wording(run), self._wording(other))
        if run.scripts & KANA and other.scripts & LATIN:
            for token in other.tokens:
                for way in spell(other, token) if token.script == LATIN and len(token.text) > 2 else ():
                    for start, end, odds in _romaji_inside(self._wording(run), way.letters, way.key):
                        yield Link(start, end, token.start, token.end, odds, ROMAJI)
        if run.scripts == LATIN and other.scripts & HAN and (spaced := run.derived(self._spaced)):
            yield from [link._replace(odds=link.odds - _CUT) for link in self._links(spaced, other)]

    def _wording(self, name: Name) -> Wording:
        return name.derived(self._model.part(load_wording))

    def _spaced(self, name: Name) -> Name | None:
        """The name with a space at each likely cut in its kana and letters. Positions stay the same."""
        if not name.scripts & (KANA | LATIN) or len(name.chars) > MAX_NAME_CHARS:
            return None
        wording, text = self._wording(name), name.text
        for word in reversed(wording.words):
            if word.start not in wording.edges and name.chars[word.start] <= "ー":
                at = name.span(word.start, word.end)[0]
                text = f"{text[:at]} {text[at:]}"
        spaced = Name(text, name.reading) if text != name.text else None
        return spaced if spaced and spaced.chars == name.chars else None


def _halves(query: Name, vocabulary: Vocabulary) -> Name | None:
    """JohnSmith as John Smith, if the index has those words and not this one. Then Smyth is asked for too."""
    if query.scripts != LATIN or len(query.tokens) > 1 or (word := query.chars) in vocabulary:
        return None
    heads = [
        head for head in vocabulary.prefixes(word[:-_SHORTEST_OFF_CUT]) if len(head) >= _SHORTEST_OFF_CUT
    ]
    if not (cut := max([len(head) for head in heads if word[len(head) :] in vocabulary], default=0)):
        return None
    at = query.span(cut, len(word))[0]
    halves = Name(f"{query.text[:at]} {query.text[at:]}")
    return halves if halves.chars == word else None


def _is_convincing(query: Name, spaced: Name, found: list[Alternative]) -> bool:
    """Whether each word that was cut has a good spelling as a whole."""
    wholes = {(item.start, item.end) for item in found if item.odds >= _CONVINCING}
    wholes |= {(token.start, token.end) for token in spaced.tokens}
    return all((token.start, token.end) in wholes for token in query.tokens)


def _resized(query: Name, vocabulary: Vocabulary) -> Iterator[Alternative]:
    """The words that differ from the query's only in the size of their kana."""
    is_large = not has_small_kana(query.chars)
    for text, script, start, end, _, _ in query.tokens:
        if script == KANA:
            for term in small_ways(text) if is_large else [text.translate(ENLARGED)]:
                if term != text and term in vocabulary:
                    yield Alternative(start, end, term, _KANA_ODDS - _CUT - _RESIZED, SOURCE)


def _heads(spaced: Name, vocabulary: Vocabulary) -> Iterator[Alternative]:
    """The index's words that start one of the query's, in case the cut is wrong: ツクバ in ツクバシ."""
    for text, script, start, _, _, _ in spaced.tokens:
        for head in sorted(vocabulary.prefixes(text[:-1])) if script == KANA else ():
            if len(head) >= _SHORTEST_OFF_CUT:
                yield Alternative(start, start + len(head), head, _GUESS_ODDS, SOURCE)


def _longer_runs(query: Name, vocabulary: Vocabulary) -> Iterator[Alternative]:
    """The index's uncut runs that start with a word of the query, in romaji: カドヤセイユ for Kadoya."""
    for token in query.tokens:
        for way in (
            spell(query, token) if token.script == LATIN and len(token.text) > _SHORTEST_OFF_CUT else ()
        ):
            runs = sorted(vocabulary.starting(FROM_KANA + way.key, _MOST_RUNS))
            if len(runs) < _MOST_RUNS:
                yield from [Alternative(token.start, token.end, term, _GUESS_ODDS, ROMAJI) for term in runs]


def _kana_inside(run: Wording, other: Wording) -> Iterator[Link]:
    ours, theirs = run.name.chars, other.name.chars
    if not (has_small_kana(ours) and has_small_kana(theirs)):
        ours, theirs = ours.translate(ENLARGED), theirs.translate(ENLARGED)
    tokens = [(token.start, token.end) for token in other.name.tokens]
    for first, last in dict.fromkeys([*tokens, *[(word.start, word.end) for word in other.words]]):
        word = theirs[first:last]
        if len(word) < 2 or not "ァ" <= word[0] <= "ー":
            continue
        cuts = (first not in other.edges) + (last not in other.edges)
        start = ours.find(word)
        while start >= 0:
            end = start + len(word)
            odds = (
                _KANA_ODDS
                - _cost_of_ends(run, start, end, len(word), len(other.words) > 1)
                - _CUT * bool(cuts)
            )
            is_resized = run.name.chars[start:end] != other.name.chars[first:last]
            if odds > 0 and (cuts or is_resized or not {start, end} <= run.edges):
                yield Link(start, end, first, last, odds - _RESIZED * is_resized, SOURCE)
            start = ours.find(word, end)
    if may_be_cut_off(run.name.text):  # its last word may be the start of one of theirs
        for word_start in run.bounds:
            tail = ours[word_start:]
            if len(tail) >= _SHORTEST_OFF_CUT and (at := theirs.find(tail)) in other.bounds:
                yield Link(word_start, len(ours), at, at + len(tail), _KANA_ODDS - 2 * _CUT, SOURCE)


def _romaji_inside(run: Wording, letters: str, key: str) -> Iterator[tuple[int, int, float]]:
    sounds = run.name.derived(Sounds)
    for first, last in sounds.spans_of(key):
        start, end, morae = sounds.position[first], sounds.position[last], sounds.morae(first, last)
        if first not in sounds.romaji and start < end and not {start, end} <= run.edges:
            odds = min(1.0 + morae, 6.0) - _cost_of_ends(run, start, end, morae, morae > 3) / 2
            if (odds := odds - mismatch(sounds.letters[first:last], letters, True)) > -2:
                yield start, end, odds


def _cost_of_ends(run: Wording, start: int, end: int, size: int, may_be_off_cut: bool) -> float:
    """バス is in バスケット by chance, so only a longer word may end off the likeliest cut."""
    off_cut = (start not in run.bounds) + (end not in run.bounds)
    if off_cut and (
        size < _SHORTEST_OFF_CUT or not may_be_off_cut or run.name.chars[end : end + 1] in NO_START
    ):
        return float("inf")
    return _OFF_CUT * off_cut + _CUT * (not {start, end} <= run.edges)
