from ...analyzers.storage.tables import Array

class Field:
    """Lattices to learn from, and the weights, which `learn` changes in place.

    `edges` has a row (start, end, item, is right) for each edge, by sentence and then by end;
    sentence s has the rows from `firsts[s]` to `firsts[s + 1]`. An item costs its offset plus its
    `values` times the weights of its `features`. The first `len(groups) ** 2` weights are added to
    `base`, the cost of [class, class before], for each class and for its group.
    `squares` sums the squared slopes: the larger it starts, the less a weight moves.
    """

    def __init__(
        self,
        edges: Array,
        firsts: Array,
        features: Array,
        values: Array,
        offsets: Array,
        classes: Array,
        groups: Array,
        base: Array,
        weights: Array,
        squares: Array,
        edge_class: int,
    ) -> None: ...
    def learn(self, order: Array, rate: float) -> int:
        """Take a step on each of these sentences. Returns how many had a path of right edges."""
