"""The JSON that the command line prints and the service sends. Programs depend on these shapes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ._results import Hits

if TYPE_CHECKING:
    from ._dictionary import DictionaryCheck
    from ._index import Index
    from ._names import PairScore, Transliteration
    from ._reading import Reading
    from ._results import Expansion, Hit
    from .analyzers.dictionary.entries import DictionaryEntry

Answer = dict[str, Any]


def index_json(index: Index) -> Answer:
    settings = {"fields": index.fields, "id_field": index.id_field, "readings": index.readings}
    return {"name": index.name, "count": index.count(), **settings}


def search_json(query: str, hits: Sequence[Hit]) -> Answer:
    answer: Answer = {"query": query, "hits": [hit.to_dict() for hit in hits]}
    if isinstance(hits, Hits) and hits.cut_short:
        answer["cut_short"] = True
    if isinstance(hits, Hits) and hits.near_misses:
        answer["near_misses"] = [hit.to_dict() for hit in hits.near_misses]
    return answer


def expand_json(query: str, expansion: Expansion) -> Answer:
    return {"query": query, **expansion.to_dict()}


def match_json(pair: PairScore) -> Answer:
    shown = {"a": pair.a, "b": pair.b, "score": pair.score}
    return shown if pair.explanation is None else shown | {"explanation": pair.explanation}


def transliterate_json(text: str, spellings: Sequence[Transliteration]) -> Answer:
    return {"input": text, "spellings": [{"text": s.text, "probability": s.probability} for s in spellings]}


def normalize_json(text: str, model: str | None, *, offsets: bool, organization: bool) -> Answer:
    from ._normalize import normalize

    answer: Answer = {"input": text, "key": normalize(text, organization=organization, model=model)}
    if offsets:
        pieces = normalize(text, offsets=True, organization=organization, model=model)
        answer["pieces"] = [{"key": key, "start": start, "end": end} for key, start, end in pieces]
    return answer


def read_json(reading: Reading, alternatives: int, *, phrases: bool, romaji: bool, ruby: bool) -> Answer:
    answer: Answer = {
        "words": [
            {"surface": surface, "reading": kana, "start": start, "end": end}
            for surface, kana, start, end in reading.words
        ],
        "alternatives": [
            {"reading": kana, "probability": float(f"{probability:.4g}")}
            for kana, probability in reading.alternatives(alternatives)
        ],
    }
    if phrases:
        answer["phrases"] = ["".join(word.surface for word in phrase) for phrase in reading.phrases()]
    if romaji:
        answer["romaji"] = reading.romaji()
    if ruby:
        answer["ruby"] = reading.ruby()
    return answer


def entry_json(entry: DictionaryEntry | None) -> Answer | None:
    return {"headword": entry.headword, **entry._asdict()} if entry else None


def check_json(word: str, check: DictionaryCheck) -> Answer:
    return {"input": word, "entry": entry_json(check.entry), "collides": check.collides}
