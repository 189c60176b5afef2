# Unfinished words: the prefixes of a vocabulary that one may spell, and how well it begins a given word.
#
# Typing may stop inside a graphone. The ツ of モーツ is half of ツァ, and the s of "Tchaikovs" may be "sch".

cdef enum:
    MOST_OPEN_CHUNKS = 512

cdef float LEAST_PREFIX_GAIN = -5  # under this, the graphones alone show that the word starts otherwise
cdef float STOP_MARGIN = 4  # of gain behind the best alignment, within which another is priced too

cdef struct OpenEnd:  # the longer things that the end of an unfinished word may be the start of
    uint8_t units[KANA_CODES]  # then 0
    uint16_t chunks[MOST_OPEN_CHUNKS]
    uint8_t chunk_starts[MOST_OPEN_CHUNKS]  # in the typed letters
    int chunk_count

cdef struct Stop:  # an alignment: a cell of the grid, then perhaps a graphone that is typed in part
    float gain
    int units, letters
    int graphone


cdef void longer_units(const Inventory* inventory, const uint8_t* codes, const Kana* kana, uint8_t* units) noexcept nogil:
    cdef int last = kana.offsets[kana.length - 1], count = 0, code
    for code in range(1, KANA_CODES if last + 1 == kana.offsets[kana.length] else 0):
        units[count] = inventory.unit_of[codes[last] * KANA_CODES + code]
        count += units[count] != 0
    units[count] = 0


cdef void longer_chunks(const Inventory* inventory, const Latin* latin, OpenEnd* end) noexcept nogil:
    cdef int start, n, chunk
    end.chunk_count = 0
    for start in range(max(latin.length - LONGEST_CHUNK + 1, 0), latin.length):
        chunk = 0
        for n in range(start, latin.length):
            chunk = inventory.chunk_next[chunk * 32 + latin.codes[n]]
            if not chunk:
                break
        if chunk:
            add_chunks_below(inventory, chunk, start, end)


cdef void add_chunks_below(const Inventory* inventory, int chunk, int start, OpenEnd* end) noexcept nogil:
    cdef int letter, longer
    for letter in range(1, LATIN_CODES):
        longer = inventory.chunk_next[chunk * 32 + letter]
        if longer and end.chunk_count < MOST_OPEN_CHUNKS:
            end.chunks[end.chunk_count], end.chunk_starts[end.chunk_count] = longer, start
            end.chunk_count += 1
            add_chunks_below(inventory, longer, start, end)


cdef void search_unfinished(Search* search, const uint8_t* codes, const uint8_t* offsets, float hopeless) noexcept nogil:
    cdef float costs[2 * SIDE]
    cdef float least[SIDE]
    cdef int position, left
    for position in range(search.length + 1):
        least[position] = -IMPOSSIBLE
        left = search.length - position
        search.lengths[position] = 0xFFFFFFFFU << min(left // (4 if search.way.to_kana else 2), 31)
    price_source(search, codes, offsets, costs)
    search.unfinished = True
    search_from(search, 0, costs, least, hopeless)


cdef const Node* node_of(const Node* trie, const uint8_t* codes, int length, bint is_kana) noexcept nogil:
    cdef uint32_t node = 0
    cdef int n
    for n in range(length):
        node = child(trie, node, codes[n], is_kana)
    return trie + node


cdef inline void consider(Stop* best, const Inventory* inventory, const Grid* grid, int i, int j, int graphone) noexcept nogil:
    """Keep the two best in `best`. Gains have no context, so the network may prefer the second."""
    cdef Stop stop = Stop(grid.best[j][i] + (inventory.gains[graphone] if graphone else 0), i, j, graphone)
    if stop.gain > best[0].gain:
        best[1] = best[0]
        best[0] = stop
    elif stop.gain > best[1].gain:
        best[1] = stop


cdef void find_stops(
    const Inventory* inventory, const Grid* grid, const Kana* kana, const Latin* latin, const OpenEnd* end,
    bint to_kana, Stop* closed, Stop* opened,
) noexcept nogil:
    """The best alignments of all that is typed: ending with a whole graphone, and inside one."""
    cdef int i, j, n, k, chunk, graphone
    if to_kana:
        for i in range(1, kana.length + 1):
            consider(closed, inventory, grid, i, latin.length, 0)
            for n in range(end.chunk_count):
                graphone = inventory.graphone_of[end.chunks[n] * inventory.unit_count + kana.units[i - 1]]
                if graphone:
                    consider(opened, inventory, grid, i - 1, end.chunk_starts[n], graphone)
        return
    for j in range(latin.length):
        consider(closed, inventory, grid, kana.length, j + 1, 0)
        chunk = 0
        for n in range(j, min(j + LONGEST_CHUNK, latin.length) if end.units[0] else j):
            chunk = inventory.chunk_next[chunk * 32 + latin.codes[n]]
            k = 0
            while chunk and end.units[k]:
                graphone = inventory.graphone_of[chunk * inventory.unit_count + end.units[k]]
                if graphone:
                    consider(opened, inventory, grid, kana.length - 1, j, graphone)
                k += 1
            if not chunk:
                break


cdef float prefix_cost(
    const Judge* judge, const Kana* kana, const Latin* latin, const OpenEnd* end, bint to_kana, int beyond, int* reached
) noexcept nogil:
    """Minus the log chance of the typed word, given the whole one. It must reach more than `beyond` characters."""
    cdef const Inventory* inventory = judge.inventory
    cdef Grid grid
    cdef Path path
    cdef Stop stops[4]
    cdef Stop* stop
    cdef int n, length
    cdef float cost, least = -IMPOSSIBLE
    fill_grid(inventory, kana.units, kana.length, latin.codes, latin.length, False, &grid)
    for n in range(4):
        stops[n].gain = LEAST_PREFIX_GAIN
    find_stops(inventory, &grid, kana, latin, end, to_kana, &stops[0], &stops[2])
    for n in range(4):
        stop = &stops[n]
        if stop.gain <= max(LEAST_PREFIX_GAIN, max(stops[0].gain, stops[2].gain) - STOP_MARGIN):
            continue
        trace(inventory, &grid, stop.units, stop.letters, &path)
        if stop.graphone:
            path.graphones[path.length] = stop.graphone
            path.length += 1
        if to_kana:
            length = kana.offsets[stop.units + (stop.graphone != 0)]
        else:
            length = stop.letters + (packed_length(inventory.letters[stop.graphone]) if stop.graphone else 0)
        if length <= beyond:
            continue
        if to_kana:
            cost = context_cost(&judge.from_kana, inventory, kana.units, NULL, kana.length, &path, False)
        else:
            cost = context_cost(&judge.from_latin, inventory, latin.codes, latin.accents, latin.length, &path, False)
        if cost < least:
            least, reached[0] = cost, length
    return least
