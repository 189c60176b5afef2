"""The cheapest way to rewrite one word into another, under several classes at once."""

from libc.stdint cimport int32_t, uint8_t, uint32_t
from libc.stdlib cimport free, malloc
from libc.string cimport strlen

cdef enum:
    LETTERS = 27
    PIECES = 729
    UNREACHED = 1 << 29


cdef inline int piece(const uint8_t* start, int length) noexcept nogil:
    return 0 if length == 0 else start[0] if length == 1 else start[0] * LETTERS + start[1]


cdef inline void rewrite(
    const uint32_t* index, const uint8_t* costs, int classes,
    const uint8_t* source, int m, const uint8_t* target, int n, int32_t* cells, int32_t* out,
) noexcept nogil:
    cdef int i, j, a, b, k, position
    cdef uint32_t row
    cdef const uint32_t* rows
    cdef const uint8_t* cost
    cdef int32_t* line
    cdef int32_t* earlier
    cdef int32_t* cell
    cdef int32_t* before
    for i in range(m + 1):
        line = cells + i % 3 * (n + 1) * classes
        for k in range((n + 1) * classes):
            line[k] = 0 if i == 0 and k < classes else UNREACHED
        for a in range(min(i, 2), -1, -1):  # insertions last: they read the line being written
            position = 0 if i == a else 2 if i == m else 1
            rows = index + (position * PIECES + piece(source + i - a, a)) * PIECES
            earlier = cells + (i - a) % 3 * (n + 1) * classes
            for j in range(n + 1):
                cell = line + j * classes
                for b in range(a == 0, min(j, 2) + 1):
                    row = rows[piece(target + j - b, b)]
                    if row == 0 and (a == 2 or b == 2):  # row 0 prices an unseen edit of one letter
                        continue
                    cost, before = costs + row * classes, earlier + (j - b) * classes
                    for k in range(classes):
                        cell[k] = min(cell[k], before[k] + cost[k])
    for k in range(classes):
        out[k] = line[n * classes + k]


def rewrite_costs(
    const uint32_t[::1] index, const uint8_t[:, ::1] costs, bytes sources, bytes targets, int longest,
    int32_t[:, ::1] out,
):
    cdef const uint8_t* source = sources
    cdef const uint8_t* target = targets
    cdef int m, n, classes = costs.shape[1]
    cdef Py_ssize_t pair
    cdef int32_t* cells = <int32_t*> malloc(3 * (longest + 1) * classes * sizeof(int32_t))
    if not cells:
        raise MemoryError
    with nogil:
        for pair in range(out.shape[0]):
            m, n = strlen(<const char*> source), strlen(<const char*> target)
            if classes == 1:  # a constant lets the compiler drop the loops over classes
                rewrite(&index[0], &costs[0, 0], 1, source, m, target, n, cells, &out[pair, 0])
            else:
                rewrite(&index[0], &costs[0, 0], classes, source, m, target, n, cells, &out[pair, 0])
            source += m + 1
            target += n + 1
    free(cells)
