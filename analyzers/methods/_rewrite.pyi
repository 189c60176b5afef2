from ..storage.tables import Array

def rewrite_costs(
    index: Array, costs: Array, sources: bytes, targets: bytes, longest: int, out: Array
) -> None: ...
