"""Say why two names matched."""

from __future__ import annotations

import re
from typing import Any

from .analyzers.matching.evidence import QUERY, ROW, Subject
from .analyzers.matching.matcher import Match
from .analyzers.matching.routes import Link
from .analyzers.matching.weights import load_weights
from .analyzers.matching.words import PLAIN, load_wording
from .analyzers.methods.origins import load_origins
from .analyzers.methods.registry import METHODS, load_method
from .analyzers.storage.model import Model
from .analyzers.text.limits import MAX_WORD_CHARS
from .analyzers.text.names import KANA, LATIN, Name
from .analyzers.transliteration.decoder import load_decoder

_BY_SOUND = ("transliteration", *METHODS)
_REASONS = {
    "bias": "before any evidence",
    f"{QUERY} share left out": "share of the name asked for that is left out",
    f"{ROW} share left out": "share of the other name that is left out",
}
_SIDE_AND_DETAIL = re.compile(f"^({QUERY}|{ROW}) |,.*")  # of a feature's name
_MOST_UNMATCHED = 32  # words listed of a long text


def explain(model: Model, query: Name, document: Name, match: Match) -> dict[str, Any]:
    """The match as plain data that can be written as JSON."""
    links = [
        {
            "query": query.surface(link.a_start, link.a_end),
            "document": document.surface(link.b_start, link.b_end),
            "source": link.source,
            "odds": round(link.odds, 2),
            "pieces": _pieces(model, query, document, link),
        }
        for link in match.links
    ]
    return {
        "score": match.score,
        "origin": _origin(model, query, document, match.links),
        "links": links,
        "evidence": evidence_of(model, query, document, match),
        "unmatched": {
            "query": _unmatched(query, [link[:2] for link in match.links]),
            "document": _unmatched(document, [link[2:4] for link in match.links]),
        },
    }


def evidence_of(model: Model, query: Name, document: Name, match: Match) -> list[dict[str, Any]]:
    """What each link, each word left out and the names as a whole added or cost, in log odds."""
    if match.evidence is None:
        return []
    weights = model.part(load_weights)[match.evidence.context]
    items: dict[object, dict[str, Any]] = {}
    for feature, value, subject in match.evidence.facts:
        item = items.get(subject or feature)
        if item is None:
            item = items[subject or feature] = _item(model, query, document, subject, match.is_turned)
        if not isinstance(subject, Link) and (not item["reason"] or "opposed" in feature):
            item["reason"] = _REASONS.get(feature) or _SIDE_AND_DETAIL.sub("", feature)
        item["weight"] += weights[feature] * value
    words = [item for item in items.values() if item["query"] or item["document"]]
    rest = [
        item
        for item in items.values()
        if not (item["query"] or item["document"]) and abs(item["weight"]) >= 0.005
    ]
    return [item | {"weight": round(item["weight"], 2)} for item in words[:_MOST_UNMATCHED] + rest]


def _item(model: Model, query: Name, document: Name, subject: Subject, is_turned: bool) -> dict[str, Any]:
    item: dict[str, Any] = {"query": None, "document": None, "role": None, "reason": "", "weight": 0.0}
    if isinstance(subject, Link):
        link = subject.flipped() if is_turned else subject
        roles = {
            word.role
            for word in query.derived(model.part(load_wording)).words
            if word.start < link.a_end and link.a_start < word.end
        }
        item["query"], item["document"] = query.surface(*link[:2]), document.surface(*link[2:4])
        item["role"], item["reason"] = roles.pop() if len(roles) == 1 else PLAIN, link.source
    elif subject:
        side, word = subject
        key, name = ("query", query) if (side == QUERY) != is_turned else ("document", document)
        item[key], item["role"] = name.surface(word.start, word.end), word.role
    return item


def _pieces(model: Model, query: Name, document: Name, link: Link) -> list[list[str]]:
    """ピ·ア·ジェ against pi·a·get, as typed. Links of other kinds are one piece."""
    a, b = query.chars[link.a_start : link.a_end], document.chars[link.b_start : link.b_end]
    sizes = [(len(a), len(b))]
    if link.source in _BY_SOUND and max(len(a), len(b)) <= MAX_WORD_CHARS:
        by = (
            load_method(model, link.source) if link.source in METHODS else model.part(load_decoder, "default")
        )
        pieces = [piece[::-1] for piece in by.pieces(b, a)] if a.isascii() else by.pieces(a, b)
        sizes = [(len(ours), len(theirs)) for ours, theirs in pieces]
    ours = _cut(query, link.a_start, [size for size, _ in sizes])
    theirs = _cut(document, link.b_start, [size for _, size in sizes])
    return [list(pair) for pair in zip(ours, theirs, strict=True)]


def _cut(name: Name, start: int, sizes: list[int]) -> list[str]:
    pieces, shown = [], 0
    for size in sizes:
        first, last = name.span(start, start + size) if size else (shown, shown)
        pieces.append(name.text[max(first, shown) : last])  # ß folds to two letters, and is shown once
        start, shown = start + size, max(last, shown)
    return pieces


def _origin(model: Model, query: Name, document: Name, links: list[Link]) -> dict[str, Any] | None:
    """The likeliest language of the Latin words that were matched with kana."""
    if not (query.scripts | document.scripts) & KANA:
        return None
    words = [
        token.text[:MAX_WORD_CHARS]
        for link in links
        if link.source in _BY_SOUND
        for name, start, end in ((query, link.a_start, link.a_end), (document, link.b_start, link.b_end))
        for token in name.tokens
        if token.script == LATIN and start <= token.start < end
    ]
    if not words:
        return None
    chances = model.part(load_origins).probabilities(*words)
    language = max(chances, key=chances.__getitem__)
    return {"language": language, "probability": round(chances[language], 3)}


def _unmatched(name: Name, spans: list[tuple[int, int]]) -> list[str]:
    words: list[str] = []
    for token in name.tokens:
        at = token.start
        for start, end in [*sorted(spans), (token.end, token.end)]:
            if at < min(start, token.end):
                words.append(name.surface(at, min(start, token.end)))
            at = max(at, end)
        if len(words) >= _MOST_UNMATCHED:
            break
    return words[:_MOST_UNMATCHED]
