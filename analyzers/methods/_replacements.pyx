"""Beam search through a lattice of replacements, inside a word trie or in the open."""

from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t
from libc.stdlib cimport calloc, free, malloc, qsort
from libc.string cimport memcpy, memset

cdef enum:
    LONGEST = 63
    SLACK = 3  # a pool holds this many beams before it is pruned
    NO_BOUND = 1 << 30

cdef struct State:
    uint64_t key  # the trie node, or without a trie a hash of the text
    int32_t cost
    uint8_t length
    uint8_t text[LONGEST]

cdef struct Pool:  # the states that have consumed the same part of the query
    State* states
    int32_t* slots  # a hash table of 1 + the index in `states`
    int count
    int32_t bound
    uint32_t lengths

cdef struct PieceOptions:
    int start
    int end
    const uint8_t* options
    Py_ssize_t size

cdef struct Search:
    const uint32_t* trie
    int beam
    uint32_t slot_mask
    uint64_t* order
    State* spare


cdef int ascending(const void* a, const void* b) noexcept nogil:
    cdef uint64_t x = (<const uint64_t*> a)[0], y = (<const uint64_t*> b)[0]
    return (x > y) - (x < y)


cdef inline int32_t* slot_of(Search* search, Pool* pool, uint64_t key) noexcept nogil:
    cdef uint32_t at = <uint32_t> ((key * 0x9E3779B97F4A7C15ULL) >> 40) & search.slot_mask
    while pool.slots[at] and pool.states[pool.slots[at] - 1].key != key:
        at = (at + 1) & search.slot_mask
    return pool.slots + at


cdef void prune(Search* search, Pool* pool) noexcept nogil:
    """Keep the cheapest beam of states, in order."""
    cdef int i
    for i in range(pool.count):
        search.order[i] = (<uint64_t> pool.states[i].cost) << 32 | i
    qsort(search.order, pool.count, sizeof(uint64_t), ascending)
    if pool.count >= search.beam:
        pool.count = search.beam
        pool.bound = <int32_t> (search.order[pool.count - 1] >> 32)
    for i in range(pool.count):
        search.spare[i] = pool.states[<uint32_t> search.order[i]]
    memcpy(pool.states, search.spare, pool.count * sizeof(State))
    memset(pool.slots, 0, (search.slot_mask + 1) * sizeof(int32_t))
    for i in range(pool.count):
        slot_of(search, pool, pool.states[i].key)[0] = i + 1


cdef inline uint32_t child(const uint32_t* trie, uint64_t node, uint8_t letter) noexcept nogil:
    """The child of `node` by `letter`, or 0."""
    cdef const uint32_t* row = trie + 4 * node
    cdef uint32_t at
    if row[1] >> (letter & 31) & 1:
        for at in range(row[0], row[0] + (row[3] >> 8 & 255)):
            if trie[4 * <uint64_t> at + 3] & 255 == letter:
                return at
    return 0


cdef void extend(Search* search, const State* state, const PieceOptions* span, Pool* pool) noexcept nogil:
    cdef const uint8_t* option = span.options
    cdef const uint8_t* letters
    cdef int32_t cost
    cdef int32_t* slot
    cdef int i, length
    cdef uint64_t key
    cdef bint exists
    cdef State* new
    while option < span.options + span.size:
        cost, length, letters = state.cost + (option[0] | option[1] << 8), option[2], option + 3
        option = letters + length
        if cost >= pool.bound:
            return
        if state.length + length > LONGEST:
            continue
        key, exists = state.key, True
        if search.trie == NULL:
            for i in range(length):
                key = (key + letters[i]) * 0x100000001B3ULL
        else:
            for i in range(length):
                key = child(search.trie, key, letters[i])
                if not key:
                    exists = False
                    break
            if not exists or not search.trie[4 * key + 2] & pool.lengths:
                continue
        slot = slot_of(search, pool, key)
        if slot[0]:
            new = pool.states + slot[0] - 1
            new.cost = min(new.cost, cost)
            continue
        new = pool.states + pool.count
        pool.count += 1
        slot[0] = pool.count
        new[0] = state[0]
        memcpy(new.text + state.length, letters, length)
        new.key, new.cost, new.length = key, cost, state.length + length
        if pool.count == SLACK * search.beam:
            prune(search, pool)


cdef void run(Search* search, Pool* pools, int last, PieceOptions* spans, int count, State* held) noexcept nogil:
    cdef int at, i, s, size = 0
    for s in range(count):
        at = spans[s].start
        # At each new position, and after a span that consumes nothing and so refills its own pool.
        if s == 0 or spans[s - 1].start != at or spans[s - 1].end == at:
            prune(search, pools + at)
            size = pools[at].count
            memcpy(held, pools[at].states, size * sizeof(State))
        for i in range(size):
            extend(search, held + i, spans + s, pools + spans[s].end)
    prune(search, pools + last)


def walk(const uint32_t[:, ::1] trie, list spans, list lengths, int beam):
    cdef int i, last = len(lengths) - 1, count = len(spans), slots = 1
    cdef bytes options
    cdef Search search
    cdef State* state
    while slots < 2 * SLACK * beam:
        slots *= 2
    search.trie = NULL
    if trie is not None:
        search.trie = &trie[0, 0]
    search.beam, search.slot_mask = beam, slots - 1
    search.order = <uint64_t*> malloc(SLACK * beam * sizeof(uint64_t))
    cdef State* states = <State*> malloc((SLACK * (last + 1) + 2) * beam * sizeof(State))
    cdef int32_t* tables = <int32_t*> calloc((last + 1) * slots, sizeof(int32_t))
    cdef Pool* pools = <Pool*> malloc((last + 1) * sizeof(Pool))
    cdef PieceOptions* edges = <PieceOptions*> malloc((count + 1) * sizeof(PieceOptions))
    try:
        if not (search.order and states and tables and pools and edges):
            raise MemoryError
        search.spare = states + beam
        for i in range(last + 1):
            pools[i] = Pool(states + (2 + SLACK * i) * beam, tables + i * slots, 0, NO_BOUND, lengths[i])
        for i in range(count):
            start, end, options = spans[i]
            edges[i] = PieceOptions(start, end, <const uint8_t*> options, len(options))
        memset(pools[0].states, 0, sizeof(State))
        pools[0].count = 1
        with nogil:
            run(&search, pools, last, edges, count, states)
        words = []
        for i in range(pools[last].count):
            state = pools[last].states + i
            if state.length and (search.trie == NULL or search.trie[4 * state.key + 2] & 1):
                words.append(((<char*> state.text)[: state.length], state.cost))
        return words
    finally:
        free(search.order)
        free(states)
        free(tables)
        free(pools)
        free(edges)
