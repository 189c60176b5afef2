# Beam search for the spellings of a word, inside a trie of the vocabulary or in the open.
#
# Inside a trie a hypothesis scores log P(source so far | spelling so far) + log(words below its
# node): the chance that one of those words is the answer. The joint chance alone would spend the
# beam on short and common spellings.

cdef enum:
    HEAP = 256
    WIDEST = 512
    POOL = 8192
    MOST_FOUND = 512

cdef struct Hypothesis:
    float score  # while it is queued, less what its look-ahead costs
    uint32_t node  # in the open, a hash of the spelling
    uint32_t state
    uint16_t parent
    uint16_t graphone
    uint16_t context  # the last two characters, as an index into the trigrams
    uint16_t look_ahead_row  # that cost, in steps

cdef struct Heap:
    int size
    float floor  # nothing below this can survive
    Hypothesis items[HEAP]

cdef struct Found:
    float score  # the log of how much likelier the words are together than apart; in the open, their joint chance
    uint8_t start, end
    uint8_t length
    uint8_t codes[LONGEST_WORD]

cdef struct Search:
    const Direction* way
    const Node* trie  # NULL in the open
    int beam
    float width
    int length
    uint8_t source[SIDE + 4]  # units or letters; 0 between Latin words and after the last
    uint32_t lengths[SIDE]  # by position: the lengths that the rest of the spelling may have
    const Firsts* firsts
    bint may_end_early  # the words may spell parts of the source
    bint unfinished  # the source is the start of a word, and so is each spelling
    uint8_t last_units[KANA_CODES]  # the units that an unfinished last kana may grow into, then 0
    LookAhead look_aheads[SIDE]
    int look_ahead_count
    Heap heaps[LONGEST_CHUNK + 1]  # for this position and the next four, in a ring
    Hypothesis pool[POOL]
    int pooled
    uint8_t tried[1 << 13]  # a bit for each graphone, set while one hypothesis is being extended
    uint16_t trying[1 << 12]
    Found found[MOST_FOUND]
    int found_count


cdef inline void push(Heap* heap, Hypothesis item, float width) noexcept nogil:
    cdef int at = heap.size
    if at == HEAP:  # full: take the place of a leaf, if it is worse
        at = HEAP // 2 + (item.node ^ item.graphone) % (HEAP // 2)
        if heap.items[at].score >= item.score:
            return
    else:
        heap.size += 1
    while at and heap.items[(at - 1) >> 1].score < item.score:
        heap.items[at] = heap.items[(at - 1) >> 1]
        at = (at - 1) >> 1
    heap.items[at] = item
    heap.floor = max(heap.floor, item.score - width)


cdef inline Hypothesis pop(Heap* heap) noexcept nogil:
    cdef Hypothesis top = heap.items[0], moved
    cdef int at = 0, below = 1
    heap.size -= 1
    moved = heap.items[heap.size]
    while below < heap.size:
        below += below + 1 < heap.size and heap.items[below + 1].score > heap.items[below].score
        if heap.items[below].score <= moved.score:
            break
        heap.items[at] = heap.items[below]
        at, below = below, 2 * below + 1
    heap.items[at] = moved
    return top


cdef inline void follow(
    Search* search, int parent, int position, uint32_t graphone, uint32_t state, float score
) noexcept nogil:
    """Spell a graphone after the hypothesis `parent`, and queue the result at `position`."""
    cdef const Direction* way = search.way
    cdef const Node* trie = search.trie
    cdef uint32_t start = search.pool[parent].node, node = start, packed = way.targets[graphone], code
    cdef uint32_t context = search.pool[parent].context
    cdef int steps = 0, look_ahead_row = 0
    cdef Heap* heap = &search.heaps[position % (LONGEST_CHUNK + 1)]
    if trie != NULL:
        while packed:
            node = child(trie, node, packed & 255, way.to_kana)
            if not node:
                return
            packed >>= 8
        if not trie[node].lengths & search.lengths[position]:
            return
        packed = way.targets[graphone]
        while packed:
            code = packed & 255
            steps += way.target_trigrams[((context >> 8) * way.target_codes + (context & 255)) * way.target_codes + code]
            context = (context << 8 | code) & 0xFFFF
            packed >>= 8
        look_ahead_row = look_ahead_steps(&search.look_aheads[position], trie + node)
        score += (steps - look_ahead_row) * PER_DENSE_STEP + words_below(trie + node) - words_below(trie + start)
    else:
        while packed:
            node = (node + (packed & 255)) * <uint32_t>0x9E3779B1
            node ^= node >> 15
            packed >>= 8
    if score > heap.floor:
        prefetch(way.joint.states + state)
        if trie != NULL:  # most of the search's time is spent waiting for nodes
            prefetch(trie + trie[node].children)
        push(heap, Hypothesis(score, node, state, parent, graphone, context, look_ahead_row), search.width)


cdef inline float slack_at(const Node* node, bint to_kana) noexcept nogil:
    """What a graphone may win back by reaching a rare prefix: much if few words are below, or else little."""
    cdef float crowd = <float>1.2 * words_below(node)
    return max(5 - crowd, 1) if to_kana else max(6 - crowd, -1)


cdef inline bint starts_with(uint32_t packed, uint32_t start) noexcept nogil:
    return start == packed & <uint32_t>((1ULL << 8 * packed_length(start)) - 1)


cdef void extend(Search* search, int parent, int position, uint32_t key) noexcept nogil:
    """Follow each graphone that consumes the source from `position`; with key 0, those that take none."""
    cdef const Direction* way = search.way
    cdef const Hypothesis* hypothesis = &search.pool[parent]
    cdef uint32_t state = hypothesis.state, graphone, ahead
    cdef uint32_t open_letters = search.trie[hypothesis.node].letters | 1 if search.trie != NULL else 0xFFFFFFFFU
    cdef const State* at
    cdef const Arc* arc
    cdef const Arc* end
    cdef int tried = 0, length, n, dearest
    cdef float score = hypothesis.score, slack = 0, after
    cdef float floor = search.heaps[(position + (key != 0)) % (LONGEST_CHUNK + 1)].floor
    if way.to_kana and key:
        for n in range(2, 4):
            if position + n <= search.length:
                floor = min(floor, search.heaps[(position + n) % (LONGEST_CHUNK + 1)].floor)
    floor = max(floor, score - search.width - 6)
    if search.trie != NULL:
        slack = slack_at(search.trie + hypothesis.node, way.to_kana)
        floor -= slack
    memcpy(&ahead, &search.source[position], 4)
    while score > floor:
        at = way.joint.states + state
        end = way.joint.arcs + at[1].first
        arc = way.joint.arcs + at.first
        if key and key == search.source[position] and not state and search.trie != NULL:
            arc = search.look_aheads[position].unigrams
        elif key:
            arc = first_with_key(arc, at[1].first - at.first, key)
        dearest = <int>((score - floor) / PER_STEP)
        while arc < end and arc.label >> 16 == key:
            if <int>(arc.step & 1023) > dearest:
                break
            graphone = arc.label & 0xFFFF
            arc += 1
            if not open_letters >> (way.targets[graphone] & 31) & 1 or not graphone:
                continue
            length = key != 0
            if way.to_kana:
                if consumes(way, graphone, ahead):
                    length = packed_length(way.sources[graphone])
                elif search.unfinished and starts_with(way.sources[graphone], ahead):
                    length = search.length - position
                else:
                    continue
            # A longer context has priced this graphone already.
            if search.tried[graphone >> 3] >> (graphone & 7) & 1:
                continue
            if state and tried < 1 << 12:
                search.tried[graphone >> 3] |= 1 << (graphone & 7)
                search.trying[tried] = graphone
                tried += 1
            after = score - (arc[-1].step & 1023) * PER_STEP
            if after + slack > search.heaps[(position + length) % (LONGEST_CHUNK + 1)].floor:
                follow(search, parent, position + length, graphone, arc[-1].step >> 10, after)
        if state == 0:
            break
        score -= (at.backoff & 1023) * PER_STEP
        state = at.backoff >> 10
    for n in range(tried):
        search.tried[search.trying[n] >> 3] = 0


cdef float ending_score(const Search* search, const Hypothesis* hypothesis) noexcept nogil:
    cdef const Direction* way = search.way
    cdef uint32_t state = hypothesis.state, context = hypothesis.context
    cdef float score = hypothesis.score - advance(&way.joint, &state, 0, 0) * PER_STEP
    if search.trie == NULL:
        return score
    context = ((context >> 8) * way.target_codes + (context & 255)) * way.target_codes
    return score + way.target_trigrams[context] * PER_DENSE_STEP - words_below(search.trie + hypothesis.node)


cdef void record(Search* search, int index, int start, int end, float score) noexcept nogil:
    cdef Found* found = &search.found[search.found_count]
    cdef uint8_t backwards[SIDE + 4]
    cdef int length = 0, n
    cdef uint32_t packed
    while index and length <= LONGEST_WORD:
        packed = search.way.targets[search.pool[index].graphone]
        for n in range(packed_length(packed) - 1, -1, -1):
            backwards[length] = packed >> 8 * n & 255
            length += 1
        index = search.pool[index].parent
    if 0 < length <= LONGEST_WORD and search.found_count < MOST_FOUND:
        found.score, found.start, found.end, found.length = score, start, end, length
        for n in range(length):
            found.codes[n] = backwards[length - 1 - n]
        search.found_count += 1


cdef void fill_look_aheads(Search* search, int last) noexcept nogil:
    """Only as far as the search gets: one for words run together seldom gets far."""
    cdef int position
    cdef bint at_end, at_space
    for position in range(search.look_ahead_count, min(last, search.length) + 1):
        at_end = position == search.length
        at_space = not at_end and not search.source[position]
        look_ahead(
            search.way, search.firsts, &search.source[position + at_space], search.may_end_early or at_end,
            &search.look_aheads[position],
        )
        if search.unfinished and position >= search.length - 1:  # anything may come next
            memset(search.look_aheads[position].steps, 0, sizeof(search.look_aheads[position].steps))
        search.look_ahead_count = position + 1


cdef void search_from(
    Search* search, int start, const float* source_costs, const float* least, float hopeless
) noexcept nogil:
    """Record the words that spell `source[start:end]` and score above `least[end]`.

    `source_costs[2 * n]` is the cost of the source from `start` to n, and `[2 * n + 1]` of ending there.
    """
    cdef Heap* heap
    cdef Hypothesis best
    cdef int position, first, index, n, empty = 0
    cdef uint16_t visited[1024]
    cdef uint32_t slot
    cdef float score
    for position in range(start, start + LONGEST_CHUNK + 1):
        heap = &search.heaps[position % (LONGEST_CHUNK + 1)]
        heap.size, heap.floor = 0, hopeless - source_costs[2 * min(position, search.length)]
    search.pooled = 0
    score = words_below(search.trie) if search.trie != NULL else 0
    push(&search.heaps[start % (LONGEST_CHUNK + 1)], Hypothesis(score, 0, search.way.joint.start, 0, 0, 0, 0), search.width)
    for position in range(start, search.length + 1):
        heap = &search.heaps[position % (LONGEST_CHUNK + 1)]
        first = search.pooled
        if heap.size:
            memset(visited, 0, sizeof(visited))
            if search.trie != NULL:
                fill_look_aheads(search, position + (LONGEST_CHUNK if search.way.to_kana else 1))
        while heap.size and search.pooled - first < min(search.beam, WIDEST) and search.pooled < POOL:
            best = pop(heap)
            if best.score < heap.floor:
                break
            # The best way to a node stands for all ways.
            slot = best.node * <uint32_t>0x9E3779B1 >> 22
            while visited[slot] and search.pool[first + visited[slot] - 1].node != best.node:
                slot = (slot + 1) & 1023
            if not visited[slot]:
                visited[slot] = search.pooled - first + 1
                index = search.pooled
                best.score += best.look_ahead_row * PER_DENSE_STEP
                search.pool[index] = best
                search.pooled += 1
                if heap.size:
                    prefetch(search.way.joint.arcs + search.way.joint.states[heap.items[0].state].first)
                if search.unfinished and position == search.length:
                    record(search, index, start, position, best.score - words_below(search.trie + best.node))
                    continue
                if least[position] < -IMPOSSIBLE and index and (search.trie == NULL or search.trie[best.node].lengths & 1):
                    score = ending_score(search, &best) + source_costs[2 * position] + source_costs[2 * position + 1]
                    if score > least[position]:
                        record(search, index, start, position, score)
                extend(search, index, position, 0)
                if position == search.length:
                    continue
                if search.source[position]:
                    extend(search, index, position, search.source[position])
                    n = 0
                    while position == search.length - 1 and search.last_units[n]:
                        extend(search, index, position, search.last_units[n])
                        n += 1
                else:  # a new Latin word, inside the same kana word
                    score = best.score - advance(&search.way.joint, &best.state, 0, 0) * PER_STEP
                    follow(search, index, position + 1, 0, search.way.joint.start, score)
        empty = empty + 1 if search.pooled == first else 0
        if empty == LONGEST_CHUNK:
            break
        heap.size = 0
        heap.floor = hopeless - source_costs[2 * min(position + LONGEST_CHUNK + 1, search.length)]
