"""The kernels of transliteration. Words are folded: a to z (or marked with accents), or katakana."""

from libc.stdlib cimport calloc, free, malloc, qsort

include "_graphones.pxi"
include "_ngrams.pxi"
include "_context_inputs.pxi"
include "_context.pxi"
include "_evidence.pxi"
include "_word_trie.pxi"
include "_look_ahead.pxi"
include "_beam.pxi"
include "_spans.pxi"
include "_prefixes.pxi"

cdef float SURE_ODDS = 5  # a whole word this good is not searched for parts
cdef float LIAISON = 3  # what a word may lose by running into the next: サンテティエンヌ, Saint-Étienne


cdef int better_first(const void* a, const void* b) noexcept nogil:
    cdef float gap = (<const Found*>b).score - (<const Found*>a).score
    return (gap > 0) - (gap < 0)


cdef Hashes load_hashes(array) except *:
    return Hashes(<const uint32_t*>address(array), len(array))


def word_hash(str kana, str latin):
    """The hash under which a table knows a pair, or one word if the other is empty."""
    cdef uint8_t codes[SIDE]
    cdef uint64_t state = hash_codes(1, codes, encode(latin, False, codes)) if latin else 2
    return <uint32_t>(hash_codes(state, codes, encode(kana, True, codes)) if kana else state)


cdef class Transliterator(Graphones):
    cdef Direction directions[2]
    cdef Firsts firsts[2]
    cdef Judge judge

    def __cinit__(self):
        self.judge.cache = <uint64_t*>calloc(CACHE_SIZE, sizeof(uint64_t))
        if self.judge.cache == NULL:
            raise MemoryError

    def __dealloc__(self):
        free(self.judge.cache)

    def __init__(self, arrays, weights):
        super().__init__(arrays)
        cdef const uint8_t* latin = <const uint8_t*>address(arrays["latin_trigrams"])
        cdef const uint8_t* kana = <const uint8_t*>address(arrays["kana_trigrams"])
        self.directions[0] = Direction(
            load_automaton(arrays, "joint", "by_kana"), self.inventory.kana, self.inventory.letters,
            kana, latin, KANA_CODES, LATIN_CODES, False,
        )
        self.directions[1] = Direction(
            load_automaton(arrays, "joint", "by_latin"), self.inventory.letters, self.inventory.kana,
            latin, kana, LATIN_CODES, KANA_CODES, True,
        )
        for index in range(2):
            count_firsts(&self.directions[index], &self.firsts[index])
        self.judge.inventory = &self.inventory
        self.judge.joint = self.directions[0].joint
        self.judge.latin_spelling = load_automaton(arrays, "latin", "arcs")
        self.judge.kana_spelling = load_automaton(arrays, "kana", "arcs")
        self.judge.from_latin = load_network(arrays, "from_latin")
        self.judge.from_kana = load_network(arrays, "from_kana")
        self.judge.known_words = load_hashes(arrays["known_words"])
        self.judge.lexicon = load_hashes(arrays["lexicon"])
        for index, name in enumerate(EVIDENCE):
            self.judge.weights[index] = weights.get(name, 0)

    def evidence(self, str kana, str latin):
        """The values that `EVIDENCE` names."""
        cdef uint8_t codes[SIDE]
        cdef float evidence[EVIDENCE_COUNT]
        cdef Kana units
        cdef Latin word
        cdef Path path
        split_units(&self.inventory, codes, encode(kana, True, codes), &units)
        read_latin(latin, &word)
        with nogil:
            align(&self.inventory, units.units, units.length, word.codes, word.length, &path)
            gather(&self.judge, codes, &units, &word, &path, evidence)
        return evidence

    def odds(self, str kana, str latin):
        cdef uint8_t codes[SIDE]
        cdef int length = encode(kana, True, codes)
        cdef Latin word
        read_latin(latin, &word)
        return judge_pair(&self.judge, codes, length, &word)

    def links(self, list kana_words, list latin_words, bint kana_first):
        """(start, end, start, end, odds) for each plausible pair of words, or of a Latin word and a part.

        Each list holds `JoinedWords`: (text, start, a bit for each place in it where one word joins the next).
        """
        cdef uint8_t codes[SIDE]
        cdef Found found[16]
        cdef Latin latin
        cdef int length, count, n, kana_start, latin_start
        cdef uint64_t kana_cuts, latin_cuts
        cdef float odds
        cdef str kana, letters
        links = []
        for letters, latin_start, latin_cuts in latin_words:
            read_latin(letters, &latin)
            for kana, kana_start, kana_cuts in kana_words:
                if kana_cuts and latin_cuts or latin.length > 4 * len(kana) + 2:
                    continue
                length, count, odds = encode(kana, True, codes), 0, -16
                if length <= 2 * latin.length + 3:
                    odds = judge_pair(&self.judge, codes, length, &latin)
                if kana_cuts or latin_cuts:
                    if odds > FLOOR_ODDS:
                        odds = min(odds, LIAISON + weakest_word(&self.judge, codes, length, &latin, kana_cuts, latin_cuts))
                elif odds < SURE_ODDS and latin.length > 1 and length > 3 and 3 * length > latin.length + 6:
                    count = find_inside(&self.judge, codes, length, &latin, found, 15)
                if odds > FLOOR_ODDS:
                    found[count].score, found[count].start, found[count].end = odds, 0, length
                    count += 1
                for n in range(count):
                    ours = kana_start + found[n].start, kana_start + found[n].end
                    theirs = latin_start, latin_start + latin.length
                    links.append((*ours, *theirs, found[n].score) if kana_first else (*theirs, *ours, found[n].score))
        return links

    def search(self, str word, bint to_kana, trie, int beam, float width, int limit, bint split=False, float whole=0):
        """(start, end, spelling, odds, decoder's score) for the best words of `trie` that spell `word`.

        With `split`, those that spell parts of it instead, if they come near the score `whole`.
        With no trie, open spellings, scored by their joint chance.
        """
        cdef uint8_t codes[SIDE]
        cdef Kana source
        cdef float scores[MOST_FOUND]
        cdef int length = encode(word, not to_kana, codes), n
        cdef const Node* nodes = NULL
        cdef Found* found
        if trie is not None:
            nodes = <const Node*>address(trie)
        cdef Search* search = <Search*>malloc(sizeof(Search))
        if search == NULL:
            raise MemoryError
        try:
            with nogil:
                self.begin(search, codes, length, to_kana, &source)
                search.trie, search.beam, search.width, search.may_end_early = nodes, beam, width, split
                if split:
                    search_parts(search, codes, source.offsets, whole, -width)
                else:
                    search_whole(search, codes, source.offsets, -1.5 * width)
                qsort(search.found, search.found_count, sizeof(Found), better_first)
                limit = min(limit, search.found_count)
                for n in range(limit):
                    found = &search.found[n]
                    found.start, found.end = source.offsets[found.start], source.offsets[found.end]
                    scores[n] = self.judge_found(found, codes, to_kana)
            results = []
            for n in range(limit):
                found = &search.found[n]
                results.append((found.start, found.end, spell(found.codes, found.length, to_kana), scores[n], found.score))
            return results
        finally:
            free(search)

    def search_prefixes(self, str typed, bint to_kana, trie, int beam, float width):
        """(prefix, cost, log of its number of words) for the prefixes in `trie` that an unfinished word may spell.

        The cost is minus the log chance that a word with that prefix starts as `typed` does. Cheapest first.
        """
        cdef uint8_t codes[SIDE]
        cdef Kana source
        cdef int length = encode_unfinished(typed, not to_kana, codes), n
        cdef const Node* nodes = <const Node*>address(trie)
        cdef Found* found
        cdef Search* search = <Search*>malloc(sizeof(Search))
        if search == NULL:
            raise MemoryError
        try:
            with nogil:
                self.begin(search, codes, length, to_kana, &source)
                search.trie, search.beam, search.width, search.may_end_early = nodes, beam, width, False
                if not to_kana:
                    longer_units(&self.inventory, codes, &source, search.last_units)
                search_unfinished(search, codes, source.offsets, -width)
                qsort(search.found, search.found_count, sizeof(Found), better_first)
            results = []
            for n in range(search.found_count):
                found = &search.found[n]
                below = words_below(node_of(nodes, found.codes, found.length, to_kana))
                results.append((spell(found.codes, found.length, to_kana), -found.score, below))
            return results
        finally:
            free(search)

    def prefix_links(self, str typed, bint to_kana, list words):
        """(start, end, cost) for each of the `JoinedWords` that an unfinished word of the other script may begin.

        The span is the part that has been typed. The cost is minus the log chance of `typed`, given the word.
        """
        cdef uint8_t codes[SIDE]
        cdef Kana kana
        cdef Latin latin
        cdef OpenEnd open_end
        cdef int start, reached = 0, length
        cdef uint64_t joins
        cdef float cost
        cdef str word
        if to_kana:
            latin.length = encode_unfinished(typed, False, latin.codes)
            longer_chunks(&self.inventory, &latin, &open_end)
        else:
            split_units(&self.inventory, codes, encode_unfinished(typed, True, codes), &kana)
            longer_units(&self.inventory, codes, &kana, open_end.units)
        links = []
        for word, start, joins in words:
            if to_kana:
                split_units(&self.inventory, codes, encode(word, True, codes), &kana)
            else:
                read_latin(word, &latin)
            # Joined words count only if the last of them has been reached.
            length = 0
            while joins >> length > 1:
                length += 1
            cost = prefix_cost(&self.judge, &kana, &latin, &open_end, to_kana, length, &reached)
            if cost < -IMPOSSIBLE:
                links.append((start, start + reached, cost))
        return links

    cdef void begin(self, Search* search, const uint8_t* codes, int length, bint to_kana, Kana* source) noexcept nogil:
        cdef int n
        if to_kana:
            source.length = source.offsets[length] = length
            for n in range(length):
                source.units[n], source.offsets[n] = codes[n], n
        else:
            split_units(&self.inventory, codes, length, source)
        search.way, search.length, search.found_count = &self.directions[to_kana], source.length, 0
        search.firsts, search.look_ahead_count = &self.firsts[to_kana], 0
        search.unfinished, search.last_units[0] = False, 0
        memset(search.source, 0, sizeof(search.source))
        memcpy(search.source, source.units, source.length)
        memset(search.tried, 0, self.inventory.size // 8 + 1)

    cdef float judge_found(self, const Found* found, const uint8_t* source, bint to_kana) noexcept nogil:
        cdef Latin latin
        cdef int n
        memset(latin.accents, 0, SIDE)
        if not to_kana:
            latin.length = found.length
            memcpy(latin.codes, found.codes, found.length)
            return judge_pair(&self.judge, source + found.start, found.end - found.start, &latin)
        latin.length = 0
        for n in range(found.start, found.end):
            latin.codes[latin.length] = source[n]
            latin.length += source[n] != 0
        return judge_pair(&self.judge, found.codes, found.length, &latin)


cdef int encode_unfinished(str word, bint is_kana, uint8_t* codes) except -1:
    if not word or " " in word:
        raise ValueError(f"{word!r} is not one word")
    return encode(word, is_kana, codes)


cdef int read_latin(str word, Latin* latin) except -1:
    if " " in word:
        raise ValueError(f"{word!r} is more than one word")
    latin.length = encode(word, False, latin.codes, latin.accents)
    return 0
