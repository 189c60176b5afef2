# An n-gram model as an automaton. See trainers/ngrams.py for the layout.

cdef float PER_STEP = 1.0 / 40
cdef float PER_DENSE_STEP = 1.0 / 12

cdef struct Arc:
    uint32_t label  # key << 16 | symbol
    uint32_t step  # next state << 10 | cost

cdef struct State:
    uint32_t first
    uint32_t backoff  # packed like a step

cdef struct Automaton:
    const State* states
    const Arc* arcs
    uint32_t start


cdef Automaton load_automaton(arrays, str name, str arcs) except *:
    return Automaton(
        <const State*>address(arrays[f"{name}_states"]),
        <const Arc*>address(arrays[f"{name}_{arcs}"]),
        arrays[f"{name}_start"][0],
    )


cdef inline const Arc* first_with_key(const Arc* arcs, uint32_t count, uint32_t key) noexcept nogil:
    cdef uint32_t half
    key <<= 16
    while count > 1:
        half = count >> 1
        arcs += half if arcs[half - 1].label < key else 0
        count -= half
    return arcs + 1 if count and arcs[0].label < key else arcs


cdef inline int advance(const Automaton* model, uint32_t* state, uint32_t key, uint32_t symbol) noexcept nogil:
    """Move on by one symbol, backing off as far as needed. Returns the cost in steps."""
    cdef int cost = 0
    cdef const State* at
    cdef const Arc* arc
    cdef const Arc* end
    while True:
        at = model.states + state[0]
        end = model.arcs + at[1].first
        arc = first_with_key(model.arcs + at.first, at[1].first - at.first, key)
        while arc < end and arc.label >> 16 == key:
            if arc.label & 0xFFFF == symbol:
                state[0] = arc.step >> 10
                return cost + (arc.step & 1023)
            arc += 1
        if state[0] == 0:
            return cost + 1023
        cost += at.backoff & 1023
        state[0] = at.backoff >> 10


cdef float word_cost(const Automaton* model, const uint8_t* codes, int length) noexcept nogil:
    cdef uint32_t state = model.start
    cdef int cost = 0, i
    for i in range(length):
        cost += advance(model, &state, codes[i], codes[i])
    return (cost + advance(model, &state, 0, 0)) * PER_STEP


cdef float path_cost(const Automaton* model, const Inventory* inventory, const Path* path) noexcept nogil:
    """The joint cost of a pair. `model` has its arcs keyed by kana unit."""
    cdef uint32_t state = model.start
    cdef int cost = 0, i
    for i in range(path.length):
        cost += advance(model, &state, inventory.units[path.graphones[i]], path.graphones[i])
    return (cost + advance(model, &state, 0, 0)) * PER_STEP
