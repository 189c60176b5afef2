# The evidence that a kana word and a Latin word are the same, and the odds that it adds up to.

EVIDENCE = (
    "bias", "graphone gain", "letters", "units", "graphones",
    "joint cost", "latin cost", "kana cost",
    "cost from latin", "log cost from latin", "cost from kana", "log cost from kana",
    "known latin", "known kana", "in lexicon",
)

cdef enum:
    EVIDENCE_COUNT = 15
    CACHE_SIZE = 1 << 16
    NEARBY = 64

cdef struct Hashes:
    const uint32_t* sorted
    uint32_t count

cdef struct Latin:
    int length
    uint8_t codes[SIDE]
    uint8_t accents[SIDE]

cdef struct Judge:
    const Inventory* inventory
    Automaton joint, latin_spelling, kana_spelling
    Network from_latin, from_kana
    Hashes known_words, lexicon
    float weights[EVIDENCE_COUNT]
    uint64_t* cache  # a hash and its odds share one word, so that threads need no lock


cdef inline uint64_t hash_codes(uint64_t state, const uint8_t* codes, int length) noexcept nogil:
    cdef int i
    for i in range(length):
        state = (state ^ codes[i]) * 0x100000001B3ULL
    state = (state ^ state >> 29) * 0xBF58476D1CE4E5B9ULL
    return state ^ state >> 32


cdef bint holds(const Hashes* hashes, uint32_t value) noexcept nogil:
    """Hashes are spread evenly, so a value's own size says roughly where it is."""
    cdef const uint32_t* at = hashes.sorted
    cdef uint32_t count = hashes.count, half
    cdef int64_t place = <uint64_t>value * count >> 32
    if count > NEARBY:
        place += (<int64_t>value - at[place]) * count >> 32
        place = max(min(place - NEARBY // 2, <int64_t>count - NEARBY), 0)
        if at[place] <= value <= at[place + NEARBY - 1]:
            at, count = at + place, NEARBY
    while count > 1:
        half = count >> 1
        at += half if at[half] <= value else 0
        count -= half
    return count == 1 and at[0] == value


cdef inline float least_gain(int kana_length, int latin_length) noexcept nogil:
    """Under this, the graphones alone show that two words are unrelated."""
    return <float>0.25 * (kana_length + latin_length) - 9


cdef void gather(
    const Judge* judge, const uint8_t* codes, const Kana* kana, const Latin* latin, const Path* path, float* evidence
) noexcept nogil:
    cdef int length = kana.offsets[kana.length]
    cdef uint64_t latin_hash = hash_codes(1, latin.codes, latin.length)
    evidence[0], evidence[1] = 1, path.gain
    evidence[2], evidence[3], evidence[4] = latin.length, kana.length, path.length
    evidence[5] = path_cost(&judge.joint, judge.inventory, path)
    evidence[6] = word_cost(&judge.latin_spelling, latin.codes, latin.length)
    evidence[7] = word_cost(&judge.kana_spelling, codes, length)
    evidence[8] = context_cost(&judge.from_latin, judge.inventory, latin.codes, latin.accents, latin.length, path)
    evidence[9] = logf(1 + max(evidence[8], 0))
    evidence[10] = context_cost(&judge.from_kana, judge.inventory, kana.units, NULL, kana.length, path)
    evidence[11] = logf(1 + max(evidence[10], 0))
    evidence[12] = holds(&judge.known_words, <uint32_t>latin_hash)
    evidence[13] = holds(&judge.known_words, <uint32_t>hash_codes(2, codes, length))
    evidence[14] = holds(&judge.lexicon, <uint32_t>hash_codes(latin_hash, codes, length))


cdef float worst_span(const Inventory* inventory, const Path* path) noexcept nogil:
    """The most that any run of graphones loses."""
    cdef float loss = 0, worst = 0
    cdef int step
    for step in range(path.length):
        loss = max(loss - inventory.gains[path.graphones[step]], 0)
        worst = max(worst, loss)
    return worst


cdef float judge_pair(const Judge* judge, const uint8_t* codes, int length, const Latin* latin) noexcept nogil:
    """Natural log odds, to 1/1024, from -16 up to but not reaching the odds of an exact match."""
    cdef uint64_t key = hash_codes(
        hash_codes(hash_codes(1, latin.codes, latin.length), latin.accents, latin.length), codes, length
    )
    cdef uint64_t* slot = judge.cache + (key & (CACHE_SIZE - 1))
    cdef uint64_t entry = slot[0]
    cdef Kana kana
    cdef Path path
    cdef float evidence[EVIDENCE_COUNT]
    cdef float odds = -16, most
    cdef int i
    if entry >> 16 != key >> 16:
        split_units(judge.inventory, codes, length, &kana)
        align(judge.inventory, kana.units, kana.length, latin.codes, latin.length, &path)
        if path.gain > least_gain(length, latin.length):
            gather(judge, codes, &kana, latin, &path, evidence)
            odds = 0
            for i in range(EVIDENCE_COUNT):
                odds += judge.weights[i] * evidence[i]
            # A long word that fits must not pay for a span that does not: ナガサワイッガ is no Nagasawa.
            most = 19 - 1.5 * worst_span(judge.inventory, &path)
            if odds > most:
                odds = most + 0.1 * (odds - most)
            if odds > 5:  # eased towards 8.5, in the same order
                odds = 8.5 - 12.25 / (odds - 1.5)
        entry = key >> 16 << 16 | <uint64_t>((max(odds, -16) + 16) * 1024 + 0.5)
        slot[0] = entry
    return (entry & 0xFFFF) * <float>(1.0 / 1024) - 16
