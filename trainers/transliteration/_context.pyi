from collections.abc import Mapping

from ...analyzers.storage.tables import Array

SHAPE: tuple[int, int]

def descend(
    arrays: Mapping[str, Array],
    from_latin: bool,
    group_starts: Array,
    row_of: Array,
    text: Array,
    accents: Array,
    spans: Array,
    embeddings: Array,
    weights: Array,
    biases: Array,
    rate: float,
    dropout: float,
) -> float: ...
