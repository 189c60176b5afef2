# The beam's look-ahead: how well the letters that may follow a node fit what the source has next.
#
# Deep in a trie most nodes have one child, and it seldom fits. They would fill the beam, and die a step
# later. On dev names the look-ahead gives the same MRR with half the beam.

cdef float SILENT_FIT = 0.2  # after a silent letter, the next one has yet to fit
cdef float LEAST_FIT = 0.002

cdef struct Direction:
    Automaton joint
    const uint32_t* sources  # by graphone, packed; the key of an arc is the low byte
    const uint32_t* targets
    const uint8_t* source_trigrams
    const uint8_t* target_trigrams
    int source_codes, target_codes
    bint to_kana

cdef struct Firsts:  # by bit of `Node.letters`
    float chances[32]  # that a graphone's spelling starts with it
    float silent[32]  # the same, for graphones that consume nothing

cdef struct LookAhead:  # from one position of the source; costs are in dense steps
    const Arc* unigrams  # the first arc of the empty context that consumes what comes next
    uint8_t steps[4][256]  # by byte of `Node.letters` and its value: the cost of the best letter in it
    uint8_t ending  # the cost for a word that ends at the node

# By number of children: the best letter has only its share of the words below.
cdef uint8_t SHARE_STEPS[256]
for children in range(1, 256):
    SHARE_STEPS[children] = <int>(0.5 * logf(children) / PER_DENSE_STEP)


cdef inline float chance_of(const Arc* arc) noexcept nogil:
    return quick_exp(-<int>(arc.step & 1023) * PER_STEP)


cdef inline int fit_steps(float fit) noexcept nogil:
    return <int>max(-logf(fit + LEAST_FIT) / PER_DENSE_STEP, 0)


cdef inline bint consumes(const Direction* way, uint32_t graphone, uint32_t ahead) noexcept nogil:
    """Whether the packed letters `ahead` start with all of the graphone's, and not only with its key."""
    cdef uint32_t packed = way.sources[graphone]
    return packed == ahead & <uint32_t>((1ULL << 8 * packed_length(packed)) - 1)


cdef void count_firsts(const Direction* way, Firsts* firsts) noexcept nogil:
    cdef const Arc* arc
    cdef int n, letter
    for letter in range(32):
        firsts.chances[letter], firsts.silent[letter] = 1e-6, 0
    for n in range(way.joint.states[1].first):
        arc = way.joint.arcs + n
        if way.targets[arc.label & 0xFFFF]:
            letter = way.targets[arc.label & 0xFFFF] & 31
            firsts.chances[letter] += chance_of(arc)
            firsts.silent[letter] += 0 if arc.label >> 16 else chance_of(arc)


cdef void look_ahead(
    const Direction* way, const Firsts* firsts, const uint8_t* source, bint may_end, LookAhead* look_ahead_row
) noexcept nogil:
    """Price each first letter by the chance that it spells the start of `source`, with no context."""
    cdef float fits[32]
    cdef uint32_t key = source[0], graphone, ahead
    cdef float unwritten = 0, best = 1e-9 if key else 1
    cdef const Arc* end = way.joint.arcs + way.joint.states[1].first
    cdef const Arc* arc = first_with_key(way.joint.arcs, way.joint.states[1].first, key)
    cdef int letter, n, half, steps
    cdef uint8_t* row
    look_ahead_row.unigrams = arc
    memset(fits, 0, sizeof(fits))
    memcpy(&ahead, source, 4)
    while key and arc < end and arc.label >> 16 == key:
        graphone = arc.label & 0xFFFF
        if not way.to_kana or consumes(way, graphone, ahead):
            if way.targets[graphone]:
                fits[way.targets[graphone] & 31] += chance_of(arc)
            else:
                unwritten += chance_of(arc)
        arc += 1
    for letter in range(32):
        fits[letter] = fits[letter] / firsts.chances[letter] + unwritten
        best = max(best, fits[letter])
    for n in range(4):
        look_ahead_row.steps[n][0] = 255
    for letter in range(32):
        steps = fit_steps(fits[letter] / best + SILENT_FIT * firsts.silent[letter] / firsts.chances[letter])
        row, half = look_ahead_row.steps[letter >> 3], 1 << (letter & 7)
        for n in range(half):
            row[half + n] = min(row[n], steps)
    look_ahead_row.ending = 0 if may_end else fit_steps(unwritten / best)


cdef inline int look_ahead_steps(const LookAhead* look_ahead_row, const Node* node) noexcept nogil:
    cdef uint32_t letters = node.letters
    return SHARE_STEPS[node.label >> 8 & 255] + min(
        look_ahead_row.steps[0][letters & 255], look_ahead_row.steps[1][letters >> 8 & 255],
        look_ahead_row.steps[2][letters >> 16 & 255], look_ahead_row.steps[3][letters >> 24],
        look_ahead_row.ending if node.lengths & 1 else 255,
    )
