"""The steps of a suggestion: read the text, find the rows that it fits, and order them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from .._results import Hit
from ..analyzers.completion.keyboard import as_kana, has_ime_keys, split_pending
from ..analyzers.completion.listed import ListedCompleter
from ..analyzers.completion.tails import MOST_LOSS
from ..analyzers.completion.typed import Typed, load_completers, without_legal_forms
from ..analyzers.errors import InputError, LimitError
from ..analyzers.matching.sizes import size_of
from ..analyzers.text.names import Name
from ..indexer.engine.plan import Plan
from .finder import Finder
from .offers import Offer
from .order import SURE, in_order
from .row_source import Filters

if TYPE_CHECKING:
    from .._index import Index

MAX_SUGGESTIONS = 100

_KEYS_LOSS = 0.5  # for reading Latin letters as the keys of an IME
_POOR = 4.0  # with no better offer than this, a search may know better: it takes typos and extra words
_BACKED_OFF = 3.0  # the most loss of a row that only the text of a key or two ago fits
_LEAST_BACKED_OFF = 18.0  # the size of that text: six letters, four kana or two kanji


class _Reading(NamedTuple):
    """What a text may be."""

    name: Name
    pending: str = ""  # keys after it that an IME has yet to turn into kana
    loss: float = 0.0
    is_last_resort: bool = False


def suggest(
    index: Index, query: Name, size: int, filters: Filters, order_by: str | None, highlight: bool
) -> list[Hit]:
    _check(size, order_by)
    source, searcher = index._row_source(), index._searcher
    if not (query.tokens and size):
        source.fetch(Plan([]), filters, 1)  # a bad filter is an error whatever the text
        return []
    completers = searcher.model.part(load_completers)
    if dictionary := index._user_overrides(index._catalog.head()):
        completers = [*completers, ListedCompleter(dictionary, source.vocabulary)]
    finder = Finder(searcher, source, size, filters, order_by)

    def offers_for(whole: Name, pending: str = "") -> list[Offer]:
        name = without_legal_forms(whole)
        return finder.offers(Typed(name, pending, completers, source.overrides(name))) if name.tokens else []

    offers: dict[str, Offer] = {}
    best = MOST_LOSS
    for whole, pending, loss, is_last_resort in _readings(query):
        if not (is_last_resort and best < SURE):
            for offer in offers_for(whole, pending):
                if offer.id not in offers or offer.loss + loss < offers[offer.id].loss:
                    offers[offer.id] = offer._replace(loss=offer.loss + loss)
                    best = min(best, offer.loss + loss)
    hits = {hit.id: hit for hit in finder.search(query, highlight)} if best > _POOR else {}
    for shorter in _backed_off(query):
        # What the dictionary has a say in may be a name that it forbids.
        if not (hits or offers or source.overrides(query).adjust):
            sure = [offer for offer in offers_for(shorter) if offer.loss <= _BACKED_OFF]
            offers = {offer.id: offer._replace(loss=offer.loss + _POOR) for offer in sure}
    for offer in in_order(list(offers.values()), size, order_by):
        hits.setdefault(offer.id, offer.hit(highlight))
    return list(hits.values())[:size]


def _check(size: int, order_by: str | None) -> None:
    if not isinstance(size, int) or size < 0:
        raise InputError(f"size must be a whole number of 0 or more, not {size!r}")
    if size > MAX_SUGGESTIONS:
        raise LimitError(f"size is over the limit of {MAX_SUGGESTIONS} suggestions; use search for more")
    if order_by is not None and not (isinstance(order_by, str) and order_by):
        raise InputError(f"order_by must name a column of numbers, not {order_by!r}")


def _backed_off(query: Name) -> Iterator[Name]:
    """The text as it was one key ago, and two. Half of a rare reading fits nothing, though all of it will."""
    for keys in (1, 2):
        shorter = type(query)(query.text[:-keys].rstrip())
        if shorter.tokens and size_of(shorter, 0, len(shorter.chars)) >= _LEAST_BACKED_OFF:
            yield shorter


def _readings(query: Name) -> Iterator[_Reading]:
    stem, pending = split_pending(query.text)
    if pending:
        yield _Reading(type(query)(stem), pending)
    # あくたg is a word and a key. It is two words only if that finds nothing, or if typed so: ビタミンC.
    yield _Reading(query, is_last_resort=bool(pending) and stem[-1] < "ァ")
    if query.chars.isascii() and (keyed := as_kana(query.text)) and len(keyed[0]) > 1:
        yield _Reading(Name(keyed[0]), keyed[1], _KEYS_LOSS, is_last_resort=not has_ime_keys(query.text))
