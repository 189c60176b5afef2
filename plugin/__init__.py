"""Find a name whichever script it was written in.

    index = kanaseek.open_index("people", fields=["name"], id_field="id")
    index.add([{"id": 1, "name": "Antonín Dvořák"}])
    index.search("ドヴォルザーク")

These names are the whole public API. Each is imported on first use, to keep start-up short.
"""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._async import AsyncIndex as AsyncIndex
    from ._async import open_async_index as open_async_index
    from ._dictionary import Dictionary as Dictionary
    from ._dictionary import DictionaryCheck as DictionaryCheck
    from ._dictionary import DictionaryImportError as DictionaryImportError
    from ._enricher import Enricher as Enricher
    from ._index import Index as Index
    from ._names import PairScore as PairScore
    from ._names import Transliteration as Transliteration
    from ._names import match as match
    from ._names import transliterate as transliterate
    from ._normalize import normalize as normalize
    from ._opening import drop_index as drop_index
    from ._opening import list_indexes as list_indexes
    from ._opening import open_index as open_index
    from ._reading import Reading as Reading
    from ._reading import read as read
    from ._results import Expansion as Expansion
    from ._results import Highlight as Highlight
    from ._results import Hit as Hit
    from ._results import Hits as Hits
    from ._results import Spelling as Spelling
    from .analyzers.dictionary.entries import DictionaryEntry as DictionaryEntry
    from .analyzers.dictionary.entries import HeadwordCollisionError as HeadwordCollisionError
    from .analyzers.errors import ConflictError as ConflictError
    from .analyzers.errors import EngineError as EngineError
    from .analyzers.errors import IndexNotFoundError as IndexNotFoundError
    from .analyzers.errors import InputError as InputError
    from .analyzers.errors import InputWarning as InputWarning
    from .analyzers.errors import KanaseekError as KanaseekError
    from .analyzers.errors import LimitError as LimitError
    from .analyzers.errors import ModelError as ModelError
    from .analyzers.errors import StaleIndexWarning as StaleIndexWarning
    from .analyzers.errors import UnavailableError as UnavailableError
    from .analyzers.reader.reader import Word as Word
    from .indexer.engine.reports import AddReport as AddReport
    from .indexer.engine.reports import RejectedRowsError as RejectedRowsError
    from .indexer.engine.reports import Rejection as Rejection
    from .indexer.engine.reports import SyncReport as SyncReport
    from .jobs.deduping import DedupedRow as DedupedRow
    from .jobs.deduping import dedupe as dedupe
    from .jobs.evaluating import Evaluation as Evaluation
    from .jobs.evaluating import Miss as Miss
    from .jobs.evaluating import ThresholdPoint as ThresholdPoint
    from .jobs.evaluating import evaluate as evaluate
    from .jobs.linking import LinkedRow as LinkedRow
    from .jobs.linking import link as link

__version__ = "0.2.0"

# Each name, and the module that defines it. A name also needs its line above, for type checkers.
_EXPORTS = {
    "AsyncIndex": "._async",
    "open_async_index": "._async",
    "Dictionary": "._dictionary",
    "DictionaryCheck": "._dictionary",
    "DictionaryImportError": "._dictionary",
    "Enricher": "._enricher",
    "Index": "._index",
    "PairScore": "._names",
    "Transliteration": "._names",
    "match": "._names",
    "transliterate": "._names",
    "normalize": "._normalize",
    "drop_index": "._opening",
    "list_indexes": "._opening",
    "open_index": "._opening",
    "Reading": "._reading",
    "read": "._reading",
    "Word": ".analyzers.reader.reader",
    "Expansion": "._results",
    "Highlight": "._results",
    "Hit": "._results",
    "Hits": "._results",
    "Spelling": "._results",
    "ConflictError": ".analyzers.errors",
    "EngineError": ".analyzers.errors",
    "IndexNotFoundError": ".analyzers.errors",
    "InputError": ".analyzers.errors",
    "InputWarning": ".analyzers.errors",
    "KanaseekError": ".analyzers.errors",
    "LimitError": ".analyzers.errors",
    "ModelError": ".analyzers.errors",
    "StaleIndexWarning": ".analyzers.errors",
    "UnavailableError": ".analyzers.errors",
    "DictionaryEntry": ".analyzers.dictionary.entries",
    "HeadwordCollisionError": ".analyzers.dictionary.entries",
    "AddReport": ".indexer.engine.reports",
    "RejectedRowsError": ".indexer.engine.reports",
    "Rejection": ".indexer.engine.reports",
    "SyncReport": ".indexer.engine.reports",
    "DedupedRow": ".jobs.deduping",
    "dedupe": ".jobs.deduping",
    "Evaluation": ".jobs.evaluating",
    "Miss": ".jobs.evaluating",
    "ThresholdPoint": ".jobs.evaluating",
    "evaluate": ".jobs.evaluating",
    "LinkedRow": ".jobs.linking",
    "link": ".jobs.linking",
}

if not TYPE_CHECKING:  # a type checker that saw `__getattr__` would accept any misspelt name
    __all__ = sorted(_EXPORTS)

    def __getattr__(name):
        if name not in _EXPORTS:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        globals()[name] = getattr(importlib.import_module(_EXPORTS[name], __name__), name)
        return globals()[name]

    def __dir__():
        return __all__
