"""The reader's lattice: every word, kanji reading and unknown run of a text, and the paths through.

`reading_table.py` describes the arrays. Trigram history is that of each node's best path, which
keeps one state for each node; sums over paths use the same history, so they agree with the search.
"""

from cpython.unicode cimport PyUnicode_AsUCS4Copy, PyUnicode_FromKindAndData, PyUnicode_4BYTE_KIND
from cpython.mem cimport PyMem_Free
from libc.math cimport exp
from libc.stdlib cimport calloc, free, malloc, realloc

cdef enum:
    SYMBOL, SPACE, LETTER, DIGIT, HIRAGANA, KATAKANA, KANJI, NUMERAL, REPEAT
    EDGE, ON_FIRST, KUN_FIRST, ON_LATER, KUN_LATER

cdef enum:
    SCALE = 32
    COST_STEP = 4
    CLASS_BITS = 11
    CLASS_MASK = 2047
    RUN_LENGTHS = 12
    LATTICE_UNITS = 6
    TYPES = 6
    KANA_CODES = 88
    SHORT_RUN = 3
    NEVER = 1 << 29
    MAX_CACHED = 50000
    MAX_LIVE = 4096

ctypedef struct Node:
    int start, end, candidate, cls
    int total  # of the best path that ends with this node
    int back  # the node before it on that path
    int sibling  # the next node with the same end
    int leave  # the cost of ending a word of units here
    int history  # the last two types, as an offset into the type trigrams
    int kana  # the last two kana, as an offset into the kana trigrams

ctypedef struct Work:
    int length, count, room, live_count, beam, failed
    Py_UCS4* text
    unsigned short* codes
    int* ending  # for each position, the last node added that ends there
    int* best  # for each position, the least total there
    int* live  # the nodes that the edges of the current position may follow
    Node* nodes


cdef void release(Work* work) noexcept:
    PyMem_Free(work.text)
    free(work.codes)
    free(work.ending)
    free(work.best)
    free(work.live)
    free(work.nodes)


cdef class Lattice:
    cdef const unsigned short[::1] codes, labels, children_step, words_step
    cdef const unsigned int[::1] children_base, words_base, units, candidates
    cdef const unsigned char[::1] kinds, types
    cdef const unsigned char[:, ::1] unit_kana
    cdef const short[::1] type_trigrams
    cdef const signed char[:, ::1] connections
    cdef const signed char[::1] costs, kana_trigrams
    cdef int first_unit, first_run
    cdef object table, readings
    cdef dict cache

    def __init__(self, table):
        self.table = table
        self.readings = table.trie("readings")
        self.cache = {}
        self.codes, self.kinds, self.labels = map(table.array, ("codes", "kinds", "labels"))
        self.children_base, self.children_step = map(table.array, ("children_base", "children_step"))
        self.words_base, self.words_step = map(table.array, ("words_base", "words_step"))
        self.units, self.unit_kana = map(table.array, ("units", "unit_kana"))
        self.candidates, self.costs = map(table.array, ("candidates", "costs"))
        self.connections, self.types = map(table.array, ("connections", "types"))
        self.type_trigrams = table.array("type_trigrams").reshape(-1)
        self.kana_trigrams = table.array("kana_trigrams").reshape(-1)
        self.first_unit = self.first_word(self.labels.shape[0])
        self.first_run = self.first_unit + 2 * self.unit_kana.shape[0]

    cdef inline int first_word(self, int node) noexcept nogil:
        return self.words_base[node >> 4] + self.words_step[node]

    cdef inline int cost(self, int candidate) noexcept nogil:
        return COST_STEP * self.costs[candidate]

    cdef inline int code(self, Py_UCS4 character) noexcept nogil:
        return self.codes[<int>character] if <int>character < self.codes.shape[0] else SYMBOL

    cdef inline int child(self, int node, int code) noexcept nogil:
        cdef int low = self.children_base[node >> 4] + self.children_step[node]
        cdef int end = self.children_base[(node + 1) >> 4] + self.children_step[node + 1]
        cdef int high = end, middle
        while low < high:
            middle = (low + high) >> 1
            if self.labels[middle] < code:
                low = middle + 1
            else:
                high = middle
        return low if low < end and self.labels[low] == code else -1

    cdef inline int join(self, Node* before, int candidate, int cls) noexcept nogil:
        """The cost of a candidate's following a node."""
        cdef int cost = COST_STEP * self.connections[cls, before.cls]
        cdef const unsigned char* kana
        cost += self.type_trigrams[before.history + self.types[cls]]
        if cls != ON_LATER and cls != KUN_LATER:
            return cost + before.leave
        if before.cls < ON_FIRST or before.cls > KUN_LATER:
            return NEVER
        kana = &self.unit_kana[(candidate - self.first_unit) >> 1, 0]
        cost += self.kana_trigrams[before.kana + kana[0]]
        if kana[1]:
            cost += self.kana_trigrams[(before.kana % (KANA_CODES * KANA_CODES) + kana[0]) * KANA_CODES + kana[1]]
        return cost

    cdef void add(self, Work* work, int start, int end, int candidate) noexcept nogil:
        cdef int cls = EDGE if candidate < 0 else self.candidates[candidate] & CLASS_MASK
        cdef int total = NEVER, back = -1, index, cost, previous
        cdef Node* node
        cdef Node* grown
        cdef const unsigned char* kana
        for index in range(work.live_count):
            node = &work.nodes[work.live[index]]
            cost = node.total + self.join(node, candidate, cls)
            if cost < total:
                total, back = cost, work.live[index]
        if total >= NEVER // 2:
            return
        if candidate >= 0:
            total += self.cost(candidate)
            if total - work.best[end] > work.beam:
                return
        if work.count == work.room:
            grown = <Node*>realloc(work.nodes, 2 * work.room * sizeof(Node))
            if not grown:
                work.failed = True
                return
            work.nodes, work.room = grown, 2 * work.room
        node = &work.nodes[work.count]
        node[0] = Node(start, end, candidate, cls, total, back, work.ending[end], 0, 0, 0)
        node.history = (self.types[work.nodes[back].cls] * TYPES + self.types[cls]) * TYPES
        if ON_FIRST <= cls <= KUN_LATER:
            kana = &self.unit_kana[(candidate - self.first_unit) >> 1, 0]
            previous = kana[2]
            if not previous and cls >= ON_LATER:
                previous = work.nodes[back].kana // KANA_CODES % KANA_CODES
            node.kana = (previous * KANA_CODES + kana[3]) * KANA_CODES
            node.leave = self.kana_trigrams[node.kana]
        work.ending[end] = work.count
        work.best[end] = min(work.best[end], total)
        work.count += 1

    cdef inline void add_run(self, Work* work, int start, int end, int kind) noexcept nogil:
        self.add(work, start, end, self.first_run + kind * RUN_LENGTHS + min(end - start, RUN_LENGTHS) - 1)

    cdef inline int kind_at(self, Work* work, int position) noexcept nogil:
        return self.kinds[work.codes[position]] if 0 <= position < work.length else -1

    cdef int number_end(self, Work* work, int start) noexcept nogil:
        """1,200 and 3.14 and 36万5880 and 二十三 are each one number."""
        cdef int end = start, kind
        while True:
            kind = self.kind_at(work, end)
            if kind == NUMERAL and self.kind_at(work, end - 1) == DIGIT and end > start:
                if work.text[end] not in "十百千万億兆":
                    return end
            elif kind == SYMBOL and self.kind_at(work, end - 1) == DIGIT == self.kind_at(work, end + 1):
                if work.text[end] != "." and not (
                    work.text[end] == ","
                    and self.kind_at(work, end + 2) == DIGIT == self.kind_at(work, end + 3)
                    and self.kind_at(work, end + 4) != DIGIT
                ):
                    return end
            elif kind == DIGIT and self.kind_at(work, end - 1) == NUMERAL and end > start:
                if work.text[end - 1] not in "十百千万億兆":
                    return end
            elif kind != DIGIT and kind != NUMERAL:
                return end
            end += 1

    cdef void add_unknown(self, Work* work, int start) noexcept nogil:
        cdef int code = work.codes[start], kind = self.kinds[code], end = start + 1, unit, first, last
        if kind == DIGIT or kind == NUMERAL:
            last = self.number_end(work, start)
            if kind == DIGIT or last > end:
                self.add_run(work, start, last, DIGIT)
        if kind >= KANJI:
            if kind == REPEAT and start:
                code = work.codes[start - 1]
            first = self.units[code]
            last = min(<int>self.units[code + 1], first + LATTICE_UNITS)
            for unit in range(2 * first, 2 * last):
                self.add(work, start, end, self.first_unit + unit)
            if first == last:
                self.add_run(work, start, end, KANJI)
        elif kind == SYMBOL:
            self.add_run(work, start, end, kind)
        elif kind != DIGIT:
            while self.kind_at(work, end) == kind or (kind == HIRAGANA and end < work.length and work.text[end] == "ー"):
                if kind == HIRAGANA and end - start <= SHORT_RUN:
                    self.add_run(work, start, end, kind)
                elif kind == KATAKANA and 1 < end - start < RUN_LENGTHS and self.kind_at(work, start - 1) != kind:
                    self.add_run(work, start, end, kind)
                end += 1
            self.add_run(work, start, end, kind)

    cdef void search(self, Work* work) noexcept nogil:
        """Fill the lattice. Its last node is the end of the text."""
        cdef int start, end, node, word, first, limit
        for start in range(work.length + 1):
            work.live_count = 0
            node = work.ending[start]
            while node >= 0 and work.live_count < MAX_LIVE:
                if work.nodes[node].total - work.best[start] <= work.beam:
                    work.live[work.live_count] = node
                    work.live_count += 1
                node = work.nodes[node].sibling
            if start == work.length:
                self.add(work, start, start + 1, -1)
            elif work.live_count:
                node, end = work.codes[start], start + 1
                while node >= 0:
                    first = self.first_word(node)
                    for word in range(first, self.first_word(node + 1)):
                        if self.cost(word) - self.cost(first) > work.beam:
                            break
                        self.add(work, start, end, word)
                    node = self.child(node, work.codes[end]) if end < work.length else -1
                    end += 1
                self.add_unknown(work, start)

    cdef int run(self, Work* work, str text, int beam) except -1:
        cdef int length = len(text), index
        work[0] = Work(length, 1, 8 * length + 64, 0, beam, False, NULL, NULL, NULL, NULL, NULL, NULL)
        work.text = PyUnicode_AsUCS4Copy(text)
        work.codes = <unsigned short*>malloc((length + 1) * sizeof(short))
        work.ending = <int*>malloc((length + 2) * sizeof(int))
        work.best = <int*>malloc((length + 2) * sizeof(int))
        work.live = <int*>malloc(MAX_LIVE * sizeof(int))
        work.nodes = <Node*>malloc(work.room * sizeof(Node))
        if not (work.codes and work.ending and work.best and work.live and work.nodes):
            raise MemoryError
        with nogil:
            for index in range(length):
                work.codes[index] = self.code(work.text[index])
            for index in range(length + 2):
                work.ending[index], work.best[index] = -1, NEVER
            work.nodes[0] = Node(0, 0, -1, EDGE, 0, -1, -1, 0, self.types[EDGE] * (TYPES + 1) * TYPES, 0)
            work.ending[0] = work.best[0] = 0
            self.search(work)
        if work.failed:
            raise MemoryError
        return 0

    cdef str reading(self, int candidate):
        number = self.candidates[candidate] >> CLASS_BITS
        found = self.cache.get(number)
        if found is None:
            if len(self.cache) >= MAX_CACHED:
                self.cache.clear()
            found = self.cache[number] = self.readings.restore_key(number)
        return found

    cdef str spoken(self, Work* work, Node* node, str written):
        """A node's reading: from the table, or its kana as hiragana, or else as it is written."""
        cdef int index, kind = self.kind_at(work, node.start)
        cdef str reading = self.reading(node.candidate)
        if reading:
            return reading
        if kind != HIRAGANA and kind != KATAKANA:
            return written[node.start : node.end]
        for index in range(node.start, node.end):
            if 0x30A1 <= <int>work.text[index] <= 0x30F6:
                work.text[index] = <Py_UCS4>(<int>work.text[index] - 0x60)
        return PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, work.text + node.start, node.end - node.start)

    def best(self, str text, str written, int beam, word_type):
        cdef Work work
        cdef Node* node
        cdef int end
        cdef bint numbers = False
        cdef list words = [], classes = []
        cdef str reading
        make = tuple.__new__
        try:
            self.run(&work, text, beam)
            node = &work.nodes[work.nodes[work.count - 1].back]
            while node.candidate >= 0:
                end, reading = node.end, self.spoken(&work, node, written)
                while node.cls == ON_LATER or node.cls == KUN_LATER:
                    node = &work.nodes[node.back]
                    reading = self.spoken(&work, node, written) + reading
                numbers |= self.kind_at(&work, node.start) in (DIGIT, NUMERAL)
                words.append(make(word_type, (written[node.start : end], reading, node.start, end)))
                classes.append(node.cls)
                node = &work.nodes[node.back]
        finally:
            release(&work)
        words.reverse()
        classes.reverse()
        return words, classes, numbers

    cdef double weight(self, Work* work, Node* before, Node* node) noexcept nogil:
        """How likely the best path by way of `before` is, beside the node's best path."""
        cdef int cost = before.total + self.join(before, node.candidate, node.cls) - node.total
        if node.candidate >= 0:
            cost += self.cost(node.candidate)
        if cost > 14 * SCALE or before.total - work.best[before.end] > work.beam:
            return 0
        return exp(-cost / <double>SCALE)

    cdef void weigh(self, Work* work, double* sums, double* shares) noexcept nogil:
        """Sum over the paths into each node, then find the share of all paths that pass through it."""
        cdef int index, before
        sums[0] = shares[work.count - 1] = 1
        for index in range(1, work.count):
            before = work.ending[work.nodes[index].start]
            while before >= 0:
                sums[index] += sums[before] * self.weight(work, &work.nodes[before], &work.nodes[index])
                before = work.nodes[before].sibling
        for index in range(work.count - 1, 0, -1):
            before = work.ending[work.nodes[index].start] if shares[index] > 1e-7 else -1
            while before >= 0:
                shares[before] += (
                    shares[index] * sums[before] / sums[index]
                    * self.weight(work, &work.nodes[before], &work.nodes[index])
                )
                before = work.nodes[before].sibling

    def graph(self, str text, str written, int beam, double floor):
        cdef Work work
        cdef Node* node
        cdef double* sums = NULL
        cdef double* shares
        cdef double share
        cdef int index, before
        cdef list found = [], sources
        try:
            self.run(&work, text, beam)
            sums = <double*>calloc(2 * work.count, sizeof(double))
            if not sums:
                raise MemoryError
            shares = sums + work.count
            with nogil:
                self.weigh(&work, sums, shares)
            index = work.count - 1
            while index >= 0:  # the best path stays, however flat the rest
                shares[index] = max(shares[index], floor)
                index = work.nodes[index].back
            for index in range(1, work.count):
                if shares[index] < floor:
                    continue
                node, sources = &work.nodes[index], []
                before = work.ending[node.start]
                while before >= 0:
                    if shares[before] >= floor:
                        share = sums[before] / sums[index] * self.weight(&work, &work.nodes[before], node)
                        if share > 0:
                            sources.append((before, share))
                    before = work.nodes[before].sibling
                reading = self.spoken(&work, node, written) if node.candidate >= 0 else ""
                found.append((index, node.start, min(node.end, work.length), node.cls, reading, shares[index], sources))
        finally:
            free(sums)
            release(&work)
        return found

    def edges(self, str text):
        cdef Work work
        cdef int index
        cdef int[::1] out
        try:
            self.run(&work, text, NEVER // 4)
            found = bytearray(3 * sizeof(int) * (work.count - 2))
            if found:
                out = memoryview(found).cast("i")
                for index in range(work.count - 2):
                    out[3 * index] = work.nodes[index + 1].start
                    out[3 * index + 1] = work.nodes[index + 1].end
                    out[3 * index + 2] = work.nodes[index + 1].candidate
        finally:
            release(&work)
        return found

    def spellings(self, str text, int start):
        cdef int end = start + 1, length = len(text)
        cdef int node = self.code(text[start]) if 0 <= start < length else -1
        cdef list found = []
        while node >= 0:
            if self.first_word(node) < self.first_word(node + 1):
                found.append((end, node))
            node = self.child(node, self.code(text[end])) if end < length else -1
            end += 1
        return found

    def words(self, int node):
        if not 0 <= node < self.labels.shape[0]:
            raise IndexError(node)
        return [
            (self.reading(word), self.candidates[word] & CLASS_MASK, self.cost(word))
            for word in range(self.first_word(node), self.first_word(node + 1))
        ]

    def kanji(self, Py_UCS4 character):
        cdef int code = self.code(character)
        return [
            (self.reading(self.first_unit + 2 * unit), self.unit_kana[unit, 4] / 8.0)
            for unit in range(self.units[code], self.units[code + 1])
        ]
