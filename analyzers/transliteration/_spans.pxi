# Find Latin words in kana that has no separators, and split such text by the vocabulary.

cdef float FLOOR_ODDS = -7  # as in routes.py
cdef float WORD_PRICE = 7  # of one more word in a split, in nats
cdef float SPLIT_MARGIN = 11  # how far a split may fall behind the best one


cdef inline bint may_begin(uint8_t code) noexcept nogil:
    """No word begins with ー, ッ, ン or a small kana."""
    return not (code == 87 or code == 35 or code == 83 or code == 67 or code == 69 or code == 71 or code < 10 and code & 1)


cdef int find_inside(
    const Judge* judge, const uint8_t* codes, int length, const Latin* latin, Found* found, int room
) noexcept nogil:
    """The parts of a kana word that may be the Latin word, with their odds. Returns how many."""
    cdef Grid grid
    cdef Kana kana
    cdef Path path
    cdef int start, end, middle, first, last, count = 0
    cdef float least = <float>0.5 * latin.length - 3, odds
    split_units(judge.inventory, codes, length, &kana)
    fill_grid(judge.inventory, kana.units, kana.length, latin.codes, latin.length, True, &grid)
    for end in range(1, kana.length + 1):
        least = max(least, grid.best[latin.length][end] - 6)
    for end in range(1, kana.length + 1):
        last = kana.offsets[end]
        if grid.best[latin.length][end] < least or last < length and not may_begin(codes[last]):
            continue
        middle = trace(judge.inventory, &grid, end, latin.length, &path)
        for start in range(max(middle - 1, 0), min(middle + 2, end)):
            first = kana.offsets[start]
            # Of the start's neighbours, try only the word's own start and those that replace a bad start.
            if start != middle and start and may_begin(codes[kana.offsets[middle]]):
                continue
            if last - first < length and may_begin(codes[first]) and count < room:
                odds = judge_pair(judge, codes + first, last - first, latin)
                if odds > FLOOR_ODDS + 2:
                    found[count].score, found[count].start, found[count].end = odds, first, last
                    count += 1
    return count


cdef float weakest_word(
    const Judge* judge, const uint8_t* codes, int length, const Latin* latin, uint64_t kana_cuts, uint64_t latin_cuts
) noexcept nogil:
    """The odds of the worst word, when words that end at the bits of the cuts are matched as one."""
    cdef Kana kana
    cdef Path path
    cdef Latin piece
    cdef int step, kana_from = 0, kana_to = 0, latin_from = 0, latin_to = 0
    cdef float weakest = -IMPOSSIBLE
    split_units(judge.inventory, codes, length, &kana)
    align(judge.inventory, kana.units, kana.length, latin.codes, latin.length, &path)
    for step in range(path.length):
        kana_to += packed_length(judge.inventory.kana[path.graphones[step]])
        latin_to += packed_length(judge.inventory.letters[path.graphones[step]])
        if step + 1 < path.length:
            if not (kana_cuts & (2ULL << kana_to) - 1 or latin_cuts & (2ULL << latin_to) - 1):
                continue
            if kana_to < length and not kana_cuts and codes[kana_to] == KANA_CODES - 1:
                continue  # a long vowel belongs to the word before
        if kana_to == kana_from or latin_to == latin_from:
            return IMPOSSIBLE
        piece.length = latin_to - latin_from
        memcpy(piece.codes, &latin.codes[latin_from], piece.length)
        memcpy(piece.accents, &latin.accents[latin_from], piece.length)
        weakest = min(weakest, judge_pair(judge, codes + kana_from, kana_to - kana_from, &piece))
        kana_cuts &= ~((2ULL << kana_to) - 1)
        latin_cuts &= ~((2ULL << latin_to) - 1)
        kana_from, latin_from = kana_to, latin_to
    return IMPOSSIBLE if kana_cuts or latin_cuts else weakest


cdef void price_source(const Search* search, const uint8_t* codes, const uint8_t* offsets, float* costs) noexcept nogil:
    """The costs of the source up to each position, as `search_from` takes them."""
    cdef const uint8_t* trigrams = search.way.source_trigrams
    cdef int size = search.way.source_codes, before = 0, last = 0, steps = 0, position, at = 0
    for position in range(search.length + 1):
        while at < offsets[position]:
            steps += trigrams[(before * size + last) * size + codes[at]]
            before, last = last if codes[at] else 0, codes[at]
            at += 1
        costs[2 * position] = steps * PER_DENSE_STEP
        costs[2 * position + 1] = trigrams[(before * size + last) * size] * PER_DENSE_STEP


cdef void expect_lengths(Search* search, bint to_the_end) noexcept nogil:
    cdef int position, left, fewest, most
    for position in range(search.length + 1):
        left = search.length - position
        if search.way.to_kana:
            fewest, most = left // 4, left + left // 2 + 3
        else:
            fewest, most = left // 2, 3 * left + 4
        search.lengths[position] = <uint32_t>((2ULL << min(most, 31)) - (1ULL << min(fewest if to_the_end else 0, 31)))


cdef void search_whole(Search* search, const uint8_t* codes, const uint8_t* offsets, float hopeless) noexcept nogil:
    cdef float costs[2 * SIDE]
    cdef float least[SIDE]
    cdef int position
    for position in range(search.length):
        least[position] = -IMPOSSIBLE
    least[search.length] = -8 if search.trie != NULL else IMPOSSIBLE
    price_source(search, codes, offsets, costs)
    expect_lengths(search, True)
    search_from(search, 0, costs, least, hopeless if search.trie != NULL else IMPOSSIBLE)


cdef void search_parts(Search* search, const uint8_t* codes, const uint8_t* offsets, float whole, float hopeless) noexcept nogil:
    """Record the words of the good ways to split the source. `whole` is the score of not splitting.

    Every word is set against the cost of its span in the unsplit source, so that splits compare.
    """
    cdef float unsplit[2 * SIDE]
    cdef float costs[2 * SIDE]
    cdef float least[SIDE]
    cdef float before[SIDE]
    cdef float after[SIDE]
    cdef float left[SIDE]  # the most that the source from here on could score
    cdef bint searched[SIDE]
    cdef int length = search.length, start, end, n, kept, attempt
    cdef int shortest = 3 if search.way.to_kana else 2
    cdef Found* found
    expect_lengths(search, False)
    price_source(search, codes, offsets, unsplit)
    for start in range(length + 1):
        before[start], searched[start] = IMPOSSIBLE if start else 0, False
        left[start] = unsplit[2 * length] - unsplit[2 * start]
    whole = min(whole - unsplit[2 * length + 1], left[0])
    before[length] = whole - WORD_PRICE
    # First start only where a word has ended. If that explains too little, start everywhere.
    for attempt in range(2):
        for start in range(length - shortest + 1):
            if searched[start] or start and not search.way.to_kana and not may_begin(codes[offsets[start]]):
                continue
            if not attempt and before[start] + left[start] - WORD_PRICE < max(before[length] - SPLIT_MARGIN, -2 * WORD_PRICE):
                continue
            searched[start] = True
            for end in range(start, length + 1):
                costs[2 * end], costs[2 * end + 1] = left[start] - left[end], 0
                least[end] = <float>0.4 * costs[2 * end] - 3
                if offsets[end] - offsets[start] < shortest or end - start == length:
                    least[end] = -IMPOSSIBLE
                elif end < length and not search.way.to_kana and not may_begin(codes[offsets[end]]):
                    least[end] = -IMPOSSIBLE
            n = search.found_count
            search_from(search, start, costs, least, hopeless)
            for n in range(n, search.found_count):
                found = &search.found[n]
                found.score = min(found.score, costs[2 * found.end])  # no spelling is more than certain
                before[found.end] = max(before[found.end], before[start] + found.score - WORD_PRICE)
        if before[length] + 2 * WORD_PRICE > <float>0.6 * left[0] or length < 2 + 2 * shortest:
            break

    # Keep the words near the best path, on which an unknown word may be skipped at a word's price.
    for start in range(length + 1):
        before[start] = -WORD_PRICE if start else 0
        after[start] = -WORD_PRICE if start < length else 0
    for start in range(length):
        for n in range(search.found_count):
            found = &search.found[n]
            if found.start == start:
                before[found.end] = max(before[found.end], before[start] + found.score - WORD_PRICE)
            if found.end == length - start:
                after[found.start] = max(after[found.start], after[found.end] + found.score - WORD_PRICE)
        for end in range(start + 1, length + 1):
            before[end] = max(before[end], before[start] - WORD_PRICE)
            after[length - end] = max(after[length - end], after[length - start] - WORD_PRICE)
    whole = max(before[length], whole - WORD_PRICE) - SPLIT_MARGIN
    kept = 0
    for n in range(search.found_count):
        found = &search.found[n]
        found.score += before[found.start] + after[found.end] - WORD_PRICE
        if found.score > whole:
            search.found[kept] = found[0]
            kept += 1
    search.found_count = kept
