"""Rewriting, weighted edit distance and neighbour search over katakana words."""

from cpython.unicode cimport PyUnicode_4BYTE_KIND, PyUnicode_FromKindAndData
from libc.stdint cimport uint8_t, uint32_t
from libc.string cimport memset

cdef enum:
    SIZE = 88  # the codes of KANA_ALPHABET; 0 is no letter
    LONG = 87
    LONGEST = 63
    MOST_FOUND = 256
    FAR = 9999


cdef inline uint8_t code_of(Py_UCS4 letter) noexcept nogil:
    cdef uint32_t point = letter
    if 0x30A1 <= point <= 0x30F6:
        return point - 0x30A0
    return LONG if point == 0x30FC else 0


cdef int encode(str word, uint8_t* codes) noexcept:
    """The length of `word`, or -1 if it is too long or is not katakana."""
    cdef Py_ssize_t i, length = len(word)
    if length > LONGEST:
        return -1
    for i in range(length):
        codes[i] = code_of(word[i])
        if not codes[i]:
            return -1
    return length


cdef str decode(const uint8_t* codes, int length):
    cdef uint32_t points[LONGEST + 1]
    cdef int i
    for i in range(length):
        points[i] = 0x30FC if codes[i] == LONG else 0x30A0 + codes[i]
    return PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, points, length)


cdef class Rewriter:
    cdef uint8_t rules[SIZE][SIZE][3]  # by letter before (0 for any) and letter: length + 1, replacement

    def __init__(self, dict rules not None):
        cdef uint8_t old[LONGEST]
        cdef uint8_t new[LONGEST]
        cdef uint8_t* rule
        cdef int i, old_length, new_length
        memset(self.rules, 0, sizeof(self.rules))
        for source, target in rules.items():
            old_length, new_length = encode(source, old), encode(target, new)
            if not (1 <= old_length <= 2 and 0 <= new_length <= old_length):
                raise ValueError(f"{source} -> {target} must turn one or two kana into no more kana")
            rule = self.rules[old[0] if old_length == 2 else 0][old[old_length - 1]]
            rule[0] = new_length + 1
            for i in range(new_length):
                rule[i + 1] = new[i]

    def apply(self, str word not None):
        cdef uint8_t letters[LONGEST]
        cdef const uint8_t* rule
        # letters[:done] is rewritten and letters[ahead:] is still to read. No rule lengthens a word.
        cdef int length = encode(word, letters), done = 0, ahead = 0, steps = 0, i
        if length < 0:
            return word
        while ahead < length:
            steps += 1
            if steps > 64 * LONGEST:
                raise ValueError(f"the rules rewrite {word} for ever")
            rule = self.rules[letters[done - 1] if done else 0][letters[ahead]]
            if done == 1 and rule[0] == 2 and rule[1] == letters[ahead] != letters[0]:
                rule = self.rules[0][letters[ahead]]  # the first letter is never dropped
            elif done and rule[0]:
                done -= 1
            else:
                rule = self.rules[0][letters[ahead]]
            if rule[0] and (done or rule[0] > 1):
                ahead += 2 - rule[0]
                for i in range(rule[0] - 1):
                    letters[ahead + i] = rule[i + 1]
            else:
                letters[done] = letters[ahead]
                done += 1
                ahead += 1
        return decode(letters, done)


cdef struct Walk:
    const uint32_t* trie
    int length, budget, count
    uint8_t word[LONGEST]
    uint8_t path[LONGEST]
    int rows[LONGEST + 1][LONGEST + 1]
    uint8_t found[MOST_FOUND][LONGEST]
    int lengths[MOST_FOUND]
    int costs[MOST_FOUND]


cdef class EditPenalties:
    cdef uint8_t costs[SIZE][SIZE]

    def __init__(self, const uint8_t[:, ::1] penalties not None):
        cdef int i, j
        if penalties.shape[0] != SIZE or penalties.shape[1] != SIZE:
            raise ValueError(f"penalties must be {SIZE} by {SIZE}")
        for i in range(SIZE):
            for j in range(SIZE):
                self.costs[i][j] = 0 if i == j else max(penalties[i, j], 1)

    cdef inline void first_row(self, const uint8_t* word, int length, int* row) noexcept nogil:
        cdef int j
        row[0] = 0
        for j in range(length):
            row[j + 1] = row[j] + self.costs[0][word[j]]

    cdef inline int next_row(
        self, const uint8_t* word, int length, uint8_t letter, const int* above, int* row
    ) noexcept nogil:
        """Fill `row` and return its least cost."""
        cdef const uint8_t* swap = self.costs[letter]
        cdef int j, least = above[0] + swap[0]
        row[0] = least
        for j in range(length):
            row[j + 1] = min(
                above[j] + swap[word[j]], above[j + 1] + swap[0], row[j] + self.costs[0][word[j]]
            )
            least = min(least, row[j + 1])
        return least

    def penalty(self, str a not None, str b not None, int budget=FAR):
        cdef uint8_t x[LONGEST]
        cdef uint8_t y[LONGEST]
        cdef int rows[2][LONGEST + 1]
        cdef int i, m = encode(a, x), n = encode(b, y)
        if m < 0 or n < 0:
            return 0 if a == b else budget + 1
        self.first_row(y, n, rows[0])
        for i in range(m):
            if self.next_row(y, n, x[i], rows[i & 1], rows[~i & 1]) > budget:
                return budget + 1
        return min(rows[m & 1][n], budget + 1)

    def edits(self, str a not None, str b not None):
        cdef uint8_t x[LONGEST]
        cdef uint8_t y[LONGEST]
        cdef int rows[LONGEST + 1][LONGEST + 1]
        cdef int i, m = encode(a, x), n = encode(b, y)
        if m < 0 or n < 0:
            raise ValueError(f"only katakana words of up to {LONGEST} letters can be aligned")
        self.first_row(y, n, rows[0])
        for i in range(m):
            self.next_row(y, n, x[i], rows[i], rows[i + 1])
        edits = []
        while m or n:
            if m and n and rows[m][n] == rows[m - 1][n - 1] + self.costs[x[m - 1]][y[n - 1]]:
                m, n = m - 1, n - 1
                if x[m] != y[n]:
                    edits.append((m, a[m : m + 1], n, b[n : n + 1]))
            elif m and rows[m][n] == rows[m - 1][n] + self.costs[x[m - 1]][0]:
                m -= 1
                edits.append((m, a[m : m + 1], n, ""))
            else:
                n -= 1
                edits.append((m, "", n, b[n : n + 1]))
        edits.reverse()
        return edits

    cdef void visit(self, Walk* walk, uint32_t node, int depth) noexcept nogil:
        cdef const uint32_t* row = walk.trie + 4 * <size_t>node
        cdef uint32_t child
        cdef uint8_t letter
        cdef uint8_t spare[LONGEST + 1]
        cdef uint8_t awaited[LONGEST + 1]
        cdef int i, slot, alive = 0, cost = walk.rows[depth][walk.length]
        if row[2] & 1 and cost <= walk.budget:
            slot = walk.count
            if slot < MOST_FOUND:
                walk.count += 1
            else:  # give up the dearest so far
                slot = 0
                for i in range(MOST_FOUND):
                    if walk.costs[i] > walk.costs[slot]:
                        slot = i
                if walk.costs[slot] <= cost:
                    slot = -1
            if slot >= 0:
                walk.lengths[slot], walk.costs[slot] = depth, cost
                for i in range(depth):
                    walk.found[slot][i] = walk.path[i]
        if depth == LONGEST:
            return
        # Few cells of the row are within budget, and they alone decide which letters can follow.
        for i in range(walk.length + 1):
            if walk.rows[depth][i] <= walk.budget:
                spare[alive] = min(walk.budget - walk.rows[depth][i], 255)
                awaited[alive] = walk.word[i] if i < walk.length else 0
                alive += 1
        for child in range(row[0], row[0] + (row[3] >> 8 & 255)):
            letter = walk.trie[4 * <size_t>child + 3] & 255
            if not 0 < letter < SIZE:
                continue
            for i in range(alive):
                if min(self.costs[letter][awaited[i]], self.costs[letter][0]) <= spare[i]:
                    self.next_row(walk.word, walk.length, letter, walk.rows[depth], walk.rows[depth + 1])
                    walk.path[depth] = letter
                    self.visit(walk, child, depth + 1)
                    break

    def neighbours(self, const uint32_t[:, ::1] trie not None, str word not None, int budget):
        cdef Walk walk
        if trie.shape[0] < 1 or trie.shape[1] != 4:
            raise ValueError("the trie must come from build_word_trie")
        walk.trie, walk.budget, walk.count = &trie[0, 0], budget, 0
        walk.length = encode(word, walk.word)
        if walk.length < 0:
            return []
        with nogil:
            self.first_row(walk.word, walk.length, walk.rows[0])
            self.visit(&walk, 0, 0)
        return sorted([(walk.costs[i], decode(walk.found[i], walk.lengths[i])) for i in range(walk.count)])
