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
    #include <math.h>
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

    KANASEEK_CLONED static void multiply(
        float *scores, const int16_t *hidden, const int16_t *rows, const float *biases, float scale, int count
    ) {
        for (int n = 0; n < count; n++, rows += KANASEEK_WIDTH) {
            int32_t total = 0;
            #pragma GCC unroll 6
            for (int h = 0; h < KANASEEK_WIDTH; h++) total += hidden[h] * rows[h];
            scores[n] = total * scale + biases[n];
        }
    }

    typedef float floats __attribute__((vector_size(16), aligned(4), may_alias));
    typedef int32_t wholes __attribute__((vector_size(16)));

    /* The log of the sum of e to each score, with `quick_exp` on four at a time. It writes three past the end. */
    static float log_sum(float *scores, int count) {
        for (int n = count; n < count + 3; n++) scores[n] = -1e9f;
        floats tops = *(floats *)scores, mass = {0};
        for (int n = 4; n < count; n += 4) {
            floats four = *(floats *)(scores + n);
            wholes more = four > tops;
            tops = (floats)(((wholes)four & more) | ((wholes)tops & ~more));
        }
        float top = tops[0];
        for (int n = 1; n < 4; n++) top = tops[n] > top ? tops[n] : top;
        for (int n = 0; n < count; n += 4) {
            floats x = *(floats *)(scores + n) - top;
            wholes counts = x > -8.0f;
            floats y = (floats)((wholes)x & counts) * 1.442695041f + 127.0f;
            wholes whole = {y[0], y[1], y[2], y[3]};
            floats part = y - (floats){whole[0], whole[1], whole[2], whole[3]};
            floats power = (floats)((whole << 23) & counts);
            mass += power * (1.0f + part * (0.6951786f + part * (0.2261587f + part * 0.0786627f)));
        }
        return logf((mass[0] + mass[1]) + (mass[2] + mass[3])) + top;
    }
    """
    void activate(int16_t* hidden, const int16_t* bag, const int8_t* embeddings, const int* inputs, int count) noexcept nogil
    void multiply(
        float* scores, const int16_t* hidden, const int16_t* rows, const float* biases, float scale, int count
    ) noexcept nogil
    float log_sum(float* scores, int count) noexcept nogil


cdef inline void fetch_row(const Network* network, int row) noexcept nogil:
    prefetch(network.embeddings + WIDTH * row)
    prefetch(network.embeddings + WIDTH * row + 64)


cdef float context_cost(
    const Network* network, const Inventory* inventory, const uint8_t* known, const uint8_t* accents,
    int length, const Path* path, bint is_whole=True,
) noexcept nogil:
    """Minus the log chance of the path, given the known word; unless it `is_whole`, of any that starts so."""
    cdef Walk walk
    cdef int16_t bag[WIDTH]
    cdef int16_t hidden[WIDTH]
    cdef float scores[MOST_CHOICES + 3]
    cdef int step, n, first, size, count, graphone
    cdef float total = 0, chosen
    begin_walk(&walk, known, accents, length)
    memset(bag, 0, sizeof(bag))
    for n in range(length + 1):
        add_row(bag, network.embeddings + WIDTH * word_input(&walk, &network.outputs, n))
    for step in range(path.length + is_whole):
        graphone = path.graphones[step] if step < path.length else 0
        look(&walk, &network.outputs, inventory)
        fetch_row(network, history_input(graphone))
        activate(hidden, bag, network.embeddings, walk.inputs, walk.input_count)
        count, chosen = 0, 0
        for n in range(walk.group_count):
            first, size = walk.groups[n][0], walk.groups[n][1] - walk.groups[n][0]
            multiply(scores + count, hidden, network.weights + WIDTH * first, network.biases + first, network.scale, size)
            if 0 <= network.outputs.row_of[graphone] - first < size:
                chosen = scores[count + network.outputs.row_of[graphone] - first]
            count += size
        total += log_sum(scores, count) - chosen + network.shares[graphone]
        add_row(bag, network.embeddings + WIDTH * history_input(graphone))
        take(&walk, &network.outputs, inventory, graphone)
    return total
