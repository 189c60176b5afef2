# What the context network sees at each step of an alignment. Training and scoring share this.
#
# The network knows one word whole and predicts the graphones one by one, so unlike the n-gram it
# looks ahead (the e of "-ate" changes the a), and weighs the whole word (-ski makes w a ヴ).

cdef enum:
    WIDTH = 96  # hidden units; _context.pxi repeats it for C
    BEHIND = 3
    AHEAD = 6
    HASHED = 1 << 13
    BAGGED = 1 << 11
    PLAIN_INPUTS = BEHIND + AHEAD + 10
    ACCENT_REACH = 4
    INPUTS = PLAIN_INPUTS + ACCENT_REACH
    MOST_GROUPS = LONGEST_CHUNK + 2
    MOST_CHOICES = 256
    # Where each kind of input starts among the embedding rows.
    WINDOW_ROWS = 0
    ACCENT_ROWS = WINDOW_ROWS + (BEHIND + AHEAD) * 256
    PLACE_ROWS = ACCENT_ROWS + ACCENT_REACH * 256
    UNIT_ROWS = PLACE_ROWS + 64
    HASHED_ROWS = UNIT_ROWS + 2 * 256
    LAST_ROWS = HASHED_ROWS + HASHED
    WORD_ROWS = LAST_ROWS + BAGGED
    HISTORY_ROWS = WORD_ROWS + BAGGED
    EMBEDDING_ROWS = HISTORY_ROWS + BAGGED

cdef struct Outputs:
    # Rows are grouped by what they consume of the known word: a chunk or a unit. Row 0 ends the word.
    const int32_t* group_starts
    const int32_t* row_of  # by graphone; the rare graphones of a group share a row
    bint from_latin

cdef struct Walk:
    int length
    int at
    uint32_t last, before_last
    uint8_t padded[BEHIND + SIDE + AHEAD]
    uint8_t accents[BEHIND + SIDE + AHEAD]
    int inputs[INPUTS]
    int input_count
    int groups[MOST_GROUPS][2]
    int group_count


cdef inline uint32_t scatter(uint32_t value, uint32_t salt, uint32_t size) noexcept nogil:
    value = (value + salt * <uint32_t>0x3C6EF372) * <uint32_t>0x9E3779B1
    return ((value ^ value >> 15) * <uint32_t>0x85EBCA6B >> 12) % size


cdef void begin_walk(Walk* walk, const uint8_t* known, const uint8_t* accents, int length) noexcept nogil:
    memset(walk.padded, 0, sizeof(walk.padded))
    memset(walk.accents, 0, sizeof(walk.accents))
    if accents != NULL:
        memcpy(&walk.accents[BEHIND], accents, length)
    memcpy(&walk.padded[BEHIND], known, length)
    walk.length, walk.at, walk.last, walk.before_last = length, 0, 0, 0


cdef inline int word_input(const Walk* walk, const Outputs* outputs, int at) noexcept nogil:
    """The row for the trigram of letters, or bigram of units, at `at` (from 0 to the length)."""
    cdef const uint8_t* s = &walk.padded[BEHIND + at]
    if walk.accents[BEHIND + at]:  # an accent says more about the language than its neighbours do
        return WORD_ROWS + scatter(s[0] | walk.accents[BEHIND + at] << 24, 0, BAGGED)
    return WORD_ROWS + scatter(s[-1] | s[0] << 8 | (s[1] << 16 if outputs.from_latin else 0), 0, BAGGED)


cdef inline int history_input(uint32_t graphone) noexcept nogil:
    return HISTORY_ROWS + scatter(graphone, 1, BAGGED)


cdef void look(Walk* walk, const Outputs* outputs, const Inventory* inventory) noexcept nogil:
    """Fill in the inputs of the next step, and the groups of rows that it chooses from."""
    cdef const uint8_t* s = &walk.padded[BEHIND + walk.at]
    cdef int* inputs = &walk.inputs[BEHIND + AHEAD]
    cdef int n, group = 0
    cdef uint32_t two = s[0] | s[1] << 8
    for n in range(BEHIND + AHEAD):
        walk.inputs[n] = WINDOW_ROWS + n * 256 + s[n - BEHIND]
    inputs[0] = PLACE_ROWS + min(walk.at, 7) * 8 + min(walk.length - walk.at, 7)
    inputs[1] = UNIT_ROWS + inventory.units[walk.last]
    inputs[2] = UNIT_ROWS + 256 + inventory.units[walk.before_last]
    inputs[3] = LAST_ROWS + scatter(walk.last, 2, BAGGED)
    inputs[4] = HASHED_ROWS + scatter(inventory.letters[walk.last], 3, HASHED)
    inputs[5] = HASHED_ROWS + scatter(inventory.letters[walk.before_last], 4, HASHED)
    inputs[6] = HASHED_ROWS + scatter(two, 5, HASHED)
    if outputs.from_latin:
        inputs[7] = HASHED_ROWS + scatter(two | s[2] << 16, 6, HASHED)
        inputs[8] = HASHED_ROWS + scatter(s[1] | s[2] << 8 | s[3] << 16, 7, HASHED)
        inputs[9] = HASHED_ROWS + scatter(s[2] | s[3] << 8, 8, HASHED)
    else:
        inputs[7] = HASHED_ROWS + scatter(s[0] | s[-1] << 8, 6, HASHED)
        inputs[8] = HASHED_ROWS + scatter(s[1] | s[2] << 8, 7, HASHED)
        inputs[9] = HASHED_ROWS + scatter(last_letter(inventory.letters[walk.last]) | s[0] << 8, 8, HASHED)
    walk.input_count = PLAIN_INPUTS
    for n in range(ACCENT_REACH):
        if walk.accents[BEHIND + walk.at + n - 1]:
            walk.inputs[walk.input_count] = ACCENT_ROWS + n * 256 + walk.accents[BEHIND + walk.at + n - 1] * 32 + s[n - 1]
            walk.input_count += 1

    walk.groups[0][0] = 0 if walk.at == walk.length else 1
    walk.groups[0][1] = outputs.group_starts[1]
    walk.group_count = 1
    for n in range(LONGEST_CHUNK if outputs.from_latin else 1):
        group = inventory.chunk_next[group * 32 + s[n]] if outputs.from_latin else s[0]
        if not group:
            break
        walk.groups[n + 1][0], walk.groups[n + 1][1] = outputs.group_starts[group], outputs.group_starts[group + 1]
        walk.group_count += 1


cdef inline uint32_t last_letter(uint32_t packed) noexcept nogil:
    while packed > 255:
        packed >>= 8
    return packed


cdef inline void take(Walk* walk, const Outputs* outputs, const Inventory* inventory, uint32_t graphone) noexcept nogil:
    if outputs.from_latin:
        walk.at += packed_length(inventory.letters[graphone])
    elif inventory.units[graphone]:
        walk.at += 1
    walk.before_last, walk.last = walk.last, graphone


cdef inline float quick_exp(float x) noexcept nogil:
    """e to the x, for x <= 0, within 0.02%. Unlike libm's it is the same on every machine."""
    cdef float y = (x if x > -60 else <float>-60) * <float>1.442695041 + <float>127
    cdef int32_t whole = <int32_t>y
    cdef float part = y - whole, power
    whole <<= 23
    memcpy(&power, &whole, 4)
    return power * (<float>1 + part * (<float>0.6951786 + part * (<float>0.2261587 + part * <float>0.0786627)))
