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


cdef extern from *:
    """
    #include <stddef.h>
    #include <stdint.h>

    /* Integer sums, so the copy for AVX2 gives the same answers as the plain one. */
    #if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(__SANITIZE_ADDRESS__)
    #define KANASEEK_CLONED __attribute__((target_clones("avx2", "default"), optimize("no-loop-unroll-and-jam")))
    #else
    #define KANASEEK_CLONED
    #endif
    #define KANASEEK_WIDTH 96

    KANASEEK_CLONED static void activate(
        int16_t *hidden, const int16_t *bag, const int8_t *embeddings, const int *inputs, int count
    ) {
        int16_t total[KANASEEK_WIDTH];
        for (int h = 0; h < KANASEEK_WIDTH; h++) total[h] = bag[h] >> 1;
        for (int n = 0; n < count; n++) {
            const int8_t *row = embeddings + KANASEEK_WIDTH * (size_t)inputs[n];
            #pragma GCC unroll 6
            for (int h = 0; h < KANASEEK_WIDTH; h++) total[h] += row[h];
        }
        for (int h = 0; h < KANASEEK_WIDTH; h++) hidden[h] = total[h] > 0 ? total[h] : 0;
    }

    KANASEEK_CLONED static void multiply(int32_t *products, const int16_t *hidden, const int16_t *rows, int count) {
        for (int n = 0; n < count; n++, rows += KANASEEK_WIDTH) {
            int32_t total = 0;
            #pragma GCC unroll 6
            for (int h = 0; h < KANASEEK_WIDTH; h++) total += hidden[h] * rows[h];
            products[n] = total;
        }
    }
    """
    void activate(int16_t* hidden, const int16_t* bag, const int8_t* embeddings, const int* inputs, int count) noexcept nogil
    void multiply(int32_t* products, const int16_t* hidden, const int16_t* rows, int count) noexcept nogil


cdef float context_cost(
    const Network* network, const Inventory* inventory, const uint8_t* known, const uint8_t* accents,
    int length, const Path* path,
) noexcept nogil:
    """Minus the log chance of the path, given the known word."""
    cdef Walk walk
    cdef int16_t bag[WIDTH]
    cdef int16_t hidden[WIDTH]
    cdef float scores[MOST_CHOICES]
    cdef int32_t products[MOST_CHOICES]
    cdef int step, n, row, first, size, count, graphone
    cdef float total = 0, chosen, mass, top
    begin_walk(&walk, known, accents, length)
    memset(bag, 0, sizeof(bag))
    for n in range(length + 1):
        add_row(bag, network.embeddings + WIDTH * word_input(&walk, &network.outputs, n))
    for step in range(path.length + 1):
        graphone = path.graphones[step] if step < path.length else 0
        look(&walk, &network.outputs, inventory)
        activate(hidden, bag, network.embeddings, walk.inputs, walk.input_count)
        count, top, chosen = 0, IMPOSSIBLE, 0
        for n in range(walk.group_count):
            first, size = walk.groups[n][0], walk.groups[n][1] - walk.groups[n][0]
            multiply(products, hidden, network.weights + WIDTH * first, size)
            for row in range(size):
                scores[count + row] = products[row] * network.scale + network.biases[first + row]
            if 0 <= network.outputs.row_of[graphone] - first < size:
                chosen = scores[count + network.outputs.row_of[graphone] - first]
            count += size
        for n in range(count):
            top = max(top, scores[n])
        mass = 0
        for n in range(count):
            if scores[n] > top - 8:
                mass += quick_exp(scores[n] - top)
        total += logf(mass) + top - chosen + network.shares[graphone]
        add_row(bag, network.embeddings + WIDTH * history_input(graphone))
        take(&walk, &network.outputs, inventory, graphone)
    return total
