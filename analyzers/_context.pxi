# The context network at search time, in integers. See trainers/context.py.

from libc.math cimport logf

cdef struct Network:
    Outputs outputs
    const int8_t* embeddings
    const int16_t* weights
    const float* biases
    const float* shares  # by graphone: the cost of picking it among those of its row
    float scale


cdef Network load_network(arrays, str name) except *:
    return Network(
        Outputs(
            <const int32_t*>address(arrays[f"{name}_group_starts"]),
            <const int32_t*>address(arrays[f"{name}_row_of"]),
            name == "from_latin",
        ),
        <const int8_t*>address(arrays[f"{name}_embeddings"]),
        <const int16_t*>address(arrays[f"{name}_weights"]),
        <const float*>address(arrays[f"{name}_biases"]),
        <const float*>address(arrays[f"{name}_shares"]),
        arrays[f"{name}_scale"][0],
    )


cdef inline void add_row(int16_t* total, const int8_t* row) noexcept nogil:
    cdef int h
    for h in range(WIDTH):
        total[h] += row[h]


cdef inline int32_t dot(const int16_t* a, const int16_t* b) noexcept nogil:
    cdef int32_t total = 0
    cdef int h
    for h in range(WIDTH):
        total += a[h] * b[h]
    return total


cdef float context_cost(
    const Network* network, const Inventory* inventory, const uint8_t* known, const uint8_t* accents,
    int length, const Path* path,
) noexcept nogil:
    """Minus the log chance of the path, given the known word."""
    cdef Walk walk
    cdef int16_t bag[WIDTH]
    cdef int16_t hidden[WIDTH]
    cdef float scores[MOST_CHOICES]
    cdef int step, h, n, row, count, graphone
    cdef float total = 0, chosen, mass, top
    begin_walk(&walk, known, accents, length)
    memset(bag, 0, sizeof(bag))
    for n in range(length + 1):
        add_row(bag, network.embeddings + WIDTH * word_input(&walk, &network.outputs, n))
    for step in range(path.length + 1):
        graphone = path.graphones[step] if step < path.length else 0
        look(&walk, &network.outputs, inventory)
        for h in range(WIDTH):
            hidden[h] = bag[h] >> 1
        for n in range(walk.input_count):
            add_row(hidden, network.embeddings + WIDTH * walk.inputs[n])
        for h in range(WIDTH):
            hidden[h] = hidden[h] if hidden[h] > 0 else 0
        count, top, chosen = 0, IMPOSSIBLE, 0
        for n in range(walk.group_count):
            for row in range(walk.groups[n][0], walk.groups[n][1]):
                scores[count] = dot(hidden, network.weights + WIDTH * row) * network.scale + network.biases[row]
                top = max(top, scores[count])
                if row == network.outputs.row_of[graphone]:
                    chosen = scores[count]
                count += 1
        mass = 0
        for n in range(count):
            mass += quick_exp(scores[n] - top)
        total += logf(mass) + top - chosen + network.shares[graphone]
        add_row(bag, network.embeddings + WIDTH * history_input(graphone))
        take(&walk, &network.outputs, inventory, graphone)
    return total
