from ...analyzers.storage.tables import Array

def expect(
    units: Array,
    unit_starts: Array,
    chunks: Array,
    letter_starts: Array,
    chance: Array,
    noise: Array,
    counts: Array,
) -> None: ...
