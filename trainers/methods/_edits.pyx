"""Count the rewrites of a pair, averaged over all of its shortest edit sequences."""

from libc.stdint cimport int32_t, uint8_t, uint32_t
from libc.stdlib cimport free, malloc

cdef enum:
    LETTERS = 27
    PIECES = 729

cdef struct Cell:
    int32_t distance  # from the start
    double before  # shortest edit sequences from the start to here
    double after  # ways to go on from here so that the whole sequence is a shortest one

cdef struct Grid:
    Cell* cells
    const uint8_t* source
    const uint8_t* target
    int m
    int n


cdef inline Cell* cell(Grid* grid, int i, int j) noexcept nogil:
    return grid.cells + i * (grid.n + 1) + j


cdef inline int piece(const uint8_t* start, int length) noexcept nogil:
    return 0 if length == 0 else start[0] if length == 1 else start[0] * LETTERS + start[1]


cdef inline int edit_cost(Grid* grid, int i, int j, int a, int b) noexcept nogil:
    return not (a and b and grid.source[i] == grid.target[j])


cdef inline bint is_shortest(Grid* grid, int i, int j, int a, int b) noexcept nogil:
    return cell(grid, i, j).distance + edit_cost(grid, i, j, a, b) == cell(grid, i + a, j + b).distance


cdef double ways(Grid* grid, int i, int j, int a, int b) noexcept nogil:
    """The runs of edits from (i, j) to (i + a, j + b) that stay on shortest sequences."""
    cdef int step, down, right
    cdef double total = a == 0 and b == 0
    for step in range(1, 4):
        down, right = step >> 1, step & 1
        if down <= a and right <= b and is_shortest(grid, i, j, down, right):
            total += ways(grid, i + down, j + right, a - down, b - right)
    return total


cdef void fill(Grid* grid) noexcept nogil:
    cdef int i, j, step, a, b, distance
    cdef Cell* here
    for i in range(grid.m + 1):
        for j in range(grid.n + 1):
            here = cell(grid, i, j)
            here.distance, here.before, here.after = i + j, i + j == 0, i == grid.m and j == grid.n
            for step in range(1, 4):
                a, b = step >> 1, step & 1
                if a <= i and b <= j:
                    distance = cell(grid, i - a, j - b).distance + edit_cost(grid, i - a, j - b, a, b)
                    if distance < here.distance:
                        here.distance, here.before = distance, 0
                    if distance == here.distance:
                        here.before += cell(grid, i - a, j - b).before
    for i in range(grid.m, -1, -1):
        for j in range(grid.n, -1, -1):
            for step in range(1, 4):
                a, b = step >> 1, step & 1
                if i + a <= grid.m and j + b <= grid.n and is_shortest(grid, i, j, a, b):
                    cell(grid, i, j).after += cell(grid, i + a, j + b).after


cdef int emit(Grid* grid, uint32_t* keys, float* counts) noexcept nogil:
    cdef int i, j, a, b, alpha, beta, position, found = 0
    cdef double paths
    for i in range(grid.m + 1):
        for j in range(grid.n + 1):
            if cell(grid, i, j).after == 0:
                continue
            for a in range(min(2, grid.m - i) + 1):
                for b in range(a == 0, min(2, grid.n - j) + 1):
                    alpha, beta = piece(grid.source + i, a), piece(grid.target + j, b)
                    paths = cell(grid, i, j).before * ways(grid, i, j, a, b) * cell(grid, i + a, j + b).after
                    if paths and not (a == 2 and alpha == beta):  # only a mismatch merges with neighbours
                        position = 0 if i == 0 else 2 if i + a == grid.m else 1
                        keys[found] = (position * PIECES + alpha) * PIECES + beta
                        counts[found] = paths / grid.cells[0].after
                        found += 1
    return found


def count_rewrites(bytes source, bytes target, uint32_t[::1] keys, float[::1] counts):
    cdef int found, size = (len(source) + 1) * (len(target) + 1)
    if min(keys.shape[0], counts.shape[0]) < 8 * size:
        raise ValueError("the buffers are too short")
    cdef Grid grid = Grid(<Cell*> malloc(size * sizeof(Cell)), source, target, len(source), len(target))
    if not grid.cells:
        raise MemoryError
    with nogil:
        fill(&grid)
        found = emit(&grid, &keys[0], &counts[0])
    free(grid.cells)
    return found
