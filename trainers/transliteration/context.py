"""Train the context network: the chance of one spelling given all of the other.

It has one hidden layer, the sum of the embeddings that `analyzers/_context_inputs.pxi` lists.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from ...analyzers.storage.tables import Array
from ._context import SHAPE, descend

EPOCHS = 10
_RATE = 0.018
_DROPOUT = 0.18
_BATCH = 2_000  # pairs between changes of the rate
# Only the commonest graphones of a group get a row of their own; scoring time grows with the rows.
_MOST_ROWS = 24
_LEAST_COUNT = 5


def train_network(
    inventory: Mapping[str, Array], text: Array, words: Sequence[str], name: str
) -> dict[str, Array]:
    """`text` is the aligned pairs, with 0 around each, and `words` their marked Latin words.

    `name` is "from_latin" or "from_kana".
    """
    from_latin = name == "from_latin"
    counts = np.bincount(text, minlength=len(inventory["units"])) + 0.5
    group_starts, row_of = _assign_rows(inventory["graphone_of"], counts, from_latin)
    row_counts = np.bincount(row_of, counts)

    random = np.random.RandomState(0)  # the one generator whose stream numpy has frozen
    embeddings = random.uniform(-0.03, 0.03, SHAPE).astype(np.float32)
    weights = random.uniform(-0.1, 0.1, (len(row_counts), SHAPE[1])).astype(np.float32)
    biases = np.rint(np.log(row_counts) * 16).astype(np.float32) / 32
    edges = np.flatnonzero(text == 0) + 1
    accents = (np.frombuffer("".join(words).encode("utf-16-le"), "<u2") >> 8).astype(np.uint8)
    spans = np.stack([edges[:-1], edges[1:], np.cumsum([0, *map(len, words[:-1])])], 1).astype(np.int64)
    order = np.concatenate([random.permutation(len(spans)) for _ in range(EPOCHS)])
    for done in range(0, len(order), _BATCH):
        batch, rate = spans[order[done : done + _BATCH]], _RATE * (1 - done / len(order))
        descend(
            inventory,
            from_latin,
            group_starts,
            row_of,
            text,
            accents,
            batch,
            embeddings,
            weights,
            biases,
            rate,
            _DROPOUT,
        )

    # The largest few embeddings are clipped, so that the rest keep their precision in a byte.
    embedding_step = float(np.quantile(np.abs(embeddings), 0.99995, method="lower")) / 127
    weight_step = float(np.abs(weights).max()) / 1023
    arrays = {
        "group_starts": group_starts,
        "row_of": row_of,
        "embeddings": np.clip(np.rint(embeddings / embedding_step), -127, 127).astype(np.int8),
        "weights": np.rint(weights / weight_step).astype(np.int16),
        "biases": biases,
        "shares": (np.rint(np.log(row_counts[row_of] / counts) * 64) / 64).astype(np.float32),
        "scale": np.array([embedding_step * weight_step], np.float32),
    }
    return {f"{name}_{key}": array for key, array in arrays.items()}


def _assign_rows(graphone_of: Array, counts: Array, from_latin: bool) -> tuple[Array, Array]:
    row_of = np.zeros(len(counts), np.int32)
    starts = [1]
    for group in graphone_of if from_latin else graphone_of.T:
        members = group[group > 0]
        members = members[np.argsort(-counts[members], kind="stable")]
        own = min(int(np.count_nonzero(counts[members] >= _LEAST_COUNT)), _MOST_ROWS)
        row_of[members] = starts[-1] + np.minimum(np.arange(len(members)), own)
        starts.append(starts[-1] + min(len(members), own + 1))
    return np.array(starts, np.int32), row_of
