"""Plain twins of the n-gram and network kernels."""

import numpy as np

HASHED, BAGGED = 1 << 13, 1 << 11
PLACE_ROWS = 13 * 256
UNIT_ROWS = PLACE_ROWS + 64
HASHED_ROWS = UNIT_ROWS + 512
LAST_ROWS = HASHED_ROWS + HASHED
WORD_ROWS, HISTORY_ROWS = LAST_ROWS + BAGGED, LAST_ROWS + 2 * BAGGED


def automaton_cost(arrays, name, arcs, symbols):
    states, arcs, state, steps = (
        arrays[f"{name}_states"],
        arrays[f"{name}_{arcs}"],
        arrays[f"{name}_start"][0],
        0,
    )
    for symbol in [*symbols, 0]:
        while True:
            own = arcs[states[state][0] : states[state + 1][0]]
            hit = own[own[:, 0] & 0xFFFF == symbol]
            state, cost = divmod(int(hit[0][1] if len(hit) else states[state][1]), 1024)
            steps += cost
            if len(hit):
                break
    return steps / 40


def scatter(value, salt, size):
    value = (value + salt * 0x3C6EF372) * 0x9E3779B1 % 2**32
    return ((value ^ value >> 15) * 0x85EBCA6B % 2**32 >> 12) % size


def network_steps(arrays, path, from_latin, group_starts, whole=None):
    """For each graphone and the end: the bag, the other input rows, and the rows to choose from.

    `whole` is the known word, if the path spells only its start.
    """
    units, letters = ([int(arrays[side][g]) for g in [0, 0, *path]] for side in ("units", "letters"))
    chunks = [packed.to_bytes(4, "little").rstrip(b"\0") for packed in (letters if from_latin else units)]
    known = whole or b"".join(chunks)
    padded = bytes(3) + known + bytes(8)

    def window(at, *offsets):
        return int.from_bytes(bytes(padded[3 + at + offset] for offset in offsets), "little")

    bag = [
        WORD_ROWS + scatter(window(at, *(-1, 0, 1)[: 2 + from_latin]), 0, BAGGED)
        for at in range(len(known) + 1)
    ]
    for step, graphone in enumerate([*path, 0]):
        at, last = len(b"".join(chunks[: step + 2])), [0, *path][step]
        final = letters[step + 1].to_bytes(4, "little").rstrip(b"\0")[-1:] or b"\0"
        if from_latin:
            ahead = window(at, 0, 1, 2), window(at, 1, 2, 3), window(at, 2, 3)
        else:
            ahead = window(at, 0, -1), window(at, 1, 2), final[0] | window(at, 0) << 8
        hashed = letters[step + 1], letters[step], window(at, 0, 1), *ahead
        inputs = [
            *(256 * n + padded[at + n] for n in range(9)),
            PLACE_ROWS + 8 * min(at, 7) + min(len(known) - at, 7),
            *(
                UNIT_ROWS + units[step + 1],
                UNIT_ROWS + 256 + units[step],
                LAST_ROWS + scatter(last, 2, BAGGED),
            ),
            *(HASHED_ROWS + scatter(value, salt, HASHED) for salt, value in enumerate(hashed, 3)),
        ]
        rows, group = list(range(at < len(known), group_starts[1])), 0
        for symbol in known[at : at + (4 if from_latin else 1)]:
            if not (group := arrays["chunk_next"][group, symbol] if from_latin else symbol):
                break
            rows += range(group_starts[group], group_starts[group + 1])
        yield graphone, list(bag), inputs, rows
        bag.append(HISTORY_ROWS + scatter(graphone, 1, BAGGED))


def network_cost(arrays, name, steps):
    embeddings, weights, biases, row_of, shares, scale = (
        arrays[f"{name}_{part}"] for part in ("embeddings", "weights", "biases", "row_of", "shares", "scale")
    )
    total = 0.0
    for graphone, bag, inputs, rows in steps:
        hidden = np.maximum(embeddings[bag].sum(0, dtype=int) // 2 + embeddings[inputs].sum(0, dtype=int), 0)
        scores = weights[rows] @ hidden * scale[0] + biases[rows]
        total += np.logaddexp.reduce(scores) - scores[rows.index(row_of[graphone])] + shares[graphone]
    return total
