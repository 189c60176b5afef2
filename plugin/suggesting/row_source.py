"""An index as suggestions see it, whether it is managed or not."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from ..analyzers.matching.matcher import Overrides
from ..analyzers.storage.vocabulary import Vocabulary
from ..analyzers.text.names import Name
from ..indexer.engine.plan import Plan
from ..indexer.engine.schema import Field

Filters = Mapping[str, Any] | None
Candidates = Iterable[tuple[str, dict[str, Any]]]  # ids and rows


class RowSource(NamedTuple):
    vocabulary: Vocabulary
    fields: Sequence[Field]
    overrides: Callable[[Name], Overrides]  # the user dictionary's say
    fetch: Callable[[Plan, Filters, int], Candidates]  # about so many rows, in the engine's order
