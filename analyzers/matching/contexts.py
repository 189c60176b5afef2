"""What sort of name is asked for, and across which scripts. Each such context has its own weights.

One wrong word tells two people apart, but two translations of one institute's name seldom agree.
"""

from __future__ import annotations

from ..text.roles import KIND, PLACE
from .coverage import SCRAP, Coverage
from .words import Wording

WORD = "word"  # a query of one word, whose score is the chance of its one link
PERSON, COMPANY, BODY = "person", "company", "body"
NAME = "name"  # anything that does not say what it is

_SCRIPTS = ("alphabet", "Japanese")
_COMPANIES = {f"{kind} company" for kind in ("stock", "public", "closed", "private", "limited liability")}


def sort_of(asked: Coverage, row: Wording) -> str:
    query = asked.wording
    if _is_one_word(asked):
        return WORD
    if query.legal_forms:
        return COMPANY if any(word.lemmas & _COMPANIES for word in query.legal_forms) else BODY
    if KIND in query.roles:
        return BODY
    if PLACE in query.roles:
        return PLACE
    if KIND in row.roles or row.legal_forms:
        return BODY
    return PERSON if PLACE not in row.roles and (query.is_personal() or row.is_personal()) else NAME


def context_of(sort: str, query: Wording, row: Wording) -> str:
    """Such as "company, alphabet to Japanese"."""
    return WORD if sort == WORD else f"{sort}, {_SCRIPTS[query.is_japanese]} to {_SCRIPTS[row.is_japanese]}"


def _is_one_word(asked: Coverage) -> bool:
    """Whether the query is Kafka, 漱石, マクロン大統領 or ドビュッシーの曲."""
    query, first, last = asked.wording, asked.first, asked.last
    if len(asked.links) > 1 or query.legal_forms or asked.missing() - {SCRAP}:
        return False
    # Kana with no separator may always be one word.
    is_kanji = max(query.name.chars[first:last]) > "ー"
    cuts = query.bounds if is_kanji or not query.roles.isdisjoint((KIND, PLACE)) else query.edges
    return not any(first < cut < last for cut in cuts)
