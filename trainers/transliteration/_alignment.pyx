"""One step of EM over all many-to-many alignments of word pairs."""

from libc.stdint cimport int32_t, int64_t, uint8_t

cdef enum:
    SIDE = 65  # a word has at most 63 characters
    LONGEST = 4  # letters in a chunk


def expect(
    const uint8_t[::1] units,
    const int64_t[::1] unit_starts,
    const int32_t[:, ::1] chunks,
    const int64_t[::1] letter_starts,
    const float[:, ::1] chance,
    const double[::1] noise,
    double[:, ::1] counts,
):
    """Add each graphone's expected count to `counts[chunk, unit]`.

    `chunks[j, n]` is the chunk of n letters from letter j, or -1. Chunk 0 and unit 0 are empty.
    `noise[pair]` is the chance that its words are unrelated; a pair counts as far as it beats that.
    """
    cdef double before[SIDE][SIDE]
    cdef double after[SIDE][SIDE]
    cdef Py_ssize_t pair, i, j, n, rows, columns, first_unit, first_letter
    cdef int chunk, unit
    cdef double mass, scale, onward, step
    with nogil:
        for pair in range(noise.shape[0]):
            first_unit, first_letter = unit_starts[pair], letter_starts[pair]
            rows, columns = unit_starts[pair + 1] - first_unit, letter_starts[pair + 1] - first_letter
            for i in range(rows + 1):
                for j in range(columns + 1):
                    before[i][j] = after[i][j] = 0
            before[0][0] = after[rows][columns] = 1
            for i in range(rows + 1):
                for j in range(columns + 1):
                    mass = before[i][j]
                    if mass == 0:
                        continue
                    if j < columns:
                        before[i][j + 1] += mass * chance[chunks[first_letter + j, 1], 0]
                    if i < rows:
                        unit = units[first_unit + i]
                        for n in range(min(LONGEST, columns - j) + 1):
                            chunk = chunks[first_letter + j, n] if n else 0
                            if chunk >= 0:
                                before[i + 1][j + n] += mass * chance[chunk, unit]
            if before[rows][columns] == 0:
                continue
            scale = 1 / (before[rows][columns] + noise[pair])
            for i in range(rows, -1, -1):
                for j in range(columns, -1, -1):
                    mass = before[i][j] * scale
                    if mass == 0:
                        continue
                    onward = after[i][j]
                    if j < columns:
                        chunk = chunks[first_letter + j, 1]
                        step = chance[chunk, 0] * after[i][j + 1]
                        counts[chunk, 0] += mass * step
                        onward += step
                    if i < rows:
                        unit = units[first_unit + i]
                        for n in range(min(LONGEST, columns - j) + 1):
                            chunk = chunks[first_letter + j, n] if n else 0
                            if chunk >= 0:
                                step = chance[chunk, unit] * after[i + 1][j + n]
                                if step > 0:
                                    counts[chunk, unit] += mass * step
                                    onward += step
                    after[i][j] = onward
