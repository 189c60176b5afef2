# The graphone inventory, and the best alignment of a word pair under it. See trainers/alignment.py.

from libc.stdint cimport int8_t, int16_t, int32_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset

cdef enum:
    LONGEST_WORD = 63
    SIDE = 65
    LONGEST_PATH = 130
    LONGEST_CHUNK = 4
    KANA_CODES = 88
    LATIN_CODES = 27

cdef float IMPOSSIBLE = -1e9

cdef struct Inventory:
    const uint8_t* unit_of  # [kana, next kana]
    const uint16_t* chunk_next  # [chunk, letter]
    const uint16_t* graphone_of  # [chunk, unit]
    const uint8_t* units  # from here on by graphone
    const uint32_t* kana  # codes packed from the low byte up
    const uint32_t* letters
    const float* gains  # log of its chance, over that of its two sides apart
    int unit_count
    int size

cdef struct Kana:
    int length
    uint8_t units[SIDE]
    uint8_t offsets[SIDE]  # where each unit starts, in characters

cdef struct Path:
    int length
    float gain
    uint16_t graphones[LONGEST_PATH]


cdef const void* address(array) except? NULL:
    """Where a contiguous array's data is. The caller keeps the array alive."""
    cdef const uint8_t[::1] raw = array.reshape(-1).view("u1")
    return &raw[0] if raw.shape[0] else NULL


cdef Inventory load_inventory(arrays) except *:
    return Inventory(
        <const uint8_t*>address(arrays["unit_of"]),
        <const uint16_t*>address(arrays["chunk_next"]),
        <const uint16_t*>address(arrays["graphone_of"]),
        <const uint8_t*>address(arrays["units"]),
        <const uint32_t*>address(arrays["kana"]),
        <const uint32_t*>address(arrays["letters"]),
        <const float*>address(arrays["gains"]),
        arrays["graphone_of"].shape[1],
        arrays["gains"].shape[0],
    )


cdef int encode(str word, bint is_kana, uint8_t* codes, uint8_t* accents=NULL) except -1:
    """Write a word's codes (alphabets.py; 0 for a space) and accents (accents.py). Returns its length."""
    cdef Py_UCS4 character
    cdef int length = 0
    if len(word) > LONGEST_WORD:
        raise ValueError(f"a word has at most {LONGEST_WORD} characters")
    for character in word:
        if is_kana and 0x30A1 <= <int>character <= 0x30F6:
            codes[length] = <int>character - 0x30A0
        elif is_kana and character == "ー":
            codes[length] = KANA_CODES - 1
        elif not is_kana and <int>character < 0x800 and 97 <= <int>character & 255 <= 122:
            codes[length] = (<int>character & 255) - 96
        elif not is_kana and character == " ":
            codes[length] = 0
        else:
            raise ValueError(f"{word!r} is not a folded {'katakana' if is_kana else 'Latin'} word")
        if accents != NULL:
            accents[length] = <int>character >> 8
        length += 1
    return length


cdef str spell(const uint8_t* codes, int length, bint is_kana):
    cdef uint16_t wide[LONGEST_PATH]
    cdef int i
    for i in range(length):
        wide[i] = codes[i] + 96 if not is_kana else 0x30FC if codes[i] == KANA_CODES - 1 else codes[i] + 0x30A0
    return PyUnicode_FromKindAndData(2, wide, length)


cdef extern from "Python.h":
    str PyUnicode_FromKindAndData(int kind, const void* data, Py_ssize_t length)


cdef extern from *:
    void prefetch "__builtin_prefetch"(const void* address) noexcept nogil


cdef inline int packed_length(uint32_t packed) noexcept nogil:
    return (packed > 0) + (packed > 0xFF) + (packed > 0xFFFF) + (packed > 0xFFFFFF)


cdef void split_units(const Inventory* inventory, const uint8_t* codes, int length, Kana* kana) noexcept nogil:
    cdef int at = 0, joined
    kana.length = 0
    while at < length:
        joined = inventory.unit_of[codes[at] * KANA_CODES + codes[at + 1]] if at + 1 < length else 0
        kana.units[kana.length] = joined if joined else codes[at]
        kana.offsets[kana.length] = at
        kana.length += 1
        at += 2 if joined else 1
    kana.offsets[kana.length] = length


cdef struct Grid:
    float best[SIDE][SIDE]  # [letters used, units used]
    uint16_t last[SIDE][SIDE]  # the graphone that led here; 0 at a start or after a space


cdef void fill_grid(
    const Inventory* inventory, const uint8_t* units, int rows, const uint8_t* letters, int columns,
    bint free_start, Grid* grid,
) noexcept nogil:
    """Viterbi over both words. With `free_start` the letters may begin at any unit."""
    cdef int i, j, n, chunk, graphone
    cdef float score
    cdef float* here
    cdef const uint16_t* row
    for j in range(columns + 1):
        for i in range(rows + 1):
            grid.best[j][i] = 0 if j == 0 and (i == 0 or free_start) else IMPOSSIBLE
            grid.last[j][i] = 0
    for j in range(columns + 1):
        here = grid.best[j]
        for i in range(rows if j or not free_start else 0):
            graphone = inventory.graphone_of[units[i]]
            score = here[i] + inventory.gains[graphone]
            if score > here[i + 1]:
                here[i + 1], grid.last[j][i + 1] = score, graphone
        if j < columns and letters[j] == 0:
            memcpy(grid.best[j + 1], here, (rows + 1) * sizeof(float))
        chunk = 0
        for n in range(1, min(LONGEST_CHUNK, columns - j) + 1):
            chunk = inventory.chunk_next[chunk * 32 + letters[j + n - 1]]
            if not chunk:
                break
            row = inventory.graphone_of + chunk * inventory.unit_count
            for i in range(rows):
                graphone = row[units[i]]
                if graphone:
                    score = here[i] + inventory.gains[graphone]
                    if score > grid.best[j + n][i + 1]:
                        grid.best[j + n][i + 1], grid.last[j + n][i + 1] = score, graphone
            if n == 1:
                for i in range(rows + 1):
                    score = here[i] + inventory.gains[row[0]]
                    if score > grid.best[j + 1][i]:
                        grid.best[j + 1][i], grid.last[j + 1][i] = score, row[0]


cdef int trace(const Inventory* inventory, const Grid* grid, int i, int j, Path* path) noexcept nogil:
    """Read the best path to a cell out of the grid. Returns the unit at which it starts."""
    cdef uint16_t backwards[LONGEST_PATH]
    cdef int length = 0, graphone, step
    path.gain = grid.best[j][i]
    while j or grid.last[j][i]:
        graphone = backwards[length] = grid.last[j][i]
        length += 1
        i -= inventory.units[graphone] != 0
        j -= packed_length(inventory.letters[graphone]) if graphone else 1
    for step in range(length):
        path.graphones[step] = backwards[length - 1 - step]
    path.length = length
    return i


cdef void align(
    const Inventory* inventory, const uint8_t* units, int rows, const uint8_t* letters, int columns, Path* path
) noexcept nogil:
    cdef Grid grid
    fill_grid(inventory, units, rows, letters, columns, False, &grid)
    trace(inventory, &grid, rows, columns, path)


cdef class Graphones:
    cdef Inventory inventory
    cdef readonly object arrays

    def __init__(self, arrays):
        self.arrays = arrays
        self.inventory = load_inventory(arrays)

    def align(self, str kana, str latin):
        """The gain and the graphones of the best alignment. A space between Latin words gives 0."""
        cdef uint8_t codes[SIDE]
        cdef Kana split
        cdef Path path
        split_units(&self.inventory, codes, encode(kana, True, codes), &split)
        align(&self.inventory, split.units, split.length, codes, encode(latin, False, codes), &path)
        return path.gain, [path.graphones[step] for step in range(path.length)]

    def sides(self, int graphone):
        """A graphone's kana and letters."""
        if not 0 <= graphone < self.inventory.size:
            raise IndexError(graphone)
        return unpack(self.inventory.kana[graphone], True), unpack(self.inventory.letters[graphone], False)


cdef str unpack(uint32_t packed, bint is_kana):
    cdef uint8_t codes[4]
    cdef int i
    for i in range(4):
        codes[i] = packed >> 8 * i & 255
    return spell(codes, packed_length(packed), is_kana)
