"""Stochastic gradient descent for the context network."""

include "../../analyzers/transliteration/_graphones.pxi"
include "../../analyzers/transliteration/_context_inputs.pxi"

from libc.math cimport log

SHAPE = (EMBEDDING_ROWS, WIDTH)

cdef struct Learner:
    float* embeddings
    float* weights
    float* biases
    float rate
    uint32_t dropout  # in 256ths
    uint64_t random


cdef inline bint dropped(Learner* learner) noexcept nogil:
    learner.random = learner.random * 6364136223846793005ULL + 1442695040888963407ULL
    return learner.random >> 56 < learner.dropout


cdef inline void add(float* total, const float* row, float times) noexcept nogil:
    cdef int h
    for h in range(WIDTH):
        total[h] += times * row[h]


cdef inline float dot(const float* a, const float* b) noexcept nogil:
    cdef float lanes[8]  # summed in a fixed order, which the compiler may still vectorize
    cdef int h, lane
    for lane in range(8):
        lanes[lane] = 0
    for h in range(WIDTH // 8):
        for lane in range(8):
            lanes[lane] += a[8 * h + lane] * b[8 * h + lane]
    return ((lanes[0] + lanes[4]) + (lanes[1] + lanes[5])) + ((lanes[2] + lanes[6]) + (lanes[3] + lanes[7]))


cdef double learn_step(
    Learner* learner, const Walk* walk, const float* bag, int right_row, float* error
) noexcept nogil:
    """Update for one prediction, and leave the hidden layer's error in `error`. Returns the loss."""
    cdef float hidden[WIDTH]
    cdef float scores[MOST_CHOICES]
    cdef int rows[MOST_CHOICES]
    cdef int used[INPUTS]
    cdef int n, h, row, count = 0, used_count = 0
    cdef float top = IMPOSSIBLE, mass = 0, miss
    cdef double loss = 0
    for h in range(WIDTH):
        hidden[h], error[h] = <float>0.5 * bag[h], 0
    for n in range(walk.input_count):
        if walk.inputs[n] < HASHED_ROWS or not dropped(learner):
            used[used_count] = walk.inputs[n]
            used_count += 1
            add(hidden, learner.embeddings + WIDTH * walk.inputs[n], 1)
    for h in range(WIDTH):
        hidden[h] = hidden[h] if hidden[h] > 0 else 0
    for n in range(walk.group_count):
        for row in range(walk.groups[n][0], walk.groups[n][1]):
            rows[count], scores[count] = row, dot(hidden, learner.weights + WIDTH * row) + learner.biases[row]
            top = max(top, scores[count])
            count += 1
    for n in range(count):
        scores[n] = quick_exp(scores[n] - top)
        mass += scores[n]
    for n in range(count):
        miss = (rows[n] == right_row) - scores[n] / mass
        if rows[n] == right_row:
            loss = -log(scores[n] / mass)
        if not -0.001 < miss < 0.001:
            add(error, learner.weights + WIDTH * rows[n], miss)
            add(learner.weights + WIDTH * rows[n], hidden, learner.rate * miss)
            learner.biases[rows[n]] += learner.rate * miss
    for h in range(WIDTH):
        error[h] = error[h] if hidden[h] > 0 else 0
    for n in range(used_count):
        add(learner.embeddings + WIDTH * used[n], error, learner.rate)
    return loss


cdef double learn_pair(
    Learner* learner, const Outputs* outputs, const Inventory* inventory, const uint16_t* path, int steps,
    const uint8_t* accents,
) noexcept nogil:
    """`path` ends with graphone 0."""
    cdef Walk walk
    cdef uint8_t known[SIDE]
    cdef float bag[WIDTH]
    cdef float errors[LONGEST_PATH][WIDTH]
    cdef int bagged[SIDE + LONGEST_PATH]
    cdef int since[SIDE + LONGEST_PATH]  # the first step that saw this row
    cdef int length = 0, count = 0, step, n
    cdef uint32_t packed
    cdef double loss = 0
    for step in range(steps):
        packed = inventory.letters[path[step]] if outputs.from_latin else inventory.units[path[step]]
        while packed:
            known[length] = packed & 255
            packed >>= 8
            length += 1
    begin_walk(&walk, known, accents if outputs.from_latin and not dropped(learner) else NULL, length)
    memset(bag, 0, sizeof(bag))
    for n in range(length + 1):
        if not dropped(learner):
            bagged[count], since[count] = word_input(&walk, outputs, n), 0
            add(bag, learner.embeddings + WIDTH * bagged[count], 1)
            count += 1
    for step in range(steps):
        look(&walk, outputs, inventory)
        loss += learn_step(learner, &walk, bag, outputs.row_of[path[step]], errors[step])
        if step + 1 < steps and not dropped(learner):
            bagged[count], since[count] = history_input(path[step]), step + 1
            add(bag, learner.embeddings + WIDTH * bagged[count], 1)
            count += 1
        take(&walk, outputs, inventory, path[step])
    for step in range(steps - 1, 0, -1):
        add(errors[step - 1], errors[step], 1)
    for n in range(count):
        add(learner.embeddings + WIDTH * bagged[n], errors[since[n]], <float>0.25 * learner.rate)
    return loss


def descend(
    arrays,
    bint from_latin,
    const int32_t[::1] group_starts,
    const int32_t[::1] row_of,
    const uint16_t[::1] text,
    const uint8_t[::1] accents,
    const int64_t[:, ::1] spans,
    float[:, ::1] embeddings,
    float[:, ::1] weights,
    float[::1] biases,
    float rate,
    float dropout,
):
    """Learn from pairs in the order of `spans`, and return their summed loss.

    A span is where a pair's path starts and ends in `text`, and where its letters start in `accents`.
    """
    cdef Inventory inventory = load_inventory(arrays)
    cdef Outputs outputs = Outputs(&group_starts[0], &row_of[0], from_latin)
    cdef Learner learner = Learner(
        &embeddings[0, 0], &weights[0, 0], &biases[0], rate, <uint32_t>(dropout * 256), spans[0, 0]
    )
    cdef Py_ssize_t n
    cdef double loss = 0
    with nogil:
        for n in range(spans.shape[0]):
            loss += learn_pair(
                &learner, &outputs, &inventory, &text[spans[n, 0]], spans[n, 1] - spans[n, 0], &accents[spans[n, 2]]
            )
    return loss
